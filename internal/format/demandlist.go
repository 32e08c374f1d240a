package format

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

var (
	demandIDHeadings = []string{"id", "demandid", "flowid", "name", "demandname", "flowname"}
	rateUnitHeadings = []string{"unit", "units", "uom", "rateunit", "rateunits", "trafficunit", "bandwidthunit"}
	rateWords        = strings.Fields("rate bitrate traffic bandwidth bw load volume peak throughput")
	// vagueRateWords may as well head a demand's number.
	vagueRateWords = strings.Fields("demand flow value amount size capacity")
)

// demandEnds is [column.EndHeadings] as indexes, with the words that only traffic has.
func demandEnds(headings []string) (pairs [][2]int) {
	plain := make([]string, len(headings))
	for i, heading := range headings {
		plain[i] = strings.Replace(strings.Replace(heading, "ingress", "source", 1), "egress", "target", 1)
	}
	for _, pair := range column.EndHeadings(plain) {
		pairs = append(pairs, [2]int{slices.Index(plain, pair[0]), slices.Index(plain, pair[1])})
	}
	return pairs
}

func isDemandsHeader(headings []string) bool { return len(demandEnds(headings)) > 0 }

func speaksOfRate(heading string) bool {
	unit, _, err := table.RateUnitIn(heading)
	isLength := column.Classify(heading).Unit != 0 // "(m)" is no megabit there
	return (unit != 0 || err != nil) && !isLength || table.HasAny(text.Words(heading), rateWords)
}

// demandColumns are indexes, or -1.
type demandColumns struct{ source, target, rate, id, unit int }

// readList reads a table with a demand in each row.
func (r *demandReader) readList() error {
	if r.CutOff {
		return r.Origin.Errorf(r.Rows[len(r.Rows)-1].At, "the last row is shorter than the others and has no line end; the file may be cut off")
	}
	at, err := r.findColumns()
	if err != nil {
		return err
	}
	heading := r.header.Cell(at.rate)
	if len(r.rows) > 0 && r.rows[0].Cell(at.source)+r.rows[0].Cell(at.target) == "" && table.RateUnitNamed(r.rows[0].Cell(at.rate)) != 0 {
		heading, r.rows = heading+" ("+strings.Trim(r.rows[0].Cell(at.rate), "()[]")+")", r.rows[1:] // a row of units
	}
	unit, err := r.statedUnit(heading)
	if err != nil {
		return err
	}
	if unit == 0 && at.unit < 0 && strings.ContainsAny(heading, "([") {
		r.traffic.Guessf("the column %s is in no known unit, so its numbers were read as Gbit/s", text.Quote(heading))
	}
	r.dropTotalRows(at)
	unread, err := r.settle([]int{at.source, at.target, at.rate, at.id, at.unit}, -1)
	if err := cmp.Or(err, r.RequireHeadings(r.rows, r.header)); err != nil {
		return err
	}
	r.noteUnread(unread)
	numbers := r.Numbers(r.rows, at.rate)
	for _, row := range r.rows {
		own := table.RateUnitNamed(row.Cell(at.unit))
		if own == 0 && !table.Missing(row.Cell(at.unit)) {
			return r.Origin.Errorf(row.At, "the unit %s is none such as Gbit/s or Mbit/s", text.Quote(row.Cell(at.unit)))
		}
		d := layer.Demand{ID: row.Cell(at.id), Source: row.Cell(at.source), Target: row.Cell(at.target), At: row.At}
		if d.Source == "" || d.Target == "" {
			return r.Origin.Errorf(row.At, "a demand needs a source and a target, but the row has only %s", text.Some(slices.DeleteFunc(slices.Clone(row.Cells), table.Missing)))
		}
		r.traffic.AddWritten(d, row.Cell(at.rate), numbers, cmp.Or(own, unit))
	}
	return nil
}

