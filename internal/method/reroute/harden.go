package reroute

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Where no mapping survives everything, each link in turn takes the lightpath that does
// least harm, given the others. Ties are broken at random, and when no link can do better
// a few are moved blindly.

// Hardener searches for a plan that fits and has few outages.
type Hardener struct {
	// Best is the plan with the least Harm so far.
	Best model.Plan
	Harm census.Harm

	rerouter  *Rerouter
	simulator *census.Simulator
	harm      census.Harm // of the present plan
	order     []int       // the edges left in this sweep
	improved  bool        // in this sweep
}

// NewHardener starts from a plan that fits.
func NewHardener(ctx context.Context, m *model.Model, start model.Plan, seed uint64) (*Hardener, error) {
	h := &Hardener{Harm: census.Harm{Firm: method.Uncounted, Outages: method.Uncounted}, rerouter: NewWhole(m, start, seed), simulator: census.New(m, start.Mapping).HeedTraffic()}
	h.rerouter.paths.Floor = 0
	return h, h.Offer(ctx, start)
}

// Steps returns the work done so far.
func (h *Hardener) Steps() work.Steps { return h.rerouter.Steps() + h.simulator.Steps }

// Present returns the harm of the plan that it is working on.
func (h *Hardener) Present() census.Harm { return h.harm }

// Offer goes on from another plan that fits.
func (h *Hardener) Offer(ctx context.Context, plan model.Plan) error {
	h.load(plan)
	h.harm, h.order, h.improved = h.simulator.Harm(ctx), nil, true
	if ctx.Err() == nil {
		h.keep()
	}
	return ctx.Err()
}

func (h *Hardener) load(plan model.Plan) {
	h.rerouter.Load(plan)
	for link, path := range plan.Mapping {
		h.simulator.Route(network.LinkID(link), path)
	}
}

func (h *Hardener) keep() {
	if h.harm.Compare(h.Harm) <= 0 {
		h.Best, h.Harm = h.rerouter.Plan(), h.harm
	}
}

// Run implements [method.Method]. The outcome is the best plan so far, which fits and need not
// survive.
func (h *Hardener) Run(ctx context.Context, budget work.Steps) (method.Outcome, error) {
	r, edges := h.rerouter, h.rerouter.graph.Edges
	for end := h.Steps() + budget; h.Steps() < end && len(edges) > 0 && ctx.Err() == nil; {
		if len(h.order) > 0 {
			h.respond(ctx, edges[h.order[0]], false)
			h.order = h.order[1:]
			continue
		}
		if !h.improved {
			if h.harm.Outages > h.Harm.Outages || h.harm.Firm > 0 {
				h.load(h.Best)
				h.harm = h.Harm
			}
			for range 1 + r.random.IntN(tuning.BlindMoves) {
				h.respond(ctx, edges[r.random.IntN(len(edges))], true)
			}
		}
		h.order, h.improved = r.random.Perm(len(edges)), false
	}
	return method.Outcome{Plan: h.Best, Measure: h.Harm.Outages}, ctx.Err()
}

// respond moves a link to its best lightpath, as far as costs that add up can tell. A
// blind move keeps off its present fibers instead, and is made even if it does harm.
func (h *Hardener) respond(ctx context.Context, edge model.Edge, blind bool) {
	r, link := h.rerouter, edge.Link
	stakes := h.simulator.Stakes(ctx, edge)
	r.drawCosts()
	for _, stake := range stakes {
		for _, risk := range stake.Failure {
			r.surcharge(link, risk, tuning.OutageCost*(float64(max(0, stake.Firm)*int64(len(stakes))+max(0, stake.Outages))+float64(stake.Stranded)/float64(2*len(r.graph.Routers))))
		}
	}
	for i := 0; blind && i < len(r.mapping[link]); i++ {
		r.costs[r.mapping[link][i]] += route.Cost(r.random.Int64N(max(1, int64(tuning.OutageCost*tuning.BlindPush)) * int64(1+len(stakes)/len(r.costs))))
	}
	r.costs.Block(r.fullFibers(link))
	if r.scales != nil { // which it never gives a bottleneck, so these are the risks of diverse links
		r.scales.dangers(link, func(risk network.RiskID, _ float64) { r.costs.Block(r.graph.Risks[risk].Fibers) })
	}
	path := r.paths.Cheapest(ctx, link, r.costs)
	r.surcharges = r.surcharges[:0] // the next move draws its costs afresh
	if path == nil || ctx.Err() != nil {
		return
	}
	before, after := h.harmOn(link, r.mapping[link], stakes), h.harmOn(link, path, stakes)
	if blind || after.Compare(before) <= 0 {
		h.improved = h.improved || after.Compare(before) < 0
		h.harm = h.harm.Plus(after).Minus(before)
		r.moveKeepingChannels(link, path)
		h.simulator.Route(link, path)
		h.keep()
	}
}

func (h *Hardener) harmOn(link network.LinkID, path network.Lightpath, stakes []census.Stake) (total census.Harm) {
	g := h.rerouter.graph
	seen := graph.NewMarks[network.RiskID](len(g.Risks))
	for _, risk := range g.RisksOn(link, path, nil, &seen) {
		seen.Add(risk)
	}
	for _, stake := range stakes {
		if slices.ContainsFunc(stake.Failure, seen.Has) {
			total = total.Plus(stake.Harm)
		}
	}
	return total
}
