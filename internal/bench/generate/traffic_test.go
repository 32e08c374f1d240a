package generate

import (
	"math"
	"reflect"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestEvenTrafficSplitsAtEachRouter(t *testing.T) {
	in := scenario.New(1, "A-B B-C C-D D-A", "A-B B-C A-D D-C C-D")
	nodes := in.Index().Nodes
	in.Demands = []network.Demand{{Source: nodes["A"], Target: nodes["C"], Rate: 8}, {Source: nodes["B"], Target: nodes["A"], Rate: 1}}
	want := [][2]float64{{4, 1}, {4, 0}, {4, 0}, {2, 0}, {0, 2}}
	if got := evenTraffic(t.Context(), in); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestGravityFillsEachLinkAtMostHalf(t *testing.T) {
	maps, _ := ParseEach("maps", []string{"torus:5x5"}, ParseMap)
	designs, _ := ParseEach("designs", []string{"ring", "mesh"}, ParseDesign)
	routers, _ := ParseEach("routers", []string{"12"}, ParseRouters)
	draw := func(traffic Traffic) (all []*network.Instance) {
		for in, err := range (Plan{Maps: maps, Ks: []int{1}, Designs: designs, Routers: routers, Traffic: traffic, Count: 2}).Instances(t.Context()) {
			if err != nil {
				t.Fatal(err)
			}
			all = append(all, in)
		}
		return all
	}
	drawn, plain := draw(Gravity), draw("")
	if len(drawn) != 4 || !reflect.DeepEqual(drawn, draw(Gravity)) {
		t.Errorf("got %d instances, or other ones for the same seeds", len(drawn))
	}
	for i, in := range drawn {
		total := 0.0
		for _, d := range in.Demands {
			total += d.Rate
		}
		if err := in.Validate(); err != nil || len(in.Demands) != 12*11 || math.Abs(total-12*meanSent) > 1 {
			t.Errorf("%s has %d demands of %v in all, and the error %v", in.Name, len(in.Demands), total, err)
		}
		for id, both := range evenTraffic(t.Context(), in) {
			link, other := in.Links[id], plain[i].Links[id]
			if spare := *link.Capacity - 2*max(both[0], both[1]); spare < 0 || spare > capacityStep+1e-3 {
				t.Errorf("%s: %s carries %v of %v", in.Name, link.Name, both, *link.Capacity)
			}
			if link.Source != other.Source || link.Target != other.Target {
				t.Errorf("%s: %s has other ends without traffic", in.Name, link.Name)
			}
		}
	}
}
