// Package model prepares an instance for searching: its lookup tables, and the
// residual graphs that contraction makes of its logical layer.
package model

import (
	"slices"
	"sync"

	"github.com/ksmart/ksmart/internal/base/plane"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/problem/traffic"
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
	Risks     []network.Risk
	RisksOf   [][]network.RiskID // by fiber
	FixedOn   [][]network.RiskID // by link: those that list it among their links
	KillersOf [][]network.RiskID // by node
	Arcs      [][]Arc            // by node, without self-loops
	// Plain says that the risks are just the fibers, with the same ids.
	Plain bool
	// HasOptional says that some router may be cut off.
	HasOptional bool
	// Acceptance tells the failures of several risks that are not judged. Unless it is empty, no
	// argument may count on a failure without naming it.
	Acceptance network.Acceptance
	// DiversePairs has each two links of each diverse group, once.
	DiversePairs []Cut
	// Traffic is nil unless the instance has demands.
	Traffic *traffic.Layer

	firm      *int // see [Model.Beyond]
	deadliest int  // the most routers that one risk kills
	exposed   []bool
	surveyed  sync.Once
	bearings  []Bearings
}

// New prepares a valid instance.
func New(in *network.Instance) *Model { return newModel(in, nil) }

// Like prepares an instance that has m's routers and links, with the same capacities and metrics, and
// m's demands or none. What has been learned about the traffic then serves both.
func (m *Model) Like(in *network.Instance) *Model {
	like := newModel(in, m.Traffic)
	like.firm = m.firm
	return like
}

// Beyond is like [Model.Like], for an instance with a larger k whose failures are to be counted. Those of
// m's k or fewer risks are firm: they must still be survived, and only after those must the traffic fit.
func (m *Model) Beyond(larger *network.Instance) *Model {
	beyond := m.Like(larger)
	beyond.firm = new(m.K)
	return beyond
}

// IsBeyond reports whether the model comes from [Model.Beyond].
func (m *Model) IsBeyond() bool { return m.firm != nil }

// IsFirm reports whether a failure must be survived even where failures are counted.
func (m *Model) IsFirm(failure []network.RiskID) bool { return m.IsBeyond() && len(failure) <= *m.firm }

// MustCarry reports whether the traffic has to fit after a failure.
func (m *Model) MustCarry(failure []network.RiskID) bool { return !m.IsBeyond() || m.IsFirm(failure) }

func newModel(in *network.Instance, known *traffic.Layer) *Model {
	m := &Model{Instance: in, Risks: in.Risks(), Plain: len(in.Groups) == 0 && !in.NodeFailures && !in.RouterFailures}
	m.HasOptional = slices.ContainsFunc(in.Routers, func(router network.NodeID) bool { return in.Nodes[router].Optional })
	m.Acceptance, m.DiversePairs = in.Acceptance(), diversePairs(in)
	if in.HasTraffic() {
		if m.Traffic = known; known == nil {
			m.Traffic = traffic.NewLayer(in)
		}
	}
	m.indexRisks(graph.AllIDs[network.RiskID](len(m.Risks)))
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
		m.Plain = m.Plain && m.FailsAlone(network.FiberID(id))
		if !m.Breakable(network.FiberID(id)) {
			riskless.Join(fiber.Source, fiber.Target)
		}
	}
	m.exposed = make([]bool, len(in.Links))
	for id := range in.Links {
		m.exposed[id] = m.Acceptance.IsEmpty() && !riskless.Together(in.Ends(network.LinkID(id)))
	}
	return m
}

// WithK returns the instance with another k.
func WithK(in *network.Instance, k int) *network.Instance {
	other := *in
	other.K = k
	return &other
}

// LimitInPercent returns how full a link may be.
func LimitInPercent(in *network.Instance) float64 {
	return float64(in.UtilizationLimit()) / float64(network.Percent)
}

// PlaneEdges returns the fibers as a graph to draw, whose vertices are the nodes.
func (m *Model) PlaneEdges() []plane.Edge {
	edges := make([]plane.Edge, len(m.Fibers))
	for id := range m.Fibers {
		edges[id] = plane.Edge{A: plane.Point(m.Fibers[id].Source), B: plane.Point(m.Fibers[id].Target)}
	}
	return edges
}

// Leaves reports whether just one end of link is at a node.
func (m *Model) Leaves(link network.LinkID, node network.NodeID) bool {
	source, target := m.Ends(link)
	return (source == node) != (target == node)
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
