package certificate_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

const (
	triangle = "A-B B-C C-A"
	square   = "A-B B-C C-D D-A"
	crossed  = "A-C C-B B-D D-A"
	bowTie   = "A-B B-C C-A C-D D-E E-C"
)

// expect demands an error that holds want, or none if want is empty.
func expect(t *testing.T, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || (err != nil && !strings.Contains(err.Error(), want)) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func parse[T any](t *testing.T, text string) *T {
	t.Helper()
	value := new(T)
	if err := json.Unmarshal([]byte(text), value); err != nil {
		t.Fatal(err)
	}
	return value
}

func spell(t *testing.T, value any) string {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func infeasible(k int, r *certificate.Refutation) *certificate.Claim {
	return &certificate.Claim{Version: certificate.Version, Verdict: certificate.Infeasible, K: k, Certificate: r}
}

func check(t *testing.T, in *network.Instance, r *certificate.Refutation) error {
	t.Helper()
	return certificate.Check(t.Context(), in, infeasible(in.K, r))
}

func converted[To ~[]U, From ~[]T, T, U ~int32](from From) To {
	to := make(To, len(from))
	for i, literal := range from {
		to[i] = U(literal)
	}
	return to
}

// refute returns a proof that the clauses have no solution, or nil if they have one.
func refute(t *testing.T, variables int, clauses []certificate.Clause) []certificate.Clause {
	t.Helper()
	var f solver.Formula
	for range variables {
		f.NewVariable(false)
	}
	for _, clause := range clauses {
		f.Add(converted[solver.Clause](clause)...)
	}
	answer, err := solver.Gophersat(&f).Solve(t.Context(), math.MaxInt64)
	if err != nil {
		t.Fatal(err)
	}
	if answer.Status == solver.Satisfiable {
		return nil
	}
	var proof []certificate.Clause
	for _, step := range answer.Proof {
		proof = append(proof, converted[certificate.Clause](step))
	}
	return append(proof, certificate.Clause{})
}

// checkBest is like check, but first gives a clausal refutation a proof, if it has any.
func checkBest(t *testing.T, in *network.Instance, r certificate.Refutation) error {
	t.Helper()
	r.Proof = nil
	if variables, clauses, err := certificate.Formula(t.Context(), in, &r); err == nil {
		r.Proof = refute(t, variables, clauses)
	}
	return check(t, in, &r)
}
