package sizing

import (
	"context"
	"errors"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
	"github.com/ksmart/ksmart/internal/search"
)

// floor is a bound from refutations. If the instance is infeasible when each link gains all that some cost
// would buy it, every repair costs more. That tells most where the program tells least: where the
// trouble is that a few links cannot be split.
type floor struct {
	stride Cost
	// isSpent says that no refutation can raise it above the other bound.
	isSpent bool
}

// raiseFloor doubles its stride after each refutation, and stops at the first try that finds none.
func (s *Search) raiseFloor(ctx context.Context, turn work.Turn) error {
	for f := &s.floor; s.isOpen() && !f.isSpent; f.stride = 2*f.stride + 1 {
		cost, gains := min(s.Bound.Least+f.stride, s.Best.Cost-1), MostOf(s.offers)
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
		root := &proof.Case{Leaf: proof.By(s.needBeyond(gains, trial.Refutation), 0, cost+1)}
		if err := s.Bound.Raise(ctx, root, s.Best.Cost); err != nil {
			return err
		}
	}
	return nil
}

// needBeyond says that some link gains more than it does in a refuted instance, of those that can.
func (s *Search) needBeyond(gains Gains, r *certificate.Refutation) *certificate.Need {
	need := &certificate.Need{Certificate: r}
	for link, gain := range gains {
		if name := s.model.Links[link].Name; gain < s.offers[link].Most {
			if need.Helpful = append(need.Helpful, name); gain > 0 {
				need.With = append(need.With, certificate.Addition{Item: name, Amount: int64(gain)})
			}
		}
	}
	return need
}
