package ksmart_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// fewestFailures tries every mapping that fits, if there are not too many.
func fewestFailures(in *network.Instance) (least int, known bool) {
	paths, mappings := make([][]network.Lightpath, len(in.Links)), 1
	for link := range paths {
		paths[link] = oracle.Lightpaths(in, network.LinkID(link))
		mappings *= len(paths[link])
	}
	if mappings > 1000 {
		return 0, false
	}
	least = -1
	for number := range mappings {
		mapping, count := make(network.Mapping, len(paths)), 0
		for link := range mapping {
			mapping[link], number = paths[link][number%len(paths[link])], number/len(paths[link])
		}
		for _, ofSize := range oracle.Ask(in).Breaches(mapping, in.K) {
			count += ofSize
		}
		if oracle.Fits(in, mapping) && (least < 0 || count < least) {
			least = count
		}
	}
	return least, true
}

// withinTurns minimizes failures, and stops after some turns.
func withinTurns(t *testing.T, in *network.Instance, turns int) *ksmart.Result {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := ksmart.Solve(ctx, in, ksmart.Options{Minimize: ksmart.Failures, Workers: 1, Progress: func(p ksmart.Progress) {
		if p.Stage == "minimize" && in.K > 1 {
			turns--
		}
		if turns == 0 {
			cancel()
		}
	}})
	if err == nil && result.Cost != nil {
		err = certificate.CheckCost(t.Context(), in, &result.Claim, result.ClaimedCost(), nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestFewestFailuresMatchBruteForce(t *testing.T) {
	var elsewhere []certificate.Argument
	several := 0
	oracle.Tiny.WithEquipment().Each(t, 50, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		in.K = min(2, in.K+random.IntN(2))
		if random.IntN(4) == 0 {
			oracle.AddLimits(in, random)
		}
		want, known := fewestFailures(in)
		if !known {
			return
		}
		result := withinTurns(t, in, 5)
		if result.Verdict != verdictOf(want == 0) || (result.Cost == nil) != (want < 0) {
			t.Fatalf("got %v with %+v; brute force says %d", result.Verdict, result.Cost, want)
		}
		// For k=2 the bound can close too slowly for a test, but it must still be true.
		if want >= 0 && (int(result.LowerBound) > want || int(result.Objective) < want || (in.K < 2 && !result.Optimal)) {
			t.Fatalf("got %+v; brute force says %d", result.Cost, want)
		}
		if want < 2 || !result.Optimal {
			return
		}
		several++
		elsewhere = append(elsewhere[max(0, len(elsewhere)-5):], result.Bound.Argument)
		refuseRaisedFailures(t, in, result, oracle.AnyMapping(in, random), elsewhere)
	})
	if several < 20 {
		t.Errorf("only %d draws had several failures", several)
	}
}

// refuseRaisedFailures tries arguments on a bound of one more than the optimum, with a worse mapping.
func refuseRaisedFailures(t *testing.T, in *network.Instance, result *ksmart.Result, worse network.Mapping, arguments []certificate.Argument) {
	t.Helper()
	count, raised := int64(0), result.Bound.Least+1
	for _, ofSize := range oracle.Ask(in).Breaches(worse, in.K) {
		count += int64(ofSize)
	}
	if count < raised || in.HasLimits() || in.Continuity {
		return
	}
	claim := result.Claim
	claim.Mapping, _ = certificate.Routes(in, worse) // the oracle's lightpaths are well formed
	for _, argument := range arguments {
		cost := &certificate.Cost{Metric: "failures", Objective: float64(count), LowerBound: float64(raised), Optimal: count == raised, Bound: &certificate.Bound{Least: raised, Argument: argument}}
		if err := certificate.CheckCost(t.Context(), in, &claim, cost, nil); err == nil || !strings.Contains(err.Error(), "is not proved") {
			t.Fatalf("got %v for a bound of %d", err, raised)
		}
	}
}

func TestOnlyASpursFiberRemains(t *testing.T) {
	// D hangs on a bridge. Its failure must cut off D, and need not cut off anyone else.
	in := scenario.New(1, "A-B B-C C-A C-D", "A-B B-C C-A C-D")
	result := solve(t, in, ksmart.Options{Minimize: ksmart.Failures})
	mapping, err := certificate.Resolve(in, result.Mapping)
	if err != nil || !result.Optimal || result.Objective != 1 {
		t.Fatalf("got %+v, %v", result.Cost, err)
	}
	breach, _ := errors.AsType[*certificate.Breach](certificate.CheckMapping(t.Context(), in, mapping))
	if breach == nil || !slices.Equal(breach.Isolated, []string{"D"}) {
		t.Errorf("got %+v", breach)
	}
}
