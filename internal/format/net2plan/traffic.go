package net2plan

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/xmlread"
)

// weightKeys are the attributes in which Net2Plan's releases keep a link's IGP metric.
var weightKeys = []string{"igp-linkWeight", "ospf-linkWeight", "linkWeight"}

// offer is a demand as it is written.
type offer struct {
	layer.Demand
	traffic string
}

func offerOf(e xmlread.Element) offer {
	return offer{
		layer.Demand{ID: e.Attr("id"), Source: e.Attr("ingressNodeId"), Target: e.Attr("egressNodeId"), At: e.At},
		e.Attr("offeredTraffic", "offeredTrafficInErlangs"),
	}
}

// carriesTraffic reports whether a layer serves as links whose traffic is asked for.
func (d *design) carriesTraffic(p *plane) bool {
	isLinks := len(d.layers) == 2 && p == d.layers[1] || len(d.layers) == 1 && p.Columns.File == column.Logical
	return isLinks && p.Columns.Asks(column.Capacity)
}

// addCapacities leaves a link without one where Net2Plan has its default of 0.
func (d *design) addCapacities(p *plane) {
	if !p.hasCapacities() || p.Columns.Ignores("capacity") {
		return
	}
	unit, err := p.rateUnit(p.unit, &p.Notes, "capacities")
	d.Fail(err)
	for i, written := range p.capacities {
		edge := &p.Edges[i]
		capacity, err := table.PointNumbers.Rate(written, unit)
		if err != nil {
			d.Failf(edge.At, "the capacity of link %s: %w", text.Quote(edge.ID), err)
		} else if capacity != nil && *capacity > 0 {
			edge.Capacity = capacity
		}
	}
}

// addMetrics gives 1 to a link with no weight, as Net2Plan does, so that it cannot take its twin's.
func (d *design) addMetrics(p *plane) {
	if len(p.weights) == 0 {
		return
	}
	for i := range p.Edges {
		edge := &p.Edges[i]
		if err := edge.SetMetric(cmp.Or(p.weights[edge.ID], "1"), table.PointNumbers); err != nil {
			d.Failf(edge.At, "the weight of link %s: %w; --ignore metric leaves all weights out", text.Quote(edge.ID), err)
		}
	}
}

// rateUnit reads the name of one of the layer's two units. Only their ratio decides a verdict,
// so a unit that is not known will do if both are the same.
func (p *plane) rateUnit(name string, notes *text.Notes, things string) (table.RateUnit, error) {
	if unit := table.RateUnitNamed(name); unit != 0 {
		return unit, nil
	}
	name = cmp.Or(name, p.unit, p.trafficUnit)
	switch unit := table.RateUnitNamed(name); {
	case name == "":
		notes.Guessf("the design states no unit, so its %s were read as Gbit/s", things)
	case unit != 0:
		notes.Guessf("the design states no unit for its %s, so they were read as %s, like the rest", things, text.Quote(name))
		return unit, nil
	case text.Fold(p.unit) == text.Fold(p.trafficUnit):
		notes.Guessf("read the %s as Gbit/s, though their unit is %s", things, text.Quote(name))
	default:
		return 0, p.Origin.Errorf(p.at, "the capacities are in %s and the demands in %s, which cannot be compared; give the layer units such as Gbps",
			text.Quote(p.unit), text.Quote(p.trafficUnit))
	}
	return table.Gigabit, nil
}

// traffic returns the top layer's demands from one node to one other, or nil if there are none.
// Where it has none, an IP layer that has no links yet may.
func (d *design) traffic(top *plane) *layer.Traffic {
	p := top
	for _, unlinked := range d.unlinked {
		if len(top.offers) == 0 && len(unlinked.offers) > len(p.offers) {
			p = unlinked
		}
	}
	offers := slices.DeleteFunc(slices.Concat(p.offers, d.offers), func(o offer) bool {
		return d.virtual[o.Source] || d.virtual[o.Target] || d.bundled[o.ID]
	})
	if len(offers) == 0 || !p.WantsDemands() {
		return nil
	}
	t := top.NewTraffic()
	if p != top && len(d.layers) > 0 {
		t.Guessf("read the demands of the layer %s, which has no links", text.Quote(p.Name))
	}
	unit, err := p.rateUnit(p.trafficUnit, &t.Notes, "demands")
	t.Fail(err)
	for _, o := range offers {
		t.AddWritten(o.Demand, o.traffic, table.PointNumbers, unit)
	}
	if others := d.countTraffic() - len(offers); others > 0 {
		t.Leave(text.Count(others, "demand") + " for multicast, anycast or another layer")
	}
	if slices.ContainsFunc(offers, func(o offer) bool { return len(p.routes[o.ID]) > 0 }) {
		t.Leave("the routes of the demands")
	}
	return t
}

// countTraffic leaves out each coupled demand, which is a link of the upper layer.
func (d *design) countTraffic() int { return max(0, d.demands-len(d.couplings)) }

// matrix reads a design with no links, which is how Net2Plan saves a traffic matrix.
func (d *design) matrix() (*layer.Document, error) {
	p := d.newPlane(xmlread.Element{})
	p.Nodes = d.nodes.Nodes
	return &layer.Document{Format: "Net2Plan", Physical: p.Graph, Traffic: d.traffic(p)}, d.Finish()
}

func (p *plane) hasCapacities() bool {
	return slices.ContainsFunc(p.capacities, func(capacity string) bool { return strings.Trim(capacity, "0.") != "" })
}
