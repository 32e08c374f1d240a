package repair

// A new link inside one part of a conflict is contracted with it, and changes
// nothing (Theorem 2). So a repair must join two parts of every conflict.

import (
	"context"
	"math/bits"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/evidence"
	"github.com/ksmart/ksmart/internal/explain"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/reroute"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/reduce"
)

// links offers a link between any two routers, any number of times.
type links struct {
	in       *network.Instance
	template network.Link // the rules of a new link
	names    *namer
	// probe is an instance with one link, whose ends are changed for each question, so
	// that one finder serves for all pairs.
	probe   *network.Instance
	paths   *route.Finder
	reaches map[addition]bool
	hops    map[network.NodeID][]route.Cost
}

// Links returns the catalog of new links. Each has the template's reach, which no
// link of the instance may exceed.
func Links(in *network.Instance, template network.Link) Catalog {
	return &links{in: in, template: template, names: newNamer(in), reaches: map[addition]bool{}, hops: map[network.NodeID][]route.Cost{}}
}

func pair(a, b network.NodeID) addition { return addition(min(a, b))<<32 | addition(max(a, b)) }

func endsOf(a addition) (network.NodeID, network.NodeID) {
	return network.NodeID(a >> 32), network.NodeID(a)
}

func (c *links) apply(p plan) *network.Instance {
	in := *c.in
	in.Links = slices.Clip(in.Links)
	for i, a := range p {
		link := c.template
		link.Name = c.names.nth(i)
		link.Source, link.Target = endsOf(a)
		in.Links = append(in.Links, link)
	}
	return &in
}

func (c *links) cost(addition) Cost      { return UnitCost }
func (c *links) cheapest(*demand) Cost   { return UnitCost }
func (c *links) anchorsPerAddition() int { return 2 }

func (c *links) offers(_ plan, yield func(addition) bool) {
	for i, a := range c.in.Routers {
		for _, b := range c.in.Routers[:i] {
			if c.inReach(pair(a, b)) && !yield(pair(a, b)) {
				return
			}
		}
	}
}

// inReach reports whether a new link has any lightpath. Without limits it has, or
// there would be an obstacle.
func (c *links) inReach(a addition) bool {
	if !c.template.HasReach() {
		return true
	}
	reaches, known := c.reaches[a]
	if !known {
		reaches = c.lightpath(context.Background(), a, slices.Repeat(route.Costs{1}, len(c.in.Fibers))) != nil
		c.reaches[a] = reaches
	}
	return reaches
}

// finder is made on first use, when the instance is sure to have a node.
func (c *links) finder() *route.Finder {
	if c.paths == nil {
		probe := *c.in
		probe.Links = []network.Link{c.template}
		c.probe, c.paths = &probe, route.NewFinder(model.New(&probe))
	}
	return c.paths
}

// lightpath returns the cheapest allowed lightpath of a new link, or nil.
func (c *links) lightpath(ctx context.Context, a addition, costs route.Costs) network.Lightpath {
	paths := c.finder()
	c.probe.Links[0].Source, c.probe.Links[0].Target = endsOf(a)
	return paths.Cheapest(ctx, 0, costs)
}

func (c *links) adapt(mapping network.Mapping, from, to plan) network.Mapping {
	own := len(c.in.Links)
	carried := slices.Concat(mapping[:own], make(network.Mapping, len(to)))
	for i, j := range matching(from, to) {
		carried[own+j] = mapping[own+i]
	}
	return carried
}

// obstacle looks for a failure after which no lightpaths at all can join the routers.
// If there is none, a link can be added around each failure in turn.
func (c *links) obstacle(ctx context.Context, _ *Search) (*Obstacle, error) {
	m := model.New(c.in)
	refutation, err := reduce.Complete(ctx, m, make(network.Mapping, len(c.in.Links)))
	if refutation == nil && err == nil {
		refutation = reduce.ScreenFibers(ctx, m.Whole())
	}
	if refutation != nil {
		return &Obstacle{Refutation: refutation}, evidence.Check(ctx, c.in, refutation)
	}
	if err != nil || (m.Plain && !c.template.HasReach()) {
		return nil, ctx.Err()
	}
	for p, mapping := plan(nil), (network.Mapping{}); ; {
		bare := *c.apply(p) // new links can go wherever the old ones can
		bare.Links = bare.Links[len(c.in.Links):]
		g := model.New(&bare).Whole()
		found, err := violation.NewFinder(g.Model).ViolatedCuts(ctx, g, mapping)
		if err != nil || len(found) == 0 {
			return nil, err
		}
		for _, v := range found {
			a, path := c.around(ctx, g, v)
			if path == nil {
				return &Obstacle{Failure: g.RiskNames(v.Failure)}, ctx.Err()
			}
			p, mapping = append(p, a), append(mapping, path) // apply keeps the order
		}
	}
}

