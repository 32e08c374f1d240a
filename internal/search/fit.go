package search

import (
	"cmp"
	"context"
	"errors"
	"sync/atomic"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/method/toll"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/internal/search/turns"
)

// Where a requirement couples the links, Theorem 3 fails and no piece may be frozen. k-SMART still
// decides the instance without such requirements. If that is infeasible, so is the instance; if
// its mapping meets them, they do not bind; and otherwise that mapping is a start.

// DecideWhole decides an instance under all of its requirements.
func DecideWhole(ctx context.Context, m *model.Model, settings Settings) *Search {
	s := New(m.Whole(), settings)
	if settings.Start != nil {
		s.startFrom(settings.Start)
	}
	s.runStages(ctx)
	if s.Verdict != certificate.Feasible || !requirement.Coupled(m.Instance) {
		return s
	}
	var plan model.Plan
	var isMet bool
	if plan, isMet, s.Err = requirement.Meet(ctx, m, s.Mapping); isMet {
		s.Channels = plan.Channels
		return s
	}
	s.Verdict, s.DecidedBy, s.Residual = certificate.Unknown, "", m.Whole()
	if m.HasTraffic() && settings.Reduce != None {
		s.stage(ctx, Screening, screenTraffic(m))
	}
	if s.open() {
		s.newFitting(m).takeTurns(ctx)
	}
	if s.Verdict == certificate.Infeasible {
		s.Residual = m.Whole()
	}
	return s
}

// screenTraffic refutes an instance whose traffic does not fit without some one link.
func screenTraffic(m *model.Model) method.Func {
	return func(ctx context.Context, _ work.Steps) (method.Outcome, error) {
		floor, refutation, err := contract.TrafficFloor(ctx, m, 1)
		if floor <= m.UtilizationLimit() {
			refutation = nil
		}
		return method.Outcome{Refutation: refutation}, err
	}
}

func (s *Search) startFrom(pieces *Pieces) {
	merged, err := s.Residual.Merging(pieces.Routers)
	if err != nil {
		s.Err = err
		return
	}
	s.Residual = merged
	copy(s.Mapping, pieces.Mapping)
}

// fitting is the state of a search of a whole instance.
type fitting struct {
	*Search
	problem  exact.Problem
	rerouter *reroute.Rerouter
	loads    *toll.LoadSearch
	tree     *exact.Tree
	learner  *exact.Lazy // nil without demands or diversity, and once it can prove nothing
	// isUnrefutable says that only rerouting can still decide: see [errUnrefutable].
	isUnrefutable atomic.Bool
}

// errUnrefutable says that the complete methods have found a plan on which optimal routing fits, where
// ECMP is asked for. They can refute nothing else, and so have no more to say.
const errUnrefutable = work.OutOfReach("no mapping was found on which ECMP fits, and none can be ruled out, since optimal routing fits on one")

// errCongestedAtRest is the plainest case of that.
const errCongestedAtRest = work.OutOfReach("ECMP does not fit even while nothing fails, but optimal routing does, so there is no certificate")

// errOnlyChannels takes its place where the tree may not argue about channels.
const errOnlyChannels = work.OutOfReach("no mapping was found, and portable evidence cannot rule one out, since it says nothing of channels")

// guessingBudget is how long rerouting goes on alone after errUnrefutable.
func guessingBudget(m *model.Model) work.Steps {
	return tuning.GuessingPerSize * work.Steps(len(m.Links)*len(m.Routers))
}

func (s *Search) newFitting(m *model.Model) *fitting {
	problem := exact.Fitting(m, s.Mapping)
	f := &fitting{
		Search:   s,
		problem:  problem,
		rerouter: reroute.NewWhole(m, model.Plan{Mapping: s.Mapping}, s.settings.Seed),
		loads:    toll.NewLoadSearch(m, s.Mapping),
		tree:     s.settings.newTree(problem, s.settings.Workers-1),
	}
	if m.HasTraffic() || m.HasDiversity() {
		f.learner = exact.NewLazy(problem, exact.Backend{}, 1)
	}
	return f
}

