package search

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/census"
	"github.com/ksmart/ksmart/internal/cover"
	"github.com/ksmart/ksmart/internal/exact"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/reroute"
	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
)

// The fewest disconnecting failures are found by implicit hitting sets. Some failures are
// excused. If no mapping survives the others, the refutation names a core of failures, one
// of which must disconnect the routers. The fewest failures that meet all cores are the
// bound, and the next to be excused.

type excusing struct {
	model    *model.Model
	settings Settings
	hardener *reroute.Hardener
	mapping  network.Mapping // the last test's

	failures [][]network.RiskID // by element
	elements map[model.Key]cover.Element
	cores    []*certificate.Argument
	cover    cover.Problem

	// A test, and the cover, get patience. It doubles whenever a round brings nothing.
	patience work.Steps
	// excused grows in each round, from the fewest that meet all cores, until a mapping survives the rest.
	excused census.Set
	rounds  int
	learned bool // in this round
}

// MinimizeFailures is like [Minimize], for the failures that disconnect the routers. The
// start must fit, and the instance must be infeasible: so the bound starts at 1.
func MinimizeFailures(ctx context.Context, m *model.Model, start model.Plan, settings Settings) iter.Seq2[exact.Outcome, error] {
	return func(yield func(exact.Outcome, error) bool) {
		hardener, err := reroute.NewHardener(ctx, m, start, settings.Seed)
		if err != nil {
			yield(exact.Outcome{Plan: start}, err)
			return
		}
		e := &excusing{model: m, settings: settings, hardener: hardener, mapping: start.Mapping, elements: map[model.Key]cover.Element{}, patience: tuning.FirstPatience}
		for budget := tuning.FirstFit; ; budget = min(2*budget, tuning.LongestMinimizing) {
			err := hardener.Run(ctx, budget/tuning.CoresOverHardening)
			for left := budget; left > 0 && err == nil && !e.isOptimal(); {
				var spent work.Steps
				spent, err = e.step(ctx)
				left -= 1 + spent
			}
			if err == nil && e.isOptimal() { // among equals, fewer routers cut off
				err = cmp.Or(hardener.Offer(ctx, hardener.Best), hardener.Run(ctx, tuning.PolishBudget/4))
			}
			outcome := exact.Outcome{Plan: hardener.Best, Outages: hardener.Harm.Outages, Bound: e.bound(context.WithoutCancel(ctx)), Final: e.isOptimal()}
			if !yield(outcome, err) || err != nil || outcome.Final {
				return
			}
		}
	}
}

func (e *excusing) isOptimal() bool { return e.hardener.Harm.Outages <= int64(max(1, e.cover.Least)) }

// step starts a round, or makes its next test.
func (e *excusing) step(ctx context.Context) (work.Steps, error) {
	if e.excused == nil {
		return e.startRound(ctx), ctx.Err()
	}
	outcome, spent, err := e.test(ctx)
	switch {
	case err != nil:
	case outcome.Refutation != nil:
		e.learn(outcome)
	case outcome.Mapping != nil:
		before := e.hardener.Steps()
		err = e.hardener.Offer(ctx, outcome.Plan)
		if err == nil {
			err = e.hardener.Run(ctx, spent/tuning.CoresOverHardening)
		}
		e.excused, spent = nil, spent+e.hardener.Steps()-before
	default:
		e.excused = nil
	}
	return spent, err
}

func (e *excusing) startRound(ctx context.Context) work.Steps {
	if e.rounds > 0 && !e.learned {
		e.patience = min(2*e.patience, work.Unlimited/2)
	}
	before := e.cover.Steps
	fewest, solved := e.cover.Solve(ctx, e.patience)
	e.rounds, e.learned = e.rounds+1, false
	if solved {
		e.excused = census.Set{}
		for _, element := range fewest {
			e.excused[model.KeyOf(e.failures[element])] = true
		}
	}
	return e.cover.Steps - before
}

// test looks, within its patience, for a mapping that survives all failures but the excused.
func (e *excusing) test(ctx context.Context) (outcome exact.Outcome, spent work.Steps, err error) {
	seed := e.settings.Seed + uint64(len(e.cores)+e.rounds)
	problem := exact.Excusing(e.model, e.mapping, e.excused)
	tree := exact.NewTree(problem, seed, 1)
	var rerouter *reroute.Rerouter
	if rest := problem.Rerouted(); rest != nil {
		rerouter = reroute.NewWhole(rest, model.Plan{Mapping: e.mapping}, seed)
	}
	for budget := tuning.FirstFit; spent < e.patience && err == nil && !outcome.Decided() && !outcome.Final; budget *= 2 {
		if rerouter != nil {
			outcome, err = reroutingTask(rerouter, budget/tuning.CoresOverHardening).run(ctx)
			e.mapping = rerouter.Plan().Mapping
		}
		if err == nil && !outcome.Decided() {
			outcome, err = tree.Run(ctx, budget)
		}
		spent = budget + tree.Steps()
	}
	if err == nil && outcome.Final && !outcome.Decided() {
		err = encode.ErrTooLarge
	}
	return outcome, spent, err
}

// learn adds a core, and excuses more. The first round excuses all of it, which gives
// disjoint cores and a quick bound; the others its most common failure.
func (e *excusing) learn(outcome exact.Outcome) {
	var set []cover.Element
	for _, failure := range outcome.Core {
		key := model.KeyOf(failure)
		if _, known := e.elements[key]; !known {
			e.elements[key], e.failures = cover.Element(len(e.failures)), append(e.failures, failure)
		}
		set = append(set, e.elements[key])
	}
	e.cover.Add(set)
	e.cores, e.learned = append(e.cores, &outcome.Refutation.Argument), true
	if e.rounds > 1 {
		set = []cover.Element{slices.MaxFunc(set, func(a, b cover.Element) int { return e.cover.Count(a) - e.cover.Count(b) })}
	}
	for _, element := range set {
		e.excused[model.KeyOf(e.failures[element])] = true
	}
}

// bound spells the cover's proof, with the cores that it uses.
func (e *excusing) bound(ctx context.Context) *certificate.Bound {
	if e.rounds == 1 { // a long first round should not leave its cores uncounted
		e.cover.Solve(ctx, e.patience)
	}
	if e.cover.Least <= 1 {
		return &certificate.Bound{Least: 1}
	}
	bound, placeOf := &certificate.Bound{Least: int64(e.cover.Least)}, map[int]int{}
	for _, c := range e.cover.Proof {
		if c.IsSplit {
			bound.Cases = append(bound.Cases, certificate.Case{Failure: e.model.RiskNames(e.failures[c.Element])})
			continue
		}
		leaf := certificate.Case{Weight: cover.Weight}
		for core, toll := range c.Tolls {
			if _, listed := placeOf[core]; toll > 0 && !listed {
				placeOf[core], bound.Limits = len(bound.Limits), append(bound.Limits, certificate.Limit{Core: e.cores[core]})
			}
			if toll > 0 {
				leaf.Limits, leaf.Tolls = append(leaf.Limits, placeOf[core]), append(leaf.Tolls, toll)
			}
		}
		bound.Cases = append(bound.Cases, leaf)
	}
	return bound
}
