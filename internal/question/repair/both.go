package repair

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/network"
)

// both offers links and fibers.
type both struct {
	fibers *fibers
	// links are offered as on the instance with every fiber laid.
	links *links
}

// fibersFor returns the catalog of fibers for the instance that has a plan's links.
func (c *both) fibersFor(p plan) *fibers {
	_, newLinks := p.split()
	fibers := *c.fibers
	fibers.in, fibers.namesUsed = c.links.addTo(c.fibers.in, newLinks), len(newLinks)
	return &fibers
}

func (c *both) apply(p plan) *network.Instance {
	newFibers, _ := p.split()
	return c.fibersFor(p).apply(newFibers)
}

// of returns the catalog that offers an addition.
func (c *both) of(a addition) catalog {
	if a >= linkBit {
		return c.links
	}
	return c.fibers
}

func (c *both) cost(a addition) Cost     { return c.of(a).cost(a) }
func (c *both) most(a addition) int      { return c.of(a).most(a) }
func (c *both) name(a addition) string   { return c.of(a).name(a) }
func (c *both) isUsable(a addition) bool { return c.of(a).isUsable(a) }
func (c *both) longest() int             { return c.links.plausible() }

func (c *both) all(yield func(addition) bool) {
	for a := range c.fibers.all {
		if !yield(a) {
			return
		}
	}
	c.links.all(yield)
}

func (c *both) suspects(in *network.Instance, r *certificate.Refutation) func(addition) bool {
	return c.fibers.suspects(in, r)
}

func (c *both) adapt(mapping network.Mapping, from, to plan) network.Mapping {
	fromFibers, fromLinks := from.split()
	toFibers, toLinks := to.split()
	return c.links.adapt(c.fibers.adapt(mapping, fromFibers, toFibers), fromLinks, toLinks)
}

// suggest tries the kinds in a random order, but fibers first where wavelengths are short.
func (c *both) suggest(ctx context.Context, s *Search, t *trial, n *need, hot []reroute.HotCut) (addition, bool) {
	kinds := []catalog{c.links, c.fibers}
	if s.random.IntN(2) == 0 || !t.Residual.Fits(t.Mapping) {
		slices.Reverse(kinds)
	}
	for _, kind := range kinds {
		if a, found := kind.suggest(ctx, s, t, n, hot); found {
			return a, true
		}
	}
	return 0, false
}

func (c *both) stillHot(t *trial, hot []reroute.HotCut, a addition) []reroute.HotCut {
	return c.of(a).stillHot(t, hot, a)
}
