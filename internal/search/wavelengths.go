package search

import (
	"context"
	"errors"
	"iter"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/method/toll"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search/turns"
)

// The fewest wavelengths are found as a series of verdicts. Rerouting looks for a plan
// with one fewer than the best. Limits are refuted from below: by the loads alone as far
// as that goes, and then by a tree of cases.

// narrowing is the state of that search.
type narrowing struct {
	gap
	model    *model.Model
	settings Settings
	rerouter *reroute.Rerouter
	loads    *toll.LoadSearch
	tree     *exact.Tree // at work on the least limit that is not refuted
	// waited is how long rerouting has gone on alone, since the tree could refute no more.
	waited work.Steps
}

// MinimizeWavelengths is like [Minimize], for the load of the fullest fiber or the channels used.
func MinimizeWavelengths(ctx context.Context, m *model.Model, start model.Plan, settings Settings) iter.Seq2[method.Outcome, error] {
	return func(yield func(method.Outcome, error) bool) {
		n := &narrowing{gap: gap{best: start, needs: int64(m.Wavelengths(start)), bound: &certificate.Bound{}}, model: m, settings: settings}
		n.loads = toll.NewLoadSearch(m, start.Mapping)
		n.loads.Limit(0)
		n.rerouter = reroute.NewWhole(m, start, settings.Seed)
		for range turns.Play(ctx, &turns.Loop{Workers: settings.Workers}, n, toNarrow) {
			if !yield(n.standing()) {
				return
			}
		}
	}
}

func (n *narrowing) lowerLimits(turn work.Turn) (method.Method, work.Steps) {
	return n.repeat(n.lower), min(turn.Doubled(tuning.FirstFit), tuning.LongestMinimizing)
}

func (n *narrowing) refutedLimits(turn work.Turn) (method.Method, work.Steps) {
	return n.repeat(n.raise), min(turn.Doubled(tuning.FirstFit), tuning.LongestMinimizing)
}

func (n *narrowing) measure(plan model.Plan) { n.offer(plan, int64(n.model.Wavelengths(plan))) }

func (n *narrowing) lower(ctx context.Context, budget work.Steps) (work.Steps, error) {
	_, most := n.ends()
	before := n.rerouter.Steps()
	n.rerouter.Limit(int(most) - 1)
	outcome, err := n.rerouter.Run(ctx, budget)
	if outcome.Decided() {
		n.measure(outcome.Plan)
	}
	return n.rerouter.Steps() - before, err
}

func (n *narrowing) raise(ctx context.Context, budget work.Steps) (work.Steps, error) {
	least, _ := n.ends()
	if !n.loads.Settled {
		before := n.loads.Steps()
		outcome, err := n.loads.Run(ctx, budget)
		if outcome.Bound != nil {
			n.proved(outcome.Bound)
			n.loads.Limit(int(outcome.Bound.Least))
		}
		return n.loads.Steps() - before, err
	}
	if n.tree == nil {
		n.tree = n.settings.newTree(exact.Fitting(n.model.Like(n.model.WithLimit(int(least))), n.bestPlan().Mapping), n.settings.Workers-1)
	}
	before := n.tree.Steps()
	outcome, err := lastResort(n.tree).Run(ctx, budget)
	spent := n.tree.Steps() - before
	if errors.Is(err, errUnrefutable) && n.waited < guessingBudget(n.model) {
		n.waited += budget
		return budget, nil
	}
	if outcome.Mapping != nil {
		n.measure(outcome.Plan)
	} else if outcome.Refutation != nil {
		n.refuted(least, outcome.Refutation)
		n.tree = nil
	}
	return spent, err
}
