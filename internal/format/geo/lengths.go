package geo

import (
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

const meter table.Unit = 1

// A cable has slack, and a drawing cuts corners. A stated length within these multiples of
// the drawn one agrees with it.
const leastSlack, mostSlack = 0.8, 3

// standardLength is in km by the standard, though its own example has meters.
const standardLength = "fibreLength"

func (r *reader) isLength(a layer.Attribute) bool {
	_, renamed := r.g.Columns.Rename(a.Key)
	return a.Key == standardLength && !renamed || r.g.Meaning(a.Key).Field == column.Length
}

func (r *reader) cell(a layer.Attribute) (column.Cell, error) {
	cell, err := r.g.Cell(a)
	if r.isLength(a) {
		cell.Field = column.Length
	}
	return cell, err
}

// settleUnits gives each column of bare lengths the unit in which it fits the drawn routes.
func (r *reader) settleUnits() {
	var columns []*column.Column
	ratios := map[*column.Column][]float64{} // of the stated number to the drawn km
	for _, s := range r.spans {
		hasUnit := slices.ContainsFunc(s.cells, func(cell column.Cell) bool { return cell.Field == column.Unit && table.UnitNamed(cell.Value) != 0 })
		for _, cell := range s.cells {
			if cell.Field != column.Length || cell.Unit != 0 || cell.Heading != standardLength && r.options.LengthUnit != 0 {
				continue
			}
			if _, known := ratios[cell.Column]; !known {
				columns, ratios[cell.Column] = append(columns, cell.Column), nil
			}
			if amount, _ := (table.Numbers{}).Amount(cell.Value); amount != nil && *amount > 0 && s.drawn > 0 && !hasUnit {
				ratios[cell.Column] = append(ratios[cell.Column], *amount/meter.Convert(float64(s.drawn), table.Kilometer))
			}
		}
	}
	for _, c := range columns {
		c.Unit = table.Kilometer
		if len(ratios[c]) == 0 {
			continue
		}
		slices.Sort(ratios[c])
		switch median := ratios[c][len(ratios[c])/2]; {
		case 1000*leastSlack <= median && median <= 1000*mostSlack:
			c.Unit = meter
			r.g.Guessf("read %s as meters, since only so does it fit the drawn routes", text.Quote(c.Heading))
		case c.Heading != standardLength && (median < leastSlack || median > 10*mostSlack):
			r.Failf(text.Nowhere, "%s is about %.3g times the drawn length in km; give its unit with --length-unit, or measure the routes with --ignore %[1]s", text.Quote(c.Heading), median)
		}
	}
}

// settleLengths measures the edges that state no length, and compares the others with their routes.
func (r *reader) settleLengths() {
	measured := 0
	var misfits []*feature
	for i, s := range r.spans {
		edge, drawn := &r.g.Edges[i], meter.Convert(math.Round(float64(s.drawn)), r.g.Unit)
		switch {
		case s.route == nil || !s.kept:
		case edge.Length == nil:
			edge.Length = &drawn
			measured++
		case *edge.Length < leastSlack*drawn || *edge.Length > mostSlack*drawn:
			misfits = append(misfits, s.feature)
		}
	}
	if measured > 0 {
		r.g.Notef("measured %s along the drawn routes, in %v", text.Count(measured, "length"), r.g.Unit)
	}
	if len(misfits) > 0 {
		r.g.Guessf("kept a stated length that is far from the drawn one, for %s", some(misfits))
	}
}
