package solver

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/solver/internal/process"
)

// Cadical returns a solver that runs the program cadical afresh on each call. A
// budget of [math.MaxInt64] sets no limit. The error wraps [ErrNotInstalled].
func Cadical(f *Formula) (SAT, error) {
	program, err := find("cadical", "cadical", "cadical")
	if err != nil {
		return nil, err
	}
	return &cadical{program, f}, nil
}

type cadical struct {
	executable
	formula *Formula
}

const (
	formulaFile = "formula.cnf"
	proofFile   = "proof.drat"
)

func (c *cadical) Solve(ctx context.Context, budget Conflicts) (Answer, error) {
	return inScratch(ctx, c.executable, func(scratch *process.Scratch) (Answer, error) {
		err := scratch.Write(ctx, formulaFile, func(w io.Writer) error {
			return c.formula.writeDIMACS(w, nil, c.formula.flip)
		})
		if err != nil {
			return Answer{}, err
		}
		exit, err := scratch.Run(ctx, c.command(budget))
		if err != nil {
			return Answer{}, err
		}
		answer, err := c.readAnswer(exit)
		switch {
		case err != nil:
		case answer.Status == Undecided && budget == math.MaxInt64:
			err = errors.New("it gave up, though it had no limit")
		case answer.Status == Unsatisfiable:
			answer.Proof, err = c.readProof(ctx, scratch)
		}
		return answer, err
	})
}

func (c *cadical) command(budget Conflicts) process.Command {
	// Its "lucky" first guesses would override the preferred phases.
	arguments := []string{"--phase=false", "--lucky=false", "--report=false"}
	if budget != math.MaxInt64 {
		arguments = append(arguments, "-c", strconv.Itoa(int(min(max(budget, 0), math.MaxInt32))))
	}
	// Options in the user's environment could change the search, the output or the proof.
	environment := slices.DeleteFunc(os.Environ(), func(s string) bool { return strings.HasPrefix(s, "CADICAL_") })
	return process.Command{
		Path:      c.path,
		Arguments: append(arguments, formulaFile, proofFile),
		// Factoring takes steps that are not RUP. Versions without it would refuse the flag.
		Environment: append(environment, "CADICAL_FACTOR=0"),
		MaxOutput:   chatter + 16*int64(c.formula.Variables()),
	}
}

// readAnswer believes a status only if the exit code and the output agree on it.
func (c *cadical) readAnswer(exit process.Exit) (Answer, error) {
	var answer Answer
	var verdicts, values []string
	for line := range strings.Lines(string(exit.Output)) {
		switch words := strings.Fields(line); {
		case len(words) < 2:
		case words[0] == "v":
			values = append(values, words[1:]...)
		case words[0] == "s", words[0] == "c" && words[1] == "UNKNOWN":
			verdicts = append(verdicts, words[1])
		case words[0] == "c" && words[1] == "conflicts:" && len(words) > 2:
			spent, err := strconv.ParseUint(words[2], 10, 63)
			if err != nil {
				return Answer{}, exit.Unexpected()
			}
			answer.Spent = Conflicts(spent)
		}
	}
	var err error
	switch verdict := strings.Join(verdicts, " "); {
	case exit.Code == 10 && verdict == "SATISFIABLE":
		answer.Status = Satisfiable
		answer.Assignment, err = c.readAssignment(values)
	case exit.Code == 20 && verdict == "UNSATISFIABLE":
		answer.Status = Unsatisfiable
	case exit.Code != 0 || verdict != "UNKNOWN":
		err = exit.Unexpected()
	}
	return answer, err
}

func (c *cadical) readAssignment(values []string) (Assignment, error) {
	assignment := make(Assignment, c.formula.Variables())
	if len(values) != len(assignment)+1 || values[len(assignment)] != "0" {
		return nil, errors.New("its assignment is incomplete")
	}
	for i := range assignment {
		number, err := strconv.ParseInt(values[i], 10, 32)
		if err != nil || Literal(number).Variable() != Literal(i+1) {
			return nil, fmt.Errorf("it gave %.20q as the value of variable %d", values[i], i+1)
		}
		assignment[i] = c.formula.flip(Literal(number)) > 0
	}
	if !c.formula.satisfiedBy(assignment) {
		return nil, errors.New("its assignment breaks a clause")
	}
	return assignment, nil
}

func (c *cadical) readProof(ctx context.Context, scratch *process.Scratch) (proof []Clause, err error) {
	err = scratch.Read(ctx, proofFile, func(r *bufio.Reader) error {
		proof, err = c.readAdditions(r)
		return err
	})
	if err != nil || len(proof) > 0 && len(proof[len(proof)-1]) == 0 {
		return proof, err
	}
	// It omits an empty clause that is in the input. Only a check can tell such a
	// proof from one that was cut off.
	return Trim(ctx, c.formula, proof)
}

// readAdditions reads binary DRAT, as far as the empty clause.
func (c *cadical) readAdditions(r *bufio.Reader) ([]Clause, error) {
	var proof []Clause
	var step Clause
	for {
		kind, err := r.ReadByte()
		if errors.Is(err, io.EOF) {
			return proof, nil
		} else if err != nil {
			return nil, err
		}
		step, err = c.readStep(r, step[:0])
		if err != nil || kind != 'a' && kind != 'd' {
			return nil, errors.New("its proof is malformed or cut off")
		}
		if kind == 'a' {
			proof = append(proof, append(Clause{}, step...))
			if len(step) == 0 {
				return proof, nil
			}
		}
	}
}

func (c *cadical) readStep(r *bufio.Reader, step Clause) (Clause, error) {
	for {
		number, err := binary.ReadUvarint(r)
		if err != nil || number == 0 {
			return step, err
		}
		if number < 2 || number/2 > uint64(c.formula.Variables()) {
			return nil, errUndeclared
		}
		l := Literal(number / 2)
		if number%2 == 1 {
			l = -l
		}
		step = append(step, c.formula.flip(l))
	}
}
