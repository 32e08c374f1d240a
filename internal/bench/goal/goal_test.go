package goal

import (
	"maps"
	"slices"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestEveryObjectiveIsAGoal(t *testing.T) {
	var names []string
	for _, g := range All() {
		names = append(names, string(g.Name))
	}
	if !slices.Equal(names, objective.Names()) {
		t.Errorf("the goals are %v, and the objectives %v", names, objective.Names())
	}
}

func TestCosts(t *testing.T) {
	in := scenario.New(0, "A-B B-C C-A", "A-B A-C A-C")
	mapping := network.Mapping{{0}, {0, 1}, {0, 1}}
	if got, want := Costs(t.Context(), in, Answer{Mapping: mapping}), (map[ksmart.Metric]float64{"hops": 5, "wavelengths": 3}); !maps.Equal(got, want) {
		t.Errorf("without lengths and today's mapping: got %v, want %v", got, want)
	}
	for id, length := range []float64{1.5, 10, 100} {
		in.Fibers[id].Length = &length
	}
	got := Costs(t.Context(), in, Answer{Mapping: mapping, Today: network.Mapping{{0}, {2}, {0, 1}}})
	if want := (map[ksmart.Metric]float64{"hops": 5, "length": 24.5, "wavelengths": 3, "moves": 1}); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWavelengthsCountWidthsAndChannels(t *testing.T) {
	in := scenario.New(0, "A-B B-C C-A", "A-B A-C")
	in.Links[0].Wavelengths = new(2)
	answer := Answer{Mapping: network.Mapping{{0}, {2}}}
	if got := Costs(t.Context(), in, answer)[ksmart.Wavelengths]; got != 2 {
		t.Errorf("the load is %v, not 2", got)
	}
	in.Continuity = true
	if got, known := Costs(t.Context(), in, answer)[ksmart.Wavelengths]; known {
		t.Errorf("%v channels are counted, though none were assigned", got)
	}
	answer.Channels = network.Channels{{1, 2}, {7}}
	if got := Costs(t.Context(), in, answer)[ksmart.Wavelengths]; got != 3 {
		t.Errorf("%v channels are counted, not 3", got)
	}
}

func TestUtilizationIsTheWorstAfterAFailureWhateverTheLimit(t *testing.T) {
	in := scenario.Carrying(scenario.New(1, "A-B A-B A-B", "A-B A-B A-B"), 10, "A>B:15").WithUtilization(50)
	in.Links[2].Capacity = new(35.0)
	apart, together := network.Mapping{{0}, {1}, {2}}, network.Mapping{{0}, {1}, {1}}
	for _, c := range []struct {
		routing network.Routing
		mapping network.Mapping
		want    float64
	}{{network.OptimalRouting, apart, 75}, {network.OptimalRouting, together, 150}, {network.ECMP, network.Mapping{{0}, {0}, {2}}, 75}} {
		in.Routing = c.routing
		if got := Costs(t.Context(), in, Answer{Mapping: c.mapping})[ksmart.Utilization]; got != c.want {
			t.Errorf("%v under %v costs %v, not %v", c.mapping, c.routing, got, c.want)
		}
	}
	if got, known := Costs(t.Context(), in, Answer{Mapping: network.Mapping{{0}, {0}, {0}}})[ksmart.Utilization]; known {
		t.Errorf("traffic that is lost costs %v", got)
	}
}
