package bruteforce

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// addSmallTraffic mostly makes an instance feasible first, and then gives it capacities and demands of a few
// Gbit/s. So a few more often mend it.
func addSmallTraffic(in *network.Instance, random *rand.Rand) {
	if random.IntN(4) == 0 {
		oracle.AddLimits(in, random)
	}
	if random.IntN(8) > 0 {
		oracle.MakeFeasible(in, random)
	}
	for id := range in.Links {
		in.Links[id].Capacity = new(float64(2+random.IntN(4)) / 2)
	}
	for range 1 + random.IntN(4) {
		ends := random.Perm(len(in.Routers))
		demand := network.Demand{Source: in.Routers[ends[0]], Target: in.Routers[ends[len(ends)-1]], Rate: float64(1+random.IntN(4)) / 2}
		if random.IntN(8) == 0 {
			demand.Rate += 1e-9
		}
		in.Demands = append(in.Demands, demand)
	}
	in.MaxUtilization = new([]float64{100, 100, 80}[random.IntN(3)])
	if random.IntN(4) == 0 {
		in.Routing = network.ECMP
	}
}

func withGain(in *network.Instance, link network.LinkID, gain float64) *network.Instance {
	larger := *in
	larger.Links = slices.Clone(in.Links)
	larger.Links[link].Capacity = new(*in.Links[link].Capacity + gain)
	return &larger
}

// canMend reports whether upgrades that cost no more than a budget make an instance feasible. More capacity
// never hurts, so it skips those that fail even with the whole budget spent on each link.
func canMend(in *network.Instance, upgrades []ksmart.Upgrade, budget float64) bool {
	const ample = 100
	affordable := func(u ksmart.Upgrade) float64 {
		most := math.Floor(*cmp.Or(u.Most, new(float64(ample))))
		if u.Cost == 0 {
			return most
		}
		return min(most, math.Floor(budget/u.Cost))
	}
	hopeful := in
	for _, u := range upgrades {
		hopeful = withGain(hopeful, u.Link, affordable(u))
	}
	if !oracle.Ask(hopeful).Feasible() {
		return false
	}
	if len(upgrades) == 0 || math.IsInf(budget, 1) {
		return true
	}
	u := upgrades[0]
	for gain := affordable(u); gain >= 0; gain-- {
		if canMend(withGain(in, u.Link, gain), upgrades[1:], budget-gain*u.Cost) {
			return true
		}
		if u.Cost == 0 {
			break
		}
	}
	return false
}

// drawUpgrades also returns them as they are to be given, which is nil if each link may gain any capacity at 1.
func drawUpgrades(in *network.Instance, random *rand.Rand) (all, given []ksmart.Upgrade) {
	isPlain := random.IntN(3) > 0
	for link := range network.LinkID(len(in.Links)) {
		u := ksmart.Upgrade{Link: link, Cost: 1}
		if in.Links[link].Protects != nil { // it has its working link's capacity
			all = append(all, ksmart.Upgrade{Link: link, Most: new(0.0)})
			continue
		}
		if !isPlain {
			u.Cost = []float64{0, 1, 1, 1.5, 2, 3}[random.IntN(6)]
			if random.IntN(3) == 0 {
				u.Most = new(float64(random.IntN(6)) / 2)
			}
			given = append(given, u)
		}
		all = append(all, u)
	}
	return all, given
}

func TestAddedCapacityIsTheLeast(t *testing.T) {
	mended := 0
	eachWithAndWithoutPolicy(t, 50, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		addSmallTraffic(in, random)
		upgrades, given := drawUpgrades(in, random)
		r := repairWithTraffic(t, in, ksmart.Additions{Add: ksmart.AddCapacity, Upgrades: given})
		switch r.Verdict {
		case ksmart.Unknown:
			return
		case ksmart.Infeasible:
			if canMend(in, upgrades, math.Inf(1)) {
				t.Fatalf("got %+v, but capacity mends it", r)
			}
			return
		}
		want, cost := in, 0.0
		for _, added := range r.Added {
			u := upgrades[in.Index().Links[added.ID]]
			if u.Most != nil && added.Capacity > *u.Most || added.Capacity != math.Floor(added.Capacity) {
				t.Fatalf("%+v is not on offer", added)
			}
			want, cost = withGain(want, u.Link, added.Capacity), cost+u.Cost*added.Capacity
		}
		if cost != r.Cost || !slices.EqualFunc(want.Links, r.Instance.Links, func(a, b network.Link) bool { return a.Bandwidth() == b.Bandwidth() }) {
			t.Fatalf("%+v does not add up", r)
		}
		if r.LowerBound > 0 && canMend(in, upgrades, min(r.LowerBound, 6)-0.25) {
			t.Fatalf("%+v is not the least", r)
		}
		if r.Optimal && r.Cost > 0 {
			mended++
		}
		if !r.Optimal && in.Routing == network.OptimalRouting && !in.Continuity && !hasOddBit(in) {
			t.Fatalf("%+v is not proved optimal", r)
		}
	})
	if mended < 20 {
		t.Errorf("only %d cases needed capacity, and were proved optimal", mended)
	}
}

