// Package solver puts SAT and ILP solvers behind small interfaces, and keeps
// every workaround for their faults. It knows nothing of networks.
package solver

import (
	"context"
	"errors"
	"iter"
	"slices"
)

// Literal is a variable, counted from 1, or its negation, as in DIMACS.
type Literal int32

// Variable returns the literal without its sign.
func (l Literal) Variable() Literal { return max(l, -l) }

// Clause is a disjunction of literals.
type Clause []Literal

// Formula is a set of clauses that only grows. The zero value is empty.
type Formula struct {
	preferred []bool // by variable, from 0
	literals  []Literal
	ends      []int // of each clause in literals
	paths     []Path
	suggested []Literal
}

// NewVariable declares a variable. A solver tries the preferred value first, if it can.
func (f *Formula) NewVariable(preferred bool) Literal {
	f.preferred = append(f.preferred, preferred)
	return Literal(len(f.preferred))
}

// Suggest asks that these literals be tried first in the next search. Only [Learner] heeds it.
func (f *Formula) Suggest(literals ...Literal) { f.suggested = append(f.suggested[:0], literals...) }

// Add adds a copy of a clause over declared variables.
func (f *Formula) Add(clause ...Literal) {
	f.literals = append(f.literals, clause...)
	f.ends = append(f.ends, len(f.literals))
}

// Variables returns the number of variables declared.
func (f *Formula) Variables() int { return len(f.preferred) }

// Size returns the number of literals in all clauses.
func (f *Formula) Size() int { return len(f.literals) }

// start returns the position in literals of the clause with the given index.
func (f *Formula) start(clause int) int {
	if clause == 0 {
		return 0
	}
	return f.ends[clause-1]
}

// clausesFrom yields the clauses from the given index on.
func (f *Formula) clausesFrom(first int) iter.Seq[Clause] {
	return func(yield func(Clause) bool) {
		start := f.start(first)
		for _, end := range f.ends[first:] {
			if !yield(f.literals[start:end:end]) {
				return
			}
			start = end
		}
	}
}

var errUndeclared = errors.New("a clause uses a variable that the formula does not have")

func (f *Formula) declares(literals []Literal) bool {
	last := Literal(f.Variables())
	return !slices.ContainsFunc(literals, func(l Literal) bool { return l == 0 || l > last || l < -last })
}

// checkFrom checks the clauses from the given index on.
func (f *Formula) checkFrom(first int) error {
	if !f.declares(f.literals[f.start(first):]) {
		return errUndeclared
	}
	return nil
}

// flip converts between our literals and those of a solver whose variables all
// start false: one that should start true is given to it negated.
func (f *Formula) flip(l Literal) Literal {
	if f.preferred[l.Variable()-1] {
		return -l
	}
	return l
}

func (f *Formula) satisfiedBy(a Assignment) bool {
	for clause := range f.clausesFrom(0) {
		if !slices.ContainsFunc(clause, a.Holds) {
			return false
		}
	}
	return true
}

// Assignment gives each variable a value. Variable v is at index v-1.
type Assignment []bool

// Holds reports whether the literal is true.
func (a Assignment) Holds(l Literal) bool { return a[l.Variable()-1] == (l > 0) }

// Status is what a solver found. Its zero value claims nothing.
type Status uint8

// The three outcomes of a search.
const (
	Undecided Status = iota
	Satisfiable
	Unsatisfiable
)

// Conflicts measures a SAT solver's work in a way that does not depend on the machine.
type Conflicts int64

// Answer is the outcome of one call of [SAT.Solve].
type Answer struct {
	Status Status
	// Assignment satisfies the formula, if the status is Satisfiable.
	Assignment Assignment
	// Proof is a RUP derivation that ends in the empty clause, if the status is
	// Unsatisfiable. It is the solver's word: check it.
	Proof []Clause
	// Lives, from a solver that has trimmed its proof, says for each step how many of the next
	// may use it, or 0 for all.
	Lives []int
	// Walls says that some steps may instead be walls of the formula's [Path] values.
	Walls bool
	Spent Conflicts
	_     struct{}
}

// SAT decides one formula, which may grow between calls.
type SAT interface {
	// Solve answers Undecided when the budget runs out. When ctx ends it returns
	// ctx's error promptly, and leaves nothing running.
	Solve(ctx context.Context, budget Conflicts) (Answer, error)
}
