package scenario

import (
	"context"

	"github.com/ksmart/ksmart/solver"
)

// SAT is a SAT solver that a test writes.
type SAT func(context.Context) (solver.Answer, error)

// Solve implements [solver.SAT].
func (f SAT) Solve(ctx context.Context, _ solver.Conflicts) (solver.Answer, error) { return f(ctx) }

// Start returns f for any formula.
func (f SAT) Start(*solver.Formula) (solver.SAT, error) { return f, nil }

// FailingSAT ends each call in err or, if that is nil, undecided.
func FailingSAT(err error) SAT {
	return func(context.Context) (solver.Answer, error) { return solver.Answer{}, err }
}

// AlwaysInfeasible is an ILP solver that finds no solution to anything.
type AlwaysInfeasible struct{}

// Solve implements [solver.ILP].
func (AlwaysInfeasible) Solve(context.Context, solver.Goal) (solver.Solution, error) {
	return solver.Solution{Status: solver.Unsatisfiable}, nil
}
