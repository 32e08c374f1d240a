package bruteforce

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// repair has the oracle judge the repaired instance's mapping, if it is small enough.
func repair(t *testing.T, in *network.Instance, additions ksmart.Additions) *ksmart.Repaired {
	t.Helper()
	r, err := ksmart.Repair(t.Context(), in, additions, ksmart.Options{Workers: 1})
	if err != nil || r.Verdict == ksmart.Unknown {
		t.Fatalf("got %+v, %v", r, err)
	}
	if r.Verdict == ksmart.Feasible {
		mapping, err := certificate.Resolve(r.Instance, r.Mapping)
		if err != nil || !oracle.Ask(r.Instance).Survives(mapping) || !oracle.Fits(r.Instance, mapping) || r.LowerBound > r.Cost || r.Optimal != (r.LowerBound == r.Cost) {
			t.Fatalf("%+v is no repair: %v", r, err)
		}
	}
	checkSavedRepair(t, in, additions, r)
	return r
}

// checkSavedRepair has the checker judge a repair that has been through JSON: against the instance
// that its claim is about, and against the original.
func checkSavedRepair(t *testing.T, in *network.Instance, additions ksmart.Additions, r *ksmart.Repaired) {
	t.Helper()
	var saved ksmart.Repaired
	data, err := json.Marshal(r)
	if err = cmp.Or(err, json.Unmarshal(data, &saved)); err != nil {
		t.Fatal(err)
	}
	if r.LowerBound > 0 && r.Bound == nil {
		t.Fatalf("%s has no evidence for its bound", data)
	}
	if r.Verdict == ksmart.Feasible || r.Certificate != nil {
		err = certificate.Check(t.Context(), cmp.Or(r.Instance, in), &saved.Claim)
	}
	if r.Verdict != ksmart.Unknown {
		err = cmp.Or(err, ksmart.CheckRepair(t.Context(), in, additions, &saved))
	}
	if err != nil {
		t.Fatalf("%v in %s", err, data)
	}
}

type offer struct {
	add  func(*network.Instance)
	cost float64
}

// cheapestRepair tries every multiset, or set, of at most size offers.
func cheapestRepair(in *network.Instance, offers []offer, size int, repeat bool) float64 {
	if oracle.Ask(in).Feasible() {
		return 0
	}
	least := math.Inf(1)
	for i := 0; i < len(offers) && size > 0; i++ {
		more, rest := *in, offers[i+1:]
		if repeat {
			rest = offers[i:]
		}
		more.Links, more.Fibers = slices.Clip(more.Links), slices.Clip(more.Fibers)
		offers[i].add(&more)
		least = min(least, offers[i].cost+cheapestRepair(&more, rest, size-1, repeat))
	}
	return least
}

func fiberOffer(fiber network.Fiber, cost float64) offer {
	return offer{func(in *network.Instance) { in.Fibers = append(in.Fibers, fiber) }, cost}
}

// matchesUpTo compares a repair with brute force over at most size additions, each of cost 1.
// Where those are not enough, the repair must be larger, or no number of additions may help.
func matchesUpTo(t *testing.T, r *ksmart.Repaired, in *network.Instance, offers []offer, size int, repairable func() bool) {
	t.Helper()
	if r.Verdict == ksmart.Feasible {
		size = min(size, len(r.Added))
	}
	want := cheapestRepair(in, offers, size, true)
	switch {
	case !math.IsInf(want, 1):
		if r.Verdict != ksmart.Feasible || r.Cost != want || !r.Optimal {
			t.Fatalf("got %+v, but %v additions do it", r, want)
		}
	case r.Verdict == ksmart.Feasible:
		if len(r.Added) <= size || r.Cost != float64(len(r.Added)) {
			t.Fatalf("got %+v, but no %d additions do it", r, size)
		}
	case repairable():
		t.Fatalf("got %+v, but enough additions do it", r)
	}
}

// enoughLinksRepair adds a link on every allowed lightpath of every offer. More would change nothing.
func enoughLinksRepair(in *network.Instance, offers []offer) bool {
	unconnected := *in
	unconnected.K, unconnected.Nodes = 0, slices.Clone(in.Nodes)
	for id := range in.Nodes {
		unconnected.Nodes[id].Optional = true
	}
	if !oracle.Ask(&unconnected).Feasible() { // its own links have no lightpaths, or none that are diverse
		return false
	}
	offered, all := in.Part(in.Routers, nil), in.Part(in.Routers, nil) // a new link can go wherever an old one can
	for _, o := range offers {
		o.add(offered)
	}
	var mapping network.Mapping
	for id, link := range offered.Links {
		for _, path := range oracle.Lightpaths(offered, network.LinkID(id)) {
			all.Links, mapping = append(all.Links, link), append(mapping, path)
		}
	}
	return oracle.Ask(all).Survives(mapping)
}

