package network_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// triangle has fibers of length 1, 2 and 4, and a link from A to C.
func triangle() *network.Instance {
	in := scenario.New(1, "A-B B-C C-A", "A-C")
	for id := range in.Fibers {
		in.Fibers[id].Length = new(float64(int(1) << id))
	}
	return in
}

// expect demands an error that holds want, or none if want is empty.
func expect(t *testing.T, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || (err != nil && !strings.Contains(err.Error(), want)) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestValidateNamesTheFault(t *testing.T) {
	type instance = network.Instance
	for want, spoil := range map[string]func(*instance){
		"k is -1":                        func(in *instance) { in.K = -1 },
		"node 1 has no name":             func(in *instance) { in.Nodes[1].Name = "" },
		"is not valid UTF-8":             func(in *instance) { in.Nodes[1].Name = "\xff" },
		`two nodes are named "A"`:        func(in *instance) { in.Nodes[1].Name = "A" },
		"position that is not finite":    func(in *instance) { in.Nodes[0].Pos = &network.Position{Y: math.Inf(1)} },
		`two fibers are named "f0"`:      func(in *instance) { in.Fibers[1].Name = "f0" },
		`fiber "f0" ends at a node that`: func(in *instance) { in.Fibers[0].Source = -1 },
		`fiber "f1" ends at a node that`: func(in *instance) { in.Fibers[1].Target = 3 },
		"has length -1":                  func(in *instance) { in.Fibers[0].Length = new(-1.0) },
		"has length NaN":                 func(in *instance) { in.Fibers[0].Length = new(math.NaN()) },
		"router 3 is not a node":         func(in *instance) { in.Routers[0] = 3 },
		`router "A" is listed twice`:     func(in *instance) { in.Routers[1] = 0 },
		`two links are named "l0"`:       func(in *instance) { in.Links = append(in.Links, in.Links[0]) },
		`link "l0" ends at a node that`:  func(in *instance) { in.Links[0].Target = 3 },
		`"B", which is not a router`:     func(in *instance) { in.Links[0].Source = 1 },
		`two risk groups are named "g"`:  func(in *instance) { in.Groups = []network.Group{{Name: "g"}, {Name: "g"}} },
		"holds a fiber that does not":    func(in *instance) { in.Groups = []network.Group{{Name: "g", Fibers: []network.FiberID{3}}} },
		"avoids a fiber that does not":   func(in *instance) { in.Links[0].Avoid = []network.FiberID{-1} },
		"candidate 2 is no lightpath":    func(in *instance) { in.Links[0].Candidates = []network.Lightpath{{2}, {0}} },
		"max_hops -1":                    func(in *instance) { in.Links[0].MaxHops = new(-1) },
		"max_length -1":                  func(in *instance) { in.Links[0].MaxLength = new(-1.0) },
		"max_length +Inf":                func(in *instance) { in.Links[0].MaxLength = new(math.Inf(1)) },
		`but fiber "f2" has no length`:   func(in *instance) { in.Links[0].MaxLength, in.Fibers[2].Length = new(1.0), nil },
		"add up to more than 1e+12; use": func(in *instance) { in.Links[0].MaxLength, in.Fibers[2].Length = new(1.0), new(1e12) },
	} {
		in := triangle()
		spoil(in)
		expect(t, in.Validate(), want)
	}
	expect(t, (*instance)(nil).Validate(), "is nil")
}

func TestOddInstancesAreWellFormed(t *testing.T) {
	expect(t, new(network.Instance).Validate(), "")
	in := scenario.New(math.MaxInt, "A-A A-B A-B C", "A-A A-C A-C B")
	in.Fibers[0].Name, in.Links[0].Name, in.Groups = "A", "A", []network.Group{{Name: "A"}}
	in.Links[1].Candidates = []network.Lightpath{}
	expect(t, in.Validate(), "")
}
