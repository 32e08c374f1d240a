package repair

// A refutation stands with the fibers that the checker lets pass, and then still with any links
// inside the parts of its conflict. So a repair must have another fiber or another link.

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/network"
)

// both offers links and fibers.
type both struct {
	fibers *fibers
	// links are offered as on the instance with every fiber laid.
	links *links
}

// LinksAndFibers returns the catalog of what [Links] offers, and of the choices or, if those
// are nil, of what [ParallelFibers] does.
func LinksAndFibers(in *network.Instance, template network.Link, choices []Choice, listed ...PricedLink) Catalog {
	c := &both{fibers: newChoices(in, choices)}
	if choices == nil {
		c.fibers = newParallels(in, unbounded) // new links may need copies too
	}
	c.links = newLinks(c.fibers.ideal(), template, listed, c.fibers.names)
	if choices == nil { // the copies are protected only in the ideal
		c.links.hasSafeFibers = slices.ContainsFunc(in.Fibers, func(f network.Fiber) bool { return f.Protected })
	}
	return c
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

func (c *both) cost(a addition) Cost {
	if a >= linkBit {
		return c.links.cost(a)
	}
	return c.fibers.cost(a)
}

func (c *both) longest() int { return c.links.plausible() }

func (c *both) offers(p plan, yield func(addition) bool) {
	more := true
	c.fibers.offers(p, func(a addition) bool {
		more = yield(a)
		return more
	})
	if more {
		c.links.offers(p, yield)
	}
}

func (c *both) adapt(mapping network.Mapping, from, to plan) network.Mapping {
	fromFibers, fromLinks := from.split()
	toFibers, toLinks := to.split()
	return c.links.adapt(c.fibers.adapt(mapping, fromFibers, toFibers), fromLinks, toLinks)
}

// obstacle is one that links would meet with every fiber laid.
func (c *both) obstacle(ctx context.Context, s *Search) (*Obstacle, error) {
	obstacle, err := c.links.obstacle(ctx, s)
	if obstacle != nil && obstacle.Refutation != nil && !s.accepts(ctx, c.fibers.in, obstacle.Refutation) {
		obstacle.Refutation = nil // it names fibers that the instance does not have
	}
	return obstacle, err
}

func (c *both) demandOf(ctx context.Context, s *Search, t *trial) (*demand, error) {
	d, r, err := c.links.burdened(ctx, s, t)
	if err != nil {
		return nil, err
	}
	if d == nil { // a smaller conflict might not stand with the fibers that r does
		d = c.links.demandAcross(s, t, evidence.Links(t.Residual.Instance, r))
	}
	newFibers, _ := t.plan.split()
	d.choices = c.fibersFor(t.plan).helpful(ctx, s, newFibers, r)
	return c.links.spelledOut(d), ctx.Err()
}

// suggest tries the kinds in a random order, but fibers first where wavelengths are short.
func (c *both) suggest(ctx context.Context, s *Search, t *trial, d *demand, hot []reroute.HotCut) (addition, bool) {
	kinds := []Catalog{c.links, c.fibers}
	if s.random.IntN(2) == 0 || !t.Residual.Fits(t.Mapping) {
		slices.Reverse(kinds)
	}
	for _, kind := range kinds {
		if a, found := kind.suggest(ctx, s, t, d, hot); found {
			return a, true
		}
	}
	return 0, false
}

func (c *both) stillHot(t *trial, hot []reroute.HotCut, a addition) []reroute.HotCut {
	if a >= linkBit {
		return c.links.stillHot(t, hot, a)
	}
	return hot
}
