package repair

import (
	"context"
	"slices"
	"strconv"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// fibers offers each choice by its index: once if they are listed, or else any number of parallels of each fiber.
type fibers struct {
	in       *network.Instance
	choices  []certificate.FiberChoice
	isListed bool
	// enough is the copies of one choice beyond which more are of no use.
	enough    int
	names     *namer
	namesUsed int // by links that were added first
}

func newFibers(in *network.Instance, offer *certificate.Offer, names *namer) *fibers {
	if offer.Choices != nil {
		return &fibers{in: in, choices: offer.Choices, isListed: true, enough: 1, names: names}
	}
	c := &fibers{in: in, enough: max(1, len(in.Links)), names: names}
	if offer.Add.HasLinks() { // new links may need copies too
		c.enough = unbounded
	}
	for _, f := range in.Fibers {
		parallel := network.Fiber{Source: f.Source, Target: f.Target, Length: f.Length, Wavelengths: f.Wavelengths, Unavailability: f.Unavailability}
		c.choices = append(c.choices, certificate.FiberChoice{Fiber: parallel, Cost: 1})
	}
	return c
}

func (c *fibers) apply(p plan) *network.Instance {
	in := *c.in
	in.Fibers = slices.Clip(in.Fibers)
	for i, a := range p {
		fiber := c.choices[a].Fiber
		if fiber.Name == "" {
			fiber.Name = c.names.nth(c.namesUsed + i)
		}
		in.Fibers = append(in.Fibers, fiber)
	}
	return &in
}

func (c *fibers) cost(a addition) Cost   { return costOf(c.choices[a].Cost) }
func (c *fibers) longest() int           { return unbounded }
func (c *fibers) isUsable(addition) bool { return true }

func (c *fibers) all(yield func(addition) bool) {
	for a := range addition(len(c.choices)) {
		if !yield(a) {
			return
		}
	}
}

func (c *fibers) most(addition) int {
	if c.isListed {
		return 1
	}
	return unbounded
}

func (c *fibers) name(a addition) string {
	if c.isListed {
		return strconv.Itoa(int(a) + 1)
	}
	return c.in.Fibers[a].Name
}

func (c *fibers) adapt(mapping network.Mapping, from, to plan) network.Mapping {
	own, moved := network.FiberID(len(c.in.Fibers)), matching(from, to)
	carried := make(network.Mapping, len(mapping))
	for link, path := range mapping {
		carried[link] = slices.Clone(path)
		for i, fiber := range path {
			if fiber < own {
				continue
			}
			place, kept := moved[int(fiber-own)]
			if !kept {
				carried[link] = nil
				break
			}
			carried[link][i] = own + network.FiberID(place)
		}
	}
	return carried
}

// suspects are the choices beside the fibers that r names.
func (c *fibers) suspects(in *network.Instance, r *certificate.Refutation) func(addition) bool {
	named := append(evidence.Full(in, r), evidence.Fibers(in, r)...)
	if r.Kind == certificate.Clausal || r.Kind == certificate.Cases {
		risks := in.Risks()
		for _, risk := range evidence.Risks(in, r) {
			named = append(named, risks[risk].Fibers...)
		}
	}
	isNamed := map[addition]bool{}
	for _, fiber := range named {
		isNamed[pair(in.Fibers[fiber].Source, in.Fibers[fiber].Target)] = true
	}
	return func(a addition) bool { return isNamed[pair(c.choices[a].Source, c.choices[a].Target)] }
}

// suggest picks the choice that bypasses the most heat for its cost. A fiber's heat is
// the rounds of rerouting in which it helped to sever a hot cut, and its excess load.
func (c *fibers) suggest(ctx context.Context, s *Search, t *trial, n *need, hot []reroute.HotCut) (best addition, found bool) {
	m := t.Residual.Model
	heat, paths := route.Uniform(m, 0), route.NewFinder(m)
	for _, cut := range hot {
		for risk, rounds := range cut.Risks {
			for _, fiber := range m.Risks[risk].Fibers {
				heat[fiber] += route.Cost(rounds)
			}
		}
	}
	for fiber, load := range m.Loads(t.Mapping) {
		if limit := m.Fibers[fiber].Wavelengths; limit != nil {
			heat[fiber] += route.Cost(max(0, load-*limit))
		}
	}
	most := 0.0
	for a := range c.all {
		choice, bypassed := &c.choices[a], float64(route.Blocked)
		if (n != nil && !n.helps(a)) || t.plan.count(a) >= c.enough || choice.Source == choice.Target || ctx.Err() != nil {
			continue
		}
		if path := paths.Between(choice.Source, choice.Target, heat); path != nil {
			bypassed = float64(heat.Of(path))
		}
		// Copies of one fiber have ever less to add.
		if score := (1 + bypassed) * (1 + s.random.Float64()/2) / float64(1+t.plan.count(a)) / float64(1+c.cost(a)); score > most {
			best, most, found = a, score, true
		}
	}
	return best, found
}

// stillHot keeps every cut: one fiber is seldom enough, and suggest spreads the copies.
func (c *fibers) stillHot(_ *trial, hot []reroute.HotCut, _ addition) []reroute.HotCut { return hot }
