package geo

import (
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

const meter table.Unit = 1

// A cable has slack, and a drawing cuts corners. A stated length within these multiples of
// the drawn one agrees with it.
const leastSlack, mostSlack = 0.8, 3

// StandardLength is the key of a length in OFDS. It is in km by the standard, though its own example has meters.
const StandardLength = "fibreLength"

func (r *reader) cell(a layer.Attribute) (column.Cell, error) {
	cell, err := r.Graph.Cell(a)
	if _, renamed := r.Graph.Columns.Rename(a.Key); a.Key == StandardLength && !renamed {
		cell.Field = column.Length
	}
	return cell, err
}

// settleUnits gives each column of bare lengths the unit in which it fits the drawn routes.
func (r *reader) settleUnits() {
	var columns []*column.Column
	ratios := map[*column.Column][]float64{} // of the stated number to the drawn km
	for _, l := range r.lines {
		hasUnit := slices.ContainsFunc(l.cells, func(cell column.Cell) bool { return cell.Field == column.Unit && table.UnitNamed(cell.Value) != 0 })
		for _, cell := range l.cells {
			if cell.Field != column.Length || cell.Unit != 0 || cell.Heading != StandardLength && r.options.LengthUnit != 0 {
				continue
			}
			if _, known := ratios[cell.Column]; !known {
				columns, ratios[cell.Column] = append(columns, cell.Column), nil
			}
			if amount, _ := r.Numbers.Amount(cell.Value); amount != nil && *amount > 0 && l.length > 0 && !hasUnit {
				ratios[cell.Column] = append(ratios[cell.Column], *amount/meter.Convert(float64(l.length), table.Kilometer))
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
			r.Graph.Guessf("read %s as meters, since only so does it fit the drawn routes", text.Quote(c.Heading))
		case c.Heading != StandardLength && (median < leastSlack || median > 10*mostSlack):
			r.Failf(text.Nowhere, "%s is about %.3g times the drawn length in km; give its unit with --length-unit, or measure the routes with --ignore %[1]s", text.Quote(c.Heading), median)
		}
	}
}

// settleLengths measures the edges that state no length, and compares the others with their routes.
func (r *reader) settleLengths(spans []*span) {
	r.shareLengths(spans)
	measured := 0
	var misfits []*span
	for i, s := range spans {
		edge, drawn := &r.Graph.Edges[i], meter.Convert(math.Round(float64(s.drawn)), r.Graph.Unit)
		switch {
		case s.route == nil || !s.kept:
		case edge.Length == nil:
			edge.Length = &drawn
			measured++
		case *edge.Length < leastSlack*drawn || *edge.Length > mostSlack*drawn:
			misfits = append(misfits, s)
		}
	}
	if measured > 0 {
		r.Graph.Notef("measured %s along the drawn routes, in %v", text.Count(measured, "length"), r.Graph.Unit)
	}
	if len(misfits) > 0 {
		r.Graph.Guessf("kept a stated length that is far from the drawn one, for %s", some(misfits))
	}
}

// shareLengths deals a line's stated length and its failures out to its spans, by their drawn lengths.
func (r *reader) shareLengths(spans []*span) {
	const steps = 1e6 // in a unit
	for first, end := 0, 0; first < len(spans); first = end {
		var whole, done network.Meters
		for ; end < len(spans) && spans[end].line == spans[first].line; end++ {
			whole += spans[end].drawn
		}
		stated := r.Graph.Edges[first].Length
		if end-first == 1 || whole == 0 {
			continue
		}
		for i := first; i < end; i++ {
			if figures := r.Graph.Edges[i].Reliability; figures != nil {
				figures.Portion = new(float64(spans[i].drawn / whole))
			}
		}
		if stated == nil {
			continue
		}
		// Rounding the running sum keeps the total as it was stated.
		dealt := 0.0
		for i := first; i < end; i++ {
			done += spans[i].drawn
			reached := math.Round(*stated * float64(done/whole) * steps)
			r.Graph.Edges[i].Length, dealt = new((reached-dealt)/steps), reached
		}
	}
}
