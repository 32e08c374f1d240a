package solver

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/ksmart/ksmart/internal/testkit/shared"
)

const unlimited = Conflicts(math.MaxInt64)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func startCadical(t testing.TB, f *Formula) SAT {
	t.Helper()
	shared.Program(t, "cadical")
	sat, err := Cadical(f)
	if err != nil {
		t.Fatal(err)
	}
	return sat
}

func eachSAT(t *testing.T, test func(t *testing.T, start func(*Formula) SAT)) {
	t.Run("learner", func(t *testing.T) { test(t, func(f *Formula) SAT { return Learner(f, 1) }) })
	t.Run("gophersat", func(t *testing.T) { test(t, Gophersat) })
	t.Run("cadical", func(t *testing.T) { test(t, func(f *Formula) SAT { return startCadical(t, f) }) })
}

// decides demands the given status, and evidence for it.
func decides(t *testing.T, sat SAT, f *Formula, want Status) Answer {
	t.Helper()
	answer, err := sat.Solve(t.Context(), unlimited)
	if err != nil || answer.Status != want {
		t.Fatalf("got status %d and error %v, want status %d", answer.Status, err, want)
	}
	if want == Satisfiable && (len(answer.Assignment) != f.Variables() || !f.satisfiedBy(answer.Assignment)) {
		t.Fatalf("%v does not satisfy the formula", answer.Assignment)
	}
	if want == Unsatisfiable && !refutes(f, answer.Proof) {
		t.Fatalf("%v does not refute the formula", answer.Proof)
	}
	return answer
}

func TestSATAgreesWithBruteForceAsTheFormulaGrows(t *testing.T) {
	eachSAT(t, func(t *testing.T, start func(*Formula) SAT) {
		seen := map[Status]int{}
		for seed := range 25 {
			r, f := seeded(seed), new(Formula)
			sat := start(f)
			growFormula(r, f, 5, 0)
			for range 5 {
				growFormula(r, f, r.IntN(2), 11)
				seen[decides(t, sat, f, statusByBruteForce(f)).Status]++
			}
		}
		if seen[Satisfiable] < 20 || seen[Unsatisfiable] < 20 {
			t.Errorf("the formulas are one-sided: %v", seen)
		}
	})
}

func TestSATOnDegenerateFormulas(t *testing.T) {
	for name, f := range map[string]*Formula{
		"nothing":                  formulaOf(0),
		"no clauses":               formulaOf(3),
		"only the empty clause":    formulaOf(0, Clause{}),
		"the empty clause":         formulaOf(2, Clause{1, 2}, Clause{}, Clause{1}),
		"opposite units":           formulaOf(2, Clause{1}, Clause{-1}, Clause{1, 2}),
		"conflict while loading":   formulaOf(2, Clause{-1, 2}, Clause{-1, -2}, Clause{1}),
		"repeated units":           formulaOf(1, Clause{1}, Clause{1}, Clause{1}, Clause{1}),
		"repeated literals":        formulaOf(2, Clause{1, 1}, Clause{-1, 2, -1, 2}),
		"repeated literals, unsat": formulaOf(2, Clause{1, 1, 2, 2}, Clause{-1, -1, 2}, Clause{1, -2, 1}, Clause{-2, -1, -2}),
		"tautologies":              formulaOf(2, Clause{1, -1}, Clause{2, 1, -2}, Clause{-1, 1, 1}, Clause{-1}),
	} {
		t.Run(name, func(t *testing.T) {
			eachSAT(t, func(t *testing.T, start func(*Formula) SAT) { decides(t, start(f), f, statusByBruteForce(f)) })
		})
	}
}

func TestSATStaysRefutedAsTheFormulaGrows(t *testing.T) {
	eachSAT(t, func(t *testing.T, start func(*Formula) SAT) {
		for seed := range 6 {
			f := []*Formula{formulaOf(9, Clause{1}, Clause{-1}), pigeonhole(3)}[seed%2]
			sat := start(f)
			for round := range 3 {
				answer := decides(t, sat, f, Unsatisfiable)
				clear(answer.Proof)
				growFormula(seeded(seed), f, 2*round, 20)
			}
		}
	})
}

