package violation_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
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
	lemma := certificate.Lemma{Cut: g.LinkNames(v.Links), Spared: g.NodeNames(v.Spared)}
	if _, _, err := certificate.Formula(t.Context(), g.Instance, &certificate.Refutation{Kind: certificate.Clausal, Lemmas: []certificate.Lemma{lemma}}); err != nil {
		t.Fatalf("the checker refuses the cut of %+v: %v", v, err)
	}
}

func TestACutSparesARouterWhereTheRestIsInParts(t *testing.T) {
	// Only fiber O-X and router B can fail. Without its two links, the rest is A by itself and B by itself.
	in := scenario.New(1, "O-X X-A X-B O-C", "A-O B-O O-C")
	nodes := in.Index().Nodes
	in.Nodes[nodes["O"]].Optional = true
	in.Fibers[1].Protected, in.Fibers[2].Protected, in.Fibers[3].Protected = true, true, true
	in.Groups = []network.Group{{Name: "power", Routers: []network.NodeID{nodes["B"]}}}
	m, mapping := model.New(in), network.Mapping{{1, 0}, {2, 0}, {3}}
	found, err := violation.NewFinder(m).ViolatedCuts(t.Context(), m.Whole(), mapping)
	if err != nil || !slices.ContainsFunc(found, func(v violation.Violation) bool { return len(v.Links) == 2 }) {
		t.Fatalf("found %v, %v", found, err)
	}
	for _, v := range found {
		requireTrue(t, m.Whole(), mapping, v)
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
