package objective

import (
	"context"
	"iter"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/search"
)

// failuresBeyond counts the larger failures that disconnect a mapping which survives k.
type failuresBeyond struct{ Setup }

func (f failuresBeyond) Start(ctx context.Context, verdict certificate.Verdict, plan model.Plan) (method.Outcome, error) {
	if verdict != certificate.Feasible {
		return method.Outcome{}, nil
	}
	return method.Outcome{Plan: plan, Measure: census.New(f.Beyond, plan.Mapping).Harm(ctx).Outages}, ctx.Err()
}

func (f failuresBeyond) Improve(ctx context.Context, searched *model.Model, start model.Plan) iter.Seq2[method.Outcome, error] {
	beyond := *f.Beyond.Instance
	beyond.Links = searched.Links
	return search.MinimizeFailures(ctx, f.Beyond.Like(&beyond), start, f.Settings)
}

func (failuresBeyond) Total(o method.Outcome) int64 { return o.Measure }

func (f failuresBeyond) Cost(o method.Outcome) *certificate.Cost {
	cost := counted(Failures, o.Measure, o.Bound)
	cost.UpTo = f.Beyond.K
	return cost
}
