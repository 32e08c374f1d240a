// Package census tries every failure on a mapping. That is for counting and listing them:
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
	"github.com/ksmart/ksmart/internal/route"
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

	graph   *model.Residual
	risksOf [][]network.RiskID // by link
	linksOf [][]network.LinkID // by risk
	seen    graph.Marks[network.RiskID]
	failure []network.RiskID
	hits    []int32 // by link
	deaths  []int32 // by node
	parts   graph.Sets[model.Vertex]
	sizes   []int32 // by part: its required routers that live
	reached graph.Marks[model.Vertex]
	via     []model.Hop
	queue   []model.Vertex

	tester *traffic.Tester // nil unless it heeds the traffic
}

// New simulates a mapping. If the links' other directions take other lightpaths, pass those as returns.
func New(m *model.Model, mapping network.Mapping, returns ...network.Mapping) *Simulator {
	g := m.Whole()
	s := &Simulator{
		graph: g, risksOf: make([][]network.RiskID, len(m.Links)), linksOf: make([][]network.LinkID, len(m.Risks)),
		seen: graph.NewMarks[network.RiskID](len(m.Risks)), hits: make([]int32, len(m.Links)), deaths: make([]int32, len(m.Nodes)),
		parts: g.Singletons(), sizes: make([]int32, g.Size()), reached: graph.NewMarks[model.Vertex](g.Size()), via: make([]model.Hop, g.Size()),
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
	s.risksOf[link] = s.graph.RisksOn(link, path, s.risksOf[link], &s.seen)
	for _, risk := range s.risksOf[link] {
		s.linksOf[risk] = append(s.linksOf[risk], link)
	}
}

// Failures applies each failure that is judged in turn, smallest first, until ctx ends.
// The slice is reused.
func (s *Simulator) Failures(ctx context.Context) iter.Seq[[]network.RiskID] {
	return func(yield func([]network.RiskID) bool) {
		var extend func(first network.RiskID, more int) bool
		extend = func(first network.RiskID, more int) bool {
			if more == 0 {
				return yield(s.failure)
			}
			goOn := ctx.Err() == nil
			for risk := first; goOn && int(risk)+more <= len(s.linksOf); risk++ {
				if s.graph.Acceptance.AcceptsWith(s.failure, risk) {
					continue
				}
				s.fail(risk)
				goOn = extend(risk+1, more-1) && (risk%64 != 0 || ctx.Err() == nil)
				s.repair()
			}
			return goOn
		}
		for size := range min(s.graph.K, len(s.linksOf)) + 1 {
			if !extend(0, size) {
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
		s.deaths[router] += change
	}
}

func (s *Simulator) counts(vertex model.Vertex) bool {
	router := s.graph.Routers[vertex]
	return s.deaths[router] == 0 && !s.graph.Nodes[router].Optional
}

// split finds the parts under the present failure. It returns how many routers count, and
// how many of them the largest part has.
func (s *Simulator) split() (living, largest int32) {
	for vertex := range s.parts {
		s.parts[vertex], s.sizes[vertex] = model.Vertex(vertex), 0
	}
	for _, edge := range s.graph.Edges {
		if s.hits[edge.Link] == 0 {
			s.parts.Join(edge.A, edge.B)
		}
	}
	for vertex := range model.Vertex(len(s.parts)) {
		if s.counts(vertex) {
			root := s.parts.Find(vertex)
			s.sizes[root]++
			living, largest = living+1, max(largest, s.sizes[root])
		}
	}
	s.Steps += work.Steps(1 + (len(s.parts)+len(s.graph.Edges))/8)
	return living, largest
}

// Outages yields each failure of at most k risks that disconnects the routers, smallest
// first. It stops early if ctx ends.
func (s *Simulator) Outages(ctx context.Context) iter.Seq[Outage] {
	return func(yield func(Outage) bool) {
		for range s.Failures(ctx) {
			if living, largest := s.split(); living > largest {
				if !yield(s.describe(largest)) {
					return
				}
			} else if o, isCongested := s.congestion(ctx); isCongested && !yield(o) {
				return
			}
		}
	}
}

func (s *Simulator) describe(largest int32) Outage {
	o, main := Outage{Failure: slices.Clone(s.failure)}, model.Vertex(0)
	// Among parts of one size the checker keeps that of the first router that counts.
	for !s.counts(main) || s.sizes[s.parts.Find(main)] != largest {
		main++
	}
	var first model.Vertex
	var anchor network.NodeID
	for vertex := range model.Vertex(len(s.parts)) {
		switch {
		case !s.counts(vertex):
		case s.parts.Together(vertex, main):
			anchor = s.graph.Routers[vertex]
		default:
			if o.Stranded == nil {
				first = vertex
			}
			o.Stranded = append(o.Stranded, s.graph.Routers[vertex])
		}
	}
	for link, hits := range s.hits {
		if hits > 0 {
			o.Down = append(o.Down, network.LinkID(link))
		}
	}
	for _, edge := range s.graph.Edges {
		if s.parts.Together(edge.A, first) != s.parts.Together(edge.B, first) {
			o.Cut.Links = append(o.Cut.Links, edge.Link)
		}
	}
	if s.graph.Mortal() {
		o.Cut.Spared = []network.NodeID{o.Stranded[0], anchor}
	}
	return o
}

// IsUnavoidable reports whether an outage of the simulated mapping happens under every
// mapping: even with each link that is down routed around it, if its rules allow that.
// The answer means nothing if ctx ends.
func (s *Simulator) IsUnavoidable(ctx context.Context, o Outage, paths *route.Finder) bool {
	costs := route.Uniform(s.graph.Model, 1)
	for _, risk := range o.Failure {
		s.fail(risk)
		defer s.repair()
		costs.Block(s.graph.Risks[risk].Fibers)
	}
	for _, link := range o.Down {
		doomed := slices.ContainsFunc(o.Failure, func(risk network.RiskID) bool { return s.graph.Unavoidable(link, risk) })
		if hits := s.hits[link]; !doomed && paths.Cheapest(ctx, link, costs) != nil {
			s.hits[link] = 0
			defer func() { s.hits[link] = hits }()
		}
	}
	living, largest := s.split()
	return living > largest
}