// around returns a new link that crosses v's cut and survives its failure.
func (c *links) around(ctx context.Context, g *model.Residual, v violation.Violation) (addition, network.Lightpath) {
	side, costs := g.Keeping(v.Links).VertexOf(), route.Uniform(g.Model, 1)
	for _, risk := range v.Failure {
		costs.Block(g.Risks[risk].Fibers)
	}
	for _, a := range c.in.Routers {
		distances := c.finder().Distances(a, costs)
		others := slices.DeleteFunc(slices.Clone(c.in.Routers), func(b network.NodeID) bool { return side[a] == side[b] || distances[b] == route.Blocked })
		slices.SortStableFunc(others, func(x, y network.NodeID) int { return int(distances[x] - distances[y]) })
		for _, b := range others {
			if path := c.lightpath(ctx, pair(a, b), costs); path != nil || ctx.Err() != nil {
				return pair(a, b), path
			}
		}
	}
	return 0, nil
}

func (c *links) demandOf(ctx context.Context, s *Search, t *trial) (*demand, error) {
	m := t.Residual.Model
	conflict := evidence.Links(m.Instance, t.Refutation)
	if t.DecidedBy != search.Screening && s.Instance != nil { // shrinking is slow, so it waits until there is a repair
		settings := s.settings
		settings.Hint = t.Mapping
		smaller, spent, err := explain.SmallerLinks(ctx, m, t.Refutation, settings)
		conflict, s.spent = smaller, s.spent+spent
		if err != nil {
			return nil, err
		}
	}
	parts := m.Keeping(conflict)
	if t.Refutation.Kind == certificate.LinkCut && len(t.plan) == 0 {
		c.demandDegrees(s, m)
	}
	return c.demandAcross(parts), nil
}

func (c *links) demandAcross(parts *model.Residual) *demand {
	side := parts.VertexOf()
	d := &demand{helps: func(a addition) bool {
		source, target := endsOf(a)
		return side[source] != side[target]
	}}
	largest := slices.MaxFunc(c.in.Routers, func(a, b network.NodeID) int { return len(parts.Members[side[a]]) - len(parts.Members[side[b]]) })
	for _, router := range c.in.Routers {
		if side[router] != side[largest] {
			d.anchors = append(d.anchors, int32(router))
		}
	}
	return d
}

// demandDegrees asks for k+1 links at each router, where every link can fail.
func (c *links) demandDegrees(s *Search, m *model.Model) {
	if slices.ContainsFunc(m.Fibers, func(f network.Fiber) bool { return f.Protected }) {
		return
	}
	for vertex, hops := range m.Whole().Hops {
		if router := m.Routers[vertex]; len(hops) <= m.K {
			s.demands = append(s.demands, &demand{anchors: []int32{int32(router)}, missing: m.K + 1 - len(hops), helps: func(a addition) bool {
				source, target := endsOf(a)
				return source == router || target == router
			}})
		}
	}
}

// suggest picks the pair of routers that crosses the hottest cuts. Of equal pairs it picks
// a near one, since a short lightpath is in the way of few others.
func (c *links) suggest(ctx context.Context, s *Search, t *trial, d *demand, hot []reroute.HotCut) (best addition, found bool) {
	m := t.Residual.Model
	sides := make([]uint64, len(m.Nodes)) // bit i is the node's side of hot cut i
	for i, cut := range hot {
		for node, side := range m.Keeping(cut.Links).VertexOf() {
			sides[node] |= uint64(min(side, 1)) << i
		}
	}
	unmet, paths, unit := s.unmet(t.plan), route.NewFinder(m), route.Uniform(m, 1)
	most := 0.0
	c.offers(t.plan, func(a addition) bool {
		source, target := endsOf(a)
		if ctx.Err() != nil {
			return false
		}
		crossed := sides[source] ^ sides[target]
		if (d != nil && !d.helps(a)) || (d == nil && crossed == 0) {
			return true
		}
		score := 1.0
		for ; crossed != 0; crossed &= crossed - 1 {
			score += float64(hot[bits.TrailingZeros64(crossed)].Rounds)
		}
		for _, other := range unmet {
			if other.helps(a) && len(hot) > 0 {
				score += float64(hot[0].Rounds)
			}
		}
		score *= 1 + s.random.Float64()/8
		if score <= most { // the detour below only lowers it
			return true
		}
		if c.hops[source] == nil {
			c.hops[source] = paths.Distances(source, unit)
		}
		score /= 1 + float64(c.hops[source][target])/200
		if score > most {
			best, most, found = a, score, true
		}
		return true
	})
	return best, found
}

func (c *links) stillHot(t *trial, hot []reroute.HotCut, a addition) []reroute.HotCut {
	return slices.DeleteFunc(hot, func(cut reroute.HotCut) bool {
		side := t.Residual.Keeping(cut.Links).VertexOf()
		source, target := endsOf(a)
		return side[source] != side[target]
	})
}
