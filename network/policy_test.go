package network_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestAFailureIsAcceptedIfItHoldsAnAcceptedOne(t *testing.T) {
	in := scenario.New(2, "A-B A-B A-B A-B A-B", "A-B")
	in.Accepted = [][]string{{"f0"}, {"f2", "f1"}, {"f0", "f3"}, {"f1", "f3", "f4"}}
	const f1, f2, f3, f4 network.RiskID = 0, 1, 2, 3
	if risks := in.Risks(); len(risks) != 4 || risks[f1].Name != "f1" || len(in.AllRisks()) != 5 {
		t.Fatalf("the risks are %+v", risks)
	}
	a := in.Acceptance()
	if !a.Accepts([]network.RiskID{f2, f4, f1}) || a.Accepts([]network.RiskID{f1, f3}) || !a.AcceptsWith([]network.RiskID{f1}, f2) || a.Involves(f3) {
		t.Errorf("k=2 accepts %+v", a)
	}
	if in.K = 3; !in.Acceptance().Accepts([]network.RiskID{f4, f3, f1}) {
		t.Error("k=3 does not accept the three")
	}
	if in.K = 1; !in.Acceptance().IsEmpty() {
		t.Error("k=1 accepts a failure of several risks")
	}

	in.Fibers[3].Protected = true
	if in.ForgetLostRisks(); !slices.EqualFunc(in.Accepted, [][]string{{"f0"}, {"f2", "f1"}}, slices.Equal) {
		t.Errorf("without f3 it accepts %v", in.Accepted)
	}
}

func TestAStandbyTakesOverWhenDiversityIsDropped(t *testing.T) {
	in := scenario.WithTraffic(scenario.New(1, "A-B", "A-B B-A"), 10, "A>B:1")
	in.Links[1].Protects, in.Links[1].Capacity = new(network.LinkID(0)), nil
	if groups := in.DiverseGroups(); in.Validate() != nil || len(groups) != 1 || groups[0].Name != "l0" {
		t.Fatalf("got %+v, %v", groups, in.Validate())
	}
	if free := in.WithoutDiversity(); free.HasDiversity() || *free.Links[1].Capacity != 10 || !in.HasDiversity() {
		t.Errorf("got %+v from %+v", free.Links, in.Links)
	}
}

func TestBadDiversityAndAcceptedFailuresAreNamed(t *testing.T) {
	group := func(links ...network.LinkID) func(*network.Instance) {
		return func(in *network.Instance) { in.Diverse = []network.DiverseGroup{{Name: "d", Links: links}} }
	}
	protect := func(workingOf map[int]network.LinkID) func(*network.Instance) {
		return func(in *network.Instance) {
			for standby, working := range workingOf {
				in.Links[standby].Protects = &working
			}
		}
	}
	accept := func(names ...string) func(*network.Instance) {
		return func(in *network.Instance) { in.Accepted = [][]string{names} }
	}
	for want, spoil := range map[string]func(*network.Instance){
		`"d" must have two links`:               group(0),
		`"d" holds a link that does not`:        group(0, 9),
		`"d" holds a link twice`:                group(1, 0, 1),
		`"l0" protects a link that does not`:    protect(map[int]network.LinkID{0: -1}),
		`"l0" protects "l0", which is a stand`:  protect(map[int]network.LinkID{0: 0}),
		`"l2" protects "l0", which has a stand`: protect(map[int]network.LinkID{1: 0, 2: 0}),
		`"l3" protects "l0", which joins other`: protect(map[int]network.LinkID{3: 0}),
		"has no risks":                          accept(),
		`"A", which is no risk`:                 accept("f0", "A"),
		`"f0" twice`:                            accept("f0", "f0"),
	} {
		in := scenario.New(1, "A-B B-C", "A-B A-B B-A B-C")
		spoil(in)
		if err := in.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