// enoughFibersRepair gives each link a copy of every fiber to itself. More would change nothing.
// To keep brute force quick, a link may use only the safer of a fiber and its copy: the
// copy, unless the fiber cannot fail.
func enoughFibersRepair(in *network.Instance) bool {
	all := *in
	all.Fibers, all.Links = slices.Clone(in.Fibers), slices.Clone(in.Links)
	avoid := func(link int, fiber network.FiberID) {
		all.Links[link].Avoid = append(slices.Clip(all.Links[link].Avoid), fiber)
	}
	for id, fiber := range in.Fibers {
		original := network.FiberID(id)
		canFail := !fiber.Protected || slices.ContainsFunc(in.Groups, func(g network.Group) bool { return slices.Contains(g.Fibers, original) })
		for owner, link := range in.Links {
			if link.Candidates != nil || (!canFail && fiber.Wavelengths == nil && !slices.Contains(link.Avoid, original)) {
				continue
			}
			if canFail && len(in.Accepted) == 0 { // or else the fiber may be the safer
				avoid(owner, original)
			}
			for other := range in.Links {
				if other != owner {
					avoid(other, network.FiberID(len(all.Fibers)))
				}
			}
			all.Fibers = append(all.Fibers, parallel(fiber))
		}
	}
	return oracle.Ask(&all).Feasible()
}

func parallel(fiber network.Fiber) network.Fiber {
	return network.Fiber{Source: fiber.Source, Target: fiber.Target, Length: fiber.Length, Wavelengths: fiber.Wavelengths}
}

func TestLinkRepairsMatchBruteForce(t *testing.T) {
	t.Parallel()
	eachWithAndWithoutPolicy(t, 60, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		additions := ksmart.Additions{Add: ksmart.AddLinks}
		if random.IntN(4) == 0 {
			additions.MaxHops = new(1 + random.IntN(2))
			for id := range in.Links {
				in.Links[id].MaxHops = additions.MaxHops
			}
		}
		var offers []offer
		for i, a := range in.Routers {
			for _, b := range in.Routers[:i] {
				offers = append(offers, offer{func(in *network.Instance) {
					in.Links = append(in.Links, network.Link{Source: a, Target: b, MaxHops: additions.MaxHops})
				}, 1})
			}
		}
		matchesUpTo(t, repair(t, in, additions), in, offers, 2-in.K/2, func() bool { return enoughLinksRepair(in, offers) })
	})
}

func TestParallelFiberRepairsMatchBruteForce(t *testing.T) {
	t.Parallel()
	eachWithAndWithoutPolicy(t, 60, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		if len(in.Links) < oracle.Tiny.Links && in.K < 2 { // copies multiply the lightpaths
			sometimesLimit(in, random)
		}
		var offers []offer
		for _, fiber := range in.Fibers {
			offers = append(offers, fiberOffer(parallel(fiber), 1))
		}
		matchesUpTo(t, repair(t, in, ksmart.Additions{Add: ksmart.AddFibers}), in, offers, 2-in.K/2, func() bool { return enoughFibersRepair(in) })
	})
}

func TestPricedFiberRepairsMatchBruteForce(t *testing.T) {
	t.Parallel()
	eachWithAndWithoutPolicy(t, 80, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		sometimesLimit(in, random)
		additions := ksmart.Additions{Add: ksmart.AddFibers}
		var offers []offer
		for range 4 {
			ends := slices.DeleteFunc(random.Perm(len(in.Nodes)), func(node int) bool { return in.Nodes[node].Site != nil })
			fiber := network.Fiber{Source: network.NodeID(ends[0]), Target: network.NodeID(ends[1]), Length: new(1.0), Protected: random.IntN(8) == 0}
			if in.HasLimits() {
				fiber.Wavelengths = new(random.IntN(4))
			}
			cost := float64(random.IntN(8)) / 2
			additions.Choices, offers = append(additions.Choices, ksmart.Choice{Fiber: fiber, Cost: cost}), append(offers, fiberOffer(fiber, cost))
		}
		r, want := repair(t, in, additions), cheapestRepair(in, offers, len(offers), false)
		if r.Verdict != verdictOf(!math.IsInf(want, 1)) || (r.Verdict == ksmart.Feasible && (r.Cost != want || !r.Optimal)) {
			t.Fatalf("got %+v, brute force %v", r, want)
		}
	})
}

