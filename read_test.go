package ksmart_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/network"
)

func TestReadOptionsSettleWhatReadLayersRefuses(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"fibers.csv":    "From,To,Trasse,Status,Owner\nA,B,t,Active,us\nB,A,t,Active,us\nB,C,t,Active,us\nC,A,,Retired,us\n",
		"links.csv":     "source,target\nA,C\n",
		"instance.json": `{"physical":{"edges":[{"source":1,"target":2,"duct":"d"}]},"logical":{"edges":[]}}`,
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if _, _, err := ksmart.ReadLayers("fibers.csv", "links.csv"); err == nil || !strings.Contains(err.Error(), "--where") {
		t.Errorf("got the error %v, want one about the retired fiber", err)
	}
	if in, notes, err := ksmart.ReadLayers("links.csv", "links.csv"); err != nil || len(notes) > 0 || in.K != 1 || len(in.Fibers) != 1 || len(in.Links) != 1 {
		t.Errorf("got %+v with the notes %q and the error %v", in, notes, err)
	}

	options := ksmart.ReadOptions{
		Columns: map[string]string{"Trasse": "srlg"}, Where: map[string][]string{"Status": {"active"}},
		MergeTwins: true, Strict: true,
	}
	if _, _, err := options.ReadLayers("fibers.csv", "links.csv"); err == nil || !strings.Contains(err.Error(), `"Owner"`) {
		t.Errorf("got the error %v, want one about the unread column", err)
	}
	options.Ignore = []string{"Owner"}
	in, notes, err := options.ReadLayers("fibers.csv", "links.csv")
	if err != nil || len(notes) == 0 || len(in.Fibers) != 2 || len(in.Groups) != 1 || len(in.Groups[0].Fibers) != 2 {
		t.Errorf("got %+v with the notes %q and the error %v, want 2 fibers in 1 group", in, notes, err)
	}

	in, _, err = ksmart.ReadOptions{Columns: map[string]string{"duct": "srlg"}}.ReadInstance("instance.json")
	if err != nil || len(in.Groups) != 1 {
		t.Errorf("got %+v and the error %v, want 1 group", in, err)
	}
}

func TestReadTodayFeedsTheFewestMoves(t *testing.T) {
	in, today, _, err := ksmart.ReadOptions{ReadWavelengths: true}.ReadToday(ksmart.Files{Instance: "examples/planner/network.xlsx"})
	if err != nil {
		t.Fatal(err)
	}
	result, err := ksmart.Solve(t.Context(), in, ksmart.Options{Minimize: ksmart.Moves, From: today})
	if err != nil {
		t.Fatal(err)
	}
	if !in.HasLimits() || result.Objective != 4 || !result.Optimal {
		t.Errorf("limits: %v, cost: %+v", in.HasLimits(), result.Cost)
	}
}

func TestReadOptionsGiveTraffic(t *testing.T) {
	options := ksmart.ReadOptions{Demands: "examples/planner/demands.csv", MaxUtilization: new(80.0), Routing: new(network.ECMP)}
	in, _, err := options.ReadInstance("examples/planner/network.xlsx")
	if err != nil {
		t.Fatal(err)
	}
	if len(in.Demands) != 210 || *in.Links[0].Capacity != 100 || in.UtilizationLimit() != 80*network.Percent || in.Routing != network.ECMP {
		t.Errorf("got %d demands, the link %+v and the routing %v", len(in.Demands), in.Links[0], in.Routing)
	}
}

// Users keep their instances, so this one must mean the same in every later release.
func TestSavedInstanceKeepsItsTraffic(t *testing.T) {
	in, notes, err := ksmart.ReadInstance("testdata/saved/instance-demands.json")
	if err != nil || len(notes) > 0 {
		t.Fatal(err, notes)
	}
	var got []string
	for _, link := range in.Links {
		got = append(got, fmt.Sprint(link.Name, " ", *link.Capacity, " ", link.IGPMetric()))
	}
	for _, d := range in.Demands {
		got = append(got, fmt.Sprint(d.Name, in.NodeNames([]network.NodeID{d.Source, d.Target}), d.Rate))
	}
	want := []string{"ab 100 10", "bc 100 1", "ca 400 25", "video[Ash Birch] 42.5", "[Birch Ash] 8", "[Cedar Birch] 0.25"}
	if !slices.Equal(got, want) || in.Routing != network.ECMP || in.UtilizationLimit() != 80*network.Percent {
		t.Errorf("got %q under %v at %v, want %q", got, in.Routing, in.UtilizationLimit(), want)
	}
}

func TestSavedInstanceKeepsAPlannersRequirements(t *testing.T) {
	in, notes, err := ksmart.ReadInstance("testdata/saved/instance-planner.json")
	if err != nil || len(notes) > 0 {
		t.Fatal(err, notes)
	}
	got := fmt.Sprint(in.Accepted, in.AcceptUnavoidable)
	for _, group := range in.DiverseGroups() {
		got += fmt.Sprint(" ", group.Name, in.LinkNames(group.Links))
	}
	for _, risk := range in.AllRisks() {
		if risk.Unavailability != nil {
			got += fmt.Sprint(" ", risk.Name, "=", *risk.Unavailability)
		}
	}
	if want := "[[duct] [ab router:Ash]] true gold[work spur] work[work spare] ab=0.001 duct=0.0005 Ash=1e-05 router:Ash=0.0002"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestReadOptionsAcceptFailuresAndRateFibers(t *testing.T) {
	options := ksmart.ReadOptions{NodeFailures: true, Accept: [][]string{{"FS-010", "Lyon"}}, AcceptUnavoidable: true, CutRate: new(3.0), RepairTime: new(10 * time.Hour)}
	in, _, err := options.ReadLayers("examples/planner/fibers.csv", "examples/planner/circuits.csv")
	if err != nil {
		t.Fatal(err)
	}
	// The first span has 19.6 km, so it works for 148,980 hours between cuts.
	if got := fmt.Sprintf("%v %v %.0f", in.Accepted, in.AcceptUnavoidable, 10 / *in.Fibers[0].Unavailability); got != "[[FS-010 Lyon]] true 148990" {
		t.Errorf("got %s", got)
	}
}

func TestReadOptionsFindSharedRoutes(t *testing.T) {
	for within, want := range map[network.Meters]int{10: 0, 50: 1} {
		in, _, err := ksmart.ReadOptions{SharedWithin: &within}.ReadLayers("examples/valley/fibers.geojson", "examples/valley/links.csv")
		if err != nil || len(in.Groups) != want {
			t.Errorf("within %v m: got %+v and the error %v, want %d groups", within, in, err, want)
		}
	}
}
