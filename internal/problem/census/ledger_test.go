package census_test

import (
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

func TestALedgerFollowsTheHarmAsLinksMove(t *testing.T) {
	changes, severed := 0, 0
	for seed := range uint64(300) {
		in, random := oracle.Assorted(seed)
		m, referee, mapping := model.New(in), oracle.NewReferee(in), oracle.AnyMapping(in, random)
		if mapping == nil {
			continue
		}
		ledger := census.New(m, mapping).Ledger(t.Context())
		for _, edge := range slices.Repeat(m.Whole().Edges, 2) {
			before, p := ledger.Total, ledger.Position(t.Context(), edge.Link)
			path := oracle.AnyMapping(in, random)[edge.Link]
			foreseen := before.Plus(ledger.HarmOn(p, path)).Minus(ledger.HarmOn(p, mapping[edge.Link]))
			ledger.Move(p, path)
			mapping[edge.Link] = path
			if want := census.New(m, mapping).Harm(t.Context()); ledger.Total != want || foreseen != want {
				t.Fatalf("seed %d: got %+v and foresaw %+v, want %+v", seed, ledger.Total, foreseen, want)
			}
			if before != foreseen {
				changes++
			}
			for failure, cut := range ledger.Severed(t.Context(), edge.Link) {
				isUp := func(link network.LinkID) bool {
					return !slices.ContainsFunc(failure, func(risk network.RiskID) bool { return m.TakesDown(risk, link, mapping[link]) })
				}
				if severed++; !referee.Disconnects(mapping, failure) || slices.ContainsFunc(cut.Links, isUp) || !slices.Contains(cut.Links, edge.Link) {
					t.Fatalf("seed %d: %v does not sever %v", seed, failure, cut)
				}
			}
		}
	}
	if changes < 100 || severed < 100 {
		t.Errorf("only %d moves changed the harm, and %d cuts were severed", changes, severed)
	}
}
