package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// metric is one way to count what a mapping costs, in whole units.
type metric interface {
	// unit is the length that a result shows for one unit.
	unit() network.Distance
	// total returns the cost of the claim's mapping, which has these lightpaths.
	total(ctx context.Context, claim *Claim, mapping network.Mapping) (int64, error)
	// checkBound confirms that no survivable mapping costs less than bound.Least. For failures,
	// that is no mapping that fits.
	checkBound(ctx context.Context, claim *Claim, bound *Bound) error
}

// metricMaker returns a metric, or the reason why an instance cannot be measured by it.
type metricMaker func(in *network.Instance, today network.Mapping) (metric, error)

func onAnyInstance(newMetric func(*network.Instance) metric) metricMaker {
	return func(in *network.Instance, _ network.Mapping) (metric, error) { return newMetric(in), nil }
}

// metrics is the table of metrics.
var metrics = map[string]metricMaker{
	"hops":          onAnyInstance(newHopsMetric),
	"length":        newLengthMetric,
	movesName:       newMovesMetric,
	"wavelengths":   onAnyInstance(newWavelengthsMetric),
	failuresName:    onAnyInstance(newFailuresMetric),
	utilizationName: onAnyInstance(newUtilizationMetric),
}

// CheckCost returns nil only if cost's objective is that of the claim's mapping and, if it
// has a Bound, that proves its lower bound and says rightly whether it is optimal. It does
// not check that the mapping survives: [Check] does. The cost is for the claim's k.
// As with [Check], an error that wraps ctx's or [ErrTooLarge] says that the check was not finished.
//
// Only moves need today's mapping. A link that has no lightpath in it counts as moved.
func CheckCost(ctx context.Context, in *network.Instance, claim *Claim, cost *Cost, today network.Mapping) error {
	m, err := metricOf(ctx, in, claim, cost, today)
	if err != nil {
		return err
	}
	mapping, err := Resolve(in, claim.Mapping)
	if err != nil {
		return err
	}
	var moved []string
	if cost.Metric == movesName {
		moved = movedLinks(in, mapping, today)
	}
	if !slices.Equal(moved, cost.Moved) {
		return fmt.Errorf("the links that have moved are %q, not %q", moved, cost.Moved)
	}
	total, err := m.total(ctx, claim, mapping)
	if err != nil {
		return err
	}
	if err := checkFigures(cost, total, m.unit()); err != nil {
		return err
	}
	if cost.Bound != nil && cost.Bound.Folded && cost.Metric != failuresName {
		return errOnlyCountsFold
	}
	if cost.Bound == nil || (cost.Bound.Least == 0 && cost.Bound.isEmpty()) { // nothing costs less than 0
		return nil
	}
	if err := m.checkBound(ctx, claim, cost.Bound); err != nil {
		return fmt.Errorf("the lower bound is not proved: %w", err)
	}
	return nil
}

func (a *Argument) isEmpty() bool { return len(a.Bottlenecks)+len(a.Limits)+len(a.Cases) == 0 }

// metricOf returns the metric of a cost, on the instance that the cost is about.
func metricOf(ctx context.Context, in *network.Instance, claim *Claim, cost *Cost, today network.Mapping) (metric, error) {
	costed, err := costedInstance(ctx, in, claim, cost)
	if err != nil {
		return nil, err
	}
	if cost.UpTo != 0 {
		return newBeyondMetric(ctx, in, claim, cost)
	}
	newMetric, known := metrics[cost.Metric]
	if !known {
		return nil, fmt.Errorf("the metric %q is not known", cost.Metric)
	}
	return newMetric(costed, today)
}

// costedInstance returns the instance, with its k, that a cost is about.
func costedInstance(ctx context.Context, in *network.Instance, claim *Claim, cost *Cost) (*network.Instance, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if claim == nil || cost == nil {
		return nil, errors.New("there is no cost to check")
	}
	countsFailures := claim.Verdict == Infeasible && cost.Metric == failuresName
	if claim.Verdict != Feasible && !countsFailures {
		return nil, errors.New("only a feasible result has a cost, unless that counts failures")
	}
	// A refutation holds for a larger k, but a count does not. A search for the largest k ends
	// at 0 if none is feasible, whatever the instance's is.
	if countsFailures && claim.K != in.K && claim.K != 0 {
		return nil, fmt.Errorf("the failures are counted for k=%d, but the instance has k=%d", claim.K, in.K)
	}
	if claim.MaxUtilization != nil && cost.Metric != utilizationName {
		return nil, errors.New("only a result that minimizes utilization may have max_utilization")
	}
	return claim.judged(ctx, in)
}

// checkFigures confirms that the numbers which a result shows agree with the mapping's total, and
// with what the bound sets out to prove. With no bound, they must at least agree with each other.
func checkFigures(cost *Cost, total int64, unit network.Distance) error {
	shown := func(units int64) float64 { return (network.Distance(units) * unit).Length() }
	if cost.Objective != shown(total) {
		return fmt.Errorf("the objective is %v, but the mapping's %s add up to %v", cost.Objective, cost.Metric, shown(total))
	}
	var agree bool
	if bound := cost.Bound; bound != nil {
		if bound.Least < 0 || bound.Least > total || cost.LowerBound != shown(bound.Least) {
			return fmt.Errorf("the lower bound is %v, but its evidence is for %d units of %v", cost.LowerBound, bound.Least, shown(1))
		}
		agree = cost.Optimal == (bound.Least == total)
	} else {
		agree = cost.LowerBound == cost.Objective || (cost.LowerBound < cost.Objective && !cost.Optimal)
	}
	if !agree {
		return fmt.Errorf("optimal is %v, with the objective %v and the lower bound %v", cost.Optimal, cost.Objective, cost.LowerBound)
	}
	return nil
}

// wholeUnits is embedded in a metric that a result shows as it is counted.
type wholeUnits struct{}

func (wholeUnits) unit() network.Distance { return network.DistanceOf(1) }
