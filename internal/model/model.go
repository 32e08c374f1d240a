// Package model prepares an instance for searching: its lookup tables, and the
// residual graphs that contraction makes of its logical layer.
package model

import (
	"sync"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/network"
)

// Arc is a fiber seen from one of its ends.
type Arc struct {
	To    network.NodeID
	Fiber network.FiberID
}

// Model is a valid instance with its tables. Goroutines can share it.
type Model struct {
	*network.Instance
	Risks   []network.Risk
	RisksOf [][]network.RiskID // by fiber
	Arcs    [][]Arc            // by node, without self-loops
	// Plain says that the risks are just the fibers, with the same ids.
	Plain bool

	exposed  []bool
	surveyed sync.Once
	bearings []Bearings
}

// New prepares a valid instance.
func New(in *network.Instance) *Model { return NewWithRisks(in, in.Risks()) }

// NewWithRisks is like New, but takes the instance's risks from the caller, who
// may have taken the fibers from some nodes so that they never fail.
func NewWithRisks(in *network.Instance, risks []network.Risk) *Model {
	m := &Model{Instance: in, Risks: risks, Plain: len(in.Groups) == 0 && !in.NodeFailures}
	m.RisksOf = graph.Group(len(in.Fibers), func(put func(network.FiberID, network.RiskID)) {
		for id := range m.Risks {
			for _, fiber := range m.Risks[id].Fibers {
				put(fiber, network.RiskID(id))
			}
		}
	})
	m.Arcs = graph.Group(len(in.Nodes), func(put func(network.NodeID, Arc)) {
		for id := range in.Fibers {
			if fiber := &in.Fibers[id]; fiber.Source != fiber.Target {
				put(fiber.Source, Arc{fiber.Target, network.FiberID(id)})
				put(fiber.Target, Arc{fiber.Source, network.FiberID(id)})
			}
		}
	})
	riskless := graph.NewSets[network.NodeID](len(in.Nodes))
	for id := range in.Fibers {
		fiber := &in.Fibers[id]
		m.Plain = m.Plain && !fiber.Protected
		if !m.Breakable(network.FiberID(id)) {
			riskless.Join(fiber.Source, fiber.Target)
		}
	}
	m.exposed = make([]bool, len(in.Links))
	for id := range in.Links {
		m.exposed[id] = !riskless.Together(in.Links[id].Source, in.Links[id].Target)
	}
	return m
}

// Breakable reports whether fiber fails alone or in a group.
func (m *Model) Breakable(fiber network.FiberID) bool {
	risks := m.RisksOf[fiber]
	return len(risks) > 0 && m.Risks[risks[0]].Kind != network.NodeRisk // nodes are listed last
}

// Exposed reports whether every path for link has a breakable fiber.
func (m *Model) Exposed(link network.LinkID) bool { return m.exposed[link] }

// NodeRisk returns the risk of a node. Nodes must be able to fail.
func (m *Model) NodeRisk(node network.NodeID) network.RiskID {
	return network.RiskID(len(m.Risks)-len(m.Nodes)) + network.RiskID(node)
}

// IsEnd reports whether risk is the failure of one of link's own ends, which no
// lightpath can avoid.
func (m *Model) IsEnd(link network.LinkID, risk network.RiskID) bool {
	return m.NodeFailures && (risk == m.NodeRisk(m.Links[link].Source) || risk == m.NodeRisk(m.Links[link].Target))
}

// RisksOn appends to risks[:0] the risks that take path down, each once. The
// marks are scratch space.
func (m *Model) RisksOn(path network.Lightpath, risks []network.RiskID, seen *graph.Marks[network.RiskID]) []network.RiskID {
	risks = risks[:0]
	if m.Plain {
		for _, fiber := range path {
			risks = append(risks, network.RiskID(fiber))
		}
		return risks
	}
	seen.Clear()
	for _, fiber := range path {
		for _, risk := range m.RisksOf[fiber] {
			if seen.Add(risk) {
				risks = append(risks, risk)
			}
		}
	}
	return risks
}

// RiskNames returns the names of the given risks, in order.
func (m *Model) RiskNames(risks []network.RiskID) []string {
	names := make([]string, len(risks))
	for i, risk := range risks {
		names[i] = m.Risks[risk].Name
	}
	return names
}

// LengthUnit returns the largest distance that divides every fiber's, which keeps
// the numbers that solvers see small, and the fibers' total.
func (m *Model) LengthUnit() (unit, total network.Distance) {
	for id := range m.Fibers {
		distance := m.Fibers[id].Distance()
		for total += distance; distance != 0; {
			unit, distance = distance, unit%distance
		}
	}
	return max(unit, 1), total
}

// IDsOf resolves names that are known to be in the index, in order.
func IDsOf[ID ~int32](names []string, index map[string]ID) []ID {
	ids := make([]ID, len(names))
	for i, name := range names {
		ids[i] = index[name]
	}
	return ids
}
