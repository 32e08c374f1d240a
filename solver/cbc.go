package solver

import (
	"bufio"
	"context"
	"fmt"
	"strings"

	"github.com/ksmart/ksmart/solver/internal/process"
)

// CBC returns a solver that runs the program cbc. The error wraps [ErrNotInstalled].
func CBC(p *Program) (ILP, error) {
	program, err := find("cbc", "coinor-cbc", "cbc")
	if err != nil {
		return nil, err
	}
	return &externalILP{program, cbc{}, p}, nil
}

type cbc struct{}

const solutionFile = "solution.txt"

func (cbc) arguments(goal Goal) []string {
	arguments := []string{programFile, "-log", "0", "-ratioGap", "0", "-allowableGap", "0"}
	if goal == AnySolution {
		arguments = append(arguments, "-maxSolutions", "1")
	}
	// Zeros are printed too, or a file that was cut off would look whole.
	return append(arguments, "-solve", "-printingOptions", "all", "-solution", solutionFile)
}

// read takes the status from the solution file, since cbc exits with 0 whatever happened.
func (c cbc) read(ctx context.Context, scratch *process.Scratch, exit process.Exit, p *Program) (found claim, err error) {
	if exit.Code != 0 {
		return claim{}, exit.Unexpected()
	}
	err = scratch.Read(ctx, solutionFile, func(r *bufio.Reader) error {
		found, err = c.readSolution(r, p)
		return err
	})
	return found, err
}

func (cbc) readSolution(r *bufio.Reader, p *Program) (claim, error) {
	words, err := readWords(r)
	if err != nil {
		return claim{}, err
	}
	var found claim
	switch outcome, _, _ := strings.Cut(strings.Join(words, " "), " - objective value "); outcome {
	case "Optimal":
		found = claim{status: Satisfiable, optimal: true}
	case "Stopped on iterations", "Stopped on solutions":
		found = claim{status: Satisfiable}
	case "Infeasible", "Integer infeasible":
		found = claim{status: Unsatisfiable}
	default:
		return claim{}, fmt.Errorf("its answer begins %.80q", outcome)
	}
	for range p.rows {
		if _, err := readWords(r); err != nil {
			return claim{}, err
		}
	}
	found.values, err = readValues(r, p.Columns(), 1)
	return found, err
}
