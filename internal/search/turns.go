package search

// Rerouting finds nearly every mapping, tolls refute by counting, and clauses
// refute local conflicts and are complete. None knows when to give up, so they
// take turns under doubling budgets. Budgets count steps, not seconds, so one
// worker always makes the same run of a seed.

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/toll"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/reduce"
	"github.com/ksmart/ksmart/solver"
)

// ErrOutOfTurns says that a search used up [Settings.Turns].
var ErrOutOfTurns = errors.New("the search ran out of turns")

// The budgets of the first turn.
const (
	firstSteps     reduce.Steps     = 10_000
	firstTollSteps int64            = 40_000
	firstConflicts solver.Conflicts = 300
	// sizePerBudget is the links times fibers for which a graph gets one more first budget.
	sizePerBudget      = 20_000
	conflictsPerEffort = 40
	// tollsOverClauses cuts the clauses' budget while tolls, which refute far more, still have hope.
	tollsOverClauses = 32
)

const (
	// lastDoubling keeps budgets from overflowing, long after any run has ended.
	lastDoubling = 30
	// firstSharedTurn is the first that is long enough to be worth other workers.
	firstSharedTurn = 2
	// turnsAlone is how long rerouting goes on when nothing else takes turns with it.
	turnsAlone   = 7
	smallestCore = 4
	firstILPCore = 256
)

// lane is one rerouter and the mapping that it works on.
type lane struct {
	*reduce.Rerouter
	mapping network.Mapping
}

type task struct {
	stage Stage
	run   func(context.Context) (*verdict, error)
}

func (l lane) task(budget reduce.Steps) task {
	return task{Rerouting, func(ctx context.Context) (*verdict, error) {
		if survives, err := l.Run(ctx, budget); !survives {
			return nil, err
		}
		return &verdict{mapping: l.mapping}, nil
	}}
}

type turns struct {
	*Search
	turn  int
	scale int    // larger graphs need more work before they stall
	lanes []lane // the first works on Search.Mapping
	tolls *toll.Search
	// coreSize is the largest core that the back end has satisfied.
	coreSize int
}

func (s *Search) newTurns() *turns {
	return &turns{
		Search: s,
		lanes:  []lane{{reduce.NewRerouter(s.Residual, s.Mapping, s.settings.Seed), s.Mapping}},
		scale:  1 + len(s.Residual.Edges)*len(s.Residual.Fibers)/sizePerBudget,
	}
}

// ContractPieces reroutes for a while, and contracts the pieces that this yields.
// It asks no back end.
func (s *Search) ContractPieces(ctx context.Context) {
	if s.open() && s.settings.Reduce == Smart {
		s.newTurns().rerouteAlone(ctx)
	}
}

func (t *turns) rerouteAlone(ctx context.Context) {
	for ; t.turn < turnsAlone; t.turn++ {
		t.reroute(ctx)
		t.stage(Contracting, func() (*verdict, error) { return t.contractPieces(ctx) })
	}
}

func (t *turns) reroute(ctx context.Context) {
	t.run(ctx, t.lanes[0].task(firstSteps*reduce.Steps(t.scale)<<t.turn))
}

func (s *Search) takeTurns(ctx context.Context) {
	t := s.newTurns()
	if s.settings.Backend.ILP != nil { // its turn never ends, so rerouting has its say first
		t.rerouteAlone(ctx)
		t.coreSize = firstILPCore
	}
	last := t.turn + cmp.Or(s.settings.Turns, math.MaxInt32)
	for ; s.open(); t.turn = min(t.turn+1, lastDoubling) {
		if t.turn >= last {
			s.Err = ErrOutOfTurns
			return
		}
		s.Effort += int64(t.scale) << t.turn
		shared := s.settings.Workers > 1 && t.turn >= firstSharedTurn
		if !shared || t.turn == firstSharedTurn {
			t.reroute(ctx)
		}
		t.stage(Contracting, func() (*verdict, error) { return t.contractPieces(ctx) })
		if !s.open() {
			return
		}
		if provers := t.provers(); shared {
			t.runTogether(ctx, provers)
		} else {
			t.run(ctx, provers...)
		}
	}
}

