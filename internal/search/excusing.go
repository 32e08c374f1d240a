package search

import (
	"context"
	"maps"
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

// Cores are found by implicit hitting sets. Some failures are excused. If no mapping survives the others,
// the refutation names a core of failures, one of which must disconnect the routers. The fewest failures
// that meet all quotas are the next to be excused.

// excusing raises the bound.
type excusing struct {
	*quotas
	seed    uint64
	mapping network.Mapping  // the last test's
	tolls   *toll.CoreFinder // nil unless k=1

	steps work.Steps
	// patience is what a test gets. It doubles whenever a round brings nothing.
	patience work.Steps
	// credit is what tests may still spend, for k=1. Moving borders, which is far cheaper, earns it.
	credit work.Steps
	// excused grows in each round, from the fewest that meet all quotas, until a mapping survives the rest.
	excused census.Set
	rounds  int
	known   int64 // a count of outages that some plan has
	learned bool  // in this round

	// The rest is for rerouting to take: the plans that tests came across, and the last
	// failures that left no core in easy reach when they were excused.
	found     []model.Plan
	promising census.Set
}

func newExcusing(q *quotas, start network.Mapping, seed uint64) *excusing {
	e := &excusing{quotas: q, seed: seed, mapping: start, patience: tuning.FirstPatience}
	if q.model.K == 1 {
		e.tolls = toll.NewCoreFinder(q.model, seed)
	}
	return e
}

// Run implements [method.Method]. It goes on until the budget is spent or the bound reaches the known count.
func (e *excusing) Run(ctx context.Context, budget work.Steps) (method.Outcome, error) {
	for end := e.steps + budget; e.steps < end && e.least() < e.known && ctx.Err() == nil; {
		if e.excused == nil {
			e.steps += 1 + e.startRound(ctx, end-e.steps)
			continue
		}
		spent, err := e.seekCores(ctx)
		if err != nil {
			return method.Outcome{}, err
		}
		// Beyond the known count, only the first round's disjoint cores are worth the time.
		if e.steps += 1 + spent; e.rounds > 1 && int64(len(e.excused)) >= e.known {
			e.excused = nil
		}
	}
	return method.Outcome{}, ctx.Err()
}

func (e *excusing) startRound(ctx context.Context, budget work.Steps) (spent work.Steps) {
	if e.excused, spent = e.fewest(ctx, budget); e.excused != nil {
		e.rounds, e.learned = e.rounds+1, false
	}
	return spent
}

// seekCores learns some that no excused failure meets, or ends the round.
func (e *excusing) seekCores(ctx context.Context) (spent work.Steps, err error) {
	if e.tolls != nil {
		var found bool
		if spent, found = e.moveBorders(); found {
			return spent, nil
		}
		e.promising = maps.Clone(e.excused)
		if e.credit < 0 {
			if e.learned {
				e.excused = nil
			}
			return spent, nil
		}
	}
	outcome, more, err := e.test(ctx)
	e.credit -= more
	switch {
	case err != nil:
	case outcome.Refutation != nil:
		e.learn(&outcome.Refutation.Argument, outcome.Core)
	case outcome.Mapping != nil:
		e.known = min(e.known, int64(len(e.excused)))
		e.found, e.excused = append(e.found, outcome.Plan), nil
	case e.learned:
		e.excused = nil
	default:
		e.excused, e.patience = nil, min(2*e.patience, work.Unlimited/2)
	}
	return spent + more, err
}

func (e *excusing) moveBorders() (spent work.Steps, found bool) {
	before := e.tolls.Steps
	for try := 0; try < tuning.BorderTries && !found; try++ {
		for _, core := range e.tolls.Borders(e.unexcused()) {
			if !slices.ContainsFunc(core.Risks, func(risk network.RiskID) bool { return e.excused.Has(risk) }) {
				e.learn(core.Argument, core.Failures())
				found = true
			}
		}
	}
	spent = e.tolls.Steps - before
	e.credit += spent.Times(tuning.TestsOverBorders)
	return spent, found
}

// unexcused lists the risks that are not excused, with one for each chain.
func (e *excusing) unexcused() []network.RiskID {
	return slices.DeleteFunc(graph.AllIDs[network.RiskID](len(e.chains)), func(risk network.RiskID) bool {
		return e.chains[risk][0] != risk || e.excused.Has(risk)
	})
}

// test looks, within its patience, for a mapping that survives all failures but the excused.
func (e *excusing) test(ctx context.Context) (outcome method.Outcome, spent work.Steps, err error) {
	if e.tolls != nil {
		before := e.tolls.Steps
		core, err := e.tolls.Find(ctx, e.unexcused(), e.mapping, e.patience/2)
		spent = e.tolls.Steps - before
		if core != nil {
			outcome = method.Outcome{Refutation: &certificate.Refutation{Kind: certificate.Cases, Argument: *core.Argument}, Core: core.Failures()}
		}
		if core != nil || err != nil || e.learned { // a slower test can wait for the start of a round
			return outcome, spent, err
		}
	}
	outcome, more, err := e.testInTurns(ctx, e.seed+uint64(len(e.limits)+e.rounds))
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
// disjoint cores and a quick bound; the others the element that meets most quotas for its cost.
func (e *excusing) learn(core *certificate.Argument, failures [][]network.RiskID) {
	set := e.add(certificate.Limit{Core: core}, failures, 1)
	if e.learned = true; e.rounds > 1 {
		set = []cover.Element{slices.MaxFunc(set, func(a, b cover.Element) int {
			return e.cover.Count(a)*e.cover.CostOf(b) - e.cover.Count(b)*e.cover.CostOf(a)
		})}
	}
	for _, element := range set {
		e.excuse(e.excused, element)
	}
}
