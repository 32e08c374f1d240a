package search

import (
	"context"
	"errors"
	"iter"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/search/turns"
	"github.com/ksmart/ksmart/network"
)

// The least utilization is a gap of many whole percents, so each side strides into it. A stride doubles
// after a success. It shrinks when a try runs out of patience, and patience grows once it is down to 1.

// easing is the state of that search.
type easing struct {
	gap
	model    *model.Model
	settings Settings

	above    stride
	rerouter *reroute.Rerouter // at work on the limit that above aims at

	below   stride
	provers *provers // likewise
	// unrefutable is a limit at which optimal routing fits on some plan, which under ECMP need not be the best.
	unrefutable int64
}

// stride is one side's try at one limit.
type stride struct {
	length         int64
	aim            int64
	patience, left work.Steps
	tries          uint64
}

func (s *stride) begin(aim int64) { s.aim, s.left, s.tries = aim, s.patience, s.tries+1 }

func (s *stride) shorten() {
	if s.length == 1 {
		s.patience = s.patience.Times(tuning.StrideGrowth)
	}
	s.length = max(1, s.length/int64(tuning.StrideSetback))
}

// Percent returns the least whole percent of utilization at which a mapping carries the traffic. The model must have demands.
func Percent(ctx context.Context, m *model.Model, mapping network.Mapping) (percent int64, spent work.Steps, err error) {
	peak, err := census.PeakOf(ctx, m, mapping, network.Percent)
	return int64(peak.Needs / network.Percent), peak.Steps, err
}

// MinimizeUtilization is like [Minimize], for the least whole percent at which the traffic fits.
func MinimizeUtilization(ctx context.Context, m *model.Model, start model.Plan, settings Settings) iter.Seq2[method.Outcome, error] {
	return func(yield func(method.Outcome, error) bool) {
		e, err := newEasing(ctx, m, start, settings)
		if err != nil {
			yield(method.Outcome{}, err)
			return
		}
		if !yield(e.standing()) {
			return
		}
		for range turns.Play(ctx, &turns.Loop{Workers: settings.Workers}, e, toEase) {
			if e.isHopeless() {
				e.Outcome.Final = true
			}
			if outcome, err := e.standing(); !yield(outcome, err) || outcome.Final {
				return
			}
		}
	}
}

func newEasing(ctx context.Context, m *model.Model, start model.Plan, settings Settings) (*easing, error) {
	floor, refutation, err := contract.TrafficFloor(ctx, m, network.Percent)
	if err != nil {
		return nil, err
	}
	needs, _, err := Percent(ctx, m, start.Mapping)
	e := &easing{gap: gap{best: start, needs: needs, bound: &certificate.Bound{}}, model: m, settings: settings, unrefutable: needs}
	if refutation != nil {
		e.refuted(int64(floor/network.Percent)-1, refutation)
	}
	size := work.Steps(len(m.Links) * len(m.Routers))
	e.above = stride{length: needs, patience: tuning.FirstStridePatience * size}
	e.below = stride{length: 1, patience: tuning.FirstStridePatience * size}
	return e, err
}

// isHopeless reports whether the gap can no longer be closed from below, and rerouting has had its time.
func (e *easing) isHopeless() bool {
	return e.bound.Least >= e.unrefutable && e.above.patience > guessingBudget(e.model)
}

func (e *easing) lowerLimits(turn work.Turn) (method.Method, work.Steps) {
	return e.repeat(e.lower), min(turn.Doubled(tuning.FirstFit), tuning.LongestMinimizing)
}

func (e *easing) refutedLimits(turn work.Turn) (method.Method, work.Steps) {
	return e.repeat(e.raise), min(turn.Doubled(tuning.FirstFit), tuning.LongestMinimizing)
}

func (e *easing) under(percent int64) *model.Model {
	return e.model.Like(e.model.WithUtilization(float64(percent)))
}

func (e *easing) measure(ctx context.Context, plan model.Plan) (work.Steps, error) {
	needs, spent, err := Percent(ctx, e.model, plan.Mapping)
	if err == nil {
		e.offer(plan, needs)
	}
	return spent, err
}

func (e *easing) lower(ctx context.Context, budget work.Steps) (spent work.Steps, err error) {
	least, most := e.ends()
	s := &e.above
	if e.rerouter == nil || s.aim < least || s.aim >= most {
		s.length = min(s.length, (most-least+1)/2)
		s.begin(most - s.length)
		e.rerouter = reroute.NewWhole(e.under(s.aim), e.bestPlan(), e.settings.Seed+s.tries)
	}
	before := e.rerouter.Steps()
	outcome, err := e.rerouter.Run(ctx, min(budget, s.left))
	spent = e.rerouter.Steps() - before
	if s.left -= spent; outcome.Decided() {
		s.length *= 2
		more, err := e.measure(ctx, outcome.Plan)
		return spent + more, err
	}
	if s.left <= 0 {
		s.shorten()
		e.rerouter = nil
	}
	return spent, err
}

func (e *easing) raise(ctx context.Context, budget work.Steps) (spent work.Steps, err error) {
	least, most := e.ends()
	if most = min(most, e.unrefutable); least >= most {
		return budget, ctx.Err()
	}
	s := &e.below
	if e.provers == nil || s.aim >= most {
		s.length = min(s.length, max(1, (most-least)/2))
		s.begin(least + s.length - 1)
		settings := e.settings
		settings.Seed += s.tries
		e.provers = newProvers(exact.Fitting(e.under(s.aim), e.bestPlan().Mapping), settings)
	}
	outcome, spent, err := e.provers.take(ctx, budget)
	switch s.left -= spent; {
	case outcome.Refutation != nil:
		e.refuted(s.aim, outcome.Refutation)
		s.length, e.provers = 2*s.length, nil
	case outcome.Mapping != nil:
		e.unrefutable = s.aim
		more, err := e.measure(ctx, outcome.Plan)
		return spent + more, err
	case errors.Is(err, errUnrefutable):
		e.unrefutable = s.aim
		return spent, nil
	case s.left <= 0 && s.length > 1:
		s.shorten()
		e.provers = nil
	}
	return spent, err
}

// provers are the two complete methods at work on one problem, in short turns of their own.
type provers struct {
	tree    *exact.Tree
	learner *exact.Lazy // nil once it can prove nothing
	// spent has the work of the tree and of the learner. Whichever has done less goes next.
	spent [2]work.Steps
}

func newProvers(problem exact.Problem, settings Settings) *provers {
	p := &provers{tree: settings.newTree(problem, 1)}
	if !settings.Portable { // no outside format holds clauses within a bound
		p.learner = exact.NewLazy(problem, exact.Backend{}, 1)
	}
	return p
}

func (p *provers) take(ctx context.Context, budget work.Steps) (outcome method.Outcome, spent work.Steps, err error) {
	budget = min(budget, max(tuning.FirstFit, min(p.spent[0], p.spent[1])/2))
	if p.learner != nil && p.spent[1] < p.spent[0].Times(tuning.LearnerOverTree) {
		outcome, err = whileProving(p.learner, func() { p.learner = nil }).Run(ctx, budget)
		p.spent[1] += budget
		return outcome, budget, err
	}
	outcome, err = lastResort(p.tree).Run(ctx, budget)
	spent, p.spent[0] = p.tree.Steps()-p.spent[0], p.tree.Steps()
	return outcome, spent, err
}
