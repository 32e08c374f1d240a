package search

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/method/cover"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/method/toll"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/search/turns"
	"github.com/ksmart/ksmart/network"
)

// The fewest disconnecting failures are found by implicit hitting sets. Some failures are
// excused. If no mapping survives the others, the refutation names a core of failures, one
// of which must disconnect the routers. The fewest failures that meet all cores are the
// bound, and the next to be excused.

// excusing raises the bound.
type excusing struct {
	model   *model.Model
	seed    uint64
	mapping network.Mapping // the last test's
	tolls   *toll.CoreFinder

	failures [][]network.RiskID // by element
	elements map[model.Key]cover.Element
	cores    []*certificate.Argument
	cover    cover.Problem

	// A test, and the cover, get patience. It doubles whenever a round brings nothing.
	patience work.Steps
	// excused grows in each round, from the fewest that meet all cores, until a mapping survives the rest.
	excused census.Set
	rounds  int
	known   int64        // a count of outages that some plan has
	learned bool         // in this round
	found   []model.Plan // at the ends of this turn's rounds
}

func newExcusing(m *model.Model, start network.Mapping, seed uint64) *excusing {
	e := &excusing{model: m, seed: seed, mapping: start, elements: map[model.Key]cover.Element{}, patience: tuning.FirstPatience}
	if m.K == 1 {
		e.tolls = toll.NewCoreFinder(m, seed)
	}
	return e
}

// Run implements [method.Method]. It makes tests until the budget is spent or the bound reaches
// the known count. The bound is dear to write out, so that is left to [excusing.bound].
func (e *excusing) Run(ctx context.Context, budget work.Steps) (method.Outcome, error) {
	for budget > 0 && int64(e.cover.Least) < e.known && ctx.Err() == nil {
		if e.excused == nil {
			budget -= 1 + e.startRound(ctx)
			continue
		}
		outcome, spent, err := e.test(ctx)
		switch {
		case err != nil:
			return method.Outcome{}, err
		case outcome.Refutation != nil:
			e.learn(outcome)
		case outcome.Mapping != nil:
			e.known = min(e.known, int64(len(e.excused)))
			e.found, e.excused = append(e.found, outcome.Plan), nil
		default:
			e.excused = nil
		}
		// Beyond the known count, only the first round's disjoint cores are worth the time.
		if e.rounds > 1 && int64(len(e.excused)) >= e.known {
			e.excused = nil
		}
		budget -= 1 + spent
	}
	return method.Outcome{}, ctx.Err()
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
func (e *excusing) test(ctx context.Context) (outcome method.Outcome, spent work.Steps, err error) {
	seed := e.seed + uint64(len(e.cores)+e.rounds)
	if e.tolls != nil {
		before := e.tolls.Steps
		rest := slices.DeleteFunc(graph.AllIDs[network.RiskID](len(e.model.Risks)), func(risk network.RiskID) bool { return e.excused.Has(risk) })
		core, err := e.tolls.Find(ctx, rest, e.mapping, e.patience/2)
		spent = e.tolls.Steps - before
		if core != nil {
			outcome.Refutation = &certificate.Refutation{Kind: certificate.Cases, Argument: *core.Argument}
			outcome.Core = slices.Collect(slices.Chunk(core.Risks, 1))
		}
		if core != nil || err != nil {
			return outcome, spent, err
		}
	}
	if e.learned && e.tolls != nil { // a slower test can wait for the start of a round
		return outcome, spent, nil
	}
	outcome, more, err := e.testInTurns(ctx, seed)
	return outcome, spent + more, err
}

// excuseTest is the state of a test that tolls have not decided.
type excuseTest struct {
	turns.Latest
	rerouter *reroute.Rerouter // nil if it cannot excuse these failures
	tree     *exact.Tree
}

func (e *excusing) testInTurns(ctx context.Context, seed uint64) (outcome method.Outcome, spent work.Steps, err error) {
	problem := exact.Excusing(e.model, e.mapping, e.excused)
	test := &excuseTest{tree: exact.NewTree(problem, seed, 1)}
	if rest := problem.Rerouted(); rest != nil {
		test.rerouter = reroute.NewWhole(rest, model.Plan{Mapping: e.mapping}, seed)
	}
	for turn := range turns.Play(ctx, &turns.Loop{}, test, toExcuse) {
		spent += turn.Doubled(tuning.FirstFit)
		if (turn + 1).Doubled(tuning.FirstFit) >= e.patience {
			break
		}
	}
	if test.rerouter != nil {
		e.mapping = test.rerouter.Plan().Mapping
	}
	return test.Outcome, spent + test.tree.Steps(), test.Err
}

// Take implements [turns.Referee]. Any verdict ends a test.
func (t *excuseTest) Take(stage Stage, outcome method.Outcome, err error) (over bool) {
	return t.Latest.Take(stage, outcome, err) || outcome.Decided()
}

func (t *excuseTest) rerouting(turn work.Turn) (method.Method, work.Steps) {
	if t.rerouter == nil {
		return nil, 0
	}
	return t.rerouter, turn.Doubled(tuning.FirstFit)
}

func (t *excuseTest) treeOfCases(turn work.Turn) (method.Method, work.Steps) {
	return lastResort(t.tree), turn.Doubled(tuning.FirstFit)
}

// learn adds a core, and excuses more. The first round excuses all of it, which gives
// disjoint cores and a quick bound; the others its most common failure.
func (e *excusing) learn(outcome method.Outcome) {
	var set []cover.Element
	for _, failure := range slices.DeleteFunc(outcome.Core, e.model.IsFirm) {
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

// floor is the bound that needs no core: 1 if the instance was refuted.
func (e *excusing) floor() int64 {
	if e.model.IsBeyond() {
		return 0
	}
	return 1
}

// bound spells the cover's proof, with the cores that it uses.
func (e *excusing) bound(ctx context.Context) *certificate.Bound {
	if e.rounds == 1 { // a long first round should not leave its cores uncounted
		e.cover.Solve(ctx, e.patience)
	}
	if int64(e.cover.Least) <= e.floor() {
		return &certificate.Bound{Least: e.floor()}
	}
	bound, placeOf := &certificate.Bound{Least: int64(e.cover.Least)}, map[int]int{}
	for _, c := range e.cover.Proof {
		if c.IsSplit {
			bound.Cases = append(bound.Cases, certificate.Case{Failure: e.model.RiskNames(e.failures[c.Element])})
			continue
		}
		leaf := certificate.Case{Weight: cover.Weight}
		for core, amount := range c.Tolls {
			if _, listed := placeOf[core]; amount > 0 && !listed {
				placeOf[core], bound.Limits = len(bound.Limits), append(bound.Limits, certificate.Limit{Core: e.cores[core]})
			}
			if amount > 0 {
				leaf.Limits, leaf.Tolls = append(leaf.Limits, placeOf[core]), append(leaf.Tolls, amount)
			}
		}
		bound.Cases = append(bound.Cases, leaf)
	}
	return bound
}
