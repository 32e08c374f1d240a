package audit_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/network"
)

// direct is a design under ECMP in which each link has 100 Gbit/s, and the fiber of the same number.
func direct(edges, demands string) (*network.Instance, network.Mapping) {
	in := scenario.WithTraffic(scenario.New(1, edges, edges), 100, demands)
	in.Routing = network.ECMP
	var mapping network.Mapping
	for fiber := range network.FiberID(len(in.Fibers)) {
		mapping = append(mapping, network.Lightpath{fiber})
	}
	return in, mapping
}

func judge(t *testing.T, in *network.Instance, mapping network.Mapping) *audit.Judgment {
	t.Helper()
	routes, err := certificate.Routes(in, mapping)
	if err != nil {
		t.Fatal(err)
	}
	return audit.JudgeMapping(t.Context(), in, in, routes, audit.Options{})
}

// wantLinks compares the links, fullest first, each as its normal and worst utilization, the failure and the sender.
func wantLinks(t *testing.T, a *audit.Traffic, want ...string) {
	t.Helper()
	var got []string
	for _, l := range a.Links {
		got = append(got, fmt.Sprintf("%s %v %v %v %s", l.Link, l.Normal, l.Utilization, l.Failure, l.From))
	}
	if !slices.Equal(got, want) {
		t.Errorf("the links are %q, want %q", got, want)
	}
}

// wantWorst compares the first failures, each as the traffic lost, the utilization and the overloads.
func wantWorst(t *testing.T, a *audit.Traffic, want ...string) {
	t.Helper()
	var got []string
	for _, f := range a.Worst[:len(want)] {
		got = append(got, fmt.Sprint(f.Failure, f.Lost, f.Utilization, f.Overloads))
	}
	if !slices.Equal(got, want) {
		t.Errorf("the worst failures are %q, want %q", got, want)
	}
}

func TestECMPSplitsEvenlyOverParallelLinksWhateverTheirCapacity(t *testing.T) {
	in, mapping := direct("A-B A-B A-B", "A>B:90 B>A:30")
	in.Links[2].Capacity = new(40.0)
	j := judge(t, in, mapping)
	wantLinks(t, j.Traffic, "l2 75 112.5 [f0] A", "l0 30 45 [f1] A", "l1 30 45 [f0] A")
	wantWorst(t, j.Traffic, "[f0] 0 112.5 [{l2 A 112.5}]", "[f1] 0 112.5 [{l2 A 112.5}]", "[] 0 75 []", "[f2] 0 45 []")
	if j.Valid || j.Unfinished || j.Breach != nil || j.Congestion == nil || j.Traffic.Congested != 2 || j.Traffic.Tried != 4 {
		t.Errorf("a mapping that only congests is judged %+v, with %+v", j, j.Traffic)
	}

	in.Routing = network.OptimalRouting // 90 over 140, and over 240
	if j := judge(t, in, mapping); !j.Valid || j.Traffic.Utilization != 64.29 || j.Traffic.Normal != 37.5 {
		t.Errorf("under optimal routing it is judged %+v, with %+v", j, j.Traffic)
	}
}

// A splits among its three links of distance 2 to C, of which two lead to B. The last link is too long until f2 fails.
func TestECMPFollowsTheMetrics(t *testing.T) {
	in, mapping := direct("A-B A-B B-C A-C B-C", "A>C:60")
	in.Links[3].Metric, in.Links[4].Metric = new(2), new(2)
	a := judge(t, in, mapping).Traffic
	wantLinks(t, a, "l2 40 60 [f3] B", "l3 20 60 [f2] A", "l0 20 30 [f1] A", "l1 20 30 [f0] A", "l4 0 0 [] B")
	for _, f := range a.Worst {
		if want := map[bool]int{false: 2, true: 1}[slices.Contains(f.Failure, "f2")]; f.Longest.Links != want || *f.Longest.Fibers != want {
			t.Errorf("after %v the longest path is %+v, want %d links", f.Failure, f.Longest, want)
		}
	}
}

func TestTheDemandsOfADeadRouterAreNotLost(t *testing.T) {
	in, mapping := direct("A-B B-C C-D D-A", "A>C:80 B>C:30")
	in.NodeFailures = true
	for id := range in.Fibers {
		in.Fibers[id].Protected = true
	}
	name := func(node int) string { return in.Risks()[node].Name }
	wantWorst(t, judge(t, in, mapping).Traffic,
		"["+name(3)+"] 0 110 [{l1 B 110}]", "["+name(1)+"] 0 80 []", "[] 0 70 []", "["+name(0)+"] 0 30 []", "["+name(2)+"] 0 0 []")
}

func TestLostTrafficComesFirstEvenIfItsRouterIsOptional(t *testing.T) {
	in, mapping := direct("A-B A-B B-C", "A>B:120 A>C:5 C>B:2.5")
	in.Nodes[2].Optional = true
	j := judge(t, in, mapping)
	wantWorst(t, j.Traffic, "[f2] 7.5 60 []", "[f0] 0 125 [{l1 A 125}]")
	if j.Valid || j.Breach != nil || j.Traffic.Utilization != 125 || j.Traffic.Congested != 3 {
		t.Errorf("it is judged %+v, with %+v", j, j.Traffic)
	}
}

func TestAWayBackCountsForFailuresAndForLength(t *testing.T) {
	in := scenario.WithTraffic(scenario.New(1, "A-B A-B A-C C-B", "A-B A-B"), 100, "B>A:80")
	a := audit.TrafficOf(t.Context(), model.New(in), network.Mapping{{0}, {1}}, network.Mapping{{2, 3}, {1}})
	wantWorst(t, a, "[f0] 0 80 []", "[f2] 0 80 []", "[f3] 0 80 []", "[f1] 0 80 []", "[] 0 40 []")
	if fibers := *a.Worst[3].Longest.Fibers; fibers != 2 {
		t.Errorf("the way back has %d fibers, want 2", fibers)
	}
}

func TestAStoppedAuditOfTrafficClaimsNothing(t *testing.T) {
	in, mapping := direct("A-B A-B", "A>B:10")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if a := audit.TrafficOf(ctx, model.New(in), mapping, nil); a != nil {
		t.Errorf("got %+v", a)
	}
}

func TestTodaysRoutesOfArrowReachTheKnownUtilizations(t *testing.T) {
	for name, want := range map[string][2]float64{"B4": {100, 205.1}, "IBM": {83.9, 318.7}} {
		file := func(part string) string { return shared.Path(t, "files", "arrow", name+"-"+part+".csv") }
		input, today, _, err := format.OpenWithToday(format.Source{Physical: file("fibers"), Logical: file("links"), Traffic: format.TrafficOptions{Demands: file("demands")}}, "")
		if err != nil {
			t.Fatal(err)
		}
		for i, routing := range []network.Routing{network.OptimalRouting, network.ECMP} {
			input.Routing = routing
			j := judge(t, input.Instance, today.Mapping)
			if math.Abs(j.Traffic.Utilization-want[i]) > 0.05 || !j.Traffic.Complete || j.Valid != (want[i] <= 100) {
				t.Errorf("%s under %v reaches %v%%, want %v%%; valid is %v", name, routing, j.Traffic.Utilization, want[i], j.Valid)
			}
		}
	}
}
