package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/evidence"
	"github.com/ksmart/ksmart/internal/exact"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
)

// Metric is what a mapping costs.
type Metric string

// The metrics.
const (
	Hops   Metric = "hops"
	Length Metric = "length"
)

// costs returns each fiber's cost as a small integer, and what a unit of it is.
func (metric Metric) costs(m *model.Model) (route.Costs, network.Distance, error) {
	if metric != Length {
		return route.Uniform(m, 1), network.DistanceOf(1), nil
	}
	costs, unit, err := route.Lengths(m)
	if err != nil {
		return nil, 0, fmt.Errorf("length cannot be minimized: %w", err)
	}
	return costs, unit, nil
}

// minimizing is a feasible answer whose mapping and bound are being improved.
type minimizing struct {
	*Answer
	in     *network.Instance
	metric Metric
	costs  route.Costs
	unit   network.Distance
	best   network.Mapping // the answer's
}

// minimize gives a feasible answer the cheapest mapping and the best bound that it can find.
func (q Question) minimize(ctx context.Context, answer *Answer) error {
	start, in := time.Now(), withK(q.Instance, answer.K)
	defer func() { answer.Spent[search.Minimizing] = time.Since(start) }()
	m := model.New(in)
	costs, unit, costsErr := q.Minimize.costs(m)
	first, mappingErr := certificate.Resolve(in, answer.Mapping)
	if err := cmp.Or(costsErr, mappingErr); err != nil {
		return err
	}
	z := &minimizing{Answer: answer, in: in, metric: q.Minimize, costs: costs, unit: unit, best: first}
	answer.Cost = z.costOf(first, &certificate.Bound{})
	q.report(m, answer.Cost)
	grace, cancel := work.Outlasting(ctx, work.CheckingGrace)
	defer cancel()

	searched := m
	if q.restriction != nil && !q.restriction.whole { // a bound among the candidates is none for the instance
		searched = model.New(withK(q.restriction.Instance, answer.K))
		if err := z.adopt(grace, exact.Outcome{Mapping: first, Bound: exact.ShortestBound(grace, m, costs)}); err != nil {
			return err
		}
	}
	turns := 0
	for outcome, err := range search.Minimize(ctx, searched, costs, first, q.Settings) {
		if err != nil && !work.EndedBy(ctx, err) {
			return err
		}
		if searched != m || outcome.Bound == nil {
			outcome.Bound = answer.Cost.Bound
		}
		q.report(m, z.costOf(outcome.Mapping, outcome.Bound))
		// The last outcome may be too large to check in time, so some earlier ones are too.
		turns++
		if err != nil || outcome.Final || (turns >= tuning.FirstCheckedTurn && bits.OnesCount(uint(turns)) <= tuning.ChecksPerDoubling) {
			if err := z.adopt(grace, outcome); err != nil {
				return err
			}
		}
	}
	return nil
}

func (q Question) report(m *model.Model, cost *certificate.Cost) {
	if q.Minimizing != nil {
		q.Minimizing(m, cost)
	}
}

func (z *minimizing) costOf(mapping network.Mapping, bound *certificate.Bound) *certificate.Cost {
	shown := func(units int64) float64 { return (network.Distance(units) * z.unit).Length() }
	total := int64(z.costs.Total(mapping))
	return &certificate.Cost{Metric: string(z.metric), Objective: shown(total), LowerBound: shown(bound.Least), Optimal: bound.Least == total, Bound: bound}
}

// adopt takes what is better in an outcome, as far as the checker accepts it before ctx ends.
func (z *minimizing) adopt(ctx context.Context, outcome exact.Outcome) error {
	start := time.Now()
	defer func() { z.Spent[search.Checking] += time.Since(start) }()
	err := z.adoptMapping(ctx, outcome.Mapping)
	if err == nil && outcome.Bound.Least > z.Cost.Bound.Least {
		cost := z.costOf(z.best, outcome.Bound)
		err = certificate.CheckCost(ctx, z.in, &z.Claim, cost)
		if err == nil {
			z.Cost = cost
		}
	}
	if work.EndedBy(ctx, err) {
		return nil
	}
	return evidence.Ours(err)
}

func (z *minimizing) adoptMapping(ctx context.Context, mapping network.Mapping) error {
	if z.costs.Total(mapping) >= z.costs.Total(z.best) {
		return nil
	}
	if err := certificate.CheckMapping(ctx, z.in, mapping); err != nil {
		return err
	}
	routes, err := certificate.Routes(z.in, mapping)
	if err != nil {
		return err
	}
	z.best, z.Mapping, z.Cost = mapping, routes, z.costOf(mapping, z.Cost.Bound)
	return nil
}
