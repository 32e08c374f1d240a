package parts

import (
	"math/rand/v2"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// anyStakes stands in for a probe, which finds none on an instance that brute force can decide.
func anyStakes(m *model.Model, random *rand.Rand) exact.Stakes {
	stakes, whole := exact.Stakes{Mentions: map[exact.Ride]int64{}}, m.Whole()
	for side := range whole.Bonds() {
		stakes.Cuts = append(stakes.Cuts, whole.CutsAround(side)...)
	}
	for link := range network.LinkID(len(m.Links)) {
		for risk := range network.RiskID(len(m.Risks)) {
			stakes.Mentions[exact.Ride{Link: link, Risk: risk}] = random.Int64N(100)
		}
	}
	return stakes
}

func refutationOf(t *testing.T, in *network.Instance) *certificate.Claim {
	t.Helper()
	s := search.DecideWhole(t.Context(), model.New(in), search.Settings{})
	if s.Verdict != certificate.Infeasible {
		t.Fatalf("a part of an infeasible instance is %v: %v", s.Verdict, s.Err)
	}
	return &certificate.Claim{Version: certificate.LatestVersion(), Verdict: s.Verdict, K: in.K, Certificate: s.Refutation}
}

// matchFork demands that a fork loses no mapping, and that the checker sees as much.
func matchFork(t *testing.T, in *network.Instance, f *fork, feasible bool) {
	t.Helper()
	root, manifest := &branch{instance: in, fork: f}, &Manifest{Version: Version}
	root.bansFirst, root.bansRivals = root.side(1, f.first), root.side(1, f.rivals...)
	manifest.add(root)
	sides, err := manifest.Instances(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	if feasible {
		if !oracle.Ask(sides[0]).Feasible() && !oracle.Ask(sides[1]).Feasible() {
			t.Fatalf("%+v loses every mapping", manifest.Cases)
		}
		return
	}
	joined, err := Join(t.Context(), in, manifest, []*certificate.Claim{refutationOf(t, sides[0]), refutationOf(t, sides[1])})
	if err != nil || joined.Verdict != certificate.Infeasible {
		t.Fatalf("%+v joins to %v: %v", manifest.Cases, joined.Verdict, err)
	}
}

func TestEveryClashCoversAllMappings(t *testing.T) {
	met := map[bool]int{}
	oracle.Tiny.WithEquipment().Each(t, 300, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		m := model.New(in)
		forker, feasible := newForker(m, anyStakes(m, random)), oracle.Ask(in).Feasible()
		for link := range network.LinkID(len(in.Links)) {
			if clashes := forker.clashes(link); len(clashes) > 0 {
				matchFork(t, in, &clashes[random.IntN(len(clashes))], feasible)
				met[feasible]++
			}
		}
	})
	if met[true] < 20 || met[false] < 20 {
		t.Errorf("too few clashes were drawn, by whether they are feasible: %v", met)
	}
}
