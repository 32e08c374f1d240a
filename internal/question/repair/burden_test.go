package repair_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/question/repair"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// change is one addition, which may be made again if it is not a choice.
type change struct {
	link     *network.Link
	fiber    *network.Fiber
	cost     float64
	isChoice bool
}

// hasRepairBelow tries every multiset of at most size changes that costs less than bound.
func hasRepairBelow(in *network.Instance, changes []change, size int, bound float64) bool {
	if bound <= 0 || oracle.Ask(in).Feasible() {
		return bound > 0
	}
	for i := 0; i < len(changes) && size > 0; i++ {
		more, c, rest := *in, changes[i], changes[i:]
		if c.isChoice {
			rest = rest[1:]
		}
		if c.link != nil {
			more.Links = append(slices.Clip(in.Links), *c.link)
		} else {
			more.Fibers = append(slices.Clip(in.Fibers), *c.fiber)
		}
		if hasRepairBelow(&more, rest, size-1, bound-c.cost) {
			return true
		}
	}
	return false
}

// drawOffer returns an offer with links, and what it holds.
func drawOffer(in *network.Instance, random *rand.Rand) (*certificate.Offer, []change) {
	offer := &certificate.Offer{Add: repair.AddLinksAndFibers}
	if random.IntN(4) == 0 {
		offer.MaxHops = new(1 + random.IntN(2))
		for id := range in.Links {
			in.Links[id].MaxHops = offer.MaxHops
		}
	}
	var changes []change
	for i, a := range in.Routers {
		for _, b := range in.Routers[:i] {
			changes = append(changes, change{link: &network.Link{Source: a, Target: b, MaxHops: offer.MaxHops}, cost: 1})
		}
	}
	switch random.IntN(3) {
	case 0:
		offer.Add = repair.AddLinks
		return offer, changes
	case 1:
		for _, f := range in.Fibers {
			changes = append(changes, change{fiber: &network.Fiber{Source: f.Source, Target: f.Target, Length: f.Length, Wavelengths: f.Wavelengths}, cost: 1})
		}
		return offer, changes
	}
	anySite := func() network.NodeID { return in.Site(network.NodeID(random.IntN(len(in.Nodes)))) }
	for range 3 {
		fiber := network.Fiber{Source: anySite(), Target: anySite(), Length: new(1.0), Protected: random.IntN(6) == 0}
		cost := float64(random.IntN(5)) / 2
		offer.Choices = append(offer.Choices, certificate.FiberChoice{Fiber: fiber, Cost: cost})
		changes = append(changes, change{fiber: &fiber, cost: cost, isChoice: true})
	}
	return offer, changes
}

// New links can make an instance harder, so the search may not end. What it says must hold.
func TestBoundsAndObstaclesHoldWhereLinksAreABurden(t *testing.T) {
	met := map[string]int{}
	oracle.Size{Links: 5, Fibers: 6}.WithEquipment().Each(t, 100, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		if len(in.Routers) > 5 || in.K > 2 {
			return
		}
		if random.IntN(3) > 0 {
			oracle.AddLimits(in, random)
		}
		offer, changes := drawOffer(in, random)
		s := newSearch(t, in, offer, search.Settings{Seed: random.Uint64()})
		err := s.Find(t.Context(), tuning.FirstRepairShare)
		if err != nil && !errors.Is(err, repair.ErrNoneFound) {
			t.Fatal(err)
		}
		outcome, bound := "unknown", s.LowerBound()
		if s.Obstacle != nil {
			outcome, bound = "unrepairable", 100
			claim := &certificate.Claim{Version: certificate.Version, Verdict: certificate.Infeasible, K: in.K, Certificate: s.Obstacle.Refutation}
			if err := certificate.CheckRepair(t.Context(), in, offer, claim, &certificate.Repair{Add: offer.Add, Bound: s.Obstacle.Bound}); err != nil {
				t.Fatal(err)
			}
		}
		if s.Instance != nil {
			outcome = "repaired"
			mapping, err := certificate.Resolve(s.Instance, s.Claim.Mapping)
			if err != nil || !oracle.Ask(s.Instance).Survives(mapping) || !oracle.Fits(s.Instance, mapping) {
				t.Fatalf("%v is no repair: %v", s.Claim.Mapping, err)
			}
		}
		met[outcome]++
		if hasRepairBelow(in, changes, 2, bound) {
			t.Fatalf("it is %s with the bound %v, but there is a cheaper repair", outcome, bound)
		}
	})
	if !t.Failed() && (met["unrepairable"] == 0 || met["unknown"] > met["repaired"]/5) {
		t.Errorf("met %v", met)
	}
	t.Log(met)
}

// D has two fibers. Its link fills one, so a second link needs room on the other.
func TestANewLinkTakesTheOnlyRoomThatIsLeft(t *testing.T) {
	for limit, repairable := range []bool{false, true} {
		in := scenario.New(1, "A-B B-C C-D D-A A-C", "A-B B-C C-D").WithLimit(1)
		in.Fibers[3].Wavelengths = new(limit)
		s := newSearch(t, in, &certificate.Offer{Add: repair.AddLinks}, search.Settings{})
		if err := s.Find(t.Context(), tuning.RepairBudget); err != nil || s.Optimal() != repairable || (s.Obstacle == nil) != repairable {
			t.Errorf("with a limit of %d, got %+v, %v", limit, s, err)
		}
	}
}
