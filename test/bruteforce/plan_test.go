package bruteforce

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// liveNetwork judges the steps between two mappings by brute force.
type liveNetwork struct {
	in       *network.Instance
	from, to network.Mapping
	failures [][]network.RiskID
}

func newLiveNetwork(in *network.Instance, from, to network.Mapping) liveNetwork {
	failures := [][]network.RiskID{{}}
	for risk := range network.RiskID(len(in.Risks())) {
		for _, smaller := range failures {
			if len(smaller) < in.K {
				failures = append(failures, append(slices.Clone(smaller), risk))
			}
		}
	}
	return liveNetwork{in, from, to, failures}
}

func (n liveNetwork) after(moved []network.LinkID) network.Mapping {
	mapping := slices.Clone(n.from)
	for _, link := range moved {
		mapping[link] = n.to[link]
	}
	return mapping
}

func (n liveNetwork) disconnecting(mapping network.Mapping) (flags []bool) {
	risks := n.in.Risks()
	for _, failure := range n.failures {
		var lost network.Risk
		for _, id := range failure {
			lost.Fibers, lost.Links = append(lost.Fibers, risks[id].Fibers...), append(lost.Links, risks[id].Links...)
			lost.Routers = append(lost.Routers, risks[id].Routers...)
		}
		living := slices.DeleteFunc(n.in.Required(), func(router network.NodeID) bool { return slices.Contains(lost.Routers, router) })
		reached := slices.Clone(living[:min(1, len(living))])
		for range n.in.Routers {
			for id, link := range n.in.Links {
				isDown := mapping[id] == nil || slices.Contains(lost.Links, network.LinkID(id)) ||
					slices.ContainsFunc(mapping[id], func(fiber network.FiberID) bool { return slices.Contains(lost.Fibers, fiber) })
				if !isDown && slices.Contains(reached, link.Source) != slices.Contains(reached, link.Target) {
					reached = append(reached, link.Source, link.Target)
				}
			}
		}
		flags = append(flags, slices.ContainsFunc(living, func(router network.NodeID) bool { return !slices.Contains(reached, router) }))
	}
	return flags
}

func (n liveNetwork) step(moved []network.LinkID, link network.LinkID) (mended, added, overloaded int) {
	before, after := n.after(moved), n.after(append(slices.Clone(moved), link))
	was, is := n.disconnecting(before), n.disconnecting(after)
	for i := range was {
		if was[i] && !is[i] {
			mended++
		} else if is[i] && !was[i] {
			added++
		}
	}
	for fiber, load := range n.in.Loads(after) {
		if load > n.in.Loads(before)[fiber] && !n.in.Fibers[fiber].Carries(load) {
			overloaded++
		}
	}
	return mended, added, overloaded
}

func (n liveNetwork) hasSafeOrder(moved, pending []network.LinkID) bool {
	for i, link := range pending {
		_, added, overloaded := n.step(moved, link)
		if added+overloaded == 0 && n.hasSafeOrder(append(slices.Clone(moved), link), slices.Concat(pending[:i], pending[i+1:])) {
			return true
		}
	}
	return len(pending) == 0
}

// leastAdded returns the fewest failures that the moves add in any order, with no limits.
func (n liveNetwork) leastAdded(moved, pending []network.LinkID) int {
	sums := make([]int, max(1, len(pending)))
	for i, link := range pending {
		_, added, _ := n.step(moved, link)
		sums[i] = added + n.leastAdded(append(slices.Clone(moved), link), slices.Concat(pending[:i], pending[i+1:]))
	}
	return slices.Min(sums)
}

