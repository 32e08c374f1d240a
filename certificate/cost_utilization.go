package certificate

import (
	"context"
	"errors"
	"fmt"

	"github.com/ksmart/ksmart/network"
)

const utilizationName = "utilization"

// utilizationMetric is the least whole percent at which the traffic fits after every failure.
type utilizationMetric struct {
	wholeUnits
	in *network.Instance
}

func newUtilizationMetric(in *network.Instance) metric { return utilizationMetric{in: in} }

// total is the limit that the claim brings. [Check] confirms that the traffic fits under it, and
// this that it does not fit under one percent less.
func (m utilizationMetric) total(ctx context.Context, claim *Claim, mapping network.Mapping) (int64, error) {
	if claim.MaxUtilization == nil {
		return 0, errors.New("a result that minimizes utilization must have max_utilization")
	}
	percent := *claim.MaxUtilization
	if percent == 0 {
		return 0, nil
	}
	err := checkTraffic(ctx, m.in.WithUtilization(float64(percent-1)), mapping, claim.Flows.onlyBottlenecks())
	if _, isShown := errors.AsType[*Congestion](err); isShown {
		return percent, nil
	}
	if err == nil || errors.Is(err, ErrUnrouted) {
		return 0, fmt.Errorf("the mapping is not shown to need more than %d%%", percent-1)
	}
	return 0, err
}

func (f *Flows) onlyBottlenecks() *Flows {
	if f == nil {
		return nil
	}
	return &Flows{Bottlenecks: f.Bottlenecks}
}

// checkBound confirms that no mapping survives under one percent less than the bound.
func (m utilizationMetric) checkBound(ctx context.Context, _ *Claim, bound *Bound) error {
	if bound.Least == 0 {
		return errors.New("a bound of 0 has no argument")
	}
	return checkArgument(ctx, newDesign(m.in.WithUtilization(float64(bound.Least-1))), newBudget(), &bound.Argument, linkCosts{}, 0)
}
