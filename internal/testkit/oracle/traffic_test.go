package oracle_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestPeaksWorkedByHand(t *testing.T) {
	const k23 = "A-X A-Y A-Z B-X B-Y B-Z"
	for _, c := range []struct {
		name, links, demands string
		down                 []network.LinkID
		dead                 []network.NodeID
		optimal, ecmp        string
	}{
		{name: "both ways round", links: "A-B B-C C-A", demands: "A>B:10", optimal: "1/2", ecmp: "1/1"},
		{name: "each direction has the capacity", links: "A-B", demands: "A>B:10 B>A:7", optimal: "1/1", ecmp: "1/1"},
		{name: "a link down", links: "A-B B-C C-A", demands: "A>B:10 A>C:5", down: []network.LinkID{0}, optimal: "3/2", ecmp: "3/2"},
		{name: "a dead router's demands", links: "A-B B-C C-A", demands: "A>B:4 A>C:50", dead: []network.NodeID{2}, optimal: "2/5", ecmp: "2/5"},
		{name: "an even split by link", links: "A-B A-B A-C B-D C-D", demands: "A>D:9", optimal: "9/20", ecmp: "3/5"},
		{name: "no path", links: "A-B C", demands: "A>C:1", optimal: "<nil>", ecmp: "<nil>"},
		{name: "nothing to carry", links: "A-B C", demands: "A>C:0 A>A:5", optimal: "0/1", ecmp: "0/1"},
		// Okamura and Seymour's example: every cut has room, but 8 demands of two hops need 16 of 12 directions.
		{name: "more than any cut shows", links: k23, demands: "A>B:10 B>A:10 X>Y:10 Y>X:10 Y>Z:10 Z>Y:10 Z>X:10 X>Z:10", optimal: "4/3", ecmp: "4/3"},
	} {
		in := scenario.WithTraffic(scenario.New(0, c.links, c.links), 10, c.demands)
		for routing, want := range map[network.Routing]string{network.OptimalRouting: c.optimal, network.ECMP: c.ecmp} {
			in.Routing = routing
			got := "<nil>"
			if peak := oracle.PeakWithout(in, c.down, c.dead); peak != nil {
				got = peak.String()
			}
			if got != want {
				t.Errorf("%s: the peak under %v is %s, not %s", c.name, routing, got, want)
			}
		}
	}
}

func TestTheSearchFindsTheLeastPeakAndTiesAreCommon(t *testing.T) {
	for _, routing := range []network.Routing{network.OptimalRouting, network.ECMP} {
		ties, justOver := 0, 0
		oracle.Tiny.WithEquipment().WithTraffic(routing).Each(t, 40, func(t *testing.T, in *network.Instance, random *rand.Rand) {
			least := oracle.Ask(in).LeastPeak()
			if oracle.Ask(in).Feasible() != oracle.IsWithin(least, in.UtilizationLimit()) {
				t.Fatalf("the verdict is not that of the least peak, %v", least)
			}
			if least == nil {
				return
			}
			for _, mapping := range oracle.NewReferee(in.WithoutTraffic()).Survivable(3, random) {
				if peak := oracle.Ask(in).Peak(mapping); peak != nil && peak.Cmp(least) < 0 {
					t.Fatalf("%v has the peak %v, below %v", mapping, peak, least)
				}
			}
			switch over, _ := new(big.Rat).Sub(least, big.NewRat(int64(in.UtilizationLimit()), int64(network.Full))).Float64(); {
			case over == 0:
				ties++
			case 0 < over && over < 1e-5:
				justOver++
			}
		})
		if ties < 8 || justOver < 4 {
			t.Errorf("under %v, %d draws are ties and %d just over", routing, ties, justOver)
		}
	}
}
