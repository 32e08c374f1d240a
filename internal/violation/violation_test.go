package violation_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

// requireTrue checks that v's failure takes its links down, and that this parts the routers.
func requireTrue(t *testing.T, g *model.Residual, mapping network.Mapping, v violation.Violation) {
	t.Helper()
	for _, link := range v.Links {
		if !slices.ContainsFunc(v.Failure, func(risk network.RiskID) bool {
			return g.TakesDown(risk, link, mapping[link])
		}) {
			t.Fatalf("%+v leaves link %d up", v, link)
		}
	}
	q := oracle.Question{Instance: g.Instance, Merged: g.Members, Only: append([]network.RiskID{}, v.Failure...)}
	if len(v.Failure) > g.K || q.Survives(mapping) || g.Keeping(v.Links).Size() < 2 {
		t.Fatalf("%+v is no violation", v)
	}
}

func TestFinderAndGaugeMatchBruteForce(t *testing.T) {
	oracle.Small.WithEquipment().Each(t, 500, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		mapping, m := oracle.AnyMapping(in, random), model.New(in)
		if mapping == nil {
			return
		}
		g := m.Whole().Contract(func(network.LinkID) bool { return random.IntN(8) == 0 })
		found, err := violation.NewFinder(m).ViolatedCuts(t.Context(), g, mapping)
		if survives := (oracle.Question{Instance: in, Merged: g.Members}).Survives(mapping); err != nil || survives != (len(found) == 0) {
			t.Fatalf("found %v, %v, though survival is %v", found, err, survives)
		}
		gauge := violation.NewGauge(m)
		for link, path := range mapping {
			gauge.Route(network.LinkID(link), path)
		}
		for _, v := range found {
			requireTrue(t, g, mapping, v)
		}
		severed := false
		for side := range g.Bonds() {
			for _, cut := range g.CutsAround(side) {
				if v, ok := gauge.Sever(cut); ok {
					severed = true
					requireTrue(t, g, mapping, v)
				}
			}
		}
		if severed != (len(found) > 0) {
			t.Fatalf("the gauge says %v of the minimal cuts, and the finder %v", severed, found)
		}
	})
}
