package solver

import (
	"errors"
	"testing"

	gophersat "github.com/crillab/gophersat/solver"
)

func TestGophersatGoesOnAfterPruningNothing(t *testing.T) {
	const pairs, firstPruning = 10, 2000
	f := formulaOf(2 * pairs)
	sat := &embedded{formula: f}
	decides(t, sat, f, Satisfiable)
	// Each pair takes one conflict, which teaches a unit.
	for x := Literal(1); x < 2*pairs; x += 2 {
		f.Add(x, x+1)
		f.Add(x, -(x + 1))
		f.Add(-x, x+1)
	}
	crashing := sat.engine
	crashing.Stats.NbConflicts = firstPruning - pairs
	if answer := decides(t, sat, f, Satisfiable); sat.engine == crashing || answer.Spent != pairs {
		t.Errorf("replaced the engine: %t; spent %d conflicts, want %d", sat.engine != crashing, answer.Spent, pairs)
	}
}

func TestGophersatCrashIsNoVerdict(t *testing.T) {
	for name, clauses := range map[string][]Clause{"while searching": nil, "while loading": {{1, 2}}} {
		f := formulaOf(2, clauses...)
		// Its values are missing, so the first look at a variable panics.
		broken := gophersat.New(&gophersat.Problem{NbVars: 2})
		sat := &embedded{formula: f, engine: broken, declared: 2}
		if answer, err := sat.Solve(t.Context(), unlimited); !errors.Is(err, errCrashed) || answer.Status != Undecided {
			t.Errorf("%s: got status %d and error %v", name, answer.Status, err)
		}
		decides(t, sat, f, Satisfiable)
	}
}

func TestGophersatSearchesOverNewVariables(t *testing.T) {
	f := formulaOf(1, Clause{1})
	sat := Gophersat(f)
	decides(t, sat, f, Satisfiable)
	pigeons := pigeonhole(3)
	growFormula(seeded(0), f, pigeons.Variables(), 0)
	for clause := range pigeons.clausesFrom(0) {
		f.Add(clause...)
	}
	decides(t, sat, f, Unsatisfiable)
}

func TestGophersatRemembersARefutation(t *testing.T) {
	f := pigeonhole(4)
	sat := Gophersat(f)
	first := decides(t, sat, f, Unsatisfiable)
	growFormula(seeded(0), f, 10, 10)
	if again := decides(t, sat, f, Unsatisfiable); again.Spent != 0 || len(again.Proof) != len(first.Proof) {
		t.Errorf("spent %d conflicts on %d steps, after a proof of %d", again.Spent, len(again.Proof), len(first.Proof))
	}
}
