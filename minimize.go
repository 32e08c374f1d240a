package ksmart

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
	"github.com/ksmart/ksmart/network"
)

// checkingGrace is how long the best mapping may be checked for after time is up.
const checkingGrace = 600 * time.Millisecond

// Cost is what a minimized mapping costs, and how far that may be from the least.
type Cost struct {
	Metric    Metric  `json:"metric"`
	Objective float64 `json:"objective"`
	// LowerBound holds for every survivable mapping. It rests on the back end's word:
	// the checker does not see it.
	LowerBound float64 `json:"lower_bound"`
	Optimal    bool    `json:"optimal"`
	_          struct{}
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

// minimize replaces a feasible result's mapping with the cheapest that it can find.
func (q *question) minimize(ctx context.Context, result *Result) error {
	start := time.Now()
	instance := withK(q.instance, result.K)
	m := model.New(instance)
	costs, unit := q.Minimize.costs(m)
	first, err := certificate.Resolve(instance, result.Mapping)
	if err != nil {
		return err
	}
	searched, bound := m, route.Cost(math.MaxInt64)
	if q.restriction != nil {
		if searched = model.New(withK(q.restriction.Instance, result.K)); !q.restriction.whole {
			_, bound, _ = optimize.Shortest(ctx, m, costs) // a part of the sum is a bound too
		}
	}
	ilp, auto := q.settings.Backend.ILP, q.Backend == "" || q.Backend == BackendAuto
	if auto {
		if cbc, err := BackendCBC.resolve(); err == nil {
			ilp = cbc.ILP
		}
	}
	if q.settings.Progress != nil {
		q.settings.Progress(search.Minimizing, m.Whole())
	}
	problem := optimize.New(searched, costs, first, q.Seed)
	cost := problem.Cost
	if err := problem.Solve(ctx, ilp, auto); err != nil && !endedBy(ctx, err) {
		return err
	}
	grace, cancel := outlasting(ctx, checkingGrace)
	defer cancel()
	if err := certificate.CheckMapping(grace, instance, problem.Best); err == nil {
		if result.Mapping, err = certificate.Routes(instance, problem.Best); err != nil {
			return err
		}
		cost = problem.Cost
	} else if !endedBy(grace, err) {
		return evidence.Ours(err)
	}
	bound = min(bound, problem.Bound)
	inUnits := func(c route.Cost) float64 { return (network.Distance(c) * unit).Length() }
	result.Cost = &Cost{Metric: q.Minimize, Objective: inUnits(cost), LowerBound: inUnits(bound), Optimal: bound == cost}
	result.Stats.Stages[string(search.Minimizing)] = time.Since(start).Seconds()
	return nil
}
