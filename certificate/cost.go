package certificate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// Cost is what a minimized mapping costs, and how far that may be from the least.
type Cost struct {
	// Metric is hops or length.
	Metric    string  `json:"metric"`
	Objective float64 `json:"objective"`
	// LowerBound holds for every survivable mapping, and Optimal says that it is the objective.
	LowerBound float64 `json:"lower_bound"`
	Optimal    bool    `json:"optimal"`
	// Bound is the evidence for those two. Without it they cannot be checked.
	Bound *Bound `json:"bound,omitzero"`
	_     struct{}
}

// Bound proves that no survivable mapping costs less than Least.
type Bound struct {
	// Least counts in the metric's unit: one hop, or the largest distance that divides
	// every fiber's. A bound of 0 needs no argument.
	Least int64 `json:"least"`
	Argument
	_ struct{}
}

// CheckCost returns nil only if cost's objective is that of the claim's mapping and, if it
// has a Bound, that proves its lower bound and says rightly whether it is optimal. It does
// not check that the mapping survives: [Check] does.
func CheckCost(ctx context.Context, in *network.Instance, claim *Claim, cost *Cost) error {
	if err := in.Validate(); err != nil {
		return err
	}
	if claim == nil || cost == nil || claim.Verdict != Feasible {
		return errors.New("only a feasible result has a cost")
	}
	in, err := claim.about(in)
	if err != nil {
		return err
	}
	mapping, mappingErr := Resolve(in, claim.Mapping)
	costs, unit, metricErr := fiberCosts(in, cost.Metric)
	if err := cmp.Or(mappingErr, metricErr); err != nil {
		return err
	}
	total := int64(0)
	for _, fiber := range slices.Concat(mapping...) {
		if costs[fiber] > math.MaxInt64/int64(unit)-total {
			return errors.New("the lengths are too large to add up")
		}
		total += costs[fiber]
	}
	shown := func(units int64) float64 { return (network.Distance(units) * unit).Length() }
	switch bound := cost.Bound; {
	case cost.Objective != shown(total):
		return fmt.Errorf("the objective is %v, but the mapping's %s add up to %v", cost.Objective, cost.Metric, shown(total))
	case bound == nil:
		return nil
	case bound.Least < 0 || bound.Least > total || cost.LowerBound != shown(bound.Least):
		return fmt.Errorf("the lower bound is %v, but its evidence is for %d units of %v", cost.LowerBound, bound.Least, shown(1))
	case cost.Optimal != (bound.Least == total):
		return fmt.Errorf("optimal is %v, with the objective %v and the lower bound %v", cost.Optimal, cost.Objective, cost.LowerBound)
	case bound.Least == 0 && len(bound.Limits)+len(bound.Cases) == 0:
		return nil
	}
	if err := newChecker(in).argue(ctx, &cost.Bound.Argument, costs, cost.Bound.Least); err != nil {
		return fmt.Errorf("the lower bound is not proved: %w", err)
	}
	return nil
}

// fiberCosts returns each fiber's cost as an integer, and what a unit of it is.
func fiberCosts(in *network.Instance, metric string) (costs []int64, unit network.Distance, err error) {
	costs = slices.Repeat([]int64{1}, len(in.Fibers))
	switch metric {
	case "hops":
		return costs, network.DistanceOf(1), nil
	case "length":
		for id := range in.Fibers {
			for rest := in.Fibers[id].Distance(); rest != 0; {
				unit, rest = rest, unit%rest
			}
		}
		unit = max(unit, 1)
		for id := range in.Fibers {
			costs[id] = int64(in.Fibers[id].Distance() / unit)
		}
		return costs, unit, in.RequireLengths()
	}
	return nil, 0, fmt.Errorf("the metric %q is not known", metric)
}
