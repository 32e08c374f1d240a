package search

import (
	"context"
	"errors"
	"iter"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/exact"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/reroute"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
)

// maxILPCost is the largest total at which floating point still tells apart costs
// that differ by one unit. Far above it, an ILP solver's optimum is of no use.
const maxILPCost route.Cost = 1e8

// Shorten improves the mapping of a feasible verdict within a small budget: by length,
// if the fibers have lengths, and otherwise by hops.
func (s *Search) Shorten(ctx context.Context) {
	if s.Verdict != certificate.Feasible {
		return
	}
	s.report(Shortening)
	start, m := time.Now(), s.Residual.Model
	ctx, cancel := work.Share(ctx, tuning.ShorteningShare)
	defer cancel()
	costs, _, err := route.Lengths(m)
	if err != nil {
		costs = route.Uniform(m, 1)
	}
	shortener := reroute.NewShortener(m, costs, s.Mapping, s.settings.Seed)
	perLink := tuning.ShorteningPerLink + tuning.ShorteningPerNode*work.Steps(len(m.Nodes))
	_ = shortener.Run(ctx, min(tuning.MostShortening, perLink*work.Steps(len(m.Links)))) // it only fails as ctx ends
	s.Mapping = shortener.Best
	s.Spent[Shortening] += time.Since(start)
}

// Minimize gives an engine ever longer turns at the cheapest mapping, and yields the outcome
// of each. The last is final, or comes with an error. The start must survive.
func Minimize(ctx context.Context, m *model.Model, costs route.Costs, start network.Mapping, settings Settings) iter.Seq2[exact.Outcome, error] {
	return func(yield func(exact.Outcome, error) bool) {
		if settings.Backend.ILP != nil && costs.Total(start) <= maxILPCost {
			claimed, err := askILP(ctx, exact.Cheapest(m, costs, start), settings.Backend)
			if err != nil {
				yield(exact.Outcome{Mapping: start}, err)
				return
			}
			if claimed != nil && costs.Total(claimed) <= costs.Total(start) {
				start = claimed
			}
		}
		engine := exact.NewTree(exact.Cheapest(m, costs, start), settings.Seed, settings.Workers)
		for budget := tuning.FirstMinimizing; ; budget = min(2*budget, tuning.LongestMinimizing) {
			outcome, err := engine.Run(ctx, budget)
			if !yield(outcome, err) || err != nil || outcome.Final {
				return
			}
		}
	}
}

// askILP returns the mapping that an ILP solver calls cheapest, or nil if it has none in
// its share of the time. That is no proof, so the rest of the time goes to finding one.
func askILP(ctx context.Context, problem exact.Problem, backend exact.Backend) (network.Mapping, error) {
	ctx, cancel := work.Share(ctx, tuning.ILPShare)
	defer cancel()
	outcome, err := exact.NewLazy(problem, backend).Run(ctx, work.Unlimited)
	if work.EndedBy(ctx, err) || errors.Is(err, encode.ErrTooLarge) || errors.Is(err, exact.ErrUncertified) {
		return nil, nil
	}
	return outcome.Mapping, err
}
