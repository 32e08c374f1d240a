package solver

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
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

const solutionFile = "solution.bin"

func (cbc) arguments(goal Goal) []string {
	arguments := []string{
		programFile, "-ratioGap", "0", "-allowableGap", "0",
		// Preprocessing can lose the optimum when costs are large and nearly equal.
		"-preprocess", "off",
	}
	if goal == AnySolution {
		arguments = append(arguments, "-maxSolutions", "1")
	} else {
		// On flows, the pump's early solutions are too poor to shorten a proof.
		arguments = append(arguments, "-feasibilityPump", "off")
	}
	// Without preprocessing, writing the solution as text crashes on some infeasible programs.
	return append(arguments, "-solve", "-saveSolution", solutionFile)
}

// cbcOutcomes gives the meaning of a line of the log by how it begins.
var cbcOutcomes = map[string]claim{
	"Result - Optimal solution found":       {status: Satisfiable, optimal: true},
	"Result - Stopped on solution limit":    {status: Satisfiable},
	"Result - Problem proven infeasible":    {status: Unsatisfiable},
	"Result - Linear relaxation infeasible": {status: Unsatisfiable},
	"Problem is infeasible":                 {status: Unsatisfiable},
}

// read takes the status from the log, since cbc exits with 0 whatever happened.
func (c cbc) read(ctx context.Context, scratch *process.Scratch, exit process.Exit, p *Program) (claim, error) {
	log := string(exit.Output)
	var claims []claim
	for start, meaning := range cbcOutcomes {
		if strings.Contains(log, "\n"+start) {
			claims = append(claims, meaning)
		}
	}
	whole := strings.Contains(log, " read with 0 errors") && strings.Contains(log, "\nTotal time")
	if exit.Code != 0 || !whole || len(claims) != 1 {
		return claim{}, exit.Unexpected()
	}
	found := claims[0]
	if found.status == Unsatisfiable {
		return found, nil
	}
	err := scratch.Read(ctx, solutionFile, func(r *bufio.Reader) (err error) {
		found.values, err = c.readValues(r, p)
		return err
	})
	return found, err
}

// readValues reads a saved solution: the counts of rows and columns, the cost, and
// the primal and dual values of the rows and then of the columns.
func (cbc) readValues(r *bufio.Reader, p *Program) ([]float64, error) {
	var counts [2]int32
	rows, columns := len(p.rows), p.Columns()
	numbers := make([]float64, 1+2*rows+2*columns)
	err := errors.Join(binary.Read(r, binary.NativeEndian, &counts), binary.Read(r, binary.NativeEndian, numbers))
	if err != nil || counts != [2]int32{int32(rows), int32(columns)} {
		return nil, errors.New("its solution is malformed or cut off")
	}
	return numbers[1+2*rows:][:columns], nil
}
