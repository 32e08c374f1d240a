package explain

// Limits, demands and diversity couple the links, so Theorem 5 says nothing of them. Pieces are found without
// those, and then keep their lightpaths for as long as they meet them, the largest piece first. Only diversity
// gets a search for others. A piece that fails loses a router, and falls into the pieces that are left.

import (
	"cmp"
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Fit splits pieces until all of their lightpaths fit in m together and are diverse, and each carries its
// demands. It reports whether it split none. If ctx ends, the pieces that were not yet fitted fall apart.
func (p *Pieces) Fit(ctx context.Context, m *model.Model, settings search.Settings) (whole bool) {
	var fitted []network.LinkID
	waiting := p.split(p.in.Routers, p.allLinks(), p.inside)
	p.sets, whole = graph.NewSets[network.NodeID](len(p.in.Nodes)), true
	for {
		waiting = slices.DeleteFunc(waiting, func(pt part) bool { return len(pt.routers) < 2 })
		if len(waiting) == 0 || ctx.Err() != nil {
			return whole && len(waiting) == 0
		}
		slices.SortStableFunc(waiting, func(a, b part) int { return len(b.routers) - len(a.routers) })
		pt := waiting[0]
		waiting = waiting[1:]
		if router, isAtFault := p.culprit(ctx, m, pt, fitted, settings); isAtFault {
			whole, waiting = false, append(waiting, p.without(ctx, pt, router)...)
		} else {
			fitted = append(fitted, pt.links...)
			p.join(pt.routers)
		}
	}
}

// culprit returns the router that a part should lose, unless it can stand beside the links that are fitted.
func (p *Pieces) culprit(ctx context.Context, m *model.Model, pt part, fitted []network.LinkID, settings search.Settings) (router network.NodeID, isAtFault bool) {
	if m.HasDiversity() {
		if link, isShared := p.keepApart(ctx, m, pt, fitted, settings); isShared {
			return m.Links[link].Source, true
		}
	}
	together := part{m.Routers, slices.Concat(pt.links, fitted)}
	lit, mapping := model.New(m.WithoutTraffic().Part(together.routers, together.links)), p.mappingOf(together)
	if _, fits := requirement.Fit(lit, mapping, nil); !fits {
		return heaviest(lit, pt, mapping), true
	}
	if m.HasTraffic() && !p.carries(ctx, m, pt) {
		return busiest(p.askedBy(m, pt)), true
	}
	return 0, false
}

// keepApart reroutes a part whose own diverse links share a risk, if a short search finds how. It returns
// one of its links that still shares a risk, with another of them or with one that is fitted.
func (p *Pieces) keepApart(ctx context.Context, m *model.Model, pt part, fitted []network.LinkID, settings search.Settings) (link network.LinkID, isShared bool) {
	own := model.New(p.askedBy(m, pt).WithoutTraffic())
	settings.Turns, settings.Hint = tuning.TrialTurns, p.mappingOf(pt)
	if len(certificate.Sharings(own.Instance, settings.Hint)) > 0 {
		switch s := search.DecideWhole(ctx, own, settings); s.Verdict {
		case certificate.Feasible:
			for i, link := range pt.links {
				p.mapping[link] = s.Mapping[i]
			}
		case certificate.Infeasible:
			if pairs := withDiversityAmong(own.Instance, evidence.Links(own.Instance, s.Refutation)).DiverseGroups(); len(pairs) > 0 {
				return pt.links[pairs[0].Links[0]], true
			}
		}
	}
	together := part{m.Routers, slices.Concat(pt.links, fitted)}
	lit := m.Part(together.routers, together.links)
	if sharings := certificate.Sharings(lit, p.mappingOf(together)); len(sharings) > 0 {
		return together.links[slices.Min(model.IDsOf(sharings[0].Links, lit.Index().Links))], true // the part's own come first
	}
	return 0, false
}

// carries reports whether a part's lightpaths are shown to carry its own demands after every failure.
func (p *Pieces) carries(ctx context.Context, m *model.Model, pt part) bool {
	_, isMet, _ := requirement.Meet(ctx, p.askedBy(m, pt), p.mappingOf(pt))
	return isMet
}

// busiest returns the router that has most traffic for the capacity of its links.
func busiest(m *model.Model) network.NodeID {
	traffic, capacity := make([]float64, len(m.Nodes)), make([]float64, len(m.Nodes))
	for _, demand := range m.Demands {
		traffic[demand.Source] += demand.Rate
		traffic[demand.Target] += demand.Rate
	}
	for _, link := range m.Links {
		if link.Protects == nil {
			capacity[link.Source] += *link.Capacity
			capacity[link.Target] += *link.Capacity
		}
	}
	return slices.MaxFunc(m.Routers, func(a, b network.NodeID) int { return cmp.Compare(traffic[a]/capacity[a], traffic[b]/capacity[b]) })
}

// heaviest returns the router whose links put most on the overloaded fibers or, if the
// trouble is with channels, on all fibers. The part's links are the first of m.
func heaviest(m *model.Model, pt part, mapping network.Mapping) network.NodeID {
	overloaded, weight := m.Overloaded(mapping), make([]int, len(m.Nodes))
	for id := range pt.links {
		for _, fiber := range mapping[id] {
			if link := &m.Links[id]; len(overloaded) == 0 || slices.Contains(overloaded, fiber) {
				weight[link.Source] += link.Width()
				weight[link.Target] += link.Width()
			}
		}
	}
	return slices.MaxFunc(pt.routers, func(a, b network.NodeID) int { return weight[a] - weight[b] })
}

// without returns the pieces that a part's lightpaths hold together without one router.
func (p *Pieces) without(ctx context.Context, pt part, router network.NodeID) []part {
	mapping := p.mappingOf(pt)
	for i, link := range pt.links {
		if p.in.Links[link].Source == router || p.in.Links[link].Target == router {
			mapping[i] = nil
		}
	}
	g, _ := contract.Pieces(ctx, model.New(p.instanceOf(pt)).Whole(), mapping, mapping) // if ctx ends, it has found fewer
	piece := g.VertexOf()
	return p.split(pt.routers, pt.links, func(link network.LinkID) bool {
		return piece[p.in.Links[link].Source] == piece[p.in.Links[link].Target]
	})
}
