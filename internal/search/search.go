// Package search decides which method gets the next turn at a problem, and for how long.
package search

import (
	"context"
	"errors"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search/turns"
	"github.com/ksmart/ksmart/network"
)

// Reduction says how much is done before the back end is asked.
type Reduction uint8

// The levels of reduction.
const (
	Smart    Reduction = iota // screens, patterns, rerouting and tolls
	Patterns                  // screens and patterns
	None
)

// Settings steer a search. The zero value is the default, with one worker.
type Settings struct {
	Reduce  Reduction
	Backend exact.Backend
	Seed    uint64
	Workers int
	// Portable leaves out the rules whose evidence neither VIPR nor LRAT holds.
	Portable bool
	// Turns, unless 0, is how many turns a smart search gets before it ends in ErrOutOfTurns.
	Turns int
	// Hint, if set, is a mapping of allowed lightpaths to start from.
	Hint network.Mapping
	// Start, if set, holds pieces that [DecideWhole] contracts before anything else is done.
	Start *Pieces
	// Progress, if set, hears of each stage and each contraction, from one goroutine at a time.
	Progress func(Stage, *model.Residual)
	// Standing, if set, hears what the best repair costs, and the bound on that.
	Standing func(cost, bound float64)
}

// newTree returns a tree of cases on a whole instance.
func (s Settings) newTree(problem exact.Problem, workers int) *exact.Tree {
	if s.Portable {
		problem = problem.Portable()
	}
	return exact.NewTree(problem, s.Seed, workers)
}

// Pieces are sets of routers, each of which survives on its own links under a mapping.
type Pieces struct {
	Routers [][]network.NodeID
	Mapping network.Mapping // nil for the links that no piece needs
}

// ErrOutOfTurns says that a search used up [Settings.Turns].
var ErrOutOfTurns = errors.New("the search ran out of turns")

// Search is one run of the stages. Each stage does nothing once an earlier one
// has decided or failed, so they can be called in a row.
type Search struct {
	// Verdict is not yet checked.
	Verdict certificate.Verdict
	// Mapping survives, if the verdict is feasible. Otherwise it keeps each vertex
	// of Residual connected, and may lack the other lightpaths.
	Mapping network.Mapping
	// Channels go with a feasible verdict of [DecideWhole], under continuity.
	Channels network.Channels
	// Refutation backs an infeasible verdict.
	Refutation *certificate.Refutation
	// Residual is the graph as far as it was contracted.
	Residual *model.Residual
	// DecidedBy is the stage that reached the verdict.
	DecidedBy Stage
	// Spent is the time that each stage took. With several workers they overlap.
	Spent map[Stage]time.Duration
	// Work is the budgets that it has given out.
	Work work.Steps
	// Err is why the search stopped short.
	Err error

	settings Settings
}

// New prepares a search of g.
func New(g *model.Residual, settings Settings) *Search {
	return &Search{Mapping: make(network.Mapping, len(g.Links)), Residual: g, Spent: map[Stage]time.Duration{}, Work: tuning.TurnCharge, settings: settings}
}

// Stopped returns the search of g that could not begin.
func Stopped(g *model.Residual, cause error) *Search {
	s := New(g, Settings{})
	s.Err = cause
	return s
}

// Decide runs every stage on g. It ignores the requirements that couple the links, which
// [DecideWhole] does not.
func Decide(ctx context.Context, g *model.Residual, settings Settings) *Search {
	s := New(g, settings)
	s.runStages(ctx)
	return s
}

func (s *Search) runStages(ctx context.Context) {
	s.Screen(ctx)        // small cuts of links or fibers
	s.Contract(ctx)      // k-SMART's patterns
	s.SolveResidual(ctx) // larger pieces, tolls and the back end, in turns
}

// Plan returns the mapping with its channels.
func (s *Search) Plan() model.Plan { return model.Plan{Mapping: s.Mapping, Channels: s.Channels} }

func (s *Search) open() bool { return s.Verdict == certificate.Unknown && s.Err == nil }

// isOutOfTurns ends a search that has played the last turn that its settings allow.
func (s *Search) isOutOfTurns(played work.Turn) bool {
	if s.open() && s.settings.Turns > 0 && int(played)+1 >= s.settings.Turns {
		s.Err = ErrOutOfTurns
		return true
	}
	return false
}

