package encode_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/reduce"
	"github.com/ksmart/ksmart/solver"
)

// method encodes, solves and decodes. It returns nil if the model has no solution.
type method func(ctx context.Context, in *network.Instance, pieces [][]network.NodeID) (network.Mapping, error)

func byClauses(ctx context.Context, in *network.Instance, pieces [][]network.NodeID) (network.Mapping, error) {
	clauses, err := encode.AsClauses(ctx, in, pieces)
	if err != nil {
		return nil, err
	}
	answer, err := solver.Gophersat(clauses.Formula).Solve(ctx, math.MaxInt64)
	if err != nil || answer.Status == solver.Unsatisfiable {
		return nil, err
	}
	return clauses.Lightpaths(ctx, answer.Assignment)
}

func byRows(ctx context.Context, in *network.Instance, pieces [][]network.NodeID) (network.Mapping, error) {
	rows, err := encode.AsRows(ctx, in, pieces)
	if err != nil {
		return nil, err
	}
	cbc, err := solver.CBC(rows.Program)
	if err != nil {
		return nil, err
	}
	solution, err := cbc.Solve(ctx, solver.AnySolution)
	if err != nil || solution.Status == solver.Unsatisfiable {
		return nil, err
	}
	return rows.Lightpaths(ctx, solution.Chosen)
}

// matchesBruteForce merges random routers, which need not be true pieces.
func matchesBruteForce(t *testing.T, cases int, solve method) {
	t.Helper()
	met := map[bool]int{}
	oracle.Tiny.WithEquipment().Each(t, cases, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		g := model.New(in).Whole().Contract(func(network.LinkID) bool { return random.IntN(6) == 0 })
		question := oracle.Question{Instance: in, Merged: g.Members}
		feasible := question.Feasible()
		met[feasible]++
		mapping, err := solve(t.Context(), in, g.Members)
		if err != nil || (mapping != nil) != feasible {
			t.Fatalf("got %v, %v; brute force says that feasible is %v", mapping, err, feasible)
		}
		if feasible && !question.Survives(mapping) {
			t.Fatalf("%v does not survive", mapping)
		}
		for id, path := range mapping {
			link := network.LinkID(id)
			allowed := slices.ContainsFunc(oracle.Lightpaths(in, link), func(p network.Lightpath) bool { return slices.Equal(p, path) })
			if left := slices.Contains(g.LinkIDs(), link); left != (path != nil) || (left && !allowed) {
				t.Fatalf("link %d got the lightpath %v", link, path)
			}
		}
	})
	if met[true] == 0 || met[false] == 0 {
		t.Errorf("met only %v", met)
	}
}

func TestClausesMatchBruteForce(t *testing.T) { matchesBruteForce(t, 200, byClauses) }

func TestRowsMatchBruteForce(t *testing.T) {
	shared.Program(t, "cbc")
	matchesBruteForce(t, 25, byRows)
}

func TestContractEncodeAndLiftDecideTheInstance(t *testing.T) {
	oracle.Tiny.WithEquipment().Each(t, 100, func(t *testing.T, in *network.Instance, _ *rand.Rand) {
		contraction, err := reduce.Contract(t.Context(), in)
		if err != nil {
			t.Fatal(err)
		}
		residual, err := byClauses(t.Context(), in, contraction.Pieces())
		if err != nil || (residual != nil) != oracle.Ask(in).Feasible() {
			t.Fatalf("got %v, %v, and brute force the other verdict", residual, err)
		}
		if residual == nil {
			return
		}
		if mapping, err := contraction.Lift(t.Context(), residual); err != nil || !oracle.Ask(in).Survives(mapping) {
			t.Fatalf("the lift is %v, %v", mapping, err)
		}
	})
}

func TestBadArgumentsAreErrors(t *testing.T) {
	ring := scenario.New(1, "A-B B-C C-D D-A A-X", "A-B B-C C-D D-A")
	for name, c := range map[string]struct {
		in     *network.Instance
		pieces [][]network.NodeID
	}{
		"no instance":                 {nil, nil},
		"a negative k":                {scenario.New(-1, "A-B", "A-B"), nil},
		"an unknown node":             {ring, [][]network.NodeID{{0, 99}}},
		"a negative node":             {ring, [][]network.NodeID{{-1}}},
		"a node that is no router":    {ring, [][]network.NodeID{{0, 4}}},
		"a router twice in one piece": {ring, [][]network.NodeID{{0, 1, 0}}},
		"a router in two pieces":      {ring, [][]network.NodeID{{0, 1}, {1, 2}}},
		"a piece that no links join":  {ring, [][]network.NodeID{{0, 2}}},
	} {
		if _, err := encode.AsClauses(t.Context(), c.in, c.pieces); err == nil {
			t.Errorf("AsClauses took %s", name)
		}
		if _, err := encode.AsRows(t.Context(), c.in, c.pieces); err == nil {
			t.Errorf("AsRows took %s", name)
		}
	}
}

func TestWhatIsNoSolutionIsAnError(t *testing.T) {
	in := scenario.New(1, "A-B A-B", "A-B A-B")
	clauses, clausesErr := encode.AsClauses(t.Context(), in, nil)
	rows, rowsErr := encode.AsRows(t.Context(), in, nil)
	if err := errors.Join(clausesErr, rowsErr); err != nil {
		t.Fatal(err)
	}
	for _, extra := range []int{-1, 0, 1} { // at the right length, no link may use any fiber
		if mapping, err := clauses.Lightpaths(t.Context(), make(solver.Assignment, clauses.Formula.Variables()+extra)); err == nil {
			t.Errorf("an assignment with %d extra values gave %v", extra, mapping)
		}
		if mapping, err := rows.Lightpaths(t.Context(), make([]bool, rows.Program.Columns()+extra)); err == nil {
			t.Errorf("a solution with %d extra values gave %v", extra, mapping)
		}
	}
}

func TestZeroModelsAreErrors(t *testing.T) {
	if _, err := new(encode.Clauses).Lightpaths(t.Context(), nil); err == nil {
		t.Error("the zero Clauses gave lightpaths")
	}
	if _, err := new(encode.IntegerProgram).Lightpaths(t.Context(), nil); err == nil {
		t.Error("the zero IntegerProgram gave lightpaths")
	}
}

func TestAModelThatWouldNotFitIsRefused(t *testing.T) {
	in := scenario.RingsOnTorus(rand.New(rand.NewPCG(1, 1)), 25, 625, 3)
	_, clausesErr := encode.AsClauses(t.Context(), in, nil)
	_, rowsErr := encode.AsRows(t.Context(), in, nil)
	if !errors.Is(clausesErr, encode.ErrTooLarge) || !errors.Is(rowsErr, encode.ErrTooLarge) {
		t.Errorf("got %v and %v", clausesErr, rowsErr)
	}
}

func TestAnEndedContextGivesNoModel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	in := scenario.New(1, "A-B A-B", "A-B A-B")
	_, clausesErr := encode.AsClauses(ctx, in, nil)
	_, rowsErr := encode.AsRows(ctx, in, nil)
	if !errors.Is(clausesErr, context.Canceled) || !errors.Is(rowsErr, context.Canceled) {
		t.Errorf("got %v and %v", clausesErr, rowsErr)
	}
}
