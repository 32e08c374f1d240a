package solver

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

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

// readWords splits the next line that is not blank. A line without its end is cut off.
func readWords(r *bufio.Reader) ([]string, error) {
	for {
		line, err := r.ReadSlice('\n')
		if err != nil {
			return nil, fmt.Errorf("its answer is cut off: %w", err)
		}
		if words := strings.Fields(string(line)); len(words) > 0 {
			return words, nil
		}
	}
}

// readValues reads a line for each column in turn. Its name and value are followed
// by the given number of other words.
func readValues(r *bufio.Reader, columns, trailing int) ([]float64, error) {
	values := make([]float64, columns)
	for i := range values {
		words, err := readWords(r)
		if err != nil {
			return nil, err
		}
		name := len(words) - trailing - 2
		if name >= 0 {
			values[i], err = strconv.ParseFloat(words[name+1], 64)
		}
		if name < 0 || err != nil || words[name] != Column(i).String() {
			return nil, fmt.Errorf("it gave %.80q as the value of %v", strings.Join(words, " "), Column(i))
		}
	}
	return values, nil
}
