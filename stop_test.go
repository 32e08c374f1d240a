package ksmart_test

import (
	"context"
	"runtime"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// The limit counts whatever is alive, so a ballast can stand for the tree that would take minutes to grow.
func TestTheLimitOnMemoryEndsASearchWithItsBestAnswer(t *testing.T) {
	const room = 64 << 20
	runtime.GC()
	ctx, cancel := ksmart.WithinMemory(t.Context(), 2*(int64(work.LiveBytes())+room))
	defer cancel()
	var ballast []byte
	var last ksmart.Progress
	in := scenario.HardToMinimize()
	result, err := ksmart.Solve(ctx, in, ksmart.Options{Minimize: ksmart.Hops, Workers: 1, Progress: func(p ksmart.Progress) {
		if last = p; p.LowerBound > 0 && ballast == nil {
			ballast = make([]byte, 2*room)
			runtime.GC()
		}
	}})
	if err != nil || ballast == nil || !work.IsOutOfMemory(ctx) {
		t.Fatalf("got %+v, %v; want the limit to end the search once it has a bound", result, err)
	}
	if !result.Certified || result.Optimal || result.Objective != last.Objective {
		t.Errorf("got %+v after %+v", result.Cost, last)
	}
	if err := certificate.CheckCost(t.Context(), in, &result.Claim, result.ClaimedCost(), nil); err != nil {
		t.Error(err)
	}
}

func TestARepairThatIsStoppedIsNoWorseThanItsProgressSaid(t *testing.T) {
	for add, in := range map[ksmart.Addable]*network.Instance{
		ksmart.AddLinks:    scenario.CrossingLinks(),
		ksmart.AddCapacity: scenario.WithTraffic(scenario.New(1, "A-B A-B", "A-B A-B"), 10, "A>B:15"),
	} {
		ctx, cancel := context.WithCancel(t.Context())
		var said ksmart.Progress
		repaired, err := ksmart.Repair(ctx, in, ksmart.Additions{Add: add}, ksmart.Options{Workers: 1, Progress: func(p ksmart.Progress) {
			if p.Stage == "repair" {
				said = p
				cancel()
			}
		}})
		cancel()
		if err != nil || !repaired.Certified || repaired.Cost <= 0 || repaired.Cost > said.Objective || repaired.LowerBound < said.LowerBound {
			t.Errorf("%s: got %+v, %v after %+v", add, repaired, err, said)
		}
	}
}
