package sndlib

import (
	"cmp"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/unused"
)

// network is a file in either syntax. Its numbers wait for its unit, which may come last.
type network struct {
	*layer.Graph
	unit       string
	unitAt     text.Place
	capacities []string // that are installed, of each of Edges
	demands    []demand
}

// demand takes its value times its routing unit of a link's capacity.
type demand struct {
	layer.Demand
	value, routingUnit, maxHops string
}

func isNonzero(number string) bool { return strings.ContainsAny(number, "123456789") }

// addCapacity is for the edge that was added last. An edge that failed has none.
func (n *network) addCapacity(installed string) {
	if len(n.capacities) < len(n.Edges) {
		n.capacities = append(n.capacities, installed)
	}
	if isNonzero(installed) && !n.readsCapacities() && !n.Columns.Ignores("capacity") {
		n.leaveOfLinks(layer.Capacities)
	}
}

func (n *network) readsCapacities() bool {
	return n.Columns.Reads(column.Capacity) && !n.Columns.Ignores("capacity")
}

// leaveOfLinks only tells capacities from costs where the user asked for traffic.
func (n *network) leaveOfLinks(phrase string) {
	if !n.Columns.Asks(column.Capacity) {
		phrase = "the capacities and costs"
	}
	n.Leave(unused.Item{Kind: unused.Part, Name: phrase})
}

func (n *network) leaveCosts() { n.leaveOfLinks("the modules and costs") }

// isOnlyForDemands says that the file needs no links, as SNDlib's matrices have none.
func (n *network) isOnlyForDemands() bool { return n.Columns.File == column.DemandsFile }

func (n *network) document(format string) (*layer.Document, error) {
	n.LeaveDemands(layer.DemandsKey, len(n.demands))
	doc := &layer.Document{Format: format, Physical: n.Graph}
	if n.WantsDemands() && len(n.demands) > 0 {
		doc.Traffic = n.traffic()
	}
	if !n.readsCapacities() {
		return doc, nil
	}
	return doc, n.setCapacities()
}

// rateUnit notes a unit that it must assume, for the things that are in it.
func (n *network) rateUnit(notes *text.Notes, things string) (table.RateUnit, error) {
	unit := table.RateUnitNamed(n.unit)
	switch {
	case n.unit == "":
		notes.Guessf("the file states no unit, so its %s were read as Gbit/s", things)
	case unit == 0:
		return 0, n.Origin.Errorf(n.unitAt, "the unit %s is none such as MBITPERSEC or GBITPERSEC", text.Quote(n.unit))
	}
	return unit, nil
}

// setCapacities leaves a link without one where nothing is installed yet.
func (n *network) setCapacities() error {
	if !isNonzero(strings.Join(n.capacities, " ")) {
		return nil
	}
	unit, err := n.rateUnit(&n.Notes, "capacities")
	if err != nil {
		return err
	}
	for i, installed := range n.capacities {
		if edge := &n.Edges[i]; isNonzero(installed) {
			if edge.Capacity, err = table.PointNumbers.Rate(installed, unit); err != nil {
				return n.Origin.Errorf(edge.At, "the capacity of link %s: %w", text.Quote(edge.ID), err)
			}
		}
	}
	return nil
}

func (n *network) traffic() *layer.Traffic {
	t := n.NewTraffic()
	unit, err := n.rateUnit(&t.Notes, "demands")
	t.Fail(err)
	for _, d := range n.demands {
		multiple, err := table.PointNumbers.Amount(cmp.Or(d.routingUnit, "1"))
		if err != nil || multiple == nil || *multiple == 0 {
			t.Failf(d.At, "demand %s has the routing unit %s, but needs a number above 0", text.Quote(d.ID), text.Quote(d.routingUnit))
			break
		}
		t.AddWritten(d.Demand, d.value, table.PointNumbers, cmp.Or(unit, table.Gigabit)*table.RateUnit(*multiple))
		if isNonzero(d.maxHops) {
			t.Leave("the demands' limits on hops")
		}
	}
	return t
}
