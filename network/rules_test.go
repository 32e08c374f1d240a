package network_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestWalkTakesOnlySimplePathsBetweenTheEnds(t *testing.T) {
	in := scenario.New(1, "A-B C-B C-A B-B", "A-C A-A")
	for _, c := range []struct {
		link  network.LinkID
		path  network.Lightpath
		nodes []network.NodeID
		want  string
	}{
		{0, network.Lightpath{0, 1}, []network.NodeID{0, 1, 2}, ""},
		{1, nil, []network.NodeID{0}, ""},
		{0, nil, nil, `ends at "A", not at "C"`},
		{0, network.Lightpath{1, 0}, nil, `"f1" does not touch "A"`},
		{0, network.Lightpath{0, 3, 1}, nil, `visits "B" twice`},
		{1, network.Lightpath{0, 1, 2}, nil, `visits "A" twice`},
		{0, network.Lightpath{4}, nil, "does not exist"},
		{0, network.Lightpath{-1}, nil, "does not exist"},
	} {
		nodes, err := in.Walk(c.link, c.path)
		if expect(t, err, c.want); !slices.Equal(nodes, c.nodes) {
			t.Errorf("%v visits %v, want %v", c.path, nodes, c.nodes)
		}
	}
}

func TestEachRuleHoldsUpToItsLimit(t *testing.T) {
	for _, c := range []struct {
		rules network.Link
		want  string
	}{
		{network.Link{Candidates: []network.Lightpath{{2}, {0, 1}}}, ""},
		{network.Link{Candidates: []network.Lightpath{{2}}}, "not one of its candidates"},
		{network.Link{Candidates: []network.Lightpath{}}, "not one of its candidates"},
		{network.Link{Avoid: []network.FiberID{2}}, ""},
		{network.Link{Avoid: []network.FiberID{2, 1}}, `"f1", which it must avoid`},
		{network.Link{MaxHops: new(2)}, ""},
		{network.Link{MaxHops: new(1)}, "has 2 hops"},
		{network.Link{MaxLength: new(3.0)}, ""},
		{network.Link{MaxLength: new(2.9999996)}, ""},
		{network.Link{MaxLength: new(2.9999994)}, "has length 3"},
		{network.Link{MaxLength: new(math.MaxFloat64)}, ""},
	} {
		in := triangle()
		in.Links[0] = c.rules
		expect(t, in.CheckRules(0, network.Lightpath{0, 1}), c.want)
	}
}
