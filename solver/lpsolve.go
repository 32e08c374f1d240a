package solver

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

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
	// Even an absolute gap of 0.5 loses optima, though costs are integers.
	arguments := []string{"-fmps", programFile, "-S2", "-ga", "0", "-gr", "0"}
	if goal == AnySolution {
		arguments = append(arguments, "-f")
	}
	return arguments
}

func (l lpSolve) read(_ context.Context, _ *process.Scratch, exit process.Exit, p *Program) (claim, error) {
	output := string(exit.Output)
	if exit.Code == lpSolveInfeasible && strings.TrimSpace(output) == "This problem is infeasible" {
		return claim{status: Unsatisfiable}, nil
	}
	_, listing, found := strings.Cut(output, "Actual values of the variables:")
	if !found || exit.Code != lpSolveOptimal && exit.Code != lpSolveSuboptimal {
		return claim{}, exit.Unexpected()
	}
	values, err := l.readValues(listing, p.Columns())
	return claim{Satisfiable, exit.Code == lpSolveOptimal, values}, err
}

// readValues reads the name and value of each column in turn.
func (lpSolve) readValues(listing string, columns int) ([]float64, error) {
	words := strings.Fields(listing)
	if len(words) != 2*columns || !strings.HasSuffix(listing, "\n") {
		return nil, errors.New("its solution is malformed or cut off")
	}
	values := make([]float64, columns)
	for i := range values {
		name, value := words[2*i], words[2*i+1]
		var err error
		if values[i], err = strconv.ParseFloat(value, 64); err != nil || name != Column(i).String() {
			return nil, fmt.Errorf("it gave %.40q as the value of %v", name+" "+value, Column(i))
		}
	}
	return values, nil
}
