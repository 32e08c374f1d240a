package ksmart_test

import (
	"context"
	"math/rand/v2"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
)

func TestTimeOutIsUnknownAndLeavesNothingRunning(t *testing.T) {
	for _, reduction := range reductions {
		// Each takes far longer than the test waits, yet has a formula that fits in memory.
		side := 20
		if reduction == ksmart.ReduceSmart {
			side = 30
		}
		in := scenario.RingsOnTorus(rand.New(rand.NewPCG(1, 1)), side, side*side, 3)
		for _, wait := range []time.Duration{0, 20 * time.Millisecond, 500 * time.Millisecond} {
			before := goleak.IgnoreCurrent()
			ctx, cancel := context.WithTimeout(t.Context(), wait)
			start := time.Now()
			result, err := ksmart.Solve(ctx, in, ksmart.Options{Reduce: reduction, Workers: 3})
			late := time.Since(start) - wait
			cancel()
			if err != nil || result.Verdict != ksmart.Unknown || result.Certified || result.Reason != "out of time" {
				t.Fatalf("--reduce %s after %v: got %+v, %v", reduction, wait, result, err)
			}
			if late > time.Second {
				t.Errorf("--reduce %s returned %v late", reduction, late)
			}
			goleak.VerifyNone(t, before)
		}
	}
}

func TestCancelingIsReportedAsAnInterrupt(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	in := scenario.New(1, "A-B B-C C-D D-A", "A-C C-B B-D D-A")
	result, err := ksmart.Solve(ctx, in, ksmart.Options{Progress: func(p ksmart.Progress) {
		if p.Stage == "reroute" {
			cancel()
		}
	}})
	if err != nil || result.Verdict != ksmart.Unknown || result.Reason != "interrupted" || result.Stats.ResidualRouters != 4 {
		t.Fatalf("got %+v, %v", result, err)
	}
}
