package exact

import (
	"testing"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method/relax"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// Half of each link passes the hub, whose three fibers carry only one whole link.
func TestADiveRoundsASplitFlowToAPlan(t *testing.T) {
	const detours = " A-a1 a1-a2 a2-a3 a3-B B-b1 b1-b2 b2-b3 b3-C C-c1 c1-c2 c2-c3 c3-A"
	m := model.New(scenario.New(0, "H-A H-B H-C"+detours, "A-B B-C C-A").WithLimit(1))
	goal, start := route.Hops(m), network.Mapping{{3, 4, 5, 6}, {7, 8, 9, 10}, {11, 12, 13, 14}}
	tree := NewTree(Cheapest(m, goal, model.Plan{Mapping: start}), 1, 1)
	if _, err := tree.Run(t.Context(), 0); err != nil {
		t.Fatal(err)
	}
	w := tree.newWorker(1)
	w.relaxation.Start(start)
	w.solve(t.Context(), tree.root, relax.Quick, work.Unlimited)
	if before := tree.cutoff(); before != 12 || len(w.relaxation.Roundings()) != 3 {
		t.Fatalf("before the dive the best plan has %d hops, and the roundings are %v", before, w.relaxation.Roundings())
	}
	w.dive(t.Context(), w.relaxation.Save())
	if hops := goal.Total(tree.best.Mapping); hops != 10 || !m.Fits(tree.best.Mapping) {
		t.Errorf("got %v, of %d hops; want 10", tree.best.Mapping, hops)
	}
}
