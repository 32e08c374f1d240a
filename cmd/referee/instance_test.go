package main

import (
	"go/build"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestItImportsOnlyTheStandardLibrary(t *testing.T) {
	pkg, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range pkg.Imports {
		if host, _, _ := strings.Cut(path, "/"); strings.Contains(host, ".") {
			t.Errorf("it imports %s", path)
		}
	}
}

func fileOf(t *testing.T, in *network.Instance) string {
	t.Helper()
	text, err := format.MarshalInstance(in, "a note")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func withEveryKey() *network.Instance {
	in := scenario.WithTraffic(scenario.New(2, "f0-B B-C C-f0 C-C", "f0-B B-C C-f0 f0-B R-B"), 10, "B>C:1").WithLimit(4)
	nodes := in.Index().Nodes
	in.Name, in.NodeFailures, in.RouterFailures, in.Continuity, in.MaxUtilization, in.Routing = "all", true, true, true, new(80.0), network.ECMP
	in.Nodes[nodes["R"]].Site, in.Nodes[nodes["R"]].Optional = new(nodes["B"]), true
	in.Nodes[0].Pos, in.Nodes[0].Unavailability = &network.Position{X: 1, Y: 2}, new(0.1)
	for id := range in.Fibers {
		in.Fibers[id].Length = new(1.5)
	}
	in.Fibers[0].Protected = true
	in.Links[0].Candidates, in.Links[0].Metric, in.Links[0].Wavelengths = []network.Lightpath{{0}}, new(2), new(2)
	in.Links[1].Avoid, in.Links[1].MaxHops, in.Links[1].MaxLength = []network.FiberID{0}, new(2), new(9.0)
	in.Links[3].Protects = new(network.LinkID(0))
	in.Groups = []network.Group{{Name: "f1", Fibers: []network.FiberID{0}, Nodes: []network.NodeID{nodes["C"]}, Links: []network.LinkID{4}}}
	in.Diverse = []network.DiverseGroup{{Name: "d", Links: []network.LinkID{1, 2}}}
	in.Accepted = [][]string{{"f2"}, {"f1", "B"}}
	return in
}

func TestItFindsTheRisksThatTheSolverDoes(t *testing.T) {
	theirs := withEveryKey()
	in, err := readInstance([]byte(fileOf(t, theirs)))
	if err != nil {
		t.Fatal(err)
	}
	if len(in.risks) != len(theirs.Risks()) {
		t.Errorf("it has %d risks, want %d", len(in.risks), len(theirs.Risks()))
	}
	same := func(a, b []string) bool { return containsAll(a, b) && containsAll(b, a) }
	for _, want := range theirs.Risks() {
		links := theirs.LinkNames(want.Links)
		for _, l := range theirs.Links {
			if want.KillsEndOf(&l) {
				links = append(links, l.Name)
			}
		}
		got := in.risks[want.Name]
		if got == nil || !same(got.fibers, theirs.FiberNames(want.Fibers)) || !same(got.routers, theirs.NodeNames(want.Routers)) || !same(got.links, links) {
			t.Errorf("risk %q is %v, want %v", want.Name, got, want)
		}
	}
	for risks, want := range map[string]bool{"": true, "f1 C": true, "B f1": false, "f2": false, "f0": false, "f1 f3 C": false} {
		if got := in.isFailure(strings.Fields(risks)); got != want {
			t.Errorf("isFailure(%q) = %t", risks, got)
		}
	}
}

func TestItRefusesAnInstanceThatItDoesNotUnderstand(t *testing.T) {
	file := strings.Join(strings.Fields(fileOf(t, withEveryKey())), "")
	for _, c := range [][3]string{
		{`"k":2`, `"k":2,"k":1`, "duplicate"},
		{`"k":2`, `"K":2`, "unknown"},
		{`"k":2,`, ``, "k is missing"},
		{`"protected":true`, `"protected":true,"srlgs":["duct"]`, "unknown"},
		{`"id":"f1"`, `"id":"f0"`, "comes twice"},
		{`"avoid":["f0"]`, `"avoid":["B"]`, `no fiber "B"`},
		{`"site":"B"`, `"site":"R"`, `no node "R"`},
		{`"protects":"l0"`, `"protects":"l1"`, "standby"},
		{`["f2"]`, `["f0"]`, `no risk "f0"`},
		{`"length":1.5`, `"length":-1`, "out of range"},
		{`"capacity":10,`, ``, "no capacity"},
		{`["f2"]`, `["f2","f2"]`, "twice"},
		{`"version":3`, `"version":2`, "version 2"},
		{`"version":3`, `"version":4`, "version 4"},
		{`"k":2`, `"k":2,"accept_unavoidable":true`, "unavoidable"},
	} {
		if _, err := readInstance([]byte(strings.Replace(file, c[0], c[1], 1))); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s for %s: got %v, want %q", c[1], c[0], err, c[2])
		}
	}
}

func TestAnInstanceWithManyFaultsGetsOneLine(t *testing.T) {
	_, err := readInstance([]byte(`{"physical": {"edges": [{"id": "f", "source": "A"}, {"id": "g", "source": "B"}]}}`))
	if want := `there is no node "A"`; err == nil || err.Error() != want {
		t.Errorf("got %q, want %q", err, want)
	}
}

func TestFilesThatCannotBeReadAreExit2(t *testing.T) {
	for _, arguments := range [][]string{nil, {"missing.json", "main.go"}, {"main.go", "main.go"}} {
		var out, complaint strings.Builder
		if code := run(arguments, &out, &complaint); code != 2 || out.Len() > 0 || complaint.Len() == 0 {
			t.Errorf("%q: exit %d, output %q, complaint %q", arguments, code, &out, &complaint)
		}
	}
}
