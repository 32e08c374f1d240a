package repair

// A new link inside one part of a conflict is contracted with it, and changes
// nothing (Theorem 2). So a repair must join two parts of every conflict. That holds
// for traffic too, since a contracted link has ample capacity.

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/question/explain"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

// links offers a link between any two routers, or any that are listed, any number of times.
type links struct {
	in            *network.Instance
	template      network.Link      // the rules of a new link
	listed        map[addition]Cost // unless nil, the only pairs on offer
	names         *namer
	hasSafeFibers bool // some fiber is protected, or may be laid so
	// probe is an instance with one link, whose ends are changed for each question, so
	// that one finder serves for all pairs.
	probe   *network.Instance
	open    route.Costs                // a hop for each fiber, but for those that have no wavelength
	islands graph.Sets[network.NodeID] // the sites that open fibers join
	paths   *route.Finder
	reaches map[addition]bool
	hops    map[network.NodeID][]route.Cost
}

// Links returns the catalog of new links. Each has the template's reach, which no
// link of the instance may exceed. If any pairs are listed, only those are on offer.
func Links(in *network.Instance, template network.Link, listed ...PricedLink) Catalog {
	return newLinks(in, template, listed, newNamer(in))
}

func newLinks(in *network.Instance, template network.Link, listed []PricedLink, names *namer) *links {
	c := &links{in: in, template: template, names: names, reaches: map[addition]bool{}, hops: map[network.NodeID][]route.Cost{}}
	if len(listed) > 0 {
		c.listed = map[addition]Cost{}
		for _, link := range listed {
			c.listed[pair(link.Source, link.Target)] = costOf(link.Cost)
		}
	}
	c.open, c.islands = slices.Repeat(route.Costs{route.Blocked}, len(in.Fibers)), graph.NewSets[network.NodeID](len(in.Nodes))
	for id := range in.Fibers {
		if fiber := &in.Fibers[id]; fiber.Carries(1) {
			c.open[id] = 1
			c.islands.Join(fiber.Source, fiber.Target)
		}
		c.hasSafeFibers = c.hasSafeFibers || in.Fibers[id].Protected
	}
	return c
}

// linkBit is set in the additions that are links.
const linkBit addition = 1 << 62

func pair(a, b network.NodeID) addition {
	return linkBit | addition(min(a, b))<<31 | addition(max(a, b))
}

func endsOf(a addition) (network.NodeID, network.NodeID) {
	return network.NodeID(a >> 31 & math.MaxInt32), network.NodeID(a & math.MaxInt32)
}

func (c *links) apply(p plan) *network.Instance { return c.addTo(c.in, p) }

func (c *links) addTo(original *network.Instance, p plan) *network.Instance {
	in := *original
	in.Links = slices.Clip(in.Links)
	for i, a := range p {
		link := c.template
		link.Name = c.names.nth(i)
		link.Source, link.Target = endsOf(a)
		in.Links = append(in.Links, link)
	}
	return &in
}

func (c *links) cost(a addition) Cost { return cmp.Or(c.listed[a], UnitCost) }

func (c *links) isOffered(a addition) bool { return c.listed == nil || c.listed[a] > 0 }

// spelledOut lists a demand's helpful links one by one, if they have prices of their own.
func (c *links) spelledOut(d *demand) *demand {
	if c.listed != nil && d.crosses != nil {
		d.routers = nil
		for _, a := range slices.Sorted(maps.Keys(c.listed)) {
			if d.crosses(a) {
				d.choices = append(d.choices, a)
			}
		}
	}
	return d
}

func (c *links) longest() int {
	if requirement.Coupled(c.in) || c.listed != nil {
		return c.plausible()
	}
	return unbounded
}

// plausible is more additions than a repair is likely to need: k+1 for each router and fiber, and for each
// link that it takes to carry all demands twice.
func (c *links) plausible() int {
	in, forTraffic := c.in, 0
	if ample := evidence.AmpleCapacity(in); in.HasTraffic() && !math.IsInf(ample, 1) {
		forTraffic = int(min(2*ample / *c.template.Capacity, float64(tuning.MostLinksForTraffic)))
	}
	return (min(in.K, len(in.Risks())) + 1) * (len(in.Routers) + len(in.Fibers) + forTraffic)
}

