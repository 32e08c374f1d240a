package solver

// A step of an LRAT proof lists the clauses that propagate to its conflict, in order, so that a checker
// need not search. Propagating once more finds these hints for the RUP proof of any solver, saved or fresh.

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
)

// LRAT is a proof with hints.
type LRAT struct {
	given clauseNumber // how many clauses the formula has
	steps []hintedStep // numbered on from there; the last is the empty clause
}

// clauseNumber counts from 1, through the formula and then the steps.
type clauseNumber int32

type hintedStep struct {
	clause Clause
	hints  []clauseNumber
}

// Elaborate finds the hints of a RUP proof, with its [Answer.Lives] or nil. It fails if a step is not RUP, or if the
// steps lead to no contradiction. Some checkers of LRAT refuse a formula in which a clause repeats a literal.
func Elaborate(ctx context.Context, f *Formula, proof []Clause, lives []int) (*LRAT, error) {
	t, err := newTrimmer(f, proof)
	if err != nil {
		return nil, err
	}
	e := &elaborator{trimmer: t, LRAT: &LRAT{}, numbers: map[clauseRef]clauseNumber{}, units: make([]clauseNumber, len(t.holds))}
	e.given = clauseNumber(len(f.ends))
	number := clauseNumber(0)
	for clause := range f.clausesFrom(0) {
		number++
		if _, isRefuted := e.keep(clause, number); isRefuted || ctx.Err() != nil {
			return e.result(ctx)
		}
	}
	expiring := map[int][]clauseRef{} // by the last step that may use them
	for i, step := range proof {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !f.declares(step) {
			return nil, fmt.Errorf("step %d of the proof: %w", i+1, errUndeclared)
		}
		stored, isRefuted, err := e.follow(step)
		switch {
		case err != nil:
			return nil, fmt.Errorf("step %d of the proof %w", i+1, err)
		case isRefuted:
			return e.result(ctx)
		case stored != noClause && i < len(lives) && lives[i] > 0:
			expiring[i+lives[i]] = append(expiring[i+lives[i]], stored)
		}
		for _, clause := range expiring[i] {
			e.forget(clause)
		}
		delete(expiring, i)
	}
	return nil, errNoEmptyClause
}

// elaborator goes forward through a proof. Between steps, each literal that holds has a unit clause.
type elaborator struct {
	*trimmer
	*LRAT
	numbers map[clauseRef]clauseNumber
	units   []clauseNumber // by literal
	hints   []clauseNumber
	hinted  []code // the literals that are blamed for now
}

func (e *elaborator) result(ctx context.Context) (*LRAT, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return e.LRAT, nil
}

// follow derives a step and keeps it, unless it is true already.
func (e *elaborator) follow(step Clause) (stored clauseRef, isRefuted bool, err error) {
	start := len(e.trail)
	for _, l := range step {
		if e.holds[codeOf(l)] {
			e.undo(start)
			return noClause, false, nil
		}
		if denial := codeOf(-l); !e.holds[denial] {
			e.assign(denial, noClause)
		}
	}
	conflict := e.propagate(start)
	if conflict == noClause {
		return noClause, false, errors.New("does not follow by unit propagation")
	}
	number := e.derive(step, conflict)
	e.undo(start)
	stored, isRefuted = e.keep(step, number)
	return stored, isRefuted, nil
}

// keep stores a clause, and derives the unit clauses that follow, or the empty one. Every later step would
// otherwise have to repeat their reasons.
func (e *elaborator) keep(clause Clause, number clauseNumber) (stored clauseRef, isRefuted bool) {
	start := len(e.trail)
	stored, conflict := e.add(clause)
	e.numbers[stored] = number
	for _, l := range e.trail[start:] {
		e.units[l] = e.derive(Clause{l.literal()}, e.reasons[l])
	}
	if conflict != noClause {
		e.derive(nil, conflict)
	}
	return stored, conflict != noClause
}

// derive adds a step. Once its literals are denied, propagation makes all of the conflict's false.
func (e *elaborator) derive(step Clause, conflict clauseRef) clauseNumber {
	var clause Clause
	for _, l := range step {
		if denial := codeOf(-l); !e.blamed[denial] {
			e.blamed[denial], e.hinted, clause = true, append(e.hinted, denial), append(clause, l)
		}
	}
	e.hint(conflict)
	e.steps = append(e.steps, hintedStep{clause, slices.Clone(e.hints)})
	for _, l := range e.hinted {
		e.blamed[l] = false
	}
	e.hints, e.hinted = e.hints[:0], e.hinted[:0]
	return e.given + clauseNumber(len(e.steps))
}

// hint lists a clause after the reasons why its literals are false.
func (e *elaborator) hint(clause clauseRef) {
	for _, l := range e.literals(clause) {
		cause := l.negated()
		if !e.holds[cause] || e.blamed[cause] {
			continue
		}
		e.blamed[cause], e.hinted = true, append(e.hinted, cause)
		if unit := e.units[cause]; unit != 0 {
			e.hints = append(e.hints, unit)
		} else {
			e.hint(e.reasons[cause])
		}
	}
	e.hints = append(e.hints, e.numbers[clause])
}

// Write writes the steps that the empty clause needs as text, and deletes each clause after its last use.
func (p *LRAT) Write(w io.Writer) error {
	lastUse := p.lastUses()
	out := &printer{out: w}
	for i, step := range p.steps {
		number := p.given + 1 + clauseNumber(i)
		if lastUse[number] == 0 {
			continue
		}
		out.number(int64(number))
		for _, l := range step.clause {
			out.text(" ").number(int64(l))
		}
		out.text(" 0").clauseNumbers(step.hints)
		spent := slices.DeleteFunc(slices.Clone(step.hints), func(hint clauseNumber) bool { return lastUse[hint] != number })
		if len(spent) > 0 && len(step.clause) > 0 {
			out.number(int64(number)).text(" d").clauseNumbers(spent)
		}
		if out.err != nil {
			break
		}
	}
	return out.flush()
}

// lastUses returns, by clause, the last step that needs it on the way to the empty clause, or else 0.
func (p *LRAT) lastUses() []clauseNumber {
	empty := p.given + clauseNumber(len(p.steps))
	lastUse := make([]clauseNumber, empty+1)
	lastUse[empty] = empty
	for number := empty; number > p.given; number-- {
		for _, hint := range p.steps[number-p.given-1].hints {
			if lastUse[number] != 0 && lastUse[hint] == 0 {
				lastUse[hint] = number
			}
		}
	}
	return lastUse
}

// clauseNumbers ends a line with a list and its closing 0.
func (p *printer) clauseNumbers(numbers []clauseNumber) {
	for _, number := range numbers {
		p.text(" ").number(int64(number))
	}
	p.text(" 0").endLine()
}
