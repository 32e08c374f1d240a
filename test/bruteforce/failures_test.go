package bruteforce

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestFewestFailuresMatchBruteForce(t *testing.T) {
	t.Parallel()
	var elsewhere []certificate.Argument
	several := 0
	oracle.Tiny.WithEquipment().Each(t, 50, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		in.K = min(2, in.K+random.IntN(2))
		if random.IntN(4) == 0 {
			oracle.AddLimits(in, random)
		}
		result := matchFewestFailures(t, in, ksmart.Options{Workers: 1}, 3)
		if result.Cost == nil || result.Objective < 2 || !result.Optimal {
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

// Rings on small maps have many failures at k=2, and no core of a few shows more than one of them.
func TestTheFewestFailuresOfRingsAreProvedInAFewTurns(t *testing.T) {
	t.Parallel()
	const ladder = "A-B B-C D-E E-F A-D B-E C-F"
	for _, links := range []string{"A-F F-D D-C C-A", "A-E E-C C-D D-B B-A", "A-B B-F F-D D-A"} {
		if result := matchFewestFailures(t, scenario.New(2, ladder, links), ksmart.Options{Workers: 1}, 6); !result.Optimal {
			t.Errorf("the ring %s ends at %v against %v", links, result.Objective, result.LowerBound)
		}
	}
}

// Chains, and faults that have nothing to do with each other, take no more work as they grow.
func TestFaultsOnLongChainsAddUp(t *testing.T) {
	t.Parallel()
	const faults = 12
	var fibers, links []string
	for fault := range faults {
		// Four links of one ring must pass between two routers, over a chain of 4 fibers or one of 7.
		for _, length := range []int{4, 7} {
			at := fmt.Sprint("W", fault)
			for hop := 1; hop < length; hop++ {
				next := fmt.Sprintf("C%d_%d_%d", fault, length, hop)
				fibers, at = append(fibers, at+"-"+next), next
			}
			fibers = append(fibers, fmt.Sprintf("%s-E%d", at, fault))
		}
		fibers = append(fibers, strings.ReplaceAll("W#-V# W#-V# E#-F# E#-F# Hub-W# Hub-W#", "#", fmt.Sprint(fault)))
		links = append(links, strings.ReplaceAll("W#-E# E#-V# V#-F# F#-W# Hub-W# Hub-W#", "#", fmt.Sprint(fault)))
	}
	result := solve(t, scenario.New(1, strings.Join(fibers, " "), strings.Join(links, " ")), ksmart.Options{Minimize: ksmart.Failures, Workers: 1})
	if !result.Optimal || result.Objective != 4*faults {
		t.Errorf("got %v against %v, want %d", result.Objective, result.LowerBound, 4*faults)
	}
}

func TestTheFirstBoundHasEveryUnavoidableFailure(t *testing.T) {
	t.Parallel()
	several := 0
	oracle.Tiny.WithEquipment().Each(t, 40, func(t *testing.T, in *network.Instance, _ *rand.Rand) {
		in.K = 2
		result := matchFewestFailures(t, in, ksmart.Options{Workers: 1}, 1)
		if result.Cost == nil {
			return
		}
		unavoidable := 0
		simulator, paths := census.New(model.New(in), mappingOf(t, in, result)), route.NewFinder(model.New(in))
		for _, o := range slices.Collect(simulator.Strandings(t.Context())) {
			if simulator.IsUnavoidable(t.Context(), o, paths) {
				unavoidable++
			}
		}
		if several += min(1, unavoidable/2); int(result.LowerBound) < unavoidable {
			t.Fatalf("the bound is %v, with %d unavoidable failures", result.LowerBound, unavoidable)
		}
	})
	if several < 10 {
		t.Errorf("only %d draws had several unavoidable failures", several)
	}
}

// refuseRaisedFailures tries arguments on a bound of one more than the optimum, with a worse mapping.
func refuseRaisedFailures(t *testing.T, in *network.Instance, result *ksmart.Result, worse network.Mapping, arguments []certificate.Argument) {
	t.Helper()
	count, raised := int64(breachesOf(in, worse, in.K)), result.Bound.Least+1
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

// The count of failures takes far longer than a first mapping, which must not be lost with it.
func TestAMappingIsKeptThoughItsFailuresWereNotCounted(t *testing.T) {
	in := scenario.New(2, "A-B B-C C-D D-A", "A-B B-C C-D D-A A-C")
	hadMapping, uncounted := false, 0
	for looks := int64(1); ; looks++ {
		ctx := &countedDeadline{manualDeadline: newManualDeadline()}
		ctx.looksLeft.Store(looks)
		result, err := ksmart.Solve(ctx, in, ksmart.Options{Minimize: ksmart.Failures, Workers: 1})
		if err != nil || (hadMapping && result.Mapping == nil) {
			t.Fatalf("after %d looks at the clock: %+v, %v", looks, result, err)
		}
		if result.Cost != nil {
			break
		}
		if result.Mapping != nil {
			mappingOf(t, in, result)
			hadMapping, uncounted = true, uncounted+1
		}
	}
	if uncounted == 0 {
		t.Error("no time-out gave a mapping without its count")
	}
}