func TestSATTriesPreferredValuesFirst(t *testing.T) {
	eachSAT(t, func(t *testing.T, start func(*Formula) SAT) {
		preferred, f := bitsOf(0b1011001, 8), new(Formula)
		for _, value := range preferred {
			f.NewVariable(value)
		}
		f.Add(1, 2, 3)
		f.Add(-2, 4, -5)
		if got := decides(t, start(f), f, Satisfiable).Assignment; !slices.Equal(got, preferred) {
			t.Errorf("got %v, want %v", got, preferred)
		}
	})
}

func TestSATKeepsToItsBudget(t *testing.T) {
	eachSAT(t, func(t *testing.T, start func(*Formula) SAT) {
		defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
		f := pigeonhole(5)
		sat, spent := start(f), Conflicts(0)
		for _, budget := range []Conflicts{-1, 0, 1, 30} {
			answer, err := sat.Solve(t.Context(), budget)
			spent += answer.Spent
			// CaDiCaL looks at its limit only between runs of conflicts.
			if err != nil || answer.Status != Undecided || answer.Spent < budget || answer.Spent > budget+10 {
				t.Errorf("with a budget of %d: got %+v and error %v", budget, answer, err)
			}
		}
		resumed := decides(t, sat, f, Unsatisfiable)
		fresh, err := start(f).Solve(t.Context(), 1<<40)
		if _, remembers := sat.(*learner); remembers {
			resumed.Spent += spent
		}
		if err != nil || resumed.Spent <= 30 || !reflect.DeepEqual(resumed, fresh) {
			t.Errorf("two runs differ: they spent %d and %d, with error %v", resumed.Spent, fresh.Spent, err)
		}
	})
}

func TestSATStopsWithItsContext(t *testing.T) {
	eachSAT(t, func(t *testing.T, start func(*Formula) SAT) {
		defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
		f := pigeonhole(14)
		sat := start(f)
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		defer cancel()
		if answer, err := sat.Solve(ctx, unlimited); !errors.Is(err, context.DeadlineExceeded) || answer.Status != Undecided {
			t.Errorf("got status %d and error %v", answer.Status, err)
		}
		f.Add()
		decides(t, sat, f, Unsatisfiable)
		for range 10 {
			if _, err := sat.Solve(ctx, unlimited); !errors.Is(err, context.DeadlineExceeded) {
				t.Fatalf("with a context that had ended: got error %v", err)
			}
		}
	})
}

func TestSATSolversRunConcurrently(t *testing.T) {
	eachSAT(t, func(t *testing.T, start func(*Formula) SAT) {
		for range 4 {
			f := pigeonhole(5)
			sat := start(f)
			t.Run("", func(t *testing.T) {
				t.Parallel()
				decides(t, sat, f, Unsatisfiable)
			})
		}
	})
}

func TestSATRefusesUndeclaredVariables(t *testing.T) {
	eachSAT(t, func(t *testing.T, start func(*Formula) SAT) {
		for _, l := range []Literal{0, 3, -3, math.MinInt32} {
			if _, err := start(formulaOf(2, Clause{l})).Solve(t.Context(), unlimited); !errors.Is(err, errUndeclared) {
				t.Errorf("literal %d: got error %v", l, err)
			}
		}
	})
}

func TestTheLearnerStartsFromASuggestion(t *testing.T) {
	f := formulaOf(3, Clause{1, 2, 3})
	sat := Learner(f, 1)
	for _, want := range []Assignment{{true, false, true}, {false, true, false}} {
		f.Suggest(map[bool][]Literal{true: {1, -2, 3}, false: {-1, 2, -3}}[want[0]]...)
		if got := decides(t, sat, f, Satisfiable).Assignment; !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestTheLearnerRefusesAMalformedPath(t *testing.T) {
	for name, path := range map[string]Path{
		"one end":             {Visits: []Literal{0}},
		"a negative literal":  {Visits: []Literal{0, 0, -1}},
		"an unknown variable": {Visits: []Literal{0, 0}, Edges: []PathEdge{{Ends: [2]int{0, 1}, Taken: 2}}},
		"an unknown vertex":   {Visits: []Literal{0, 0}, Edges: []PathEdge{{Ends: [2]int{0, 2}}}},
	} {
		f := formulaOf(1)
		f.Connect(path)
		if _, err := Learner(f, 1).Solve(t.Context(), unlimited); !errors.Is(err, errMalformedPath) {
			t.Errorf("%s: got the error %v", name, err)
		}
	}
}
