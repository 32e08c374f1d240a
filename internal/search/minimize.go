package search

import (
	"context"
	"errors"
	"iter"
	"math"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search/turns"
	"github.com/ksmart/ksmart/network"
)

func shortened(ctx context.Context, m *model.Model, goal route.Objective, plan model.Plan, seed uint64) (network.Mapping, network.Channels) {
	shortener := reroute.NewShortener(m, goal, plan, seed)
	_ = shortener.Improve(ctx, plan, reroute.ShorteningBudget(m)) // it only fails as ctx ends
	return shortener.Best.Mapping, shortener.Best.Channels
}

// Polish returns a plan with short routes, within a small budget. If today is set, it has no
// more moves from it than the given plan has.
func Polish(ctx context.Context, m *model.Model, today network.Mapping, plan model.Plan, settings Settings) model.Plan {
	goal := route.Shortness(m)
	if today == nil {
		plan.Mapping, plan.Channels = shortened(ctx, m, goal, plan, settings.Seed)
		return plan
	}
	// A move costs more than all of the plan's length, so a cheaper plan has no more of them.
	length := goal.Total(plan.Mapping)
	if float64(length)*float64(len(m.Links)+1) > math.MaxInt64/4 {
		return plan
	}
	goal.Today, goal.Move = today, length+1
	plan.Mapping, plan.Channels = shortened(ctx, m, goal, plan, settings.Seed)
	outcome, err := exact.NewTree(exact.Cheapest(m, goal, plan), settings.Seed, settings.Workers).Run(ctx, tuning.PolishBudget)
	if err != nil && !work.EndedBy(ctx, err) { // the plan is good without its polish
		return plan
	}
	return outcome.Plan
}

// Minimize gives a tree of cases ever longer turns at the cheapest plan, and yields the outcome
// of each. The last is final, or comes with an error. The start must survive and fit.
func Minimize(ctx context.Context, m *model.Model, goal route.Objective, start model.Plan, settings Settings) iter.Seq2[method.Outcome, error] {
	return func(yield func(method.Outcome, error) bool) {
		if goal.Today != nil {
			start.Mapping, start.Channels = shortened(ctx, m, goal, start, settings.Seed)
		} else if settings.Backend.ILP != nil && goal.Total(start.Mapping) <= route.Cost(tuning.MostILPCost) {
			claimed, err := askILP(ctx, exact.Cheapest(m, goal, start), settings.Backend)
			if err != nil {
				yield(method.Outcome{Plan: start}, err)
				return
			}
			if claimed.Mapping != nil && goal.Total(claimed.Mapping) <= goal.Total(start.Mapping) {
				start = claimed
			}
		}
		c := &cheapening{tree: settings.newTree(exact.Cheapest(m, goal, start), settings.Workers)}
		for range turns.Play(ctx, &turns.Loop{}, c, toCheapen) {
			if !yield(c.Outcome, c.Err) {
				return
			}
		}
	}
}

// cheapening is the state of a search for the cheapest plan.
type cheapening struct {
	turns.Latest
	tree *exact.Tree
}

func (c *cheapening) treeOfCases(turn work.Turn) (method.Method, work.Steps) {
	return c.tree, min(turn.Doubled(tuning.FirstMinimizing), tuning.LongestMinimizing)
}

// askILP returns the plan that an ILP solver calls cheapest, or none if it has none in
// its share of the time. That is no proof, so the rest of the time goes to finding one.
func askILP(ctx context.Context, problem exact.Problem, backend exact.Backend) (model.Plan, error) {
	ctx, cancel := work.Share(ctx, tuning.ILPShare)
	defer cancel()
	outcome, err := exact.NewLazy(problem, backend, 1).Run(ctx, work.Unlimited)
	if work.EndedBy(ctx, err) || errors.Is(err, work.ErrTooLarge) || errors.Is(err, exact.ErrUncertified) {
		return model.Plan{}, nil
	}
	return outcome.Plan, err
}
