package sizing

import (
	"context"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/network"
)

// descent is the state of the search for cheaper repairs. Each try takes the best gains a stride toward
// cheaper ones, and reroutes until the traffic fits those. The stride doubles if that works, and halves if not.
type descent struct {
	stride   float64 // up to 1
	patience work.Steps
	// guide has the gains at the bound on all mappings, once that is known.
	guide []float64
}

// descend goes on until the search has spent so much in all.
func (s *Search) descend(ctx context.Context, end work.Steps) error {
	for d := &s.descent; s.isOpen() && s.spent < end; {
		before := s.Best.Cost
		if err := s.attempt(ctx, s.nextAim(), s.Best.plan); err != nil {
			return err
		}
		switch {
		case s.Best.Cost < before:
			d.stride = min(1, 2*d.stride)
		case d.stride > tuning.ShortestSizingStride:
			d.stride /= 2
		default:
			d.stride, d.patience = 1, d.patience.Times(tuning.StrideGrowth)
		}
	}
	return nil
}

// nextAim heads for the guide, for no gains at all, or for none on one link.
func (s *Search) nextAim() Gains {
	aim, toward := slices.Clone(s.Best.Gains), make([]float64, len(s.offers))
	switch s.random.IntN(4) {
	case 0: // for no gains
	case 1:
		var gaining []int
		for link, gain := range aim {
			if toward[link] = float64(gain); gain > 0 {
				gaining = append(gaining, link)
			}
		}
		toward[gaining[s.random.IntN(len(gaining))]] = 0
	default:
		copy(toward, s.descent.guide)
	}
	for link, gain := range aim {
		aim[link] = Gigabits(max(0, math.Floor(float64(gain)+s.descent.stride*(toward[link]-float64(gain))+nearlyWhole)))
	}
	return aim
}

// attempt reroutes a plan for a while, until it survives with some gains. It may then need even less.
func (s *Search) attempt(ctx context.Context, gains Gains, start model.Plan) error {
	rerouter := reroute.NewWhole(model.New(gains.On(s.model.Instance)), start, s.random.Uint64())
	outcome, err := rerouter.Run(ctx, s.descent.patience)
	s.spent += tuning.TurnCharge + rerouter.Steps()
	switch {
	case err != nil:
	case outcome.Decided():
		if err = s.size(ctx, outcome.Plan); err == nil {
			err = s.keep(ctx, gains, outcome.Plan) // rounding may have made the sizing dearer
		}
	default:
		err = s.sizeIfSound(ctx, rerouter.Plan().Mapping)
	}
	if work.IsOutOfReach(err) {
		return nil
	}
	return err
}

// sizeIfSound sizes a mapping that missed its aim, if only its traffic is at fault. It may be better than the best even so.
func (s *Search) sizeIfSound(ctx context.Context, mapping network.Mapping) error {
	plan, fits := requirement.Fit(s.model, mapping, nil)
	if !fits {
		return nil
	}
	inspector := requirement.OnResidual(s.model)
	found, err := inspector.Inspect(ctx, s.model.Whole(), mapping)
	if s.spent += inspector.Steps(); err != nil || len(found) > 0 {
		return err
	}
	return s.size(ctx, plan)
}
