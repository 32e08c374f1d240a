package objective

import (
	"context"
	"iter"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/search"
)

// failures counts those that disconnect the routers, or after which the traffic does not fit. It
// alone is minimized where no mapping survives.
type failures struct{ Setup }

func newFailures(setup Setup) (Objective, error) {
	if setup.Beyond != nil {
		return failuresBeyond{setup}, nil
	}
	return failures{setup}, nil
}

// Start has no mapping if the lightpaths cannot even be routed and fitted, or if ctx ends first.
func (f failures) Start(ctx context.Context, verdict certificate.Verdict, plan model.Plan) (method.Outcome, error) {
	if verdict == certificate.Feasible {
		return method.Outcome{Plan: plan, Final: true}, nil
	}
	plan, err := f.anyThatFits(ctx)
	if plan.Mapping != nil {
		plan = f.hardier(ctx, plan)
	}
	return method.Outcome{Plan: plan, Measure: method.Uncounted}, err
}

func (f failures) anyThatFits(ctx context.Context) (model.Plan, error) {
	s := search.DecideWhole(ctx, model.New(requirement.OnlyCarried(f.Model.Instance)), f.aside(0))
	if s.Verdict == certificate.Feasible {
		return s.Plan(), nil
	}
	if work.EndedBy(ctx, s.Err) {
		return model.Plan{}, nil
	}
	return model.Plan{}, s.Err
}

// hardier returns a plan that survives a smaller k if one is easy to find, or else one that few single risks
// disconnect. Each of those is in as many failures as there are other risks.
func (f failures) hardier(ctx context.Context, fitting model.Plan) model.Plan {
	for k := min(f.Model.K-1, len(f.Model.Links)); k > 0; k-- {
		if s := search.DecideWhole(ctx, f.Model.Like(model.WithK(f.Model.Instance, k)), f.aside(tuning.SmallerKTurns)); s.Verdict == certificate.Feasible {
			return s.Plan()
		}
	}
	if f.Model.K < 2 {
		return fitting
	}
	return search.Conceded(ctx, f.Model.Like(model.WithK(f.Model.Instance, 1)), fitting, f.Settings.Seed)
}

// aside returns the settings for a search of another instance, which the user did not ask about.
func (f failures) aside(turns int) search.Settings {
	return search.Settings{Seed: f.Settings.Seed, Workers: f.Settings.Workers, Turns: turns}
}

func (f failures) Improve(ctx context.Context, searched *model.Model, start model.Plan) iter.Seq2[method.Outcome, error] {
	return search.MinimizeFailures(ctx, searched, start, f.Settings)
}

func (f failures) Support(ctx context.Context, claim *certificate.Claim, o method.Outcome) (err error) {
	claim.Flows, err = evidence.FlowsToCount(ctx, f.Model, o.Mapping)
	return err
}

func (failures) Total(o method.Outcome) int64 { return o.Measure }

func (failures) Cost(o method.Outcome) *certificate.Cost {
	if o.Measure == method.Uncounted {
		return nil
	}
	return counted(Failures, o.Measure, o.Bound)
}