func (f *fitting) takeTurns(ctx context.Context) {
	// A back end's call takes no turns, so a search that has only so many does without it.
	hasBackend := f.settings.Backend.SAT != nil || f.hasILP()
	if f.settings.Reduce != Smart || (hasBackend && f.settings.Turns == 0) {
		f.askBackend(ctx)
		if !f.open() && !errors.Is(f.Err, exact.ErrUncertified) && !errors.Is(f.Err, work.ErrTooLarge) {
			return
		}
		defer f.keepWordOfBackend(f.Err)
		f.Err = nil
	}
	for turn := range turns.Play(ctx, f.newLoop(), f, toFit) {
		f.Work += 2 * turn.Doubled(tuning.FirstFit)
		if f.open() && f.isUnrefutable.Load() {
			f.Err = f.whyGiveUp(ctx)
		}
		if f.isOutOfTurns(turn) || !f.open() {
			return
		}
	}
}

// whyGiveUp returns nil while rerouting may yet find a plan on which ECMP, or the channels, fit.
func (f *fitting) whyGiveUp(ctx context.Context) error {
	m := f.Residual.Model
	if m.HasTraffic() {
		if fits, _, err := m.Traffic.NewTester(m.Routing, m.UtilizationLimit()).Test(ctx, traffic.State{}); err != nil || !fits {
			return cmp.Or[error](err, errCongestedAtRest)
		}
	}
	switch {
	case f.rerouter.Steps() <= guessingBudget(m):
		return nil
	case f.settings.Portable && m.Continuity:
		return errOnlyChannels
	}
	return errUnrefutable
}

func (f *fitting) askBackend(ctx context.Context) {
	if f.settings.Reduce == Smart {
		for turn := range turns.Play(ctx, f.newLoop(), f, toFitBeforeBackend) {
			if turn+1 >= tuning.TurnsOfReroutingAlone {
				break
			}
		}
	}
	f.stage(ctx, Solving, func(ctx context.Context, budget work.Steps) (method.Outcome, error) {
		return exact.NewLazy(f.problem, f.settings.Backend, f.settings.Workers).Run(ctx, budget)
	})
}

// keepWordOfBackend lets the reason for an unknown verdict repeat what a back end said.
func (s *Search) keepWordOfBackend(word error) {
	if s.Err != nil && errors.Is(word, exact.ErrUncertified) {
		s.Err = errors.Join(s.Err, word)
	}
}

func (f *fitting) rerouting(turn work.Turn) (method.Method, work.Steps) {
	return f.rerouter, turn.Doubled(tuning.FirstFit)
}

func (f *fitting) tollsOnLoads(turn work.Turn) (method.Method, work.Steps) {
	if f.loads.Settled {
		return nil, 0
	}
	return f.loads, turn.Doubled(tuning.FirstFit)
}

func (f *fitting) treeAfterTolls(turn work.Turn) (method.Method, work.Steps) {
	if !f.loads.Settled {
		return nil, 0
	}
	return f.treeOfCases(turn)
}

func (f *fitting) treeOfCases(turn work.Turn) (method.Method, work.Steps) {
	if f.isUnrefutable.Load() {
		return nil, 0
	}
	return method.Func(func(ctx context.Context, budget work.Steps) (method.Outcome, error) {
		outcome, err := lastResort(f.tree).Run(ctx, budget)
		if errors.Is(err, errUnrefutable) {
			f.isUnrefutable.Store(true)
			return outcome, nil
		}
		return outcome, err
	}), turn.Doubled(tuning.FirstFit)
}

// learnerOnCovers refutes by clauses, which are quick where a few links, heavy or diverse, must stay apart.
func (f *fitting) learnerOnCovers(turn work.Turn) (method.Method, work.Steps) {
	if f.learner == nil || f.isUnrefutable.Load() {
		return nil, 0
	}
	return whileProving(f.learner, func() { f.learner = nil }), turn.Doubled(tuning.FirstFit)
}

// whileProving calls retire once the learner can add nothing: its formula is too large, or rests on
// wavelengths, which no clausal certificate holds.
func whileProving(learner *exact.Lazy, retire func()) method.Func {
	return func(ctx context.Context, budget work.Steps) (method.Outcome, error) {
		outcome, err := learner.Run(ctx, budget)
		if outcome.Final || errors.Is(err, work.ErrTooLarge) || errors.Is(err, exact.ErrUncertified) {
			retire()
			return method.Outcome{}, nil
		}
		return outcome, err
	}
}

// lastResort ends in an error if a tree can go no further, since no other method is complete.
func lastResort(tree *exact.Tree) method.Func {
	return func(ctx context.Context, budget work.Steps) (method.Outcome, error) {
		outcome, err := tree.Run(ctx, budget)
		switch {
		case err != nil || !outcome.Final || outcome.Decided():
			return outcome, err
		case tree.IsUnrefutable():
			return outcome, errUnrefutable
		}
		return outcome, work.ErrTooLarge
	}
}