func TestAnUnsafePlanAddsTheFewestFailuresAndNamesWhatTheyRisk(t *testing.T) {
	t.Parallel()
	var least, missed, mendedLater int
	oracle.Tiny.WithEquipment().Each(t, 150, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		in.K = min(in.K, 2)
		from, to := oracle.AnyMapping(in, random), oracle.AnyMapping(in, random)
		if from == nil {
			return
		}
		for link := range from {
			from[link], to[link] = append(network.Lightpath{}, from[link]...), append(network.Lightpath{}, to[link]...)
		}
		plan, live, total := planOf(t.Context(), t, in, from, nil, to, nil), newLiveNetwork(in, from, to), 0
		var order []network.LinkID
		for _, move := range plan.Moves {
			order, total = append(order, in.Index().Links[move.Link]), total+move.Effect.Added
		}
		if total > live.leastAdded(nil, order) {
			missed++
		} else if total > 0 {
			least++
		}
		for i, move := range plan.Moves {
			if want := live.lastToMend(order, i); move.Effect.MendedBy != want {
				t.Fatalf("what %s adds is mended by %q, not %q", move.Link, want, move.Effect.MendedBy)
			} else if want != "" {
				mendedLater++
			}
			if want := strandedBy(t, in, live.after(order[:i+1]), move.Effect.Adds); !slices.Equal(move.Effect.CutsOff, want) {
				t.Fatalf("%s puts %v at risk, not %v", move.Link, want, move.Effect.CutsOff)
			}
		}
	})
	if missed > least/50 || mendedLater < 3 { // the search for the least harm is a heuristic
		t.Errorf("%d unsafe plans add the fewest failures, and %d do not; %d moves add what later ones mend", least, missed, mendedLater)
	}
}

// lastToMend names the link by whose move each failure that one step adds has been mended, if any.
func (n liveNetwork) lastToMend(order []network.LinkID, step int) string {
	isOpen := n.disconnecting(n.after(order[:step+1]))
	for i, was := range n.disconnecting(n.after(order[:step])) {
		isOpen[i] = isOpen[i] && !was
	}
	for step++; step < len(order) && slices.Contains(isOpen, true); step++ {
		for i, is := range n.disconnecting(n.after(order[:step+1])) {
			isOpen[i] = isOpen[i] && is
		}
		if !slices.Contains(isOpen, true) {
			return n.in.Links[order[step]].Name
		}
	}
	return ""
}

// strandedBy names the routers that any of some failures cuts off under a mapping.
func strandedBy(t *testing.T, in *network.Instance, mapping network.Mapping, failures [][]string) []string {
	t.Helper()
	m := model.New(in)
	var stranded []network.NodeID
	for outage := range census.New(m, mapping).Outages(t.Context()) {
		if slices.ContainsFunc(failures, func(failure []string) bool { return slices.Equal(failure, m.RiskNames(outage.Failure)) }) {
			stranded = append(stranded, outage.Stranded...)
		}
	}
	return in.NodeNames(slices.DeleteFunc(slices.Clone(in.Routers), func(router network.NodeID) bool { return !slices.Contains(stranded, router) }))
}

func TestPlansMatchBruteForce(t *testing.T) {
	t.Parallel()
	safe, impossible := 0, 0
	oracle.Tiny.WithEquipment().Each(t, 100, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		oracle.AddLimits(in, random)
		in.K, in.Continuity = min(in.K, 2), false
		from, to := oracle.AnyMapping(in, random), oracle.AnyMapping(in, random)
		if from == nil {
			return
		}
		var differing []network.LinkID
		for link := range network.LinkID(len(from)) {
			from[link], to[link] = append(network.Lightpath{}, from[link]...), append(network.Lightpath{}, to[link]...)
			if len(to[link]) > 0 && random.IntN(8) == 0 {
				from[link] = nil
			}
			if !slices.Equal(from[link], to[link]) {
				differing = append(differing, link)
			}
		}
		plan, live := planOf(t.Context(), t, in, from, nil, to, nil), newLiveNetwork(in, from, to)
		if want := live.hasSafeOrder(nil, differing); plan.Safe != want || plan.Impossible == want {
			t.Fatalf("got %+v, but whether there is a safe order is %v", plan, want)
		}
		var moved []network.LinkID
		for _, move := range plan.Moves {
			link, e := in.Index().Links[move.Link], move.Effect
			mended, added, overloaded := live.step(moved, link)
			if e.Mended != mended || e.Added != added || len(e.Overloads) != overloaded || plan.Safe && !e.IsSafe() {
				t.Fatalf("moving %s has the effect %+v, not %d, %d and %d", move.Link, e, mended, added, overloaded)
			}
			moved = append(moved, link)
		}
		if !slices.Equal(slices.Sorted(slices.Values(moved)), differing) {
			t.Fatalf("moved %v, not %v", moved, differing)
		}
		if plan.Impossible {
			impossible++
		} else if len(moved) > 1 {
			safe++
		}
	})
	if safe < 10 || impossible < 10 {
		t.Errorf("only %d draws had a safe order of several moves, and %d had none", safe, impossible)
	}
}

