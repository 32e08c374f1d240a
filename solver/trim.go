package solver

// Backward checking, after Heule, Hunt and Wetzler's drat-trim. Steps are first
// taken on trust until propagation alone finds a conflict. They are then withdrawn
// from the last to the first, and only those that a conflict has used, the core,
// are checked. Propagation prefers the core, which keeps it small and spares most
// visits to the other clauses.

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// Trim returns the steps of a RUP proof that the empty clause needs, in order,
// followed by the empty clause. The steps are shared with proof, not copied. It
// fails if a needed step is not RUP, or if the steps lead to no contradiction.
func Trim(ctx context.Context, f *Formula, proof []Clause) ([]Clause, error) {
	t, err := newTrimmer(f, proof)
	if err != nil {
		return nil, err
	}
	steps, err := t.trust(ctx, f, proof)
	if err != nil {
		return nil, err
	}
	needed := []Clause{{}}
	for _, step := range slices.Backward(steps) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t.undo(step.trailBefore)
		t.withdrawn = step.clause
		if !t.inCore(step.clause) {
			continue
		}
		if !t.implies(proof[step.index]) {
			return nil, fmt.Errorf("step %d of the proof does not follow by unit propagation", step.index+1)
		}
		needed = append(needed, proof[step.index])
	}
	slices.Reverse(needed)
	return needed, nil
}

var errNoEmptyClause = errors.New("the proof does not reach the empty clause")

// trustedStep is a step of the proof that was stored unchecked.
type trustedStep struct {
	index       int
	clause      clauseRef
	trailBefore int
}

// trust stores clauses and then steps up to the first conflict, whose causes start the core.
func (t *trimmer) trust(ctx context.Context, f *Formula, proof []Clause) ([]trustedStep, error) {
	for clause := range f.clausesFrom(0) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if _, conflict := t.add(clause); conflict != noClause {
			return nil, nil
		}
	}
	// The formula's clauses cost the proof nothing, so they are preferred from the start.
	t.watchers[inside], t.watchers[outside] = t.watchers[outside], t.watchers[inside]
	t.firstStep = clauseRef(len(t.store))

	var steps []trustedStep
	for i, step := range proof {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(step) == 0 {
			break
		}
		if !f.declares(step) {
			return nil, fmt.Errorf("step %d of the proof: %w", i+1, errUndeclared)
		}
		trailBefore := len(t.trail)
		stored, conflict := t.add(step)
		if stored != noClause {
			steps = append(steps, trustedStep{i, stored, trailBefore})
		}
		if conflict != noClause {
			t.blame(conflict)
			return steps, nil
		}
	}
	return nil, errNoEmptyClause
}

// implies reports whether denying a stored step propagates to a conflict, and adds
// the causes to the core.
func (t *trimmer) implies(step Clause) bool {
	start := len(t.trail)
	for _, l := range step {
		if denial := codeOf(-l); !t.holds[denial] {
			t.assign(denial, noClause)
		}
	}
	conflict := t.propagate(start)
	if conflict != noClause {
		t.blame(conflict)
	}
	t.undo(start)
	return conflict != noClause
}

// blame adds a falsified clause to the core, with the reasons that falsified it.
func (t *trimmer) blame(conflict clauseRef) {
	t.pending = append(t.pending, conflict)
	for len(t.pending) > 0 {
		clause := t.pending[len(t.pending)-1]
		t.pending = t.pending[:len(t.pending)-1]
		t.promote(clause)
		for _, l := range t.literals(clause) {
			if cause := l.negated(); t.holds[cause] && !t.blamed[cause] {
				t.blamed[cause] = true
				if reason := t.reasons[cause]; reason != noClause {
					t.pending = append(t.pending, reason)
				}
			}
		}
	}
}
