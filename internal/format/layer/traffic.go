package layer

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/unused"
	"github.com/ksmart/ksmart/network"
)

// Demand is traffic from one node to another, as a file names them.
type Demand struct {
	ID             string // may be empty
	Source, Target string
	Rate           float64 // in Gbit/s
	At             text.Place
}

// Traffic is the demands of one file. Its fault, its notes and what it leaves unused only
// count if the instance takes these demands.
type Traffic struct {
	text.Faults
	text.Notes
	Unused  unused.List
	Demands []Demand
	// Style is Listed where a pair may stand for both of its directions.
	Style Style
	// Layer has the nodes whose ids the demands use. It is nil if they use names.
	Layer *Graph
}

// DemandsKey is what a format's own demands are called in --ignore, and among what is not used.
const DemandsKey = "demands"

// Capacities is what a format's own capacities are called among what is not used.
const Capacities = "the capacities"

// WantsDemands reports whether the demands in the layer's file are to be read, and not just counted.
func (g *Graph) WantsDemands() bool {
	return g.Columns.Asks(column.Capacity) && !g.Columns.Ignores(DemandsKey)
}

// NewTraffic returns an empty list of demands between the layer's nodes.
func (g *Graph) NewTraffic() *Traffic {
	return &Traffic{Faults: text.Faults{Origin: g.Origin}, Style: g.Style, Layer: g}
}

// Add appends a demand that has both ends, within the limit.
func (t *Traffic) Add(d Demand) {
	switch {
	case d.Source == "" || d.Target == "":
		t.Failf(d.At, "a demand needs a source and a target")
	case len(t.Demands) == text.MaxDemands:
		t.Failf(d.At, "there are more demands than the limit of %d", text.MaxDemands)
	default:
		t.Demands = append(doubled(t.Demands), d)
	}
}

// AddWritten is [Traffic.Add] with the rate as it is written. A bare number is in the given unit.
func (t *Traffic) AddWritten(d Demand, rate string, numbers table.Numbers, unit table.RateUnit) {
	switch gbps, err := numbers.Rate(text.Trim(rate), unit); {
	case err != nil:
		t.Failf(d.At, "the demand from %s to %s: %w", text.Quote(d.Source), text.Quote(d.Target), err)
	case gbps == nil:
		t.Failf(d.At, "the demand from %s to %s has no rate", text.Quote(d.Source), text.Quote(d.Target))
	default:
		d.Rate = *gbps
		t.Add(d)
	}
}

// Leave records, once, a part of the file that says more about the demands than we model.
func (t *Traffic) Leave(phrase string) {
	if item := (unused.Item{Kind: unused.Part, Name: phrase}); !slices.Contains(t.Unused, item) {
		t.Unused = append(t.Unused, item)
	}
}

// setCapacity takes the unit from the cell, a column of units or the heading.
func (e *Edge) setCapacity(cell *column.Cell, row *[column.FieldCount]*column.Cell, numbers table.Numbers) error {
	unit, _, err := table.RateUnitIn(cell.Heading)
	if err != nil {
		return err
	}
	if own := row[column.CapacityUnit]; own != nil && !table.Missing(own.Value) {
		if unit = table.RateUnitNamed(own.Value); unit == 0 {
			return fmt.Errorf("the unit %s is none such as Gbit/s or Mbit/s", text.Quote(own.Value))
		}
	} else if plain := row[column.Unit]; plain != nil && (row[column.Length] == nil || table.UnitNamed(plain.Value) == 0) {
		unit = cmp.Or(table.RateUnitNamed(plain.Value), unit) // beside a length, "m" is a meter
	}
	e.Capacity, err = numbers.Rate(cell.Value, unit)
	return err
}

// SetMetric reads an IGP metric.
func (e *Edge) SetMetric(value string, numbers table.Numbers) (err error) {
	e.Metric, err = numbers.Count(value)
	if err != nil || e.Metric != nil && (*e.Metric < 1 || *e.Metric > network.MaxMetric) {
		return fmt.Errorf("%s is no IGP metric, which is a whole number from 1 to %d", text.Quote(value), network.MaxMetric)
	}
	return nil
}

// noteTrafficColumns tells of the headings that are not our own words.
func (g *Graph) noteTrafficColumns() {
	noun := column.Noun(g.Origin)
	for _, heading := range g.Columns.Headings(func(c *column.Column) bool { return c.Field == column.Capacity && c.Rank > 0 }) {
		g.Notef("read the %s %s as each link's whole capacity", noun, text.Quote(heading))
	}
	for _, heading := range g.Columns.Headings(func(c *column.Column) bool { return c.Field == column.Metric && c.Vague }) {
		g.Guessf("read the %s %s as the IGP metric; --ignore %[2]s leaves it out", noun, text.Quote(heading))
	}
}

// absorbTraffic refuses twins that differ, since a link has one capacity and one metric for both
// directions, and either choice could be wrong.
func (g *Graph) absorbTraffic(e, twin *Edge) error {
	var differ error
	switch {
	case e.Capacity != nil && twin.Capacity != nil && network.BandwidthOf(*e.Capacity) != network.BandwidthOf(*twin.Capacity):
		differ = fmt.Errorf("the capacities %v and %v; make them equal, or add --ignore %s and --capacity N", *twin.Capacity, *e.Capacity, g.headingOf(column.Capacity, "capacity"))
	case e.Metric != nil && twin.Metric != nil && *e.Metric != *twin.Metric:
		differ = fmt.Errorf("the metrics %d and %d; make them equal, or add --ignore %s", *twin.Metric, *e.Metric, g.headingOf(column.Metric, "metric"))
	default:
		e.Capacity, e.Metric = cmp.Or(e.Capacity, twin.Capacity), cmp.Or(e.Metric, twin.Metric)
		return nil
	}
	return g.Origin.Errorf(twin.At, "this edge and its twin at %s are one link, but have %w", g.Origin.Where(e.At), differ)
}

// headingOf quotes the heading that a field was read from, or our own key if the format has none.
func (g *Graph) headingOf(field column.Field, key string) string {
	return text.Quote(append(g.Columns.Headings(func(c *column.Column) bool { return c.Field == field }), key)[0])
}
