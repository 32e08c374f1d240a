package solver

import (
	"errors"
	"testing"

	gophersat "github.com/crillab/gophersat/solver"
)

// failedLiterals makes each of so many conflicts teach a unit.
func failedLiterals(conflicts int) *Formula {
	f := new(Formula)
	for range conflicts {
		x, y := f.NewVariable(false), f.NewVariable(false)
		f.Add(x, y)
		f.Add(x, -y)
		f.Add(-x, y)
	}
	return f
}

func TestGophersatGoesOnAfterPruningNothing(t *testing.T) {
	f := failedLiterals(2000)
	if answer := decides(t, Gophersat(f), f, Satisfiable); answer.Spent != 2000 {
		t.Errorf("spent %d conflicts, want 2000", answer.Spent)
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