func (s *Search) newLoop() *turns.Loop {
	return &turns.Loop{Workers: s.settings.Workers, Starting: s.report, Spent: s.Spent}
}

// stage runs a method that takes no turns to its end.
func (s *Search) stage(ctx context.Context, stage Stage, run method.Func) {
	if s.open() {
		s.newLoop().Once(ctx, s, stage, run, work.Unlimited)
	}
}

func (s *Search) report(stage Stage) {
	if s.settings.Progress != nil {
		s.settings.Progress(stage, s.Residual)
	}
}

func mapped(mapping network.Mapping) method.Outcome {
	return method.Outcome{Plan: model.Plan{Mapping: mapping}}
}

// Take implements [turns.Referee]. The first verdict or error ends the search.
func (s *Search) Take(stage Stage, found method.Outcome, err error) (over bool) {
	switch {
	case !s.open():
	case !found.Decided():
		s.Err = err
	case found.Mapping == nil:
		s.Verdict, s.Refutation, s.DecidedBy = certificate.Infeasible, found.Refutation, stage
	default:
		s.Verdict, s.Mapping, s.Channels, s.DecidedBy = certificate.Feasible, found.Mapping, found.Channels, stage
		if stage != Solving && stage != Splitting { // the whole graph is one piece
			s.Residual = s.Residual.Contract(func(network.LinkID) bool { return true })
		}
	}
	return !s.open()
}

// Screen looks for a refutation that a person can read.
func (s *Search) Screen(ctx context.Context) {
	if s.settings.Reduce != None {
		s.stage(ctx, Screening, func(ctx context.Context, _ work.Steps) (method.Outcome, error) {
			return method.Outcome{Refutation: contract.Screen(ctx, s.Residual)}, ctx.Err()
		})
	}
}

// Contract merges the small patterns, and gives every other link a first lightpath.
func (s *Search) Contract(ctx context.Context) {
	s.stage(ctx, Contracting, func(ctx context.Context, _ work.Steps) (found method.Outcome, err error) {
		if s.settings.Hint != nil {
			copy(s.Mapping, s.settings.Hint)
		} else if s.settings.Reduce != None {
			if s.Residual, err = contract.Patterns(ctx, s.Residual, s.Mapping); err != nil {
				return method.Outcome{}, err
			}
		}
		unroutable, err := contract.Complete(ctx, s.Residual.Model, s.Mapping)
		if err == nil && unroutable == nil && s.Residual.Size() < 2 {
			return mapped(s.Mapping), nil
		}
		return method.Outcome{Refutation: unroutable}, err
	})
}

// SolveResidual decides what is left exactly. The pieces keep their lightpaths
// meanwhile, so a mapping of the residual graph is already lifted.
func (s *Search) SolveResidual(ctx context.Context) {
	if s.open() && s.settings.Reduce == Smart {
		s.newSurvival().takeTurns(ctx)
	}
	s.stage(ctx, Solving, func(ctx context.Context, budget work.Steps) (method.Outcome, error) {
		return exact.NewLazy(exact.Survival(s.Residual, s.Mapping), s.settings.Backend, s.settings.Workers).Run(ctx, budget)
	})
	if errors.Is(s.Err, exact.ErrUncertified) {
		s.confirmILP(ctx)
	}
}

// confirmILP seeks a proof of what an ILP solver said, by tolls or clauses. Should it
// find a mapping instead, the solver was wrong, and the mapping stands.
func (s *Search) confirmILP(ctx context.Context) {
	settings := s.settings
	settings.Reduce, settings.Backend, settings.Hint = Smart, exact.Backend{}, s.Mapping
	proof := Decide(ctx, s.Residual, settings)
	s.Work += proof.Work
	for stage, spent := range proof.Spent {
		s.Spent[stage] += spent
	}
	s.Verdict, s.Mapping, s.Refutation, s.DecidedBy = proof.Verdict, proof.Mapping, proof.Refutation, Solving
	s.Err = proof.Err
	if s.Err != nil {
		s.Err, s.DecidedBy = errors.Join(s.Err, exact.ErrUncertified), ""
	}
}