// dropTotalRows also drops the rows that are only ruled with dashes.
func (r *demandReader) dropTotalRows(at demandColumns) {
	var totals []string
	r.rows = slices.DeleteFunc(r.rows, func(row table.Row) bool {
		if r.routers.knows(row.Cell(at.source)) && r.routers.knows(row.Cell(at.target)) {
			return false
		}
		if i := slices.IndexFunc(row.Cells, r.routers.isTotal); i >= 0 && (table.Missing(row.Cell(at.source)) || table.Missing(row.Cell(at.target))) {
			totals = append(totals, row.Cells[i])
			return true
		}
		return !slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.Trim(cell, "-–—=") != "" })
	})
	r.noteTotals(totals)
}

func (r *demandReader) findColumns() (at demandColumns, err error) {
	pairs := demandEnds(r.Headings(r.header))
	if len(pairs) == 0 {
		if table.Width(r.rows) != 3 || !r.routers.knows(r.rows[0].Cell(0)) && !r.routers.knows(r.rows[0].Cell(1)) {
			return at, r.Origin.Errorf(text.Nowhere, `demands need a header such as "source,target,rate", or must be a matrix with the routers' names above it and to its left; --column names other headings`)
		}
		r.traffic.Guessf("there is no header, so the columns were read as source, target, rate")
		return demandColumns{source: 0, target: 1, rate: 2, id: -1, unit: -1}, nil
	}
	ends := r.chooseEnds(pairs)
	at.source, at.target = ends[0], ends[1]
	if at.id, err = r.Column(r.header, demandIDHeadings...); err != nil {
		return at, err
	}
	if at.unit, err = r.Column(r.header, rateUnitHeadings...); err != nil {
		return at, err
	}
	at.rate, err = r.chooseRate(at)
	return at, err
}

// chooseEnds prefers a pair that names routers to one that names their sites or their ports.
func (r *demandReader) chooseEnds(pairs [][2]int) [2]int {
	for _, ends := range pairs {
		_, chosen := r.Rename(r.header.Cell(ends[0]))
		if chosen || len(r.rows) == 0 {
			return ends
		}
		if fits, _ := r.routers.routers.find(r.rows[0].Cell(ends[0])); len(fits) == 1 {
			return ends
		}
	}
	return pairs[0]
}

// chooseRate refuses a choice between columns, such as a peak and an average.
func (r *demandReader) chooseRate(at demandColumns) (int, error) {
	var plain, vague, others []int
	for i, heading := range r.header.Cells {
		key, renamed := r.Rename(heading)
		switch {
		case renamed && key == column.RateKey:
			return i, nil
		case renamed || slices.Contains([]int{at.source, at.target, at.id, at.unit}, i):
		case speaksOfRate(heading):
			plain = append(plain, i)
		case table.HasAny(text.Words(heading), vagueRateWords):
			vague = append(vague, i)
		default:
			others = append(others, i)
		}
	}
	for _, columns := range [...][]int{plain, vague} {
		numeric := keep(columns, r.holdsNumbers)
		if len(numeric) == 1 {
			return numeric[0], nil
		}
		if len(numeric) > 1 {
			return 0, r.Origin.Errorf(r.header.At, "the columns %s and %s may each hold the rates; choose one with --column rate=HEADING",
				text.Quote(r.header.Cells[numeric[0]]), text.Quote(r.header.Cells[numeric[1]]))
		}
	}
	if len(plain) > 0 { // its first cell says best what is wrong
		return plain[0], nil
	}
	if others = keep(others, r.holdsNumbers); len(others) == 1 && r.header.Cells[others[0]] != "" {
		return 0, r.Origin.Errorf(r.header.At, "no column is known to hold the rates; if it is %s, add --column %s", text.Quote(r.header.Cells[others[0]]), text.Quote("rate="+r.header.Cells[others[0]]))
	}
	return 0, r.Origin.Errorf(r.header.At, "no column is known to hold the rates; name it with --column rate=HEADING")
}

func (r *demandReader) holdsNumbers(index int) bool {
	return slices.ContainsFunc(r.rows, func(row table.Row) bool {
		number := strings.TrimLeft(row.Cell(index), "+-.,")
		return strings.IndexFunc(number, unicode.IsDigit) == 0
	})
}
