package search

import (
	"cmp"
	"context"
	"iter"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search/turns"
)

// hardening is the state of a search for the plan with the fewest disconnecting failures. Rerouting lowers
// their count. The tallies of surveying.go and the cores of excusing.go raise the bound.
type hardening struct {
	turns.Latest
	hardener  *reroute.Hardener
	conceder  *reroute.Conceder // nil unless k=1
	quotas    *quotas
	excusing  *excusing
	surveying *surveying
}

// MinimizeFailures is like [Minimize], for the failures that disconnect the routers. The
// start must fit, and the instance must be infeasible, so that the bound starts at 1. Or else the model comes
// from [model.Model.Beyond], and the start survives its firm failures.
func MinimizeFailures(ctx context.Context, m *model.Model, start model.Plan, settings Settings) iter.Seq2[method.Outcome, error] {
	return func(yield func(method.Outcome, error) bool) {
		hardener, err := reroute.NewHardener(ctx, m, start, settings.Seed)
		if err != nil {
			yield(method.Outcome{Plan: start, Measure: method.Uncounted}, err)
			return
		}
		h := &hardening{hardener: hardener, quotas: newQuotas(ctx, m, start.Mapping)}
		h.excusing, h.surveying = newExcusing(h.quotas, start.Mapping, settings.Seed), &surveying{quotas: h.quotas, leastOf: map[model.Key]int{}}
		if canConcede(m) {
			h.conceder = reroute.NewConceder(m, start, h.quotas.unavoidable, settings.Seed)
		}
		for range turns.Play(ctx, &turns.Loop{Workers: settings.Workers}, h, toHarden) {
			outcome, err := h.endTurn(ctx)
			if !yield(outcome, err) || err != nil || outcome.Final {
				return
			}
		}
	}
}

// canConcede is false for diverse links, which may not share even a risk that is given up.
func canConcede(m *model.Model) bool { return m.K == 1 && !m.HasDiversity() && !m.IsBeyond() }

// Conceded returns a plan that fits and has few outages for k=1, if rerouting soon finds one. Otherwise it returns the start.
func Conceded(ctx context.Context, m *model.Model, start model.Plan, seed uint64) model.Plan {
	if !canConcede(m) {
		return start
	}
	c := reroute.NewConceder(m, start, nil, seed)
	for c.Steps() < tuning.ConcededStart {
		found, err := c.Run(ctx, tuning.FirstFit)
		if err != nil {
			break
		}
		if found.Mapping != nil {
			return found.Plan
		}
	}
	return start
}

// endTurn lets the two sides meet: what the search for a bound came across goes to rerouting.
func (h *hardening) endTurn(ctx context.Context) (method.Outcome, error) {
	err := h.Err
	for _, plan := range h.excusing.found {
		err = cmp.Or(err, h.hardener.Offer(ctx, plan))
	}
	h.hardener.Hint(h.surveying.mends...)
	if h.conceder != nil && h.excusing.promising != nil {
		h.conceder.Suggest(h.excusing.promising)
	}
	h.excusing.found, h.excusing.promising, h.surveying.mends = nil, nil, nil
	h.quotas.cover.Solve(context.WithoutCancel(ctx), tuning.FirstFit) // or a long round would leave its cores uncounted
	if err == nil && h.isOptimal() {                                  // among equals, fewer routers cut off
		if err = h.hardener.Offer(ctx, h.hardener.Best); err == nil {
			_, err = h.hardener.Run(ctx, tuning.EvenHarmBudget)
		}
	}
	return method.Outcome{Plan: h.hardener.Best, Measure: h.hardener.Harm.Outages, Bound: h.quotas.bound(), Final: h.isOptimal()}, err
}

func (h *hardening) isOptimal() bool { return h.hardener.Harm.Outages <= h.quotas.least() }

func (h *hardening) budget(turn work.Turn) work.Steps {
	return min(turn.Doubled(tuning.FirstFit), tuning.LongestFailures)
}

func (h *hardening) fewerOutages(turn work.Turn) (method.Method, work.Steps) {
	if h.conceder == nil {
		return h.hardener, h.budget(turn)
	}
	return method.Func(h.concede), h.budget(turn)
}

func (h *hardening) moreQuotas(turn work.Turn) (method.Method, work.Steps) {
	h.excusing.known = h.hardener.Harm.Outages
	h.surveying.follow(h.hardener.Best.Mapping, h.hardener.Harm.Outages)
	return method.Func(h.prove), h.budget(turn).Times(tuning.QuotasOverRerouting)
}

// prove gives a turn to tallies if they have had less than their share of the steps, and the rest of it
// to cores. Tallies get little where tolls find cores.
func (h *hardening) prove(ctx context.Context, budget work.Steps) (method.Outcome, error) {
	share := tuning.TallyShare
	if h.excusing.tolls != nil {
		share = tuning.TallyShareBesideTolls
	}
	if before := h.surveying.steps; before <= (before + h.excusing.steps).Times(share) {
		h.surveying.run(ctx, budget)
		budget -= h.surveying.steps - before
	}
	return h.excusing.Run(ctx, budget)
}

// concede gives most of a turn to rerouting that gives up whole risks, and the rest to single moves.
func (h *hardening) concede(ctx context.Context, budget work.Steps) (method.Outcome, error) {
	h.conceder.Offer(h.hardener.Best, h.hardener.Harm.Outages)
	found, err := h.conceder.Run(ctx, budget)
	if found.Measure < h.hardener.Harm.Outages {
		err = cmp.Or(err, h.hardener.Offer(context.WithoutCancel(ctx), found.Plan))
	}
	if err != nil {
		return method.Outcome{}, err
	}
	return h.hardener.Run(ctx, budget/tuning.ConcedingOverHardening)
}
