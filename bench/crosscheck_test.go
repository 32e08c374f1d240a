package bench

import (
	"context"
	"errors"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestCrossCheckOutcomes(t *testing.T) {
	const triangle = "A-B B-C C-A"
	for _, c := range []struct {
		fibers  string
		mapping network.Mapping
		want    Outcome
	}{
		{triangle, network.Mapping{{0}, {2, 1}}, Mapped},
		{triangle, network.Mapping{{0}, {0}}, WrongMapping},
		{triangle, network.Mapping{{0}, {9}}, WrongMapping},
		{triangle, network.Mapping{{0}}, WrongMapping},
		{triangle, nil, Missed},
		{"A-B", nil, GaveUp},
	} {
		heuristic := func(context.Context, *network.Instance) (network.Mapping, error) { return c.mapping, nil }
		got, err := CrossCheck(t.Context(), scenario.New(1, c.fibers, "A-B A-B"), heuristic, ksmart.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got.Outcome != c.want || (got.Refusal != nil) != (c.want == WrongMapping) || (got.Costs[ksmart.Hops] == 3) != (c.want == Mapped) {
			t.Errorf("%v on %s gives %+v, want %s", c.mapping, c.fibers, got, c.want)
		}
	}
}

func TestAHeuristicsErrorIsNoMiss(t *testing.T) {
	fault := errors.New("out of ideas")
	heuristic := func(context.Context, *network.Instance) (network.Mapping, error) { return nil, fault }
	if _, err := CrossCheck(t.Context(), scenario.New(0, "A-B", "A-B"), heuristic, ksmart.Options{}); !errors.Is(err, fault) {
		t.Errorf("got the error %v", err)
	}
}

func TestCrossCheckJudgesTraffic(t *testing.T) {
	in := scenario.Carrying(scenario.New(1, "A-B A-B A-B", "A-B A-B A-B"), 15, "A>B:20")
	in.Links[0].Capacity = new(5.0) // so that ECMP does not fit
	for _, c := range []struct {
		mapping  network.Mapping
		minimize ksmart.Metric
		want     Outcome
		percent  float64
	}{
		{network.Mapping{{0}, {1}, {2}}, "", Mapped, 100},
		{network.Mapping{{0}, {0}, {2}}, "", WrongMapping, 0},
		{network.Mapping{{0}, {0}, {2}}, ksmart.Utilization, Mapped, 134},
	} {
		heuristic := func(context.Context, *network.Instance) (network.Mapping, error) { return c.mapping, nil }
		got, err := CrossCheck(t.Context(), in, heuristic, ksmart.Options{Minimize: c.minimize})
		if err != nil || got.Outcome != c.want || got.Costs[ksmart.Utilization] != c.percent {
			t.Errorf("%v under %q gives %+v and the error %v", c.mapping, c.minimize, got, err)
		}
	}
}
