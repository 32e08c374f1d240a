package solver

import (
	"context"
	"errors"
	"io"

	"github.com/ksmart/ksmart/solver/internal/process"
)

// Goal says when an ILP solver may stop.
type Goal uint8

const (
	// AnySolution stops at the first integer solution. Costs only guide the search.
	AnySolution Goal = iota
	// Optimum stops when no cheaper solution can exist.
	Optimum
)

// Solution is the outcome of one call of [ILP.Solve].
type Solution struct {
	// Status Unsatisfiable is the solver's word, reached in floating point.
	Status Status
	// Chosen says, by column, which binaries are 1, if the status is Satisfiable.
	// Rows of binaries alone hold exactly, and rows with flows within a tolerance.
	Chosen []bool
	// Optimal is the solver's word that no solution is cheaper. Only the goal
	// Optimum asks for it.
	Optimal bool
	_       struct{}
}

// ILP solves one program, which may grow between calls.
type ILP interface {
	// Solve starts afresh, and either decides the program or fails. When ctx ends
	// it returns ctx's error promptly, and leaves nothing running.
	Solve(ctx context.Context, goal Goal) (Solution, error)
}

const programFile = "program.mps"

// dialect is how one ILP solver is called and understood.
type dialect interface {
	arguments(goal Goal) []string
	read(ctx context.Context, scratch *process.Scratch, exit process.Exit, p *Program) (claim, error)
}

// claim is a solver's answer, not yet checked.
type claim struct {
	status  Status
	optimal bool
	values  []float64 // by column
}

type externalILP struct {
	executable
	dialect
	program *Program
}

func (e *externalILP) Solve(ctx context.Context, goal Goal) (Solution, error) {
	p, err := e.program.padded()
	if err != nil {
		return Solution{}, err
	}
	return inScratch(ctx, e.executable, func(scratch *process.Scratch) (Solution, error) {
		claim, err := e.ask(ctx, scratch, p, goal)
		if err != nil || claim.status == Unsatisfiable {
			return Solution{Status: claim.status}, err
		}
		if goal == Optimum && !claim.optimal {
			return Solution{}, errors.New("it stopped short of the optimum")
		}
		chosen, err := p.round(claim.values)
		if err != nil {
			return Solution{}, err
		}
		return Solution{Status: Satisfiable, Chosen: chosen[:e.program.Columns()], Optimal: goal == Optimum}, nil
	})
}

func (e *externalILP) ask(ctx context.Context, scratch *process.Scratch, p *Program, goal Goal) (claim, error) {
	if err := scratch.Write(ctx, programFile, func(w io.Writer) error { return p.WriteMPS(w, nil) }); err != nil {
		return claim{}, err
	}
	exit, err := scratch.Run(ctx, process.Command{
		Path:      e.path,
		Arguments: e.arguments(goal),
		MaxOutput: chatter + 64*int64(p.Columns()),
	})
	if err != nil {
		return claim{}, err
	}
	return e.read(ctx, scratch, exit, p)
}
