package edgelist

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

var idHeadings = []string{"id", "fiberid", "linkid", "edgeid", "spanid", "circuitid", "fiber", "link", "edge", "fibername", "linkname"}

// findHeader returns the lower row of a header whose ends are merged over two.
func findHeader(t *table.Table) int {
	header := t.FindHeader(isKnownHeader)
	if header < 0 {
		header = findOwnHeader(t)
	}
	if header < 0 || header+1 == len(t.Rows) {
		return header
	}
	upper, lower := t.Rows[header], t.Rows[header+1]
	if slices.Equal(EndHeadings(t.Headings(upper)), EndHeadings(t.Headings(lower))) && !slices.Equal(upper.Cells, lower.Cells) {
		return header + 1
	}
	return header
}

// findOwnHeader looks for ends that are headed in the file's own words. "Core Router A"
// and "Core Router B" may be two nodes, so no other row may have either.
func findOwnHeader(t *table.Table) int {
	header := t.FindHeader(IsHeader)
	if header < 0 {
		return -1
	}
	ends := EndHeadings(t.Headings(t.Rows[header]))[0]
	for _, row := range t.Rows {
		if !slices.Equal(row.Cells, t.Rows[header].Cells) && table.HasAny(t.Headings(row), ends[:]) {
			return -1
		}
	}
	return header
}

func (r *reader) useHeader(index int, pairs [][2]string) (err error) {
	header := r.Rows[index]
	r.ends, err = r.chooseEnds(header, pairs)
	if err != nil {
		return err
	}
	id, err := r.Column(header, idHeadings...)
	if err != nil {
		return err
	}
	if !isKnownHeader(r.Headings(header)) {
		r.g.Guessf("took %s and %s for the ends; %s says otherwise", text.Quote(header.Cells[r.ends[0]]), text.Quote(header.Cells[r.ends[1]]), chooseEndsFlags)
	}
	// A column such as "Fiber" may describe an edge, not identify it.
	r.g.LooseIDs = id >= 0 && !strings.HasSuffix(r.Headings(header)[id], "id")
	if err := r.addColumns(header.At, r.withUnits(r.fullHeadings(index)), id); err != nil {
		return err
	}
	return r.RequireWidth(r.rows, header)
}

// fullHeadings reads the header as a person does: a heading of risk groups also covers
// the cells that are merged with it, and the headings below it.
func (r *reader) fullHeadings(index int) []string {
	header, above := r.Rows[index], table.Row{}
	if index > 0 && r.Rows[index-1].At == header.At-1 {
		above = r.Rows[index-1]
	}
	isGroups := func(heading string) bool { return r.g.Columns.Meaning(heading).Field == column.Groups }
	headings := make([]string, max(len(header.Cells), table.Width(r.rows)))
	over := make([]string, len(headings))
	for i := range headings {
		if i > 0 {
			over[i] = over[i-1]
		}
		over[i] = cmp.Or(above.Cell(i), over[i])
	}
	for i := range headings {
		heading := header.Cell(i)
		isTitle := over[i] == over[r.ends[0]] || over[i] == over[r.ends[1]]
		switch {
		case strings.HasPrefix(heading, "Unnamed: "), table.RefuseError(heading) != nil: // the first is pandas' word for none
			heading = ""
		case heading == "" && i > 0 && isGroups(headings[i-1]) && r.MergedWithLeft(header, i):
			heading = headings[i-1]
		case heading != "" && !isTitle && isGroups(over[i]) && r.g.Columns.Meaning(heading).Field == column.Unread:
			heading = over[i] + " " + heading
		}
		headings[i] = heading
	}
	return headings
}

