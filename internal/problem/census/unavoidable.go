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
	for _, risk := range o.Failure {
		s.fail(risk)
		defer s.repair()
	}
	canBeUp := func(link network.LinkID) bool { return s.isUp(link) || s.canEscape(ctx, link, paths) }
	isJoined := func(vertex model.Vertex) bool { return !s.isStranded[vertex] && s.counts(vertex) }
	for _, router := range o.Stranded {
		s.isStranded[s.vertexOf[router]] = true
	}
	isUnavoidable := false
	for _, router := range o.Stranded {
		vertex := s.vertexOf[router]
		if !isUnavoidable && s.counts(vertex) {
			_, found := s.wayFrom(vertex, isJoined, canBeUp)
			isUnavoidable = !found
		}
		s.isStranded[vertex] = false
	}
	return isUnavoidable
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
