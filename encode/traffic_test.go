package encode_test

import (
	"strings"
	"testing"

	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

func TestOnlyRowsWithoutPiecesTakeDemands(t *testing.T) {
	in := scenario.Carrying(scenario.New(1, "A-B A-B A-B A-B", "A-B A-B A-B A-B"), 10, "A>B:30")
	if _, err := encode.AsClauses(t.Context(), in, nil); err == nil || !strings.Contains(err.Error(), "cannot hold demands") {
		t.Errorf("clauses give the error %v", err)
	}
	if _, err := encode.AsRows(t.Context(), in, [][]network.NodeID{in.Routers}); err == nil || !strings.Contains(err.Error(), "no routers may be merged") {
		t.Errorf("a piece gives the error %v", err)
	}
	rows, err := encode.AsRows(t.Context(), in, nil)
	if err != nil {
		t.Fatal(err)
	}
	shared.Program(t, "cbc")
	cbc, _ := solver.CBC(rows.Program)
	solution, err := cbc.Solve(t.Context(), solver.AnySolution)
	if err != nil {
		t.Fatal(err)
	}
	mapping, err := rows.Lightpaths(t.Context(), solution.Chosen)
	if err == nil {
		err = evidence.CheckMapping(t.Context(), model.New(in), mapping)
	}
	if err != nil {
		t.Errorf("the solution is the mapping %v: %v", mapping, err)
	}
}