// withUnits moves a row of units under the header into the headings of the columns that have one.
func (r *reader) withUnits(headings []string) []string {
	if len(r.rows) == 0 || r.rows[0].Cell(r.ends[0]) != "" || r.rows[0].Cell(r.ends[1]) != "" {
		return headings
	}
	found := false
	for i, cell := range r.rows[0].Cells {
		m := r.g.Columns.Meaning(headings[i])
		switch field := m.Field; {
		case m.Figure.Time != 0 && m.Figure.Time == table.TimeUnitNamed(cell): // the heading says so too
			found = found || field == column.Reliability
		case (field == column.Length || field == column.MaxLength) && table.UnitNamed(cell) != 0:
			headings[i], found = headings[i]+" ("+table.UnitNamed(cell).String()+")", true
		case field == column.Capacity && table.RateUnitNamed(cell) != 0, field == column.Reliability && (table.TimeUnitNamed(cell) != 0 || strings.Trim(cell, "()[]") == "%"):
			headings[i], found = headings[i]+" ("+strings.Trim(cell, "()[]")+")", true
		}
	}
	if found {
		r.rows = r.rows[1:]
	}
	return headings
}

// addColumns gives each column its meaning. The id is -1 if there is none.
func (r *reader) addColumns(at text.Place, headings []string, id int) (err error) {
	meanings := make([]column.Meaning, len(headings))
	for i, heading := range headings {
		if heading == "" {
			headings[i], meanings[i] = r.unheaded(i, meanings[:i])
		} else {
			meanings[i] = r.g.Columns.Meaning(heading)
		}
		if field := meanings[i].Field; field == column.ID || field == column.Source || field == column.Target {
			meanings[i] = column.Meaning{}
		}
	}
	meanings[r.ends[0]], meanings[r.ends[1]] = column.Meaning{Field: column.Source}, column.Meaning{Field: column.Target}
	if id >= 0 {
		meanings[id] = column.Meaning{Field: column.ID}
	}
	if err := r.keepBest(at, headings, meanings); err != nil {
		return err
	}
	r.columns = make([]*column.Column, len(headings))
	for i, heading := range headings {
		switch m := meanings[i]; {
		case heading == "":
			continue
		case table.Heading(heading) == "k" && m.Field == column.Unread:
			return r.Origin.Errorf(at, "the column %s has no effect here; give k with -k, and add --ignore k", text.Quote(heading))
		case (m.Field == column.Length || m.Field == column.MaxLength) && m.Unit == 0 && strings.ContainsAny(heading, "(["):
			r.g.Guessf("the column %s is in no known unit; lengths and their limits must share one", text.Quote(heading))
		}
		r.columns[i], err = r.g.AddColumn(heading, meanings[i], at)
		if err != nil {
			return err
		}
	}
	return nil
}

// unheaded names a column that has values but no heading. Among fibers it may hold
// risk groups, and beside a column of them it probably does.
func (r *reader) unheaded(index int, before []column.Meaning) (string, column.Meaning) {
	if !slices.ContainsFunc(r.rows, func(row table.Row) bool { return row.Cell(index) != "" }) {
		return "", column.Meaning{}
	}
	heading := r.Numbered(index)
	m := r.g.Columns.Meaning(heading)
	switch {
	case m.Field != column.Unread || m.Chosen || r.g.Columns.File != column.Physical && !r.g.Columns.Alone:
	case index > 0 && before[index-1].Field == column.Groups:
		m.Field = column.Risky
	default:
		m.Field = column.MaybeShared
	}
	return heading, m
}

// keepBest leaves all but one column unread, of each field that has one value.
func (r *reader) keepBest(at text.Place, headings []string, meanings []column.Meaning) error {
	best := map[column.Field]int{}
	for i, m := range meanings {
		if first, found := best[m.Field]; !found || m.Rank < meanings[first].Rank {
			best[m.Field] = i
		}
	}
	for i, m := range meanings {
		switch first := best[m.Field]; {
		case !m.Field.IsRead() || m.Field == column.Groups || m.Field == column.Reliability || i == first:
		case table.Heading(headings[i]) == table.Heading(headings[first]) && !meanings[first].Chosen && m.Field != column.Unit:
			return r.Origin.Errorf(at, "two columns are headed %s", text.Quote(headings[first]))
		case !m.Field.IsList():
			meanings[i] = column.Meaning{Field: column.Outranked}
		}
	}
	return nil
}
