package solver

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func isSubsequence(part, whole []Clause) bool {
	for _, step := range whole {
		if len(part) > 0 && slices.Equal(part[0], step) {
			part = part[1:]
		}
	}
	return len(part) == 0
}

func TestTrimKeepsRefutationsValid(t *testing.T) {
	eachSAT(t, func(t *testing.T, start func(*Formula) SAT) {
		before, after := 0, 0
		for seed := range 20 {
			r, f := seeded(seed), formulaOf(40)
			for range 230 {
				f.Add(randomClause(r, 40, 3)...)
			}
			answer, err := start(f).Solve(t.Context(), unlimited)
			if err != nil || answer.Status != Unsatisfiable {
				continue
			}
			trimmed, err := Trim(t.Context(), f, answer.Proof)
			if err != nil || !refutes(f, trimmed) || !isSubsequence(trimmed, answer.Proof) {
				t.Fatalf("seed %d: got %v and error %v", seed, trimmed, err)
			}
			before, after = before+len(answer.Proof), after+len(trimmed)
		}
		if after >= before {
			t.Errorf("%d steps became %d", before, after)
		}
	})
}

// Random steps are tried, and kept if they are RUP or, on odd seeds, by a rare accident.
func TestTrimAcceptsEveryValidProofAndReturnsNoOther(t *testing.T) {
	accepted, refused := 0, 0
	for seed := range 400 {
		r, f := seeded(seed), new(Formula)
		growFormula(r, f, 7, 45)
		known := slices.Collect(f.clausesFrom(0))
		for range 60 {
			if step := randomClause(r, 7, 1+r.IntN(3)); seed%2 == 1 && r.IntN(4) == 0 || propagatesToConflict(known, step) {
				known = append(known, step)
			}
		}
		proof := append(slices.Clone(known[len(f.ends):]), Clause{})
		trimmed, err := Trim(t.Context(), f, proof)
		switch {
		case err == nil && refutes(f, trimmed) && isSubsequence(trimmed, proof):
			accepted++
		case err != nil && !refutes(f, proof):
			refused++
		default:
			t.Fatalf("seed %d: got %v and error %v", seed, trimmed, err)
		}
	}
	if accepted < 50 || refused < 50 {
		t.Errorf("the proofs are one-sided: %d accepted, %d refused", accepted, refused)
	}
}

func TestTrimScenarios(t *testing.T) {
	square := formulaOf(4, Clause{1, 2}, Clause{1, -2}, Clause{-1, 2}, Clause{-1, -2})
	satisfiable := formulaOf(2, Clause{1, 2}, Clause{-1, 2})
	for name, test := range map[string]struct {
		formula     *Formula
		proof, want []Clause
		fault       string
	}{
		"idle steps go unchecked": {square, []Clause{{3}, {-3, 4}, {1}, {2}, {}}, []Clause{{1}, {}}, ""},
		"no step is needed":       {formulaOf(1, Clause{1}, Clause{-1}), []Clause{{1}, {}}, []Clause{{}}, ""},
		"a false step is needed":  {satisfiable, []Clause{{1, 2}, {-2}, {}}, nil, "step 2 of the proof does not follow"},
		"a bare claim":            {square, []Clause{{}, {1}}, nil, "does not reach"},
		"no proof":                {satisfiable, nil, nil, "does not reach"},
		"an undeclared variable":  {square, []Clause{{5}, {1}, {}}, nil, "step 1 of the proof: a clause uses"},
		"a faulty formula":        {formulaOf(1, Clause{2}), nil, nil, "a clause uses"},
	} {
		got, err := Trim(t.Context(), test.formula, test.proof)
		if !reflect.DeepEqual(got, test.want) || err != nil && !strings.Contains(err.Error(), test.fault) {
			t.Errorf("%s: got %v and error %v", name, got, err)
		}
	}
}

func TestTrimStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Trim(ctx, pigeonhole(2), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v", err)
	}
}
