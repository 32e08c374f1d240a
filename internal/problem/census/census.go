// Package census finds every failure that a mapping does not survive. That is for counting and listing them:
// package violation tells far sooner whether there is any.
package census

import (
	"context"
	"iter"
	"slices"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/network"
)

// Outage is a failure that disconnects the routers or, see [Simulator.HeedTraffic], congests them.
type Outage struct {
	Failure []network.RiskID // in order
	Down    []network.LinkID
	// Stranded lists the required routers that live, outside the part that has most of them.
	Stranded []network.NodeID
	// Cut is the links around the part of the first stranded router.
	Cut model.Cut
}

// Set holds failures, each in order.
type Set map[model.Key]bool

// Has reports whether a failure, in any order, is in the set.
func (s Set) Has(failure ...network.RiskID) bool {
	return s[model.KeyOf(slices.Sorted(slices.Values(failure)))]
}

// Simulator applies failures to a mapping, for one goroutine.
type Simulator struct {
	// Steps counts the work done so far.
	Steps work.Steps

	graph    *model.Residual
	vertexOf []model.Vertex     // by router
	risksOf  [][]network.RiskID // by link
	linksOf  [][]network.LinkID // by risk
	seen     graph.Marks[network.RiskID]
	failure  []network.RiskID
	hits     []int32 // by link
	deaths   []int32 // by node
	living   int32   // how many routers count: they are required, and not dead

	parts      parts
	ways       wayFinder
	reroutes   []*reroute // by link; each is nil until it is needed
	isStranded []bool     // by vertex; all false between uses

	tester *traffic.Tester // nil unless it heeds the traffic
}

// New simulates a mapping. If the links' other directions take other lightpaths, pass those as returns.
func New(m *model.Model, mapping network.Mapping, returns ...network.Mapping) *Simulator {
	g := m.Whole()
	s := &Simulator{
		graph: g, risksOf: make([][]network.RiskID, len(m.Links)), linksOf: make([][]network.LinkID, len(m.Risks)),
		seen: graph.NewMarks[network.RiskID](len(m.Risks)), hits: make([]int32, len(m.Links)), deaths: make([]int32, len(m.Nodes)),
		living: int32(len(g.Anchored())), parts: newParts(g), ways: newWayFinder(g), reroutes: make([]*reroute, len(m.Links)),
	}
	s.vertexOf, s.isStranded = make([]model.Vertex, len(m.Nodes)), make([]bool, g.Size())
	for vertex, router := range m.Routers {
		s.vertexOf[router] = model.Vertex(vertex)
	}
	for link, path := range mapping {
		for _, back := range returns {
			path = slices.Compact(slices.Sorted(slices.Values(slices.Concat(path, back[link]))))
		}
		s.Route(network.LinkID(link), path)
	}
	return s
}

// Route moves a link to another lightpath.
func (s *Simulator) Route(link network.LinkID, path network.Lightpath) {
	for _, risk := range s.risksOf[link] {
		s.linksOf[risk] = slices.DeleteFunc(s.linksOf[risk], func(other network.LinkID) bool { return other == link })
	}
	s.risksOf[link], s.reroutes[link] = s.graph.RisksOn(link, path, s.risksOf[link], &s.seen), nil
	for _, risk := range s.risksOf[link] {
		s.linksOf[risk] = append(s.linksOf[risk], link)
	}
}

// TakeDown keeps a link down from now on, whatever fails. Only the parts heed that, and no list of links that are down.
func (s *Simulator) TakeDown(link network.LinkID) { s.hits[link]++ }

// Failures applies each failure that is judged in turn, smallest first, until ctx ends.
// The slice is reused.
func (s *Simulator) Failures(ctx context.Context) iter.Seq[[]network.RiskID] {
	return func(yield func([]network.RiskID) bool) {
		for range s.holding(ctx, func(int) []parting { return []parting{always} }) {
			if !yield(s.failure) {
				return
			}
		}
	}
}

func (s *Simulator) fail(risk network.RiskID) {
	s.failure = append(s.failure, risk)
	s.apply(risk, +1)
}

func (s *Simulator) repair() {
	s.apply(s.failure[len(s.failure)-1], -1)
	s.failure = s.failure[:len(s.failure)-1]
}

func (s *Simulator) apply(risk network.RiskID, change int32) {
	for _, link := range s.linksOf[risk] {
		s.hits[link] += change
	}
	for _, router := range s.graph.Risks[risk].Routers {
		wasAlive := s.deaths[router] == 0
		if s.deaths[router] += change; wasAlive != (s.deaths[router] == 0) && !s.graph.Nodes[router].Optional {
			s.living -= change
		}
	}
}

func (s *Simulator) counts(vertex model.Vertex) bool {
	router := s.graph.Routers[vertex]
	return s.deaths[router] == 0 && (!s.graph.HasOptional || !s.graph.Nodes[router].Optional)
}

// harmful applies in turn each failure that may do harm, smallest first, and finds its parts. It yields
// how many routers the failure strands.
func (s *Simulator) harmful(ctx context.Context) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		order := s.nearestFirst()
		find := func(size int) []parting {
			partings := s.partings(ctx, order, size)
			if s.tester != nil { // any failure may congest
				return append(partings, always)
			}
			return partings
		}
		for parted := range s.holding(ctx, find) {
			if !yield(s.living - s.split(parted)) {
				return
			}
		}
	}
}

// Outages yields each failure of at most k risks that disconnects the routers, smallest
// first. It stops early if ctx ends.
func (s *Simulator) Outages(ctx context.Context) iter.Seq[Outage] {
	return func(yield func(Outage) bool) {
		for stranded := range s.harmful(ctx) {
			if stranded > 0 {
				if !yield(s.withLinks(s.stranding(stranded))) {
					return
				}
			} else if o, isCongested := s.congestion(ctx); isCongested && !yield(o) {
				return
			}
		}
	}
}

// Strandings is like [Simulator.Outages] with no heed to the traffic, but sets only the failure and the stranded
// routers. That is sooner where they are millions.
func (s *Simulator) Strandings(ctx context.Context) iter.Seq[Outage] {
	return func(yield func(Outage) bool) {
		for stranded := range s.harmful(ctx) {
			if stranded > 0 && !yield(s.stranding(stranded)) {
				return
			}
		}
	}
}
