package solver

import (
	"bufio"
	"bytes"
	"context"

	"github.com/ksmart/ksmart/solver/internal/process"
)

// LPSolve returns a solver that runs the program lp_solve. The error wraps [ErrNotInstalled].
func LPSolve(p *Program) (ILP, error) {
	program, err := find("lp_solve", "lp-solve", "lp_solve")
	if err != nil {
		return nil, err
	}
	return &externalILP{program, lpSolve{}, p}, nil
}

type lpSolve struct{}

// The exit codes of lp_solve that come with an answer.
const (
	lpSolveOptimal    = 0
	lpSolveSuboptimal = 1
	lpSolveInfeasible = 2
)

func (lpSolve) arguments(goal Goal) []string {
	arguments := []string{"-fmps", programFile, "-S2", "-ga", "0", "-gr", "0"}
	if goal == AnySolution {
		arguments = append(arguments, "-f")
	}
	return arguments
}

func (lpSolve) read(_ context.Context, _ *process.Scratch, exit process.Exit, p *Program) (claim, error) {
	if exit.Code == lpSolveInfeasible && string(bytes.TrimSpace(exit.Output)) == "This problem is infeasible" {
		return claim{status: Unsatisfiable}, nil
	}
	_, listing, found := bytes.Cut(exit.Output, []byte("Actual values of the variables:"))
	if !found || exit.Code != lpSolveOptimal && exit.Code != lpSolveSuboptimal {
		return claim{}, exit.Unexpected()
	}
	values, err := readValues(bufio.NewReader(bytes.NewReader(listing)), p.Columns(), 0)
	return claim{Satisfiable, exit.Code == lpSolveOptimal, values}, err
}
