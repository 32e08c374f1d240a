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
	stepsPerSize   reduce.Steps     = 10
	firstTollSteps int64            = 30_000
	firstConflicts solver.Conflicts = 150
	// sizePerBudget is the links times fibers for which a graph gets one more first budget.
	sizePerBudget      = 20_000
	conflictsPerEffort = 40
	// tollsOverClauses cuts the clauses' budget while tolls, which refute far more, still have hope.
	tollsOverClauses = 32
)

const (
	// lastDoubling keeps budgets from overflowing, long after any run has ended.
	lastDoubling = 30
	// firstLongTurn is the first that is worth a formula, or other workers. Most
	// instances are decided in less time than either takes to set up.
	firstLongTurn = 3
	// turnsAlone is how long rerouting goes on when nothing else takes turns with it.
	turnsAlone = 7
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
	// latest is the last turn's attempt. veteran is one that has grown to take in
	// most of the graph, so that starting afresh would only repeat its work.
	latest, veteran *attempt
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
	// A tiny graph has few mappings to try.
	steps := min(firstSteps, stepsPerSize*reduce.Steps(1+len(t.Residual.Edges)*len(t.Residual.Fibers)))
	t.run(ctx, t.lanes[0].task(steps*reduce.Steps(t.scale)<<t.turn))
}

func (s *Search) takeTurns(ctx context.Context) {
	t := s.newTurns()
	if s.settings.Backend.ILP != nil { // its turn never ends, so rerouting has its say first
		t.rerouteAlone(ctx)
	}
	last := t.turn + cmp.Or(s.settings.Turns, math.MaxInt32)
	for ; s.open(); t.turn = min(t.turn+1, lastDoubling) {
		if t.turn >= last {
			s.Err = ErrOutOfTurns
			return
		}
		s.Effort += int64(t.scale) << t.turn
		shared := s.settings.Workers > 1 && t.turn >= firstLongTurn
		if !shared || t.turn == firstLongTurn {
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
		if a := cmp.Or(t.veteran, t.latest); a != nil {
			for _, l := range t.lanes {
				l.Watch(a.theory.Cuts())
			}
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
	t.lanes, t.latest, t.veteran = t.lanes[:1], nil, nil // the rest lack the new pieces' lightpaths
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
	if t.turn < firstLongTurn {
		return tasks
	}
	t.Effort += int64(conflicts / conflictsPerEffort)
	contest := t.lanes[0].Contest()
	if t.veteran == nil && t.latest != nil && t.latest.isGlobal() {
		t.veteran = t.latest
	}
	size := smallestCore
	switch {
	case t.settings.Backend.ILP != nil: // each step of growth would start a process
		size = firstILPCore
	case t.veteran != nil:
		tasks = append(tasks, t.veteran.task(contest, conflicts))
		conflicts /= 4
	case t.latest != nil:
		size = max(size, t.latest.size/4)
	}
	t.latest = &attempt{newProver(t.Residual, t.Mapping, t.settings.Backend), size}
	return append(tasks, t.latest.task(contest, conflicts))
}
