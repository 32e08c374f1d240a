package sizing

import (
	"context"
	"errors"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/search"
)

// floor is a bound from refutations. If the instance is infeasible when each link gains all that some cost
// would buy it, every repair costs more. That tells most where the program tells least: where the
// trouble is that a few links cannot be split.
type floor struct {
	bound, stride Cost
	// isSpent says that no refutation can raise it above the other bound.
	isSpent bool
}

// raiseFloor doubles its stride after each refutation, and stops at the first try that finds none.
func (s *Search) raiseFloor(ctx context.Context, turn work.Turn) error {
	for f := &s.floor; s.isOpen() && !f.isSpent; f.stride = 2*f.stride + s.grain {
		cost, gains := min(s.Bound()+f.stride, s.Best.Cost-s.grain), MostOf(s.offers)
		for link, offer := range s.offers {
			if offer.Price > 0 {
				gains[link] = min(offer.Most, Gigabits(cost/offer.Price))
			}
		}
		settings, in := s.settings, gains.On(s.model.Instance)
		settings.Turns, settings.Hint = tuning.TrialTurns+int(turn), s.Best.plan.Mapping
		trial := search.DecideWhole(ctx, model.New(in), settings)
		if s.spent += trial.Work; trial.Verdict != certificate.Infeasible {
			isOutOfTurns := errors.Is(trial.Err, search.ErrOutOfTurns)
			f.isSpent, f.stride = f.stride == 0 && !isOutOfTurns, 0
			return ctx.Err()
		}
		if err := evidence.Check(ctx, in, trial.Refutation); err != nil {
			return err
		}
		f.bound = cost + s.grain
	}
	return nil
}
