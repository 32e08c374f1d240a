package repair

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
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

// links offers a link between any two routers, or any that are listed, any number of times.
type links struct {
	in       *network.Instance
	template network.Link      // the rules of a new link
	listed   map[addition]Cost // unless nil, the only pairs on offer
	pairs    plan              // those, in order
	names    *namer
	// probe is an instance with one link, whose ends are changed for each question, so
	// that one finder serves for all pairs.
	probe   *network.Instance
	open    route.Costs                // a hop for each fiber, but for those that have no wavelength
	islands graph.Sets[network.NodeID] // the sites that open fibers join
	paths   *route.Finder
	reaches map[addition]bool
	hops    map[network.NodeID][]route.Cost
}

// newLinks takes an instance whose fibers may carry whatever those of any plan can.
func newLinks(in *network.Instance, offer *certificate.Offer, names *namer) *links {
	c := &links{in: in, names: names, reaches: map[addition]bool{}, hops: map[network.NodeID][]route.Cost{}}
	c.template = network.Link{MaxLength: offer.MaxLength, MaxHops: offer.MaxHops, Capacity: offer.Capacity}
	if len(offer.Links) > 0 {
		c.listed = map[addition]Cost{}
		for _, link := range offer.Links {
			c.listed[pair(link.Source, link.Target)] = costOf(link.Cost)
		}
		c.pairs = slices.Sorted(maps.Keys(c.listed))
	}
	c.open, c.islands = slices.Repeat(route.Costs{route.Blocked}, len(in.Fibers)), graph.NewSets[network.NodeID](len(in.Nodes))
	for id := range in.Fibers {
		if fiber := &in.Fibers[id]; fiber.Carries(1) {
			c.open[id] = 1
			c.islands.Join(fiber.Source, fiber.Target)
		}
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

func (c *links) most(addition) int    { return unbounded }
func (c *links) name(addition) string { return "" }

func (c *links) suspects(*network.Instance, *certificate.Refutation) func(addition) bool {
	return func(addition) bool { return false }
}

func (c *links) hasClosedFibers() bool { return slices.Contains(c.open, route.Blocked) }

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

func (c *links) all(yield func(addition) bool) {
	if c.listed != nil {
		slices.Values(c.pairs)(yield)
		return
	}
	for i, a := range c.in.Routers {
		for _, b := range c.in.Routers[:i] {
			if !yield(pair(a, b)) {
				return
			}
		}
	}
}

func (c *links) isUsable(a addition) bool {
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

// mayJoin reports whether some repair has a link between a pair.
func (c *links) mayJoin(a addition) bool {
	return c.isOffered(a) || slices.ContainsFunc(c.in.Links, func(link network.Link) bool { return pair(link.Source, link.Target) == a })
}

// around returns a new link that crosses v's cut and survives its failure, on none of some full fibers.
func (c *links) around(ctx context.Context, g *model.Residual, v violation.Violation, full []network.FiberID) (addition, network.Lightpath) {
	side, costs := g.Keeping(v.Links).VertexOf(), slices.Clone(c.open)
	costs.Block(full)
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

// suggest picks the pair of routers that crosses the hottest cuts. Of equal pairs it picks
// a near one, since a short lightpath is in the way of few others.
func (c *links) suggest(ctx context.Context, s *Search, t *trial, n *need, hot []reroute.HotCut) (best addition, found bool) {
	m := t.Residual.Model
	sides := make([]uint64, len(m.Nodes)) // bit i is the node's side of hot cut i
	for i, cut := range hot {
		for node, side := range m.Keeping(cut.Links).VertexOf() {
			sides[node] |= uint64(min(side, 1)) << i
		}
	}
	unmet := s.unmet(t.plan)
	most := 0.0
	for a := range c.all {
		source, target := endsOf(a)
		if ctx.Err() != nil {
			break
		}
		crossed := sides[source] ^ sides[target]
		if (n != nil && !n.helps(a)) || (n == nil && crossed == 0) {
			continue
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
		if score <= most || !c.isUsable(a) { // the detour below only lowers it
			continue
		}
		if c.hops[source] == nil {
			c.hops[source] = c.finder().Distances(m.Site(source), c.open)
		}
		score /= 1 + float64(c.hops[source][m.Site(target)])/tuning.HalvingHops
		if score > most {
			best, most, found = a, score, true
		}
	}
	return best, found
}

func (c *links) stillHot(t *trial, hot []reroute.HotCut, a addition) []reroute.HotCut {
	return slices.DeleteFunc(hot, func(cut reroute.HotCut) bool {
		side := t.Residual.Keeping(cut.Links).VertexOf()
		source, target := endsOf(a)
		return side[source] != side[target]
	})
}
