package reroute

import (
	"context"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/network"
)

// For k=1, a risk that disconnects the routers anyway may as well carry every link. So rerouting gives up
// each risk that it has fought over for too long. Once the rest is survived, it takes back the
// risks of one fault, and goes on.

// Conceder searches for plans that fit and survive all but a few risks, for k=1.
type Conceder struct {
	lenient    model.Lenient
	rerouter   *Rerouter
	simulator  *census.Simulator // of the real model
	isConceded []bool            // by risk
	patience   float64           // how often a risk is blamed before it is conceded
	suggested  census.Set
	steps      work.Steps

	best    model.Plan
	outages int64 // of best
}

// NewConceder starts from any plan, with the unavoidable failures conceded.
func NewConceder(m *model.Model, start model.Plan, unavoidable census.Set, seed uint64) *Conceder {
	c := &Conceder{
		lenient: m.Lenient(), simulator: census.New(m, start.Mapping).HeedTraffic(), isConceded: make([]bool, len(m.Risks)),
		patience: tuning.FirstConceding, outages: method.Uncounted,
	}
	c.rerouter = NewWhole(c.lenient.Model, start, seed)
	c.rerouter.pool.blames = make([]int32, len(m.Risks))
	for risk := range network.RiskID(len(m.Risks)) {
		c.isConceded[risk] = unavoidable.Has(risk)
	}
	c.apply()
	return c
}

// Steps returns the work done so far.
func (c *Conceder) Steps() work.Steps { return c.steps + c.rerouter.Steps() + c.simulator.Steps }

// Offer tells it of a plan that fits, and has so many outages.
func (c *Conceder) Offer(plan model.Plan, outages int64) {
	if c.best.Mapping != nil && outages < c.outages {
		c.best, c.outages = plan, outages
	}
}

// Suggest names some risks to concede instead, once the present ones have led to a plan.
func (c *Conceder) Suggest(excused census.Set) { c.suggested = excused }

// Run implements [method.Method]. The outcome is the best plan so far, if there is one. It fits, and need not survive.
func (c *Conceder) Run(ctx context.Context, budget work.Steps) (method.Outcome, error) {
	var err error
	for end := c.Steps() + budget; c.Steps() < end && err == nil; {
		var survives bool
		if survives, err = c.rerouter.negotiate(ctx, 1); survives {
			c.restart(ctx)
		} else {
			c.concede()
		}
	}
	return method.Outcome{Plan: c.best, Measure: c.outages}, err
}

// concede gives up the risks that have been blamed too often.
func (c *Conceder) concede() {
	r, isChanged := c.rerouter, false
	if r.scales != nil {
		r.scales.blame(r.pool.blames)
	}
	for risk, blames := range r.pool.blames {
		if float64(blames) > c.patience && !c.isConceded[risk] {
			c.isConceded[risk], isChanged = true, true
		}
	}
	if c.steps += work.Steps(1 + len(r.pool.blames)/32); isChanged {
		c.apply()
	}
}

// restart goes on from the present plan, unless that is much worse than the best. It concedes
// the risks that disconnect it, but for those of one fault.
func (c *Conceder) restart(ctx context.Context) {
	r := c.rerouter
	outages := c.census(ctx)
	switch count := int64(len(outages)); {
	case ctx.Err() != nil:
		return
	case count <= c.outages:
		c.best, c.outages = r.Plan(), count
	case count > c.outages+int64(tuning.ConcedingSlack):
		r.Load(c.best)
		outages = c.census(ctx)
	}
	clear(c.isConceded)
	for _, o := range outages {
		for _, risk := range o.Failure {
			c.isConceded[risk] = true
		}
	}
	c.takeBack(outages)
	if c.suggested != nil {
		for risk := range network.RiskID(len(c.isConceded)) {
			c.isConceded[risk] = c.suggested.Has(risk)
		}
		c.suggested = nil
	}
	clear(r.pool.blames)
	c.patience = tuning.LeastConceding * math.Pow(tuning.MostConceding/tuning.LeastConceding, r.random.Float64())
	c.apply()
}

func (c *Conceder) census(ctx context.Context) []census.Outage {
	for link, path := range c.rerouter.mapping {
		c.simulator.Route(network.LinkID(link), path)
	}
	return slices.Collect(c.simulator.Outages(ctx))
}

// takeBack picks a few outages whose cuts share a link with the first. Others that take down
// just the same links, as the fibers of a chain do, can only be mended with them.
func (c *Conceder) takeBack(outages []census.Outage) {
	random := c.rerouter.random
	random.Shuffle(len(outages), func(i, j int) { outages[i], outages[j] = outages[j], outages[i] })
	var picked []census.Outage
	for wanted, i := 1+random.IntN(tuning.TakenBack), 0; i < len(outages) && len(picked) < wanted; i++ {
		if i == 0 || slices.ContainsFunc(outages[i].Down, func(link network.LinkID) bool { return slices.Contains(outages[0].Cut.Links, link) }) {
			picked = append(picked, outages[i])
		}
	}
	for _, o := range outages {
		if slices.ContainsFunc(picked, func(other census.Outage) bool { return slices.Equal(o.Down, other.Down) }) {
			for _, risk := range o.Failure {
				c.isConceded[risk] = false
			}
		}
	}
}

// apply lets the rerouter know which risks are conceded.
func (c *Conceder) apply() {
	r := c.rerouter
	c.lenient.Excuse(c.isConceded)
	for link, path := range r.mapping {
		r.reweigh(network.LinkID(link), path)
	}
	r.nextSearch = 0
	c.steps += work.Steps(len(r.graph.Fibers)/2 + len(r.mapping))
}
