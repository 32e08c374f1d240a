package repair

import (
	"context"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/search/turns"
)

// improving is the state of the turns that close the gap between a repair and its bound.
type improving struct {
	turns.Latest
	search *Search
	budget work.Steps // for all turns
}

var toImprove = turns.Lineup[*improving]{
	{Enter: func(i *improving, turn work.Turn) (method.Method, work.Steps) { return i.enter(i.search.prove, turn) }},
	{Enter: func(i *improving, turn work.Turn) (method.Method, work.Steps) {
		return i.enter(i.search.rebuildUntil, turn)
	}},
}

// improve raises the bound and rebuilds the repair in turns, until they meet or the budget is spent.
func (s *Search) improve(ctx context.Context, budget work.Steps) error {
	i := &improving{search: s, budget: budget}
	for range turns.Play(ctx, &turns.Loop{}, i, toImprove) {
		if s.spent >= budget {
			break
		}
	}
	return i.Err
}

// enter makes a method of a step that goes on until the search has spent so much in all.
func (i *improving) enter(step func(ctx context.Context, end work.Steps) error, turn work.Turn) (method.Method, work.Steps) {
	s := i.search
	if s.spent >= i.budget {
		return nil, 0
	}
	run := func(ctx context.Context, budget work.Steps) (method.Outcome, error) {
		if !s.open() {
			return method.Outcome{Final: true}, nil
		}
		defer s.report()
		return method.Outcome{}, step(ctx, s.spent+budget)
	}
	return method.Func(run), min(turn.Doubled(tuning.FirstRepairShare), i.budget-s.spent)
}

func (s *Search) rebuildUntil(ctx context.Context, end work.Steps) error {
	for s.open() && s.spent < end {
		if err := s.rebuild(ctx); err != nil {
			return err
		}
	}
	return nil
}
