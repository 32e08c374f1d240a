package census

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// IsUnavoidable reports whether an outage of the simulated mapping happens under every
// mapping: even with each link that is down routed around it, if its rules allow that. It reads only the
// failure and the stranded routers, which may be too many as long as one that counts is left out.
// The answer means nothing if ctx ends.
func (s *Simulator) IsUnavoidable(ctx context.Context, o Outage, paths *route.Finder) bool {
	defer s.applying(o.Failure)()
	return s.lostRouter(ctx, o, paths) != noVertex
}

// SureCut is like [Simulator.IsUnavoidable], and also returns a cut that the failure severs under every mapping.
func (s *Simulator) SureCut(ctx context.Context, o Outage, paths *route.Finder) (cut model.Cut, isUnavoidable bool) {
	defer s.applying(o.Failure)()
	if s.lostRouter(ctx, o, paths) == noVertex {
		return cut, false
	}
	return s.cutAround(s.ways.queue, s.ways.reached.Has)
}

// applying makes a failure the present one, and returns the function that undoes it.
func (s *Simulator) applying(failure []network.RiskID) (undo func()) {
	for _, risk := range failure {
		s.fail(risk)
	}
	return func() {
		for range failure {
			s.repair()
		}
	}
}

// lostRouter returns a stranded router that no lightpaths join to the others, or noVertex. Those that it can
// be joined to are left in s.ways.
func (s *Simulator) lostRouter(ctx context.Context, o Outage, paths *route.Finder) model.Vertex {
	canBeUp := func(link network.LinkID) bool { return s.isUp(link) || s.canEscape(ctx, link, paths) }
	isJoined := func(vertex model.Vertex) bool { return !s.isStranded[vertex] && s.counts(vertex) }
	for _, router := range o.Stranded {
		s.isStranded[s.vertexOf[router]] = true
	}
	lost := noVertex
	for _, router := range o.Stranded {
		vertex := s.vertexOf[router]
		if lost == noVertex && s.counts(vertex) {
			if _, found := s.wayFrom(vertex, isJoined, canBeUp); !found {
				lost = vertex
			}
		}
		s.isStranded[vertex] = false
	}
	return lost
}

// reroute is an allowed lightpath of a link that keeps off some risks. It serves every failure that misses it, and
// the others go on to a reroute that keeps off one more risk. So few lightpaths answer for all failures.
type reroute struct {
	exists bool
	risks  []network.RiskID // those that take it down
	around []*reroute       // for each of those; nil until it is needed
}

// canEscape reports whether a link that is down has an allowed lightpath that the present failure leaves up.
func (s *Simulator) canEscape(ctx context.Context, link network.LinkID, paths *route.Finder) bool {
	if s.reroutes[link] == nil {
		s.reroutes[link] = newReroute(s.risksOf[link])
	}
	avoided := make([]network.RiskID, 0, 8)
	for r := s.reroutes[link]; r.exists; {
		hit := slices.IndexFunc(r.risks, func(risk network.RiskID) bool { return slices.Contains(s.failure, risk) })
		if hit < 0 {
			return true
		}
		if avoided = append(avoided, r.risks[hit]); r.around[hit] == nil {
			found := s.rerouteOff(ctx, link, avoided, paths)
			if ctx.Err() != nil {
				return false
			}
			r.around[hit] = found
		}
		r = r.around[hit]
	}
	return false
}

func newReroute(risks []network.RiskID) *reroute {
	return &reroute{exists: true, risks: risks, around: make([]*reroute, len(risks))}
}

func (s *Simulator) rerouteOff(ctx context.Context, link network.LinkID, risks []network.RiskID, paths *route.Finder) *reroute {
	costs := route.Uniform(s.graph.Model, 1)
	for _, risk := range risks {
		if s.graph.Unavoidable(link, risk) {
			return &reroute{}
		}
		costs.Block(s.graph.Risks[risk].Fibers)
	}
	path := paths.Cheapest(ctx, link, costs)
	if path == nil {
		return &reroute{}
	}
	return newReroute(s.graph.RisksOn(link, path, nil, &s.seen))
}
