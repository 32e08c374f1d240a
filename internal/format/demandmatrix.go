package format

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// findMatrixHeader returns the index of the row that names the targets, or -1.
func (f *routerFinder) findMatrixHeader(t *table.Table) int {
	rows := t.Rows[:min(len(t.Rows), table.MaxTitleRows)]
	for i, row := range rows {
		if f.knows(row.Cells[0]) && lacksCorner(row, t.Rows[i+1:]) {
			row.Cells = append([]string{""}, row.Cells...)
		}
		if !f.knows(row.Cells[0]) && f.namesTargets(row) {
			return i
		}
	}
	// An empty corner shows a matrix even if its names are all wrong.
	if len(rows) > 1 && len(rows[0].Cells) > 2 && rows[0].Cells[0] == "" && t.FindHeader(isDemandsHeader) < 0 {
		return 0
	}
	return -1
}

// namesTargets reports whether at least half of a row's cells after the first are routers, and none is a rate.
func (f *routerFinder) namesTargets(row table.Row) bool {
	known, unknown := 0, 0
	for _, cell := range row.Cells[1:] {
		switch {
		case f.knows(cell):
			known++
		case cell != "" && '0' <= cell[0] && cell[0] <= '9' && isRate(cell):
			return false
		case cell != "" && !f.isTotal(cell):
			unknown++
		}
	}
	return known >= max(unknown, 2) || known == 1 && row.Cells[0] == "" && unknown <= 1
}

func isRate(cell string) bool {
	_, err := table.Numbers{}.Rate(cell, 0)
	return err == nil
}

// lacksCorner reports whether the header starts with its first target, as R writes it and as text
// between spaces must.
func lacksCorner(header table.Row, body []table.Row) bool {
	return len(body) > 0 && len(body[0].Cells) == len(header.Cells)+1
}

// readMatrix reads a table with a row for each source and a column for each target.
func (r *demandReader) readMatrix() error {
	if r.routers.knows(r.header.Cells[0]) {
		r.header.Cells = append([]string{""}, r.header.Cells...)
	}
	sources := slices.IndexFunc(r.header.Cells[1:], func(cell string) bool { return cell != "" })
	corner := r.header.Cells[0]
	unit, err := r.statedUnit(corner)
	if err != nil {
		return err
	}
	if words := text.Words(corner); len(words) > 0 && slices.Contains([]string{"to", "target", "destination", "dest", "dst"}, words[0]) {
		r.traffic.Guessf("read the rows as the sources, though the corner says %s", text.Quote(corner))
	}
	targets, totals, err := r.findTargets(sources + 1)
	if err != nil {
		return err
	}
	numbers, seen := r.Numbers(r.rows, targets...), map[string]bool{}
	for _, row := range r.rows {
		source := row.Cell(sources)
		switch {
		case r.routers.isTotal(source):
			totals = append(totals, source)
			continue
		case source == "" && len(row.Cells) <= sources, r.ignores(source): // the first is only a caption, such as "From"
			continue
		}
		if err := cmp.Or(r.requireFullRow(row, sources), r.requireNewRouter(seen, source, row.At, "row")); err != nil {
			return err
		}
		if err := r.addRates(row, source, targets, numbers, unit); err != nil {
			return err
		}
	}
	r.noteTotals(totals)
	if len(r.unknownRates) > 0 {
		r.traffic.Guessf("read %s such as %s as no traffic", text.Count(len(r.unknownRates), "cell"), text.Quote(r.unknownRates[0]))
	}
	r.noteMissingRows(targets, seen)
	return nil
}

// findTargets returns the columns of rates, and the headings of those that only add them up.
func (r *demandReader) findTargets(first int) (targets []int, totals []string, err error) {
	seen := map[string]bool{}
	for i := first; i < len(r.header.Cells); i++ {
		switch target := r.header.Cells[i]; {
		case target == "":
		case r.routers.isTotal(target):
			totals = append(totals, target)
		case r.ignores(target):
		default:
			if err := r.requireNewRouter(seen, target, r.header.At, "column"); err != nil {
				return nil, nil, err
			}
			targets = append(targets, i)
		}
	}
	return targets, totals, nil
}

// ignores notes a row or a column that the user left out. That of a router always counts.
func (r *demandReader) ignores(label string) bool {
	ignored := !r.routers.knows(label) && r.file.options.Choices.Ignores(label)
	if ignored {
		r.traffic.Notef("--ignore left out %s", text.Quote(label))
	}
	return ignored
}

// requireNewRouter refuses a name that comes twice, as it does where two matrices share a table.
func (r *demandReader) requireNewRouter(seen map[string]bool, name string, at text.Place, line string) error {
	switch {
	case name == "":
		return r.Origin.Errorf(at, "the row has rates, but no router's name before them")
	case !r.routers.knows(name):
		return r.Origin.Errorf(at, "a %s of the matrix is for %w; if it is no router, add --ignore %s", line, r.routers.unknown(name, nil), text.Quote(name))
	case seen[name]:
		return r.Origin.Errorf(at, "the matrix has a second %s for %s", line, text.Quote(name))
	}
	seen[name] = true
	return nil
}

// requireFullRow refuses a row whose rates may have slipped into other columns. A sheet has no
// short rows, only empty cells.
func (r *demandReader) requireFullRow(row table.Row, sources int) error {
	width := len(r.header.Cells)
	if cells := len(row.Cells) + row.Blank; len(row.Cells) > width || cells < width && r.Delimiter != 0 {
		return r.Origin.Errorf(row.At, "the matrix is ragged: this row has %d cells, but the header has %d", max(len(row.Cells), min(cells, width)), width)
	}
	for i := sources + 1; i < len(row.Cells); i++ {
		if r.header.Cells[i] == "" && row.Cells[i] != "" {
			return r.Origin.Errorf(row.At, "%s has %s, but no router's name above it", r.Numbered(i), text.Quote(row.Cells[i]))
		}
	}
	return nil
}

func (r *demandReader) addRates(row table.Row, source string, targets []int, numbers table.Numbers, unit table.RateUnit) error {
	for _, i := range targets {
		target := r.header.Cells[i]
		switch rate, err := numbers.Rate(row.Cell(i), unit); {
		case rate != nil && *rate > 0:
			r.traffic.Add(layer.Demand{Source: source, Target: target, Rate: *rate, At: row.At})
		case rate != nil, err == nil && text.Fold(row.Cell(i)) == "": // 0, a blank or a dash
		case r.routers.key(source) == r.routers.key(target): // people mark the diagonal in many ways
		case err != nil:
			return r.Origin.Errorf(row.At, "column %s: %w", text.Quote(target), err)
		default:
			r.unknownRates = append(r.unknownRates, row.Cell(i))
		}
	}
	return nil
}

// noteMissingRows tells of a matrix that may be cut off.
func (r *demandReader) noteMissingRows(targets []int, sources map[string]bool) {
	hasRow := make(map[string]bool, len(sources))
	for source := range sources {
		hasRow[r.routers.key(source)] = true
	}
	var missing []string
	for _, i := range targets {
		if !hasRow[r.routers.key(r.header.Cells[i])] {
			missing = append(missing, r.header.Cells[i])
		}
	}
	if len(missing) > 0 && len(sources) < len(targets) {
		r.traffic.Notef("the matrix has no row for %s, so nothing is sent from there", text.Some(missing))
	}
}
