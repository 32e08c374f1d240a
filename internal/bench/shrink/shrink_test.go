package shrink

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func withRules() *network.Instance {
	in := scenario.RingsOnTorus(rand.New(rand.NewPCG(1, 1)), 8, 20, 3)
	in.NodeFailures, in.Fibers[40].Protected = true, true
	in.Groups = []network.Group{{Name: "duct", Fibers: []network.FiberID{3, 40, 90}}, {Name: "bridge", Fibers: []network.FiberID{7, 8}}}
	in.Links[5].Avoid, in.Links[6].MaxHops = []network.FiberID{40, 41}, new(3)
	in.Routers = append(in.Routers, slices.DeleteFunc([]network.NodeID{0, 1}, func(n network.NodeID) bool { return slices.Contains(in.Routers, n) })...)
	in.Links = append(in.Links, network.Link{Name: "pinned", Source: 0, Target: 1, Candidates: []network.Lightpath{{0}}})
	return in
}

func TestWhatMattersStaysAndTheRestGoes(t *testing.T) {
	trials := 0
	small := Instance(t.Context(), withRules(), func(in *network.Instance) bool {
		if err := in.Validate(); err != nil {
			t.Fatal(err)
		}
		trials++
		index := in.Index()
		fiber, hasFiber := index.Fibers["f40"]
		link, hasLink := index.Links["l5"]
		return hasFiber && hasLink && slices.Contains(in.Links[link].Avoid, fiber) &&
			slices.ContainsFunc(in.Groups, func(g network.Group) bool { return slices.Contains(g.Fibers, fiber) })
	})
	if len(small.Fibers) != 1 || len(small.Links) != 1 || len(small.Groups) != 1 || !small.Fibers[0].Protected || !small.NodeFailures || small.K != 3 {
		t.Errorf("got %+v", small)
	}
	if trials > 150 {
		t.Errorf("it took %d trials, more than one for each fiber", trials)
	}
}

func TestShrinkingStopsWithItsBudget(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	in, trials := withRules(), 0
	got := Instance(ctx, in, func(*network.Instance) bool {
		trials++
		cancel()
		return false
	})
	if got != in || trials != 1 {
		t.Errorf("it made %d trials, and returned %+v", trials, got)
	}
}

func TestShrinkingCarriesLimitsAndEquipment(t *testing.T) {
	oracle.Small.WithEquipment().Each(t, 50, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		oracle.AddLimits(in, random)
		if !slices.ContainsFunc(in.Links, func(l network.Link) bool {
			return l.Source == l.Target || l.Candidates != nil && len(l.Candidates) == 0
		}) {
			same := newEdit(in).result()
			if len(same.Routers) == len(in.Routers) && oracle.Ask(same).Feasible() != oracle.Ask(in).Feasible() {
				t.Errorf("an edit that changes nothing changes the verdict")
			}
		}
		Instance(t.Context(), in, func(smaller *network.Instance) bool {
			if err := smaller.Validate(); err != nil {
				t.Fatal(err)
			}
			return random.IntN(3) == 0
		})
	})
}

func TestOnlyTheDemandThatMattersStays(t *testing.T) {
	in := withRules().WithUtilization(80)
	for id := range in.Links {
		link := &in.Links[id]
		link.Capacity, link.Metric = new(100.0), new(7)
		in.Demands = append(in.Demands, network.Demand{Name: link.Name, Source: link.Source, Target: link.Target, Rate: float64(id)})
	}
	small := Instance(t.Context(), in, func(in *network.Instance) bool {
		if err := in.Validate(); err != nil {
			t.Fatal(err)
		}
		return slices.ContainsFunc(in.Demands, func(d network.Demand) bool { return d.Name == "l5" })
	})
	if len(small.Demands) != 1 || small.Demands[0].Rate != 5 || len(small.Links) != 1 || small.Links[0].IGPMetric() != 7 || *small.MaxUtilization != 80 {
		t.Errorf("got %+v", small)
	}
}

func TestEachOfAPlannersRequirementsCanStayAlone(t *testing.T) {
	in := scenario.New(2, "A-B B-C C-A A-B", "A-B A-B B-C C-A")
	in.Diverse = []network.DiverseGroup{{Name: "d", Links: []network.LinkID{2, 3}}}
	in.Links[1].Protects, in.Fibers[2].Unavailability = new(network.LinkID(0)), new(0.5)
	in.Accepted, in.AcceptUnavoidable = [][]string{{"f1", "f3"}}, true
	features := func(in *network.Instance) []bool {
		return []bool{len(in.Diverse) > 0, len(in.Standbys()) > 0, len(in.Accepted) > 0, in.AcceptUnavoidable, len(unavailabilities(in)) > 0}
	}
	for kept := range features(in) {
		small := Instance(t.Context(), in, func(smaller *network.Instance) bool {
			if err := smaller.Validate(); err != nil {
				t.Fatal(err)
			}
			return features(smaller)[kept] && len(smaller.Links) == 4 && len(smaller.Fibers) == 4
		})
		want := make([]bool, len(features(in)))
		if want[kept] = true; !slices.Equal(features(small), want) {
			t.Errorf("got %v, want %v", features(small), want)
		}
	}
}
