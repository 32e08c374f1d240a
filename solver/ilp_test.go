package solver

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/ksmart/ksmart/internal/testkit/shared"
)

var ilpSolvers = map[string]func(*Program) (ILP, error){"cbc": CBC, "lp_solve": LPSolve}

func startILP(t testing.TB, name string, p *Program) ILP {
	t.Helper()
	shared.Program(t, name)
	ilp, err := ilpSolvers[name](p)
	if err != nil {
		t.Fatal(err)
	}
	return ilp
}

func eachILP(t *testing.T, test func(t *testing.T, start func(*Program) ILP)) {
	for name := range ilpSolvers {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, func(p *Program) ILP { return startILP(t, name, p) })
		})
	}
}

// solves compares the solver with brute force, for both goals.
func solves(t *testing.T, ilp ILP, p *puzzle) Status {
	t.Helper()
	best, want := p.optimum()
	for _, goal := range []Goal{AnySolution, Optimum} {
		solution, err := ilp.Solve(t.Context(), goal)
		if err != nil || solution.Status != want {
			t.Fatalf("goal %d: got status %d and error %v, want status %d", goal, solution.Status, err, want)
		}
		if want == Unsatisfiable {
			continue
		}
		cost, feasible := p.cost(solution.Chosen)
		if !feasible || len(solution.Chosen) != p.Columns() || solution.Optimal != (goal == Optimum) || solution.Optimal && cost != best {
			t.Fatalf("goal %d: %+v is feasible: %t, and costs %d where the least is %d", goal, solution, feasible, cost, best)
		}
	}
	return want
}

func TestILPAgreesWithBruteForceAsTheProgramGrows(t *testing.T) {
	eachILP(t, func(t *testing.T, start func(*Program) ILP) {
		seen := map[Status]int{}
		for seed := range 16 {
			r, p := seeded(seed), new(puzzle)
			ilp := start(&p.Program)
			for range 3 {
				p.grow(r, 4, 4, []int64{5, 1e9}[seed%2])
				seen[solves(t, ilp, p)]++
			}
		}
		if seen[Satisfiable] < 8 || seen[Unsatisfiable] < 8 {
			t.Errorf("the programs are one-sided: %v", seen)
		}
	})
}

func TestILPOnProgramsThatTripCBC(t *testing.T) {
	eachILP(t, func(t *testing.T, start func(*Program) ILP) {
		// Preprocessing misses the optimum of the first two. On the third, writing text crashes.
		for _, test := range []struct{ seed, rows int }{{73, 6}, {178, 6}, {16, 5}} {
			p := new(puzzle)
			p.grow(seeded(test.seed), 12, test.rows, 1e9)
			solves(t, start(&p.Program), p)
		}
	})
}

type knownProgram struct {
	build  func(p *Program)
	status Status
	chosen []bool
	cost   int64
}

var degeneratePrograms = map[string]knownProgram{
	"nothing":           {func(*Program) {}, Satisfiable, []bool{}, 0},
	"no rows":           {func(p *Program) { p.NewBinary(2); p.NewFlow(4); p.NewBinary(-3) }, Satisfiable, []bool{false, false, true}, -3},
	"true empty row":    {func(p *Program) { p.Add(nil, AtMost, 1); p.Add(nil, Exactly, 0) }, Satisfiable, []bool{}, 0},
	"false empty row":   {func(p *Program) { p.Add(nil, AtLeast, 1) }, Unsatisfiable, nil, 0},
	"terms that cancel": {func(p *Program) { x := p.NewBinary(1); p.Add([]Term{{x, 2}, {x, -2}}, Exactly, -1) }, Unsatisfiable, nil, 0},
	"terms that add up": {func(p *Program) { x := p.NewBinary(7); p.Add([]Term{{x, 1}, {x, 1}}, Exactly, 2) }, Satisfiable, []bool{true}, 7},
	"half a binary":     {func(p *Program) { p.Add([]Term{{p.NewBinary(0), 2}}, Exactly, 1) }, Unsatisfiable, nil, 0},
	"a third of a flow": {func(p *Program) { p.Add([]Term{{p.NewFlow(1), 3}}, Exactly, 1) }, Satisfiable, []bool{false}, 0},
	"a large flow":      {func(p *Program) { p.Add([]Term{{p.NewFlow(123456789), 1}}, Exactly, 123456789) }, Satisfiable, []bool{false}, 0},
	"too small a flow":  {func(p *Program) { p.Add([]Term{{p.NewFlow(0), 1}}, AtLeast, 1) }, Unsatisfiable, nil, 0},
}

func TestILPOnDegeneratePrograms(t *testing.T) {
	eachILP(t, func(t *testing.T, start func(*Program) ILP) {
		for name, want := range degeneratePrograms {
			p := new(Program)
			want.build(p)
			got, err := start(p).Solve(t.Context(), Optimum)
			if err != nil || got.Status != want.status || !slices.Equal(got.Chosen, want.chosen) {
				t.Errorf("%s: got %+v and error %v", name, got, err)
			}
		}
	})
}

func TestILPRefusesFaultyPrograms(t *testing.T) {
	eachILP(t, func(t *testing.T, start func(*Program) ILP) {
		for name, build := range map[string]func(p *Program){
			"undeclared column": func(p *Program) { p.Add([]Term{{1, 1}}, AtMost, 1) },
			"negative column":   func(p *Program) { p.Add([]Term{{-1, 1}}, AtMost, 1) },
			"unknown relation":  func(p *Program) { p.Add([]Term{{0, 1}}, Exactly+1, 1) },
			"negative flow":     func(p *Program) { p.NewFlow(-1) },
			"huge cost":         func(p *Program) { p.NewBinary(1<<53 + 1) },
			"overflowing sum":   func(p *Program) { p.Add([]Term{{0, math.MinInt64}, {0, math.MinInt64}}, AtMost, -1) },
		} {
			p := new(Program)
			p.NewBinary(1)
			build(p)
			if got, err := start(p).Solve(t.Context(), Optimum); err == nil || got.Status != Undecided {
				t.Errorf("%s: got %+v and error %v", name, got, err)
			}
		}
	})
}

func TestILPStopsWithItsContext(t *testing.T) {
	eachILP(t, func(t *testing.T, start func(*Program) ILP) {
		// Market split problems of this size take branch and bound hours.
		r, p := seeded(0), new(Program)
		for range 60 {
			p.NewBinary(0)
		}
		for range 7 {
			var terms []Term
			for column := range Column(p.Columns()) {
				terms = append(terms, Term{column, r.Int64N(100)})
			}
			p.Add(terms, Exactly, 1500)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		if got, err := start(p).Solve(ctx, Optimum); !errors.Is(err, context.DeadlineExceeded) || got.Status != Undecided {
			t.Errorf("got %+v and error %v", got, err)
		}
	})
}

func TestProgramCountsNonzeros(t *testing.T) {
	p := new(Program)
	x, y := p.NewBinary(1), p.NewFlow(2)
	p.Add([]Term{{y, 1}, {x, 2}, {y, 3}}, AtMost, 1)
	p.Add([]Term{{x, 1}, {y, 0}, {x, -1}}, AtMost, -1)
	if p.Columns() != 2 || p.Size() != 2 || y.String() != "x1" {
		t.Errorf("got %d columns, the last named %v, and %d nonzeros", p.Columns(), y, p.Size())
	}
}