// hasOddBit reports whether capacity may fall short by one bit a second, which a bound in floating point cannot see.
func hasOddBit(in *network.Instance) bool {
	return slices.ContainsFunc(in.Demands, func(d network.Demand) bool { return d.Bandwidth()%2 == 1 })
}

// repairWithTraffic is like [repair], but allows unknown where a proof may be out of reach: under ECMP,
// with an odd bit, and for links beside optional routers or limits. There it gives the search little time, which changes nothing that is checked.
func repairWithTraffic(t *testing.T, in *network.Instance, additions ksmart.Additions) *ksmart.Repaired {
	t.Helper()
	ctx := t.Context()
	hasOptional := slices.ContainsFunc(in.Nodes, func(node network.Node) bool { return node.Optional })
	mayGiveUp := in.Routing == network.ECMP || hasOddBit(in) || additions.Add == ksmart.AddLinks && (hasOptional || in.HasLimits())
	if mayGiveUp {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, 100*time.Millisecond)
		defer cancel()
	}
	r, err := ksmart.Repair(ctx, in, additions, ksmart.Options{Workers: 1})
	if err != nil || r.Verdict == ksmart.Unknown && !mayGiveUp {
		t.Fatalf("got %+v, %v", r, err)
	}
	if r.Verdict == ksmart.Feasible && (len(r.Instance.Demands) != len(in.Demands) || r.Optimal != (r.LowerBound == r.Cost)) {
		t.Fatalf("%+v is no repair", r)
	}
	checkSavedRepair(t, in, additions, r)
	return r
}

// offersOf lists what a kind of repair may add to an instance with traffic.
func offersOf(in *network.Instance, additions ksmart.Additions) (offers []offer) {
	switch additions.Add {
	case ksmart.AddLinks:
		for i, a := range in.Routers {
			for _, b := range in.Routers[:i] {
				offers = append(offers, offer{func(in *network.Instance) {
					in.Links = append(in.Links, network.Link{Name: fmt.Sprint("new", len(in.Links)), Source: a, Target: b, Capacity: additions.Capacity})
				}, 1})
			}
		}
	case ksmart.AddFibers:
		for _, fiber := range in.Fibers {
			offers = append(offers, fiberOffer(network.Fiber{Source: fiber.Source, Target: fiber.Target, Length: fiber.Length, Wavelengths: fiber.Wavelengths}, 1))
		}
	default:
		for id, fiber := range in.Fibers {
			if fiber.Wavelengths != nil {
				offers = append(offers, offer{func(in *network.Instance) {
					in.Fibers = slices.Clone(in.Fibers)
					in.Fibers[id].Wavelengths = new(*in.Fibers[id].Wavelengths + 1)
				}, 1})
			}
		}
	}
	return offers
}

func TestOtherRepairsHeedTraffic(t *testing.T) {
	for _, add := range []ksmart.Addable{ksmart.AddLinks, ksmart.AddFibers, ksmart.AddWavelengths} {
		t.Run(string(add), func(t *testing.T) {
			eachWithAndWithoutPolicy(t, 15, func(t *testing.T, in *network.Instance, random *rand.Rand) {
				addSmallTraffic(in, random)
				if add == ksmart.AddWavelengths {
					oracle.AddLimits(in, random)
				}
				additions := ksmart.Additions{Add: add, Capacity: new(4.0)}
				r := repairWithTraffic(t, in, additions)
				tooFew := 2
				if r.Verdict != ksmart.Infeasible {
					tooFew = min(tooFew, int(r.LowerBound)-1)
				}
				if tooFew >= 0 && !math.IsInf(cheapestRepair(in, offersOf(in, additions), tooFew, true), 1) {
					t.Fatalf("got %+v, but %d additions do it", r, tooFew)
				}
			})
		})
	}
}
