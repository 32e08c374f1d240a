package explain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// Where nothing couples the links, a residual graph is the plain way to contract them.
func TestHubsDecideAsContractionDoes(t *testing.T) {
	smaller := map[certificate.Verdict]int{}
	oracle.Small.WithEquipment().Each(t, 300, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		if oracle.AnyMapping(in, random) == nil {
			return
		}
		m, settings := model.New(in), search.Settings{Workers: 1}
		kept := slices.DeleteFunc(allLinks(m), func(network.LinkID) bool { return random.IntN(2) == 0 })
		hubbed := withHubs(m, kept)
		if err := hubbed.Validate(); err != nil || len(hubbed.Risks) != len(m.Risks) {
			t.Fatalf("keeping %v leaves %d of %d risks: %v", kept, len(hubbed.Risks), len(m.Risks), err)
		}
		got, want := search.DecideWhole(t.Context(), hubbed, settings).Verdict, search.Decide(t.Context(), m.Keeping(kept), settings).Verdict
		if got != want {
			t.Fatalf("keeping %v is %v, want %v", kept, got, want)
		}
		if slices.ContainsFunc(m.Routers, func(router network.NodeID) bool { return !slices.Contains(hubbed.Routers, router) }) {
			smaller[got]++
		}
	})
	if min(smaller[certificate.Feasible], smaller[certificate.Infeasible]) < 10 {
		t.Errorf("the verdicts of those that lost a router are only %v", smaller)
	}
}
