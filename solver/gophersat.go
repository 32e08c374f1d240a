package solver

// gophersat is sound on plain clauses over variables declared up front, so that is
// all that it is given: no assumptions, no cardinality constraints, no new
// variables, no repeated literals.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	gophersat "github.com/crillab/gophersat/solver"
)

// gophersatTurn lets one search run at a time, since gophersat learns clauses in
// a global buffer.
var gophersatTurn = make(chan struct{}, 1)

// errCrashed marks a panic inside gophersat that we did not cause.
var errCrashed = errors.New("gophersat crashed")

// Gophersat returns the embedded solver. It keeps what it has learned between
// calls, unless a budget ran out. Searches in different goroutines take turns.
func Gophersat(formula *Formula) SAT { return &embedded{formula: formula} }

type embedded struct {
	formula  *Formula
	engine   *gophersat.Solver
	declared int // variables that the engine has, some of them spare
	loaded   int // clauses that it has
	proof    []Clause
	refuted  bool // for good, since the formula only grows
}

func (e *embedded) Solve(ctx context.Context, budget Conflicts) (Answer, error) {
	var spent Conflicts
	for {
		answer, err := e.solveOnce(ctx, budget-spent)
		progressed := answer.Spent > 0
		spent += answer.Spent
		answer.Spent = spent
		if answer.Status != Undecided {
			return answer, nil
		}
		e.engine = nil // an aborted search leaves it in no known state
		// Pruning the learned clauses panics if all 2,000 were units. A new engine
		// starts from those units, and so gets further.
		if !errors.Is(err, errCrashed) || !progressed || slices.ContainsFunc(e.proof, notUnit) {
			e.proof = nil
			return answer, err
		}
	}
}

func notUnit(clause Clause) bool { return len(clause) != 1 }

func (e *embedded) solveOnce(ctx context.Context, budget Conflicts) (Answer, error) {
	if err := ctx.Err(); err != nil {
		return Answer{}, err
	}
	if e.refuted {
		return e.refutation(0), nil
	}
	if err := e.load(ctx); err != nil {
		return Answer{}, err
	}
	select {
	case gophersatTurn <- struct{}{}:
		defer func() { <-gophersatTurn }()
	case <-ctx.Done():
		return Answer{}, ctx.Err()
	}
	status, spent, err := e.search(ctx, budget)
	answer := Answer{Spent: spent}
	switch {
	case err != nil:
		return answer, err
	case status == gophersat.Sat:
		answer.Status, answer.Assignment = Satisfiable, e.assignment()
		if !e.formula.satisfiedBy(answer.Assignment) {
			return Answer{}, errors.New("gophersat returned an assignment that breaks a clause")
		}
	case status == gophersat.Unsat:
		e.refuted, e.engine = true, nil
		return e.refutation(spent), nil
	}
	return answer, nil
}

// refutation adds the empty clause, which gophersat leaves out if it meets it while loading.
func (e *embedded) refutation(spent Conflicts) Answer {
	return Answer{Status: Unsatisfiable, Proof: append(slices.Clip(e.proof), Clause{}), Spent: spent}
}

// catch turns a panic into an error. It must be deferred.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w: %v", errCrashed, cause)
	}
}

func (e *embedded) assignment() Assignment {
	values := e.engine.Model()[:e.formula.Variables()]
	for i, preferred := range e.formula.preferred {
		values[i] = values[i] != preferred
	}
	return values
}

// load brings the engine up to date with the formula.
func (e *embedded) load(ctx context.Context) (err error) {
	if err := e.formula.checkFrom(e.loaded); err != nil {
		return err
	}
	defer catch(&err)
	if e.engine == nil || e.formula.Variables() > e.declared {
		e.rebuild()
	}
	var sorted Clause
	for clause := range e.formula.clausesFrom(e.loaded) {
		if err := ctx.Err(); err != nil {
			return err
		}
		sorted = append(sorted[:0], clause...)
		slices.Sort(sorted)
		sorted = slices.Compact(sorted)
		literals := make([]gophersat.Lit, len(sorted))
		for i, l := range sorted {
			literals[i] = gophersat.IntToLit(int32(e.formula.flip(l)))
		}
		e.engine.AppendClause(gophersat.NewClause(literals))
		e.loaded++
	}
	return nil
}

func (e *embedded) rebuild() {
	// Each spare variable slows every conflict, so only a formula that has grown gets any.
	spare := 1
	if e.engine != nil {
		spare += e.formula.Variables() / 4
		e.proof = nil
	}
	// Appending a unit costs time linear in the variables; declaring it here does not.
	var units [][]int
	for clause := range e.formula.clausesFrom(0) {
		if len(clause) == 1 {
			units = append(units, []int{int(e.formula.flip(clause[0]))})
		}
	}
	for _, unit := range e.proof { // left by a crash
		units = append(units, []int{int(e.formula.flip(unit[0]))})
	}
	e.declared, e.loaded = e.formula.Variables()+spare, 0
	problem := gophersat.ParseSliceNb(units, e.declared)
	if problem.Status == gophersat.Unsat {
		// Such a problem has no variables to append to.
		e.loaded = len(e.formula.ends)
	}
	e.engine = gophersat.New(problem)
}

// search runs the engine and collects its proof, one line for each conflict.
func (e *embedded) search(ctx context.Context, budget Conflicts) (status gophersat.Status, spent Conflicts, err error) {
	lines, ended := make(chan string, 64), make(chan struct{})
	e.engine.Certified, e.engine.CertChan = true, lines
	var crash error
	go func() {
		defer close(ended)
		defer catch(&crash)
		status = e.engine.Solve()
	}()
	for {
		var line string
		select {
		case line = <-lines:
		case <-ended:
			if len(lines) == 0 {
				return status, spent, crash
			}
			line = <-lines
		}
		if err = ctx.Err(); err == nil && spent < budget {
			spent++
			if err = e.learn(line); err == nil {
				continue
			}
		}
		interrupt(e.engine, lines, ended) // even if it has finished, so that a budget has one outcome
		return gophersat.Indet, spent, err
	}
}

func (e *embedded) learn(line string) error {
	clause := make(Clause, 0, strings.Count(line, " "))
	for word := range strings.FieldsSeq(line) {
		number, err := strconv.ParseInt(word, 10, 32)
		l := Literal(number)
		if err != nil || int(l.Variable()) > e.formula.Variables() {
			return fmt.Errorf("gophersat wrote the proof line %q", line)
		}
		if l != 0 {
			clause = append(clause, e.formula.flip(l))
		}
	}
	if len(clause) > 0 {
		e.proof = append(e.proof, clause)
	}
	return nil
}
