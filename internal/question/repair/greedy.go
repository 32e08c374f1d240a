package repair

import (
	"cmp"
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
		var d *demand
		if unmet := s.unmet(t.plan); len(unmet) > 0 {
			d = unmet[len(unmet)-1]
		}
		hot, err := s.hotCuts(ctx, t)
		if err != nil {
			return err
		}
		next, found := s.catalog.suggest(ctx, s, t, d, hot)
		p := t.plan.with(next)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case s.Instance != nil && (!found || s.costOf(p) > s.costOf(s.best)), len(p) > s.catalog.longest():
			return nil
		case !found && d != nil:
			if len(d.burden) == 0 { // the demand holds for every plan, since this one has all that could help
				s.Obstacle = cmp.Or(d.obstacle, &Obstacle{})
			}
			return nil
		case !found && work.IsOutOfReach(t.Err): // more turns would not decide it
			return nil
		case !found:
			p, turns = t.plan, turns+1
		case s.Instance == nil:
			p = s.addSeveral(ctx, t, p, next, hot)
		}
		p = s.meet(ctx, t, p, d, hot)
		if t, err = s.try(ctx, p, turns); err != nil {
			return err
		}
	}
	return s.prune(ctx, t)
}

// meet adds what a demand for several additions still lacks, since a trial before that would be wasted.
func (s *Search) meet(ctx context.Context, t *trial, p plan, d *demand, hot []reroute.HotCut) plan {
	for d != nil && d.shortfall(p) > 0 && ctx.Err() == nil {
		next, found := s.catalog.suggest(ctx, s, &trial{p, t.Search}, d, hot)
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
	rerouter := reroute.New(g, mapping, s.random.Uint64())
	budget := tuning.LeastHeat + tuning.HeatPerLink*work.Steps(len(g.Edges))
	s.spent += budget
	outcome, err := rerouter.Run(ctx, budget)
	if g.HasTraffic() && outcome.Decided() {
		return s.congestions(ctx, g.Model, mapping)
	}
	return rerouter.Hottest(tuning.HotCuts), err
}

// prune takes out of a feasible plan each addition that it can do without.
func (s *Search) prune(ctx context.Context, t *trial) error {
	s.raiseBound()
	needed := map[addition]bool{}
	for _, a := range shuffled(s, t.plan) {
		at := slices.Index(t.plan, a)
		fewer := slices.Delete(slices.Clone(t.plan), at, at+1)
		if needed[a] || s.costOf(fewer) < s.Bound || len(s.unmet(fewer)) > 0 {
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
	s.raiseBound()
	return nil
}

func shuffled(s *Search, p plan) plan {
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
