package objective

import (
	"context"
	"iter"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search"
)

// wavelengths is the load of the fullest fiber or, with continuity, the channels used.
type wavelengths struct{ Setup }

func newWavelengths(setup Setup) (Objective, error) { return wavelengths{setup}, nil }

func (w wavelengths) Improve(ctx context.Context, searched *model.Model, start model.Plan) iter.Seq2[method.Outcome, error] {
	return search.MinimizeWavelengths(ctx, searched, start, w.Settings)
}

func (w wavelengths) Total(o method.Outcome) int64 { return int64(w.Model.Wavelengths(o.Plan)) }

func (w wavelengths) Cost(o method.Outcome) *certificate.Cost {
	return counted(Wavelengths, w.Total(o), o.Bound)
}

func (w wavelengths) Polish(ctx context.Context, searched *model.Model, best method.Outcome) method.Outcome {
	noFuller := searched.Like(searched.WithLimit(int(w.Total(best))))
	return method.Outcome{Plan: search.Polish(ctx, noFuller, nil, best.Plan, w.Settings)}
}
