package objective

import (
	"context"
	"errors"
	"iter"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// utilization is the least whole percent at which the traffic fits after every failure.
type utilization struct{ Setup }

func newUtilization(setup Setup) (Objective, error) {
	if !setup.Model.HasTraffic() {
		return nil, errors.New("utilization cannot be minimized without demands")
	}
	return utilization{setup}, nil
}

func liftUtilization(in *network.Instance) *network.Instance {
	return in.WithUtilization(network.MaxPercent)
}

func (u utilization) Start(ctx context.Context, verdict certificate.Verdict, plan model.Plan) (method.Outcome, error) {
	if verdict != certificate.Feasible {
		return method.Outcome{}, nil
	}
	percent, _, err := search.Percent(ctx, u.Model, plan.Mapping)
	return method.Outcome{Plan: plan, Measure: percent}, err
}

func (u utilization) Improve(ctx context.Context, searched *model.Model, start model.Plan) iter.Seq2[method.Outcome, error] {
	return search.MinimizeUtilization(ctx, searched, start, u.Settings)
}

func (utilization) Total(o method.Outcome) int64 { return o.Measure }

func (utilization) Cost(o method.Outcome) *certificate.Cost {
	return counted(Utilization, o.Measure, o.Bound)
}

func (u utilization) Polish(ctx context.Context, searched *model.Model, best method.Outcome) method.Outcome {
	plan := search.Polish(ctx, searched.Like(searched.WithUtilization(float64(best.Measure))), nil, best.Plan, u.Settings)
	percent, _, err := search.Percent(ctx, searched, plan.Mapping)
	if err != nil {
		return best
	}
	return method.Outcome{Plan: plan, Measure: percent}
}

// Support shows that the traffic fits at the plan's percent, and by a bottleneck that it needs that many.
func (u utilization) Support(ctx context.Context, claim *certificate.Claim, o method.Outcome) (err error) {
	m := u.Model.Like(u.Model.WithUtilization(float64(o.Measure)))
	claim.MaxUtilization = &o.Measure
	if claim.Flows, err = evidence.Flows(ctx, m, o.Mapping); err != nil {
		return err
	}
	peak, err := census.PeakOf(ctx, m, o.Mapping, network.Percent)
	if err != nil || peak.By == nil {
		return err
	}
	if claim.Flows == nil {
		claim.Flows = &certificate.Flows{}
	}
	claim.Flows.Bottlenecks = []certificate.Bottleneck{peak.By.Written()}
	return nil
}
