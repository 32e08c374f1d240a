package solver

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/lrat"
)

// elaborated returns the text of a proof with hints, once the reader has followed it.
func elaborated(t *testing.T, f *Formula, proof []Clause, lives []int) (string, error) {
	t.Helper()
	hinted, err := Elaborate(t.Context(), f, proof, lives)
	if err != nil {
		return "", err
	}
	var dimacs, text strings.Builder
	if err := errors.Join(f.WriteDIMACS(&dimacs, nil), hinted.Write(&text)); err != nil {
		t.Fatal(err)
	}
	if err := lrat.Check(dimacs.String(), text.String()); err != nil {
		t.Fatalf("%v in\n%s%s", err, &dimacs, &text)
	}
	return text.String(), nil
}

func formulaWithoutRepeats(seed, variables, clauses int) *Formula {
	r, f := seeded(seed), formulaOf(variables)
	for range clauses {
		f.Add(slices.Compact(slices.Sorted(slices.Values(randomClause(r, variables, 3))))...)
	}
	return f
}

func TestEachSolversProofGetsExactHints(t *testing.T) {
	eachSAT(t, func(t *testing.T, start func(*Formula) SAT) {
		refuted := 0
		for seed := range 15 {
			f := formulaWithoutRepeats(seed, 50, 270)
			answer, err := start(f).Solve(t.Context(), unlimited)
			if err != nil || answer.Status != Unsatisfiable {
				continue
			}
			if _, err := elaborated(t, f, answer.Proof, answer.Lives); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			refuted++
		}
		if refuted < 8 {
			t.Errorf("only %d formulas are refuted", refuted)
		}
	})
}

// Random steps, which may repeat a literal or be always true, are kept if they are RUP or, on odd seeds, by accident.
func TestElaborateTakesEveryValidProof(t *testing.T) {
	accepted, refused := 0, 0
	for seed := range 400 {
		r, f := seeded(seed), formulaWithoutRepeats(seed, 7, 35)
		known := slices.Collect(f.clausesFrom(0))
		for range 60 {
			if step := randomClause(r, 7, 1+r.IntN(4)); seed%2 == 1 && r.IntN(4) == 0 || propagatesToConflict(known, step) {
				known = append(known, step)
			}
		}
		proof := append(slices.Clone(known[len(f.ends):]), Clause{})
		switch _, err := elaborated(t, f, proof, nil); {
		case err == nil:
			accepted++
		case refutes(f, proof):
			t.Fatalf("seed %d: %v", seed, err)
		default:
			refused++
		}
	}
	if accepted < 50 || refused < 50 {
		t.Errorf("the proofs are one-sided: %d accepted, %d refused", accepted, refused)
	}
}

func TestElaborateScenarios(t *testing.T) {
	square := formulaOf(4, Clause{1, 2}, Clause{1, -2}, Clause{-1, 2}, Clause{-1, -2})
	var cube Formula
	for bits := range 8 {
		cube.NewVariable(false)
		cube.Add(Literal(1-2*(bits&1)), Literal(2-2*(bits&2)), Literal(3-6*(bits>>2)))
	}
	halves := []Clause{{1, 2}, {-1, 2}, {2}, {1}, {}}
	for name, test := range map[string]struct {
		formula *Formula
		proof   []Clause
		lives   []int
		want    string
	}{
		"an empty clause is given": {formulaOf(1, Clause{1}, Clause{}), nil, nil, "4 0 2 0\n"},
		"an idle step is left out": {square, []Clause{{1, 3}, {-1}, {}}, []int{1}, "6 -1 0 3 4 0\n6 d 3 4 0\n"},
		"lives that are enough":    {&cube, halves, []int{2, 1}, "9 1 2 0"},
		"a life that is too short": {&cube, []Clause{{1, 2}, {4, 1, 2}, {2}, {1}, {}}, []int{1, 1}, "step 3 of the proof does not follow"},
		"a bare claim":             {square, []Clause{{}}, nil, "step 1 of the proof does not follow"},
		"no proof":                 {square, nil, nil, "does not reach"},
		"an undeclared variable":   {square, []Clause{{5}}, nil, "step 1 of the proof: a clause uses"},
	} {
		got, err := elaborated(t, test.formula, test.proof, test.lives)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(strings.TrimPrefix(got, "the proof "), test.want) {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestElaborateStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Elaborate(ctx, pigeonhole(2), nil, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v", err)
	}
}
