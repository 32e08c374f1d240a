package explain

// Limits and demands couple the links, so Theorem 5 says nothing of them. Pieces are found without
// either, and then keep their lightpaths for as long as those fit and carry the piece's own demands,
// the largest piece first. One that does not loses a router, and falls into the pieces that are left.

import (
	"cmp"
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/network"
)

// Fit splits pieces until all of their lightpaths fit in m together, and each carries its demands. It
// reports whether it split none. If ctx ends, the pieces that were not yet fitted fall apart.
func (p *Pieces) Fit(ctx context.Context, m *model.Model) (whole bool) {
	waiting, fitted := p.split(p.in.Routers, p.allLinks(), p.inside), make(network.Mapping, len(p.mapping))
	p.sets, whole = graph.NewSets[network.NodeID](len(p.in.Nodes)), true
	for {
		waiting = slices.DeleteFunc(waiting, func(pt part) bool { return len(pt.routers) < 2 })
		if len(waiting) == 0 || ctx.Err() != nil {
			return whole && len(waiting) == 0
		}
		slices.SortStableFunc(waiting, func(a, b part) int { return len(b.routers) - len(a.routers) })
		pt, together := waiting[0], slices.Clone(fitted)
		waiting = waiting[1:]
		for _, link := range pt.links {
			together[link] = p.mapping[link]
		}
		if _, fits := requirement.Fit(m, together, nil); !fits {
			whole, waiting = false, append(waiting, p.without(ctx, pt, heaviest(m, pt, together))...)
		} else if m.HasTraffic() && !p.carries(ctx, m, pt) {
			whole, waiting = false, append(waiting, p.without(ctx, pt, busiest(p.withTrafficOf(m, pt)))...)
		} else {
			fitted = together
			p.join(pt.routers)
		}
	}
}

// carries reports whether a part's lightpaths are shown to carry its own demands after every failure.
func (p *Pieces) carries(ctx context.Context, m *model.Model, pt part) bool {
	_, isMet, _ := requirement.Meet(ctx, p.withTrafficOf(m, pt), p.mappingOf(pt))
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
		capacity[link.Source] += *link.Capacity
		capacity[link.Target] += *link.Capacity
	}
	return slices.MaxFunc(m.Routers, func(a, b network.NodeID) int { return cmp.Compare(traffic[a]/capacity[a], traffic[b]/capacity[b]) })
}

// heaviest returns the router whose links put most on the overloaded fibers or, if the
// trouble is with channels, on all fibers.
func heaviest(m *model.Model, pt part, mapping network.Mapping) network.NodeID {
	overloaded, weight := m.Overloaded(mapping), make([]int, len(m.Nodes))
	for _, id := range pt.links {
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
