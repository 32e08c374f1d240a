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

// hardening is the state of a search for the plan with the fewest disconnecting failures.
// Rerouting lowers their count, and excusing.go raises the bound.
type hardening struct {
	turns.Latest
	hardener *reroute.Hardener
	conceder *reroute.Conceder // nil unless k=1
	excusing *excusing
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
		h := &hardening{hardener: hardener, excusing: newExcusing(m, start.Mapping, settings.Seed)}
		if m.K == 1 && !m.HasDiversity() { // diverse links may not share even a risk that is given up
			h.conceder = reroute.NewConceder(m, start, settings.Seed)
		}
		for range turns.Play(ctx, &turns.Loop{Workers: settings.Workers}, h, toHarden) {
			outcome, err := h.endTurn(ctx)
			if !yield(outcome, err) || err != nil || outcome.Final {
				return
			}
		}
	}
}

// endTurn lets the two sides meet: the plans that the tests came across go to rerouting.
func (h *hardening) endTurn(ctx context.Context) (method.Outcome, error) {
	err := h.Err
	for _, plan := range h.excusing.found {
		err = cmp.Or(err, h.hardener.Offer(ctx, plan))
	}
	if err == nil && h.isOptimal() { // among equals, fewer routers cut off
		if err = h.hardener.Offer(ctx, h.hardener.Best); err == nil {
			_, err = h.hardener.Run(ctx, tuning.EvenHarmBudget)
		}
	}
	bound := h.excusing.bound(context.WithoutCancel(ctx))
	return method.Outcome{Plan: h.hardener.Best, Measure: h.hardener.Harm.Outages, Bound: bound, Final: h.isOptimal()}, err
}

func (h *hardening) isOptimal() bool {
	return h.hardener.Harm.Outages <= max(h.excusing.floor(), int64(h.excusing.cover.Least))
}

func (h *hardening) fewerOutages(turn work.Turn) (method.Method, work.Steps) {
	budget := min(turn.Doubled(tuning.FirstFit), tuning.LongestFailures)
	if h.conceder == nil {
		return h.hardener, budget
	}
	return method.Func(h.concede), budget
}

func (h *hardening) moreCores(turn work.Turn) (method.Method, work.Steps) {
	h.excusing.known, h.excusing.found = h.hardener.Harm.Outages, nil
	return h.excusing, min(turn.Doubled(tuning.FirstFit), tuning.LongestFailures)
}

// concede gives most of a turn to rerouting that gives up whole risks, and the rest to single moves.
func (h *hardening) concede(ctx context.Context, budget work.Steps) (method.Outcome, error) {
	_, err := h.hardener.Run(ctx, budget/tuning.ConcedingOverHardening)
	for end := h.conceder.Steps + budget; h.conceder.Steps < end && err == nil; {
		var plan model.Plan
		plan, err = h.conceder.Step(ctx)
		if plan.Mapping != nil {
			err = h.hardener.Offer(ctx, plan)
			if h.hardener.Present().Outages > h.hardener.Harm.Outages+int64(tuning.ConcedingSlack) {
				plan = h.hardener.Best
			}
			h.conceder.Restart(ctx, plan)
		}
	}
	return method.Outcome{Plan: h.hardener.Best, Measure: h.hardener.Harm.Outages}, err
}