func TestWavelengthRepairsMatchBruteForce(t *testing.T) {
	t.Parallel()
	several := 0
	eachWithAndWithoutPolicy(t, 50, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		if len(in.Links) > oracle.Tiny.Links {
			return
		}
		in.K = min(in.K, 1)
		oracle.AddLimits(in, random)
		var offers []offer
		for id, fiber := range in.Fibers {
			if fiber.Wavelengths != nil {
				offers = append(offers, offer{func(in *network.Instance) {
					in.Fibers = slices.Clone(in.Fibers)
					in.Fibers[id].Wavelengths = new(*in.Fibers[id].Wavelengths + 1)
				}, 1})
			}
		}
		r := repair(t, in, ksmart.Additions{Add: ksmart.AddWavelengths})
		if r.Verdict != verdictOf(oracle.Ask(in.WithoutLimits()).Feasible()) {
			t.Fatalf("got %+v", r)
		}
		if r.LowerBound > 0 && !math.IsInf(cheapestRepair(in, offers, min(int(r.LowerBound)-1, 3), true), 1) {
			t.Fatalf("got %+v, but fewer do it", r)
		}
		if r.Optimal && r.Cost > 1 {
			several++
		}
	})
	if several < 5 && !t.Failed() {
		t.Errorf("only %d draws needed several wavelengths", several)
	}
}

func TestAShortCutGainsJustWhatItLacks(t *testing.T) {
	in := scenario.New(0, "A-B A-C C-B", strings.Repeat("A-B ", 60)).WithLimit(10)
	if r := repair(t, in, ksmart.Additions{Add: ksmart.AddWavelengths}); !r.Optimal || len(r.Added) != 1 || r.Added[0].ID != "f0" || r.Added[0].Wavelengths != 40 {
		t.Errorf("got %+v", r.Added)
	}
}

func TestRepairScenarios(t *testing.T) {
	var leaves, rim []string
	for i := range 12 {
		leaves, rim = append(leaves, fmt.Sprint("hub-n", i)), append(rim, fmt.Sprintf("n%d-n%d", i, (i+1)%12))
	}
	star, wheel := strings.Join(leaves, " "), strings.Join(slices.Concat(leaves, rim), " ")
	for _, c := range []struct {
		name          string
		k             int
		fibers, links string
		add           ksmart.Addable
		want          int // -1 if nothing helps
	}{
		{"a star's leaves pair up", 1, wheel, star, ksmart.AddLinks, 6},
		{"fibers cannot mend a bridge of links", 1, wheel, star, ksmart.AddFibers, -1},
		{"links cannot mend a bridge of fibers", 1, "A-B", "A-B A-B", ksmart.AddLinks, -1},
		{"a spur needs one of each", 1, "A-B B-C C-A C-D", "A-B B-C C-A C-D", ksmart.AddLinksAndFibers, 2},
		{"nothing joins two islands", 0, "A-B C-D", "A-B C-D", ksmart.AddLinksAndFibers, -1},
		{"one fiber needs several copies", 3, "A-B", "A-B A-B A-B A-B", ksmart.AddFibers, 3},
		{"each link of a ring needs fibers of its own", 1, "A-B B-C C-D D-E E-F F-G G-A", "A-D D-G G-C C-F F-B B-E E-A", ksmart.AddFibers, 14},
		{"routers with no links", 1, "A-B B-C C-A", "A B C", ksmart.AddLinks, 3},
		{"parallel fibers join nothing new", 0, "A-B C-D", "A-C", ksmart.AddFibers, -1},
	} {
		r := repair(t, scenario.New(c.k, c.fibers, c.links), ksmart.Additions{Add: c.add})
		if r.Verdict != verdictOf(c.want >= 0) || (c.want >= 0 && (len(r.Added) != c.want || !r.Optimal)) {
			t.Errorf("%s: got %v, %d added, optimal %v", c.name, r.Verdict, len(r.Added), r.Optimal)
		}
	}
}

// The link from B to A fills one of the two fibers at D, so whatever joins D rides the other. That has room for any number.
func TestNoLinkMendsACutWhoseOtherWayIsFull(t *testing.T) {
	in := scenario.New(1, "D-A A-B B-C C-D A-C", "D-A A-C C-B B-A")
	in.Fibers[3].Wavelengths, in.Links[3].Avoid = new(1), []network.FiberID{1, 4}
	in.Links[0].Avoid = []network.FiberID{3}
	in.Accepted = [][]string{{"f3"}}
	if r := repair(t, in, ksmart.Additions{Add: ksmart.AddLinks}); r.Verdict != ksmart.Infeasible || !strings.Contains(r.Reason, `["f0"], the wavelengths leave no room`) {
		t.Errorf("got %+v", r)
	}
	in.Fibers[3].Wavelengths = new(2)
	if r := repair(t, in, ksmart.Additions{Add: ksmart.AddLinks}); r.Verdict != ksmart.Feasible {
		t.Errorf("got %+v", r)
	}
}

