package pipeline

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/evidence"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/optimize"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
)

type Metric string

const Length Metric = "length"

// Cost is what a minimized mapping costs.
type Cost struct {
	Metric                Metric
	Objective, LowerBound float64
	Optimal               bool
}

// costs returns each fiber's cost as a small integer, and what a unit of it is.
func (metric Metric) costs(m *model.Model) (route.Costs, network.Distance) {
	costs := route.Uniform(m, 1)
	if metric != Length {
		return costs, network.DistanceOf(1)
	}
	unit, _ := m.LengthUnit()
	for id := range costs {
		costs[id] = route.Cost(m.Fibers[id].Distance() / unit)
	}
	return costs, unit
}

func (metric Metric) suits(instance *network.Instance) error {
	if metric != Length {
		return nil
	}
	if err := instance.RequireLengths(); err != nil {
		return fmt.Errorf("length cannot be minimized: %w", err)
	}
	if _, total := model.New(instance).LengthUnit(); float64(total)*float64(len(instance.Links)) > math.MaxInt64/2 {
		return errors.New("length cannot be minimized: the lengths are too large to add up; use a larger unit")
	}
	return nil
}

// minimize replaces a feasible answer's mapping with the cheapest that it can find.
func (q Question) minimize(ctx context.Context, answer *Answer) error {
	start := time.Now()
	instance := withK(q.Instance, answer.K)
	m := model.New(instance)
	costs, unit := q.Minimize.costs(m)
	first, err := certificate.Resolve(instance, answer.Mapping)
	if err != nil {
		return err
	}
	searched, bound := m, route.Cost(math.MaxInt64)
	if q.restriction != nil {
		searched = model.New(withK(q.restriction.Instance, answer.K))
		if !q.restriction.whole {
			_, bound, _ = optimize.Shortest(ctx, m, costs) // a part of the sum is a bound too
		}
	}
	ilp, auto := q.Settings.Backend.ILP, false
	if q.Settings.Progress != nil {
		q.Settings.Progress(search.Minimizing, m.Whole())
	}
	problem := optimize.New(searched, costs, first, q.Settings.Seed)
	cost := problem.Cost
	if err := problem.Solve(ctx, ilp, auto); err != nil && !work.EndedBy(ctx, err) {
		return err
	}
	grace, cancel := work.Outlasting(ctx, work.CheckingGrace)
	defer cancel()
	if err := certificate.CheckMapping(grace, instance, problem.Best); err == nil {
		if answer.Mapping, err = certificate.Routes(instance, problem.Best); err != nil {
			return err
		}
		cost = problem.Cost
	} else if !work.EndedBy(grace, err) {
		return evidence.Ours(err)
	}
	bound = min(bound, problem.Bound)
	inUnits := func(c route.Cost) float64 { return (network.Distance(c) * unit).Length() }
	answer.Cost = &Cost{Metric: q.Minimize, Objective: inUnits(cost), LowerBound: inUnits(bound), Optimal: bound == cost}
	answer.Spent[search.Minimizing] = time.Since(start)
	return nil
}