func planOf(ctx context.Context, t *testing.T, in *network.Instance, from network.Mapping, old network.Channels, to network.Mapping, next network.Channels) *ksmart.Plan {
	t.Helper()
	target, err := certificate.Routes(in, to)
	if err != nil {
		t.Fatal(err)
	}
	evidence.SetChannels(target, next)
	plan, err := ksmart.PlanMoves(ctx, in, from, old, target)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestAMoveWaitsForItsChannel(t *testing.T) {
	in := scenario.New(0, "A-B A-B A-B", "A-B A-B A-B").WithLimit(2)
	in.Continuity = true
	from, old := network.Mapping{{0}, {1}, {2}}, network.Channels{{1}, {1}, {2}}
	narrow := in.WithLimit(2)
	narrow.Fibers[1].Wavelengths = new(1)
	plan := planOf(t.Context(), t, narrow, from, old, network.Mapping{{1}, {2}, {2}}, network.Channels{{1}, {2}, {1}})
	if !plan.Safe || plan.ChannelsUnknown || len(plan.Moves) != 2 || plan.Moves[0].Link != "l1" || !slices.Equal(plan.Mapping[2].Channels, old[2]) {
		t.Errorf("l2 should keep its channel, and l1 make way for l0; got %+v", plan)
	}

	swapped := network.Mapping{{1}, {0}, {2}}
	if plan = planOf(t.Context(), t, in, from, old, swapped, network.Channels{{2}, {2}, {2}}); !plan.Safe {
		t.Errorf("the links can swap fibers on the free channel; got %+v", plan)
	}
	if plan = planOf(t.Context(), t, in.WithLimit(1), from, network.Channels{{1}, {1}, {1}}, swapped, network.Channels{{1}, {1}, {1}}); !plan.Impossible ||
		!slices.Equal(plan.Moves[0].Effect.Clashes, []string{"l1"}) {
		t.Errorf("the links cannot swap fibers with one channel; got %+v", plan)
	}
	if plan = planOf(t.Context(), t, in, from, nil, swapped, old); !plan.ChannelsUnknown {
		t.Errorf("today's channels were not given; got %+v", plan)
	}
}

func TestADeadlockIsProvedAmongManyOtherMoves(t *testing.T) {
	// The last two links must swap full fibers. The 30 before them can move in any order.
	in := scenario.New(0, "A-B A-B A-B A-B", strings.Repeat("A-B ", 32))
	in.Fibers[2].Wavelengths, in.Fibers[3].Wavelengths = new(1), new(1)
	from := append(slices.Repeat(network.Mapping{{0}}, 30), network.Lightpath{2}, network.Lightpath{3})
	to := append(slices.Repeat(network.Mapping{{1}}, 30), network.Lightpath{3}, network.Lightpath{2})
	if plan := planOf(t.Context(), t, in, from, nil, to, nil); !plan.Impossible || !slices.Equal(plan.Moves[30].Effect.Overloads, []string{"f3"}) {
		t.Errorf("got %+v", plan)
	}
}

func TestAStoppedPlanListsItsMovesAndClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	plan := planOf(ctx, t, scenario.New(1, "A-B A-B", "A-B A-B"), network.Mapping{{0}, {0}}, nil, network.Mapping{{0}, {1}}, nil)
	if plan.Safe || plan.Impossible || len(plan.Moves) != 1 || plan.Moves[0].Effect != nil {
		t.Errorf("got %+v", plan)
	}
}

func TestPlanMovesRefusesBadMappings(t *testing.T) {
	in, target := scenario.New(1, "A-B B-C", "A-B"), []certificate.Route{{Link: "l0", Fibers: []string{"f0"}}}
	for want, today := range map[string]network.Mapping{"0 lightpaths": nil, "is broken": {{1}}, "does not exist": {{7}}} {
		if _, err := ksmart.PlanMoves(t.Context(), in, today, nil, target); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}
