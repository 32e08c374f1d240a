package relax

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func solve(t *testing.T, r *Relaxation, effort Effort) Result {
	t.Helper()
	result, err := r.Solve(t.Context(), Impossible, effort, work.Unlimited)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// treeWalk splits cases at random, and holds each against brute force.
type treeWalk struct {
	*problem
	relaxation *Relaxation
	writer     *Writer
	random     *rand.Rand
	seen       tally
}

// prove solves the loaded case, splits it so many times more, and returns the least bound of the leaves.
func (w *treeWalk) prove(t *testing.T, depth int) route.Cost {
	t.Helper()
	r := w.relaxation
	result := solve(t, r, Effort(w.random.IntN(3)))
	w.checkLimits(t, r, w.seen)
	optimum := w.cheapest(w.within(r.cases))
	switch {
	case result.Least > optimum:
		t.Fatalf("the case %+v has the bound %d, but a mapping of cost %d", r.cases, result.Least, optimum)
	case result.Least == Impossible:
		w.seen["refuted case"]++
	case result.Least == optimum && optimum > r.Untolled().Least:
		w.seen["bound raised to the optimum"]++
	}
	isFound := func(mapping network.Mapping) bool { return slices.EqualFunc(mapping, result.Mapping, slices.Equal) }
	if result.Mapping != nil && !slices.ContainsFunc(w.survivable, isFound) {
		t.Fatalf("the mapping %v does not survive and fit", result.Mapping)
	}

	fact := w.anyFact(w.random)
	if depth == 0 || result.Least == Impossible || !r.isOpen(fact) {
		w.writer.Leaf(&result.Proof)
		return result.Least
	}
	if doubts := r.Doubts(); len(doubts) > 0 && w.random.IntN(2) == 0 {
		fact = doubts[w.random.IntN(len(doubts))].Fact
	}
	w.writer.Split(fact)
	state, least := r.Save(), Impossible
	for _, isTrue := range []bool{false, true} {
		r.Load(state, Case{fact, isTrue})
		least = min(least, w.prove(t, depth-1))
	}
	return least
}

func TestEveryCaseHasATrueBoundThatTheCheckerAccepts(t *testing.T) {
	t.Parallel()
	seen := tally{}
	eachProblem(t, 300, func(t *testing.T, p *problem, random *rand.Rand) {
		w := treeWalk{p, p.start(t), NewWriter(p.Model), random, seen}
		least := w.prove(t, 3)
		if err := p.checkArgument(t, w.writer.Argument, least); err != nil {
			t.Fatalf("the checker refuses the bound %d: %v\n%+v", least, err, w.writer.Argument)
		}
		if least > w.relaxation.Untolled().Least && least != Impossible {
			seen["checked bound on "+p.metric]++
		}
	})
	seen.require(t, 10, "refuted case", "bound raised to the optimum", "checked bound on hops", "checked bound on length", "checked bound on moves")
}

func TestAnotherRelaxationGoesOnFromASavedState(t *testing.T) {
	t.Parallel()
	seen := tally{}
	eachProblem(t, 150, func(t *testing.T, p *problem, random *rand.Rand) {
		r := p.start(t)
		r.Load(r.Save(), Case{p.anyFact(random), random.IntN(2) == 0})
		before := solve(t, r, Thorough)
		if before.Least == Impossible {
			return
		}
		other := New(r.Basis, 2)
		other.Load(r.Save())
		// With no new limit, lightpath or even pivot, the saved basis must give the same tolls.
		after, _ := other.price(t.Context(), other.program.Solve(math.Inf(1), 1))
		if after.Least != before.Least || !slices.Equal(other.cases, r.cases) {
			t.Fatalf("the bound %v of the case %+v comes back as %v of %+v", before.Value, r.cases, after.Value, other.cases)
		}
		if len(after.tolls) > 0 && after.Least > r.Untolled().Least {
			seen["bound that needs tolls"]++
		}
	})
	seen.require(t, 20, "bound that needs tolls")
}

func TestEachFamilyOfLimitsClosesItsGap(t *testing.T) {
	t.Parallel()
	const (
		triangle = "A-B B-C C-A"
		star     = "H-A H-B H-C"
		// Each side of the triangle has a detour of 4 hops to itself.
		detours = " A-a1 a1-a2 a2-a3 a3-B B-b1 b1-b2 b2-b3 b3-C C-c1 c1-c2 c2-c3 c3-A"
	)
	inOneDuct := scenario.New(1, triangle+detours, triangle)
	inOneDuct.Groups = []network.Group{{Name: "duct", Fibers: []network.FiberID{0, 1, 2}}}
	twoChannels := scenario.New(0, star, triangle).WithLimit(2)
	twoChannels.Continuity = true
	wide := scenario.New(0, "A-B A-x x-y y-z z-B", "A-B A-B").WithLimit(5)
	wide.Links[0].Wavelengths, wide.Links[1].Wavelengths = new(3), new(3)
	for _, c := range []struct {
		family            string
		in                *network.Instance
		shortest, optimum route.Cost
	}{
		// The two links may not share the direct fiber, so one goes around.
		{"failure", scenario.New(1, triangle, "A-B A-B"), 2, 3},
		// The same, since that fiber has one wavelength.
		{"load", scenario.New(0, triangle, "A-B A-B").WithLimit(1), 2, 3},
		// The direct fiber has room for 5/3 of the two links, for 3 hops. But only one fits whole.
		{"packing", wide, 2, 5},
		// The direct fibers share a duct. Each cut, of two links, would let half of each link ride
		// it, for 7.5 hops. But a ring stays connected only if at most one of its links is down.
		{"partition", inOneDuct, 3, 9},
		// A-D and C-F are a cut, and half of each could go either way around. But A-D takes one
		// of the two fibers at A, and at D, so C-F can pass neither.
		{"border", scenario.CrossingLinks(), 14, Impossible},
		// Half of each link could pass the hub, for 9 hops. But three fibers carry only one whole link.
		{"half", scenario.New(0, star+detours, triangle).WithLimit(1), 6, 10},
		// Each fiber carries two links, but any two links meet, so they need three channels.
		{"triple", twoChannels, 6, Impossible},
	} {
		t.Run(c.family, func(t *testing.T) {
			hops, feasible := oracle.Ask(c.in).Cheapest(func(path network.Lightpath) float64 { return float64(len(path)) })
			if feasible != (c.optimum != Impossible) || (feasible && route.Cost(hops) != c.optimum) {
				t.Fatalf("brute force gives %v hops", hops)
			}
			p := newProblem(c.in)
			r := p.start(t)
			result := solve(t, r, Exhaustive)
			if shortest := r.Untolled().Least; shortest != c.shortest || result.Least != c.optimum {
				t.Fatalf("the bound rises from %d to %d, want from %d to %d", shortest, result.Least, c.shortest, c.optimum)
			}
			if !slices.ContainsFunc(result.tolls, func(t toll) bool { return family(t.limit) == c.family }) {
				t.Error("the proof has no toll on a limit of the family")
			}
			w := NewWriter(p.Model)
			w.Leaf(&result.Proof)
			if err := p.checkArgument(t, w.Argument, result.Least); err != nil {
				t.Error(err)
			}
			// Without its tolls the proof must fail, or the check above says nothing.
			clear(w.Argument.Cases[0].Tolls)
			if p.checkArgument(t, w.Argument, result.Least) == nil {
				t.Error("the checker accepts the bound with no tolls")
			}
		})
	}
}
