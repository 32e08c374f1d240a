package bruteforce

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestPricedLinkRepairsMatchBruteForce(t *testing.T) {
	t.Parallel()
	bought := 0
	eachWithAndWithoutPolicy(t, 60, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		in.K = min(in.K, 1)
		additions := ksmart.Additions{Add: ksmart.AddLinks}
		var offers []offer
		for i, a := range in.Routers {
			for _, b := range in.Routers[:i] {
				if cost := float64(2 + random.IntN(2)); len(offers) == 0 || random.IntN(3) > 0 {
					additions.Links = append(additions.Links, ksmart.LinkChoice{Source: a, Target: b, Cost: cost})
					offers = append(offers, offer{func(in *network.Instance) { in.Links = append(in.Links, network.Link{Source: a, Target: b}) }, cost})
				}
			}
		}
		want, ctx := cheapestRepair(in, offers, 2, true), t.Context() // any three links cost at least as much as any two
		if math.IsInf(want, 1) {                                      // the search may go on adding links that never suffice
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, 50*time.Millisecond)
			defer cancel()
		}
		r, err := ksmart.Repair(ctx, in, additions, ksmart.Options{Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		checkSavedRepair(t, in, additions, r)
		if !math.IsInf(want, 1) && (r.Verdict != ksmart.Feasible || r.Cost != want || !r.Optimal) || math.IsInf(want, 1) && r.Verdict == ksmart.Feasible && r.Cost < 6 {
			t.Fatalf("got %+v, brute force %v", r, want)
		}
		bought += min(1, len(r.Added))
	})
	if bought < 5 {
		t.Errorf("only %d draws needed a link", bought)
	}
}

func TestARepairMovesTheFewestLinks(t *testing.T) {
	t.Parallel()
	moving := 0
	eachWithAndWithoutPolicy(t, 60, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		in.K = min(in.K, 1)
		today := oracle.AnyMapping(in, random)
		if today == nil {
			return
		}
		add := []ksmart.Addable{ksmart.AddLinks, ksmart.AddFibers}[random.IntN(2)]
		r, err := ksmart.Repair(t.Context(), in, ksmart.Additions{Add: add}, ksmart.Options{Workers: 1, From: today})
		if err != nil {
			t.Fatal(err)
		}
		if r.Verdict != ksmart.Feasible || len(r.Added) > 2 {
			return
		}
		isMove := func(link network.LinkID, path network.Lightpath) bool {
			return int(link) < len(today) && !slices.Equal(today[link], path)
		}
		fewest, _ := oracle.Ask(r.Instance).CheapestBy(func(link network.LinkID, path network.Lightpath) float64 {
			if isMove(link, path) {
				return 1
			}
			return 0
		})
		mapping, err := certificate.Resolve(r.Instance, r.Mapping)
		moved, steps := []string{}, 0
		for link, path := range mapping {
			if isMove(network.LinkID(link), path) {
				moved = append(moved, in.Links[link].Name)
			}
			if isMove(network.LinkID(link), path) || link >= len(today) { // a new link is a step, even within a site
				steps++
			}
		}
		if err != nil || !oracle.Ask(r.Instance).Survives(mapping) || !slices.Equal(moved, r.Moved) || len(moved) != int(fewest) || !r.MovedOptimal || len(r.Plan.Moves) != steps {
			t.Fatalf("got %+v, but %v moves are the fewest: %v", r, fewest, err)
		}
		moving += min(1, len(moved))
	})
	if moving < 10 {
		t.Errorf("only %d draws moved a link", moving)
	}
}

func TestRepairsOfAPlannersRequirements(t *testing.T) {
	pair := func(in *network.Instance) { in.Links[1].Protects = new(network.LinkID(0)) }
	unavoidable := func(in *network.Instance) { in.AcceptUnavoidable = true }
	for _, c := range []struct {
		name          string
		k             int
		fibers, links string
		change        func(*network.Instance)
		add           ksmart.Addable
		want          int // -1 if nothing helps
	}{
		{"a pair on one span needs a fiber, even if nothing fails", 0, "A-B", "A-B A-B", pair, ksmart.AddFibers, 1},
		{"no link parts a pair", 0, "A-B", "A-B A-B", pair, ksmart.AddLinks, -1},
		{"nor does one beside the fiber", 1, "A-B", "A-B A-B", pair, ksmart.AddLinksAndFibers, 1},
		{"nothing is bought for an accepted spur", 1, "A-B B-C C-A C-D", "A-B B-C C-D", unavoidable, ksmart.AddLinksAndFibers, 1},
		{"an accepted pair of fibers saves a third link", 2, "A-B A-B", "A-B", unavoidable, ksmart.AddLinks, 1},
		{"another pair is not accepted with it", 2, "A-B A-B B-C B-C", "A-B B-C", func(in *network.Instance) { in.Accepted = [][]string{{"f0", "f1"}} }, ksmart.AddLinks, -1},
	} {
		in := scenario.New(c.k, c.fibers, c.links)
		c.change(in)
		r := repair(t, in, ksmart.Additions{Add: c.add})
		if r.Verdict != verdictOf(c.want >= 0) || (c.want >= 0 && (len(r.Added) != c.want || !r.Optimal)) {
			t.Errorf("%s: got %v, %d added, optimal %v", c.name, r.Verdict, len(r.Added), r.Optimal)
		}
	}
}

func TestAPairGainsItsCapacityOnce(t *testing.T) {
	in := scenario.WithTraffic(scenario.New(1, "A-B A-B", "A-B A-B"), 10, "A>B:25")
	in.Links[1].Protects, in.Links[1].Capacity = new(network.LinkID(0)), nil
	if r := repairWithTraffic(t, in, ksmart.Additions{Add: ksmart.AddCapacity}); !r.Optimal || len(r.Added) != 1 || r.Added[0].ID != "l0" || r.Cost != 15 {
		t.Errorf("got %+v", r)
	}
}
