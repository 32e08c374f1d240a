package moves

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// Step moves one link. Its Effect is nil if it could not be worked out, as when time ran out first.
type Step struct {
	Link   network.LinkID
	Effect *Effect
}

// Finding says what the search for a safe order came to.
type Finding int

// The findings.
const (
	Stopped Finding = iota
	Safe
	Impossible
)

// Order looks for an order in which each link moves once, and every step is safe. Failing that, it returns
// the order that it found to do least harm. Once it has judged one order, it looks for a better one only
// until [tuning.OrderPatience] is up. The instance must name all failures that it accepts.
func Order(ctx context.Context, in *network.Instance, from, to Routing) ([]Step, Finding) {
	patient, cancel := context.WithTimeout(ctx, tuning.OrderPatience)
	defer cancel()
	m := newMigration(in, from, to)
	if len(m.moving) == 0 {
		return nil, Safe
	}
	if m.findHazards(ctx) != nil {
		return untried(m.moving), Stopped
	}
	s := search{migration: m, traps: newTraps(len(in.Links)), random: rand.New(rand.NewPCG(1, 1)), conflicts: solver.Conflicts(tuning.OrderConflicts)}
	m.foresee(s.traps)
	first := newSequence(s.traps, m.moving)
	first.descend(ctx)
	s.best = s.judge(ctx, first.links)
	s.improve(patient)
	m.describe(ctx, s.best.steps)
	return s.best.steps, s.finding
}

func untried(links []network.LinkID) []Step {
	steps := make([]Step, len(links))
	for i, link := range links {
		steps[i].Link = link
	}
	return steps
}

// search takes turns between finding an order that springs few of the known traps, and judging it step by
// step, which shows any others.
type search struct {
	*migration
	traps     *traps
	random    *rand.Rand
	conflicts solver.Conflicts // for the next call of the solver
	best      trial
	finding   Finding
}

// trial is an order that has been judged.
type trial struct {
	links      []network.LinkID
	steps      []Step
	isComplete bool // each step has its effect
	harm       harm
	unsafe     int
	safeStart  int // how many steps come before the first unsafe one
}

func (t trial) isBetterThan(other trial) bool {
	return cmp.Or(cmp.Compare(t.harm, other.harm), t.unsafe-other.unsafe, other.safeStart-t.safeStart) < 0
}

func (s *search) judge(ctx context.Context, links []network.LinkID) trial {
	t := trial{links: links, steps: untried(links), isComplete: true}
	s.rewind()
	for i, link := range links {
		effect := s.try(ctx, link)
		switch t.steps[i].Effect = effect; {
		case effect == nil:
			t.isComplete = false
		case !effect.IsSafe():
			t.harm, t.unsafe = t.harm+effect.harm(), t.unsafe+1
			s.blame(s.traps, link, effect)
		case t.unsafe == 0:
			t.safeStart++
		}
		s.move(link)
	}
	return t
}

// improve goes on until the best order is safe or, if none is, until it has stayed the best for a while.
func (s *search) improve(ctx context.Context) {
	for last, idle := s.best, 0; last.isComplete && s.best.unsafe > 0 && idle < tuning.IdleOrders && ctx.Err() == nil; {
		if s.finding == Impossible {
			last, idle = s.best, idle+1
		}
		if last = s.judge(ctx, s.propose(ctx, last.links)); last.isComplete && last.isBetterThan(s.best) {
			s.best, idle = last, 0
		}
	}
	if s.best.isComplete && s.best.unsafe == 0 {
		s.finding = Safe
	}
}

// propose returns an order near another that springs no known trap or, failing that, does little harm by them.
func (s *search) propose(ctx context.Context, links []network.LinkID) []network.LinkID {
	q := newSequence(s.traps, links)
	if q.descend(ctx); q.harm() == 0 {
		return q.links
	}
	if s.finding != Impossible {
		switch avoiding, status := q.avoidAll(ctx, s.conflicts); status {
		case solver.Satisfiable:
			return avoiding.links
		case solver.Unsatisfiable:
			s.finding = Impossible
		case solver.Undecided:
			s.conflicts += s.conflicts / 2
		}
	}
	q.anneal(ctx, s.random)
	q.descend(ctx)
	q.postponeUnsafe()
	return q.links
}