// Once B is lost, one link joins A to C, and each copy of a fiber can fail too. The ideal of endless copies does not show that.
func TestNoCopiesMendALinkThatANodeLeavesAlone(t *testing.T) {
	in := scenario.New(2, "A-B B-C C-A C-C", "A-B A-B B-C B-C C-A")
	in.NodeFailures = true
	if r := repair(t, in, ksmart.Additions{Add: ksmart.AddFibers}); r.Verdict != ksmart.Infeasible {
		t.Errorf("got %+v", r)
	}
}

// The search refutes the ideal of endless copies, in which no fiber fails alone. Its proof has splits, which read otherwise if links are exposed.
func TestAProofAboutEndlessCopiesIsEvidence(t *testing.T) {
	in := scenario.New(2, "A B C D B-C C-A A-D D-B A-D B-C", "C-B B-A A-C C-A B-C B-A")
	in.NodeFailures, in.Fibers[2].Wavelengths = true, new(0)
	in.Links[0].Candidates, in.Links[4].Candidates = []network.Lightpath{{1, 2, 3}, {5}}, []network.Lightpath{{3, 4, 1}, {0}, {3, 2, 1}}
	in.Groups = []network.Group{{Name: "g0", Nodes: []network.NodeID{2}, Links: []network.LinkID{5}}, {Name: "g1", Fibers: []network.FiberID{5}, Nodes: []network.NodeID{1}}}
	if r := repair(t, in, ksmart.Additions{Add: ksmart.AddFibers}); r.Verdict != ksmart.Infeasible {
		t.Errorf("got %+v", r)
	}
}

// New links can be a burden, so the verdict may be unknown. One that is infeasible has evidence, which fits no instance that has a repair.
func TestEvidenceThatNoLinksHelpFitsNoRepairableInstance(t *testing.T) {
	t.Parallel()
	refused := 0
	eachWithAndWithoutPolicy(t, 60, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		in.K = min(in.K, 1)
		oracle.AddLimits(in, random)
		ask := func(in *network.Instance) *ksmart.Repaired {
			ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
			defer cancel()
			r, err := ksmart.Repair(ctx, in, ksmart.Additions{Add: ksmart.AddLinks}, ksmart.Options{Workers: 1})
			if err != nil {
				t.Fatal(err)
			}
			checkSavedRepair(t, in, ksmart.Additions{Add: ksmart.AddLinks}, r)
			return r
		}
		r := ask(in)
		if r.Verdict != ksmart.Infeasible || r.Bound == nil || r.Bound.Limits[0].Need.Routers == nil {
			return
		}
		roomy := *in
		roomy.Fibers = slices.Clone(in.Fibers)
		for id := range roomy.Fibers {
			roomy.Fibers[id].Wavelengths = new(50)
			if ask(&roomy).Verdict != ksmart.Feasible {
				continue
			}
			if ksmart.CheckRepair(t.Context(), &roomy, ksmart.Additions{Add: ksmart.AddLinks}, r) == nil {
				t.Fatalf("%+v was accepted once the first %d fibers had room for a repair", r, id+1)
			}
			refused++
			return
		}
	})
	if refused == 0 && !t.Failed() {
		t.Error("no draw had a parting that more wavelengths mend")
	}
}

// Each ring hangs on one hub, and has two links that cannot keep apart.
func TestIndependentFaultsAreBoundedOneByOne(t *testing.T) {
	const rings = 12
	var fibers, links string
	for i := range rings {
		names := strings.NewReplacer("A", "hub", "#", fmt.Sprint(i))
		fibers += names.Replace("A-B# B#-C# C#-D# D#-E# E#-F# F#-A ")
		links += names.Replace("A-B# B#-C# C#-A D#-E# E#-F# F#-D# A-D# C#-F# ")
	}
	in := scenario.New(1, fibers, links)
	for _, add := range []ksmart.Addable{ksmart.AddLinks, ksmart.AddFibers} {
		r, err := ksmart.Repair(t.Context(), in, ksmart.Additions{Add: add}, ksmart.Options{Workers: 1})
		if err != nil || r.LowerBound < rings/2 || len(r.Bound.Cases) > rings {
			t.Fatalf("got %+v, %v", r, err)
		}
		if checkSavedRepair(t, in, ksmart.Additions{Add: add}, r); add == ksmart.AddFibers && r.LowerBound < rings {
			t.Errorf("%v fibers are proved to be needed, of %v", r.LowerBound, r.Cost)
		}
	}
}

func TestRepairOutOfTimeIsUnknown(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := ksmart.Repair(ctx, scenario.New(1, "A-B A-B", "A-B"), ksmart.Additions{Add: ksmart.AddLinks}, ksmart.Options{})
	if err != nil || r.Verdict != ksmart.Unknown || r.Optimal || r.Reason != "interrupted" {
		t.Errorf("got %+v, %v", r, err)
	}
}
