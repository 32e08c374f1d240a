package ksmart_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/network"
)

func TestMinimumCostsMatchBruteForce(t *testing.T) {
	eachBackend(t, 30, func(t *testing.T, backend ksmart.Backend, in *network.Instance, random *rand.Rand) {
		metric, cost := ksmart.Hops, func(path network.Lightpath) float64 { return float64(len(path)) }
		if random.IntN(2) == 0 {
			metric, cost = ksmart.Length, func(path network.Lightpath) float64 { return oracle.Length(in, path) }
		}
		want, feasible := oracle.Ask(in).Cheapest(cost)
		result := solve(t, in, ksmart.Options{Backend: backend, Minimize: metric, Workers: 1})
		if result.Verdict != verdictOf(feasible) || (result.Cost != nil) != feasible {
			t.Fatalf("got %v with the cost %+v", result.Verdict, result.Cost)
		}
		if !feasible {
			return
		}
		mapping, _ := certificate.Resolve(in, result.Mapping)
		actual := 0.0
		for _, path := range mapping {
			actual += cost(path)
		}
		if !result.Optimal || max(math.Abs(actual-want), math.Abs(result.Objective-want), math.Abs(result.LowerBound-want)) > 1e-6 {
			t.Fatalf("the mapping costs %v, reported as %+v; brute force says %v", actual, result.Cost, want)
		}
	})
}

func TestAnOptimumAmongCandidatesIsNotTheOptimum(t *testing.T) {
	in := scenario.New(1, "A-B A-C C-B A-D D-E E-B", "A-B A-B")
	result := solve(t, in, ksmart.Options{Candidates: 2, Minimize: ksmart.Hops})
	if result.Objective != 3 || result.LowerBound != 2 || result.Optimal {
		t.Errorf("got %+v", result.Cost)
	}
}

func TestLengthsThatDifferInTheirLastDigitsAreMinimizedExactly(t *testing.T) {
	shared.Program(t, "lp_solve")
	oracle.Tiny.Each(t, 60, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		for id := range in.Fibers {
			in.Fibers[id].Length = new(1e6 + float64(random.IntN(8))/1e6)
		}
		for id := range in.Links {
			in.Links[id].MaxLength = nil
		}
		want, feasible := oracle.Ask(in).Cheapest(func(path network.Lightpath) float64 { return oracle.Length(in, path) })
		if got := solve(t, in, ksmart.Options{Backend: ksmart.BackendLPSolve, Minimize: ksmart.Length}); feasible && (!got.Optimal || math.Abs(got.Objective-want) > 5e-7) {
			t.Fatalf("got %+v, want %v", got.Cost, want)
		}
	})
}

// crowded is feasible, too large for brute force, and needs cases to prove its optimum.
func crowded(seed uint64) *network.Instance {
	random := rand.New(rand.NewPCG(seed, 5))
	in := scenario.RingsOnTorus(random, 4, 7, 3)
	in.K = 2 + int(seed%2)
	for id := range in.Fibers {
		in.Fibers[id].Length = new(float64(10 + random.IntN(30)))
	}
	return in
}

func TestOptimaAgreeAcrossSeedsAndWorkers(t *testing.T) {
	met := map[string]bool{}
	for seed := range uint64(12) {
		in := crowded(seed)
		first := solve(t, in, ksmart.Options{Minimize: ksmart.Length, Workers: 1})
		if first.Cost == nil {
			continue
		}
		if again := solve(t, in, ksmart.Options{Minimize: ksmart.Length, Workers: 1}); !reflect.DeepEqual(first.Cost, again.Cost) {
			t.Fatalf("two runs of draw %d differ", seed)
		}
		other := solve(t, in, ksmart.Options{Minimize: ksmart.Length, Workers: 3, Seed: 7})
		if !first.Optimal || !other.Optimal || first.Objective != other.Objective {
			t.Fatalf("draw %d gave %v and %v", seed, first.Objective, other.Objective)
		}
		for _, c := range first.Bound.Cases {
			met["a split"] = met["a split"] || c.Link != ""
		}
		for _, l := range first.Bound.Limits {
			met["a half"] = met["a half"] || l.Half != nil
			met["a failure of several risks"] = met["a failure of several risks"] || len(l.Risks) > 1
		}
	}
	for what, seen := range met {
		if !seen {
			t.Errorf("no bound had %s", what)
		}
	}
}

func TestMinimizingCutShortGivesTheBestMappingAndACertifiedGap(t *testing.T) {
	in := crowded(0)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := ksmart.Solve(ctx, in, ksmart.Options{Minimize: ksmart.Length, Progress: func(p ksmart.Progress) {
		if p.Stage == "minimize" && p.Objective > 0 {
			cancel()
		}
	}})
	if err != nil || result.Verdict != ksmart.Feasible || result.Optimal || result.LowerBound >= result.Objective {
		t.Fatalf("got %+v, %v", result.Cost, err)
	}
	if err := errors.Join(certificate.Check(t.Context(), in, &result.Claim), certificate.CheckCost(t.Context(), in, &result.Claim, result.ClaimedCost(), nil)); err != nil {
		t.Error(err)
	}
}

func TestAnILPsFalseWordDoesNotStopTheOptimum(t *testing.T) {
	alwaysInfeasible(t)
	in := scenario.New(1, "A-B A-C C-B A-D D-E E-B", "A-B A-B")
	if result := solve(t, in, ksmart.Options{Backend: ksmart.BackendLPSolve, Minimize: ksmart.Hops}); !result.Optimal || result.Objective != 3 {
		t.Errorf("got %+v", result.Cost)
	}
}

func TestAPlainMappingIsShort(t *testing.T) {
	in, _, err := ksmart.ReadInstance("examples/nsfnet.json")
	if err != nil {
		t.Fatal(err)
	}
	mapping, err := certificate.Resolve(in, solve(t, in, ksmart.Options{}).Mapping)
	if err != nil {
		t.Fatal(err)
	}
	if got, least := oracle.Length(in, slices.Concat(mapping...)), solve(t, in, ksmart.Options{Minimize: ksmart.Length}).Objective; got > 1.04*least {
		t.Errorf("the mapping is %v long, where %v will do", got, least)
	}
}