func (t *turns) run(ctx context.Context, tasks ...task) {
	for _, task := range tasks {
		t.stage(task.stage, func() (*verdict, error) { return task.run(ctx) })
	}
}

func (t *turns) contractPieces(ctx context.Context) (*verdict, error) {
	g, err := reduce.ContractPieces(ctx, t.Residual, t.Mapping)
	if err != nil || g.Size() == t.Residual.Size() {
		return nil, err
	}
	if t.Residual = g; g.Size() == 1 {
		return &verdict{mapping: t.Mapping}, nil
	}
	t.lanes[0].Narrow(g)
	t.lanes = t.lanes[:1] // the others lack the new pieces' lightpaths
	return nil, nil
}

// provers returns this turn's attempts at a refutation. They share nothing with the lanes.
func (t *turns) provers() []task {
	var tasks []task
	if t.Residual.K == 1 && t.tolls == nil && t.settings.Backend.ILP == nil {
		t.tolls = toll.NewSearch(t.Residual, t.Mapping)
	}
	conflicts := firstConflicts << t.turn
	if t.tolls != nil && !t.tolls.Settled {
		conflicts /= tollsOverClauses
		tasks = append(tasks, task{Counting, func(ctx context.Context) (*verdict, error) {
			refutation, err := t.tolls.Run(ctx, firstTollSteps*int64(t.scale)<<t.turn)
			return refutedBy(refutation), err
		}})
	}
	t.Effort += int64(conflicts / conflictsPerEffort)
	p, contest := newProver(t.Residual, t.Mapping, t.settings.Backend), t.lanes[0].Contest()
	return append(tasks, task{Solving, func(ctx context.Context) (*verdict, error) {
		found, err := t.growCore(ctx, p, contest, conflicts)
		if errors.Is(err, encode.ErrTooLarge) { // rerouting may still succeed
			return nil, nil
		}
		return found, err
	}})
}

// growCore tries ever larger cores, since a small one is refuted far sooner. If
// they can all be satisfied, it goes on to the cuts that rerouting never saw.
func (t *turns) growCore(ctx context.Context, p *prover, contest *reduce.Contest, budget solver.Conflicts) (*verdict, error) {
	for size := max(smallestCore, t.coreSize/4); budget > 0; size += size / 2 {
		core := contest.Core(size)
		p.watch(core)
		if refuted, err := p.satisfy(ctx, &budget); refuted != nil || err != nil {
			return refuted, err
		}
		if t.coreSize = size; len(core.Cuts) < size {
			break
		}
	}
	return p.decide(ctx, &budget)
}

// runTogether runs the provers while the spare workers reroute, each from its own
// seed, until the provers' turn is over or anyone has a verdict.
func (t *turns) runTogether(ctx context.Context, provers []task) {
	proving := min(len(provers), t.settings.Workers-1)
	for len(t.lanes) < t.settings.Workers-proving {
		mapping := slices.Clone(t.Mapping)
		seed := t.settings.Seed + uint64(t.turn*t.settings.Workers+len(t.lanes))
		t.lanes = append(t.lanes, lane{reduce.NewRerouter(t.Residual, mapping, seed), mapping})
	}
	t.report(Solving)
	turn, endTurn := context.WithCancel(ctx)
	defer endTurn()
	var lock sync.Mutex
	perform := func(task task) {
		start := time.Now()
		found, err := task.run(turn)
		lock.Lock()
		defer lock.Unlock()
		if turn.Err() != nil && errors.Is(err, turn.Err()) {
			err = ctx.Err() // the end of a turn is no fault
		}
		if t.conclude(outcome{task.stage, found, err, time.Since(start)}); !t.open() {
			endTurn()
		}
	}
	var lanes, proofs sync.WaitGroup
	for _, l := range t.lanes[:t.settings.Workers-proving] {
		lanes.Go(func() { perform(l.task(math.MaxInt64 / 2)) })
	}
	for worker := range proving {
		proofs.Go(func() {
			for i := worker; i < len(provers); i += proving {
				perform(provers[i])
			}
		})
	}
	proofs.Wait()
	endTurn()
	lanes.Wait()
}