func (c *links) offers(_ plan, yield func(addition) bool) {
	for i, a := range c.in.Routers {
		for _, b := range c.in.Routers[:i] {
			if c.isOffered(pair(a, b)) && c.inReach(pair(a, b)) && !yield(pair(a, b)) {
				return
			}
		}
	}
}

// inReach reports whether a new link has any lightpath.
func (c *links) inReach(a addition) bool {
	if source, target := endsOf(a); !c.template.HasReach() {
		return c.islands.Together(c.in.Site(source), c.in.Site(target))
	}
	reaches, known := c.reaches[a]
	if !known {
		reaches = c.lightpath(context.Background(), a, c.open) != nil
		c.reaches[a] = reaches
	}
	return reaches
}

// finder is made on first use, when the instance is sure to have a node.
func (c *links) finder() *route.Finder {
	if c.paths == nil {
		c.probe = c.in.WithoutTraffic().Part(c.in.Routers, nil)
		c.probe.Links = []network.Link{c.template}
		c.paths = route.NewFinder(model.New(c.probe))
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
// If there is none, a link can be added around each failure in turn, as far as wavelengths and the list allow.
func (c *links) obstacle(ctx context.Context, s *Search) (*Obstacle, error) {
	m := model.New(c.in)
	refutation, err := contract.Complete(ctx, m, make(network.Mapping, len(c.in.Links)))
	if refutation == nil && err == nil {
		refutation = contract.ScreenFibers(ctx, m.Whole())
	}
	if refutation != nil {
		return &Obstacle{Refutation: refutation}, evidence.Check(ctx, c.in, refutation)
	}
	if err == nil && (m.HasLimits() || m.HasDiversity()) {
		refutation, err = s.refute(ctx, requirement.OnlyCarried(c.in))
	}
	if refutation != nil {
		return &Obstacle{Refutation: refutation, Full: evidence.RestsOnLimits(ctx, c.in, refutation), Shared: evidence.RestsOnDiversity(refutation)}, evidence.Check(ctx, c.in, refutation)
	}
	if err != nil || (m.Plain && m.Acceptance.IsEmpty() && c.listed == nil && !c.template.HasReach() && !slices.Contains(c.open, route.Blocked)) {
		return nil, err
	}
	bare := c.in.WithoutTraffic().Part(c.in.Routers, nil) // new links can go wherever the old ones can
	for p, mapping := plan(nil), (network.Mapping{}); ; {
		g := model.New(c.addTo(bare, p)).Whole()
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

// mayJoin reports whether some repair has a link between a pair.
func (c *links) mayJoin(a addition) bool {
	return c.isOffered(a) || slices.ContainsFunc(c.in.Links, func(link network.Link) bool { return pair(link.Source, link.Target) == a })
}

// around returns a new link that crosses v's cut and survives its failure.
func (c *links) around(ctx context.Context, g *model.Residual, v violation.Violation) (addition, network.Lightpath) {
	side, costs := g.Keeping(v.Links).VertexOf(), slices.Clone(c.open)
	living := slices.Clone(c.in.Routers)
	for _, risk := range v.Failure {
		costs.Block(g.Risks[risk].Fibers)
		living = slices.DeleteFunc(living, func(router network.NodeID) bool { return g.Kills(risk, router) })
	}
	for _, a := range living {
		distances := c.finder().Distances(g.Site(a), costs)
		others := slices.DeleteFunc(slices.Clone(living), func(b network.NodeID) bool {
			return side[a] == side[b] || distances[g.Site(b)] == route.Blocked || !c.mayJoin(pair(a, b))
		})
		slices.SortStableFunc(others, func(x, y network.NodeID) int { return int(distances[g.Site(x)] - distances[g.Site(y)]) })
		for _, b := range others {
			if path := c.lightpath(ctx, pair(a, b), costs); path != nil || ctx.Err() != nil {
				return pair(a, b), path
			}
		}
	}
	return 0, nil
}

func (c *links) demandOf(ctx context.Context, s *Search, t *trial) (*demand, error) {
	if d, _, err := c.burdened(ctx, s, t); err != nil {
		return nil, err
	} else if d != nil {
		return c.spelledOut(d), nil
	}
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
	return c.spelledOut(c.demandAcross(s, t, conflict)), nil
}

// burdened returns the demand of a trial that its own links may have made infeasible, or that no link can help, or
// else nil. It also returns the refutation that the demand is to rest on.
func (c *links) burdened(ctx context.Context, s *Search, t *trial) (*demand, *certificate.Refutation, error) {
	in, r := t.Residual.Instance, t.Refutation
	_, burden := t.plan.split()
	switch {
	case r.Kind == certificate.FiberCut: // no link crosses it unharmed
		return &demand{}, r, nil
	case r.Kind == certificate.NoLightpath:
		if added := int(in.Index().Links[r.Links[0]]) - len(c.in.Links); added >= 0 {
			return &demand{burden: burden[added : added+1]}, r, nil
		}
		return &demand{}, r, nil
	case evidence.RestsOnDiversity(r):
		own := in.Part(in.Routers, graph.AllIDs[network.LinkID](len(c.in.Links))) // no new link is diverse
		if shared, err := s.refute(ctx, requirement.OnlyCarried(own.WithoutLimits())); err != nil || shared != nil && s.accepts(ctx, in, shared) {
			return &demand{}, shared, err
		}
	}
	if !evidence.RestsOnLimits(ctx, in, r) {
		return nil, r, nil
	}
	full, err := s.refute(ctx, requirement.OnlyCarried(in))
	if full != nil && s.accepts(ctx, in, full) { // more links would not fit either
		return &demand{burden: burden}, full, nil
	}
	// Any further link may let the others take routes that fit.
	return &demand{burden: burden, routers: c.in.Routers, crosses: func(addition) bool { return true }}, r, err
}

func (c *links) demandAcross(s *Search, t *trial, conflict []network.LinkID) *demand {
	if t.Refutation.Kind == certificate.LinkCut && len(t.plan) == 0 {
		c.demandDegrees(s, t.Residual.Model)
	}
	parts := t.Residual.Keeping(conflict)
	side := parts.VertexOf()
	largest := slices.MaxFunc(c.in.Routers, func(a, b network.NodeID) int { return len(parts.Members[side[a]]) - len(parts.Members[side[b]]) })
	return &demand{
		routers: slices.DeleteFunc(slices.Clone(c.in.Routers), func(router network.NodeID) bool { return side[router] == side[largest] }),
		crosses: func(a addition) bool {
			source, target := endsOf(a)
			return side[source] != side[target]
		},
	}
}

// demandDegrees asks for k+1 links at each required router, where all of them can fail.
func (c *links) demandDegrees(s *Search, m *model.Model) {
	if c.hasSafeFibers || len(m.Accepted) > 0 {
		return
	}
	routersAt := make([]int, len(m.Nodes))
	for _, router := range m.Routers {
		routersAt[m.Site(router)]++
	}
	for vertex, hops := range m.Whole().Hops {
		if router := m.Routers[vertex]; len(hops) <= m.K && !m.Nodes[router].Optional && routersAt[m.Site(router)] == 1 {
			s.demand(c.spelledOut(&demand{routers: []network.NodeID{router}, missing: m.K + 1 - len(hops), crosses: func(a addition) bool {
				source, target := endsOf(a)
				return source == router || target == router
			}}), nil)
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
	unmet := s.unmet(t.plan)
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
		score *= (1 + s.random.Float64()*tuning.SuggestionNoise) / shown(c.cost(a))
		if score <= most { // the detour below only lowers it
			return true
		}
		if c.hops[source] == nil {
			c.hops[source] = c.finder().Distances(m.Site(source), c.open)
		}
		score /= 1 + float64(c.hops[source][m.Site(target)])/tuning.HalvingHops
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
