package formula

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// Small instances would always be encoded by their cuts, so this forces the other way.
func TestEncodingEachFailureMatchesBruteForce(t *testing.T) {
	shared.Program(t, "cbc")
	oracle.Tiny.WithEquipment().Each(t, 40, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		for id := range in.Links {
			in.Links[id].MaxHops, in.Links[id].MaxLength = nil, nil
		}
		g := model.New(in).Whole().Contract(func(network.LinkID) bool { return random.IntN(8) == 0 })
		in.K = min(in.K, 2)
		if oracle.AnyMapping(in, random) == nil {
			return
		}
		want := solver.Unsatisfiable
		if (oracle.Question{Instance: in, Merged: g.Members}).Feasible() {
			want = solver.Satisfiable
		}
		plan := newCompletion(g, nil)
		plan.failures = failuresOf(g)

		clauses, _, err := plan.cnf(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if answer, err := solver.Gophersat(clauses.Formula).Solve(t.Context(), math.MaxInt64); err != nil || answer.Status != want {
			t.Fatalf("the clauses give %v, %v; want %v", answer.Status, err, want)
		}
		if in.K > 1 { // flows alone take an ILP solver too long
			return
		}
		rows, _, err := plan.rows(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		cbc, _ := solver.CBC(rows.Program)
		if solution, err := cbc.Solve(t.Context(), solver.AnySolution); err != nil || solution.Status != want {
			t.Fatalf("the rows give %v, %v; want %v", solution.Status, err, want)
		}
	})
}

// The theory does not list such a node, so a failure that holds it has no variable for it.
func TestTheFailureOfANodeWithNoFibersTakesNothingDown(t *testing.T) {
	for _, c := range []struct {
		fibers string
		want   solver.Status
	}{
		{"A-B X", solver.Satisfiable},
		{"A B", solver.Unsatisfiable}, // no risk at all is listed
	} {
		in := scenario.New(1, c.fibers, "A-B")
		in.NodeFailures = true
		for id := range in.Fibers {
			in.Fibers[id].Protected = true
		}
		plan := newCompletion(model.New(in).Whole(), nil)
		plan.failures = failuresOf(plan.graph)
		clauses, _, err := plan.cnf(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if answer, err := solver.Gophersat(clauses.Formula).Solve(t.Context(), math.MaxInt64); err != nil || answer.Status != c.want {
			t.Errorf("on %s the clauses give %v, %v; want %v", c.fibers, answer.Status, err, c.want)
		}
		shared.Program(t, "cbc")
		rows, _, err := plan.rows(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		cbc, _ := solver.CBC(rows.Program)
		if solution, err := cbc.Solve(t.Context(), solver.AnySolution); err != nil || solution.Status != c.want {
			t.Errorf("on %s the rows give %v, %v; want %v", c.fibers, solution.Status, err, c.want)
		}
	}
}
