package repair

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/method/reroute"
)

// grow adds to a plan until it is feasible, and then drops what it can spare. It
// gives up on a plan that costs more than the best repair, or that cannot be completed.
func (s *Search) grow(ctx context.Context, t *trial) (err error) {
	for turns := tuning.TrialTurns; t.Verdict != certificate.Feasible; {
		n := s.lastUnmet(t.plan)
		hot, err := s.hotCuts(ctx, t)
		if err != nil {
			return err
		}
		next, found := s.catalog.suggest(ctx, s, t, n, hot)
		p := t.plan.with(next)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case s.Instance != nil && (!found || s.unitsIn(p) > s.bestUnits()), len(p) > s.catalog.longest():
			return nil
		case !found && n != nil:
			s.giveUpOn(n)
			return nil
		case !found && work.IsOutOfReach(t.Err): // more turns would not decide it
			return nil
		case !found:
			p, turns = t.plan, turns+1
		case s.Instance == nil:
			p = s.addSeveral(ctx, t, p, next, hot)
		}
		p = s.meet(ctx, t, p, hot)
		if t, err = s.try(ctx, p, turns); err != nil {
			return err
		}
	}
	return s.prune(ctx, t)
}

// giveUpOn takes a need that a plan does not meet, though it has all that could be of use for that.
// Unless the need binds only some plans, that is an obstacle.
func (s *Search) giveUpOn(n *need) {
	if !n.crowded {
		s.Obstacle = (&Obstacle{Bound: boundBy(n.limit.Need)}).explain(n.refutation)
	}
}

func (s *Search) lastUnmet(p plan) *need {
	for _, n := range slices.Backward(s.needs) {
		if !n.isMetBy(p) {
			return n
		}
	}
	return nil
}

// meet adds what the needs still lack, since a trial before that would be wasted.
func (s *Search) meet(ctx context.Context, t *trial, p plan, hot []reroute.HotCut) plan {
	for n := s.lastUnmet(p); n != nil && ctx.Err() == nil; n = s.lastUnmet(p) {
		next, found := s.catalog.suggest(ctx, s, &trial{p, t.Search}, n, hot)
		if !found {
			break
		}
		p = p.with(next)
	}
	return p
}

// addSeveral makes more additions at once as a first plan grows long. Pruning takes back any excess.
func (s *Search) addSeveral(ctx context.Context, t *trial, p plan, latest addition, hot []reroute.HotCut) plan {
	for more := len(t.plan) / tuning.AddedPerMore; more > 0; more-- {
		hot = s.catalog.stillHot(t, hot, latest)
		if len(hot) == 0 {
			break
		}
		var found bool
		latest, found = s.catalog.suggest(ctx, s, &trial{p, t.Search}, nil, hot)
		if !found {
			break
		}
		p = p.with(latest)
	}
	return p
}

// hotCuts reroutes a trial's instance for a while, and returns where that got stuck or, if it did
// not, where the traffic does not fit.
func (s *Search) hotCuts(ctx context.Context, t *trial) ([]reroute.HotCut, error) {
	g, mapping := t.Residual, slices.Clone(t.Mapping)
	if unroutable, err := contract.Complete(ctx, g.Model, mapping); unroutable != nil || err != nil {
		return nil, err
	}
	hot, isMapped, err := s.heat(ctx, g, mapping)
	if g.HasTraffic() && isMapped {
		return s.congestions(ctx, g.Model, mapping)
	}
	return hot, err
}

// prune takes out of a feasible plan each addition that it can do without.
func (s *Search) prune(ctx context.Context, t *trial) error {
	needed := map[addition]bool{}
	for _, a := range shuffled(s, t.plan) {
		at := slices.Index(t.plan, a)
		fewer := slices.Delete(slices.Clone(t.plan), at, at+1)
		if needed[a] || s.unitsIn(fewer) < s.Bound.Least || s.lastUnmet(fewer) != nil {
			continue
		}
		s.last = t
		without, err := s.try(ctx, fewer, tuning.TrialTurns)
		if err != nil {
			return err
		}
		if without.Verdict == certificate.Feasible {
			t = without
		} else {
			needed[a] = true
		}
	}
	return nil
}

func shuffled[List ~[]T, T any](s *Search, p List) List {
	p = slices.Clone(p)
	s.random.Shuffle(len(p), func(i, j int) { p[i], p[j] = p[j], p[i] })
	return p
}

// rebuild takes a few additions out of the best repair, if there is one, and grows it again.
func (s *Search) rebuild(ctx context.Context) error {
	kept := shuffled(s, s.best)[min(len(s.best), 2+s.random.IntN(2)):]
	slices.Sort(kept)
	t, err := s.try(ctx, kept, tuning.TrialTurns)
	if err != nil {
		return err
	}
	return s.grow(ctx, t)
}
