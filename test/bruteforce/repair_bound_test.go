package bruteforce

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// overstate changes a bound so that one of its needs or leaves says more than it did.
func overstate(bound *certificate.Bound, random *rand.Rand) {
	leaf, limit := &bound.Cases[random.IntN(len(bound.Cases))], &certificate.Limit{}
	if len(bound.Limits) > 0 {
		limit = &bound.Limits[random.IntN(len(bound.Limits))]
	}
	switch n, choice := limit.Need, random.IntN(8); {
	case choice == 0 && len(leaf.Tolls) > 0:
		leaf.Tolls[random.IntN(len(leaf.Tolls))] *= 2
	case choice == 1 || n == nil:
		leaf.Weight /= 2
	case n.Overflow != nil:
		n.Count++
	case n.Bottleneck != nil:
		n.Down = append(n.Down, bound.Bottlenecks[*n.Bottleneck].Lengths[0].Link)
	case choice == 2:
		n.Spare++
	case choice == 3:
		n.Crowded = false
	case choice == 4 && len(n.With) > 0:
		n.With[0].Amount++
	case choice == 5 && len(n.Parts) > 1:
		n.Parts = append(n.Parts[2:], slices.Concat(n.Parts[:2]...))
	default:
		n.Parts, n.Helpful = n.Parts[:random.IntN(len(n.Parts)+1)], n.Helpful[:random.IntN(len(n.Helpful)+1)]
	}
}

// Brute force confirms that the repair is one. So a bound above its cost is false, however it is argued.
func TestNoOverstatedBoundOnRepairsIsAccepted(t *testing.T) {
	t.Parallel()
	kinds, forged := []ksmart.Addable{ksmart.AddLinks, ksmart.AddFibers, ksmart.AddLinksAndFibers, ksmart.AddWavelengths, ksmart.AddCapacity}, map[ksmart.Addable]int{}
	eachWithAndWithoutPolicy(t, 40, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		in.K = min(in.K, 1)
		add := kinds[random.IntN(len(kinds))]
		switch add {
		case ksmart.AddCapacity:
			addSmallTraffic(in, random)
			in.Routing = network.OptimalRouting
		case ksmart.AddWavelengths:
			oracle.MakeFeasible(in, random)
			oracle.AddLimits(in, random)
		}
		r, err := ksmart.Repair(t.Context(), in, ksmart.Additions{Add: add}, ksmart.Options{Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		checkSavedRepair(t, in, ksmart.Additions{Add: add}, r)
		if r.Verdict != ksmart.Feasible || r.Bound == nil {
			return
		}
		if mapping, err := certificate.Resolve(r.Instance, r.Mapping); err != nil || !oracle.Ask(r.Instance).Survives(mapping) {
			t.Fatalf("%+v is no repair: %v", r, err)
		}
		saved, _ := json.Marshal(r.Bound)
		for range 40 {
			var bound certificate.Bound
			if err := json.Unmarshal(saved, &bound); err != nil {
				t.Fatal(err)
			}
			for bound.Least = int64(r.Cost) + 1; random.IntN(4) > 0; {
				overstate(&bound, random)
			}
			if certificate.CheckRepairBound(t.Context(), in, &certificate.Offer{Add: certificate.Addable(add)}, &bound) == nil {
				t.Fatalf("%+v is accepted, but a repair costs %v", bound, r.Cost)
			}
		}
		forged[add]++
	})
	if len(forged) < len(kinds) && !t.Failed() {
		t.Errorf("bounds were forged only for %v", forged)
	}
}
