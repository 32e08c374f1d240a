package audit_test

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func judgeWith(ctx context.Context, t *testing.T, in *network.Instance, mapping network.Mapping, options audit.Options) *audit.Judgment {
	t.Helper()
	routes, err := certificate.Routes(in, mapping)
	if err != nil {
		t.Fatal(err)
	}
	return audit.JudgeMapping(ctx, in, in, routes, options)
}

// saved returns a mapping's judgment as it comes back from a file.
func saved(t *testing.T, in *network.Instance, mapping network.Mapping, listAll bool) (baseline *audit.Judgment) {
	t.Helper()
	data, err := json.Marshal(judgeWith(t.Context(), t, in, mapping, audit.Options{ListAll: listAll, Brief: true}))
	if err == nil {
		err = json.Unmarshal(data, &baseline)
	}
	if err != nil {
		t.Fatal(err)
	}
	return baseline
}

func changesSince(t *testing.T, baseline *audit.Judgment, in *network.Instance, mapping network.Mapping) *audit.Changes {
	t.Helper()
	return judgeWith(t.Context(), t, in, mapping, audit.Options{Baseline: baseline, Brief: true}).Changes
}

func strandedBy(t *testing.T, in *network.Instance, mapping network.Mapping) (stranded map[string][]network.NodeID, isRepeat map[string]bool) {
	m := model.New(in)
	stranded, isRepeat = map[string][]network.NodeID{}, map[string]bool{}
	for o := range census.New(m, mapping).Outages(t.Context()) {
		risks := m.RiskNames(o.Failure)
		stranded[audit.KeyOf(risks)] = o.Stranded
		for i := range risks {
			if slices.Equal(stranded[audit.KeyOf(slices.Concat(risks[:i], risks[i+1:]))], o.Stranded) {
				isRepeat[audit.KeyOf(risks)] = true
			}
		}
	}
	return stranded, isRepeat
}

func TestChangesAgreeWithTryingEveryFailure(t *testing.T) {
	passed, failed := 0, 0
	oracle.Small.WithEquipment().Each(t, 150, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		before, now := oracle.AnyMapping(in, random), oracle.AnyMapping(in, random)
		if before == nil {
			return
		}
		baseline := saved(t, in, before, true)
		if c := changesSince(t, baseline, in, before); c.CountNew()+len(c.Fixed)+len(c.Untried) > 0 || !c.Complete {
			t.Errorf("against itself: %+v", c)
		}
		c := changesSince(t, baseline, in, now)
		was, _ := strandedBy(t, in, before)
		is, isRepeat := strandedBy(t, in, now)
		for _, f := range c.Fixed {
			if key := audit.KeyOf(f.Failure); was[key] == nil || is[key] != nil {
				t.Errorf("%s is called fixed", key)
			}
		}
		isWorse := false
		for key, stranded := range is {
			isWorse = isWorse || !isRepeat[key] && slices.ContainsFunc(stranded, func(router network.NodeID) bool { return !slices.Contains(was[key], router) })
		}
		if isWorse != (len(c.New) > 0) {
			t.Errorf("%+v is new, from %v to %v", c.New, was, is)
		}
		if isWorse {
			failed++
		} else if len(is) > 0 {
			passed++
		}
	})
	if passed == 0 || failed == 0 {
		t.Errorf("%d passed and %d failed", passed, failed)
	}
}

// ownFibers gives each link the fiber of the same number.
func ownFibers(in *network.Instance) (mapping network.Mapping) {
	for fiber := range network.FiberID(len(in.Links)) {
		mapping = append(mapping, network.Lightpath{fiber})
	}
	return mapping
}

func TestShortListsHideNothing(t *testing.T) {
	var edges []string
	for i := range rune(50) {
		edges = append(edges, string([]rune{'а' + i, '-', 'а' + (i+1)%50}))
	}
	ring := strings.Join(edges, " ")
	in := scenario.New(2, ring, ring)
	mapping := ownFibers(in)
	whole := saved(t, in, mapping, true)
	if c := changesSince(t, whole, in, mapping); len(c.Kept) != 50*49/2 || len(c.New) > 0 || !c.Complete || !c.BaselineComplete {
		t.Errorf("%d are kept and %d new", len(c.Kept), len(c.New))
	}
	if c := changesSince(t, saved(t, in, mapping, false), in, mapping); len(c.New) != 50*49/2-1000 || c.BaselineComplete {
		t.Errorf("against a short list, %d are new", len(c.New))
	}
	if c := changesSince(t, whole, model.WithK(in, 1), mapping); len(c.Fixed) > 0 || len(c.Untried) != 50*49/2 {
		t.Errorf("with a smaller k, %d are fixed", len(c.Fixed))
	}
	partial := 0
	for looks := range int64(15) {
		c := judgeWith(endingAfter(t, 20*looks), t, in, mapping, audit.Options{Baseline: whole, Detail: audit.Count}).Changes
		if len(c.Fixed) > 0 || len(c.Kept)+len(c.Untried) != 50*49/2 || c.Complete != (len(c.Untried) == 0) {
			t.Errorf("stopped early, %d are fixed and %d kept; complete: %v", len(c.Fixed), len(c.Kept), c.Complete)
		}
		if len(c.Kept) > 0 && !c.Complete {
			partial++
		}
	}
	if partial == 0 {
		t.Error("no audit was stopped part of the way")
	}
}

func TestAHigherOverloadIsWorse(t *testing.T) {
	carrying := func(demands string) *network.Instance {
		return scenario.WithTraffic(scenario.New(1, "A-B A-B", "A-B A-B"), 100, demands)
	}
	mapping := network.Mapping{{0}, {1}}
	baseline := saved(t, carrying("A>B:150"), mapping, true)
	for demands, want := range map[string][3]int{"A>B:160": {2, 0, 0}, "A>B:140": {0, 2, 0}, "A>B:100": {0, 0, 2}} {
		c := changesSince(t, baseline, carrying(demands), mapping).Traffic
		if got := [...]int{len(c.New), len(c.Kept), len(c.Fixed)}; got != want || len(c.Was) != len(c.New) {
			t.Errorf("with %s, new, kept and fixed are %v", demands, got)
		}
	}
	if c := changesSince(t, baseline, carrying("A>B:1").WithoutTraffic(), mapping).Traffic; len(c.Untried) != 2 {
		t.Errorf("without demands: %+v", c)
	}
}

func TestAFullerFiberIsWorse(t *testing.T) {
	in := scenario.New(0, "A-B A-B", "A-B A-B A-B")
	in.Fibers[0].Wavelengths = new(1)
	baseline := saved(t, in, network.Mapping{{0}, {0}, {1}}, true)
	for _, c := range []struct {
		mapping network.Mapping
		want    [3]int
	}{{network.Mapping{{0}, {0}, {0}}, [3]int{1, 0, 0}}, {network.Mapping{{1}, {0}, {0}}, [3]int{0, 1, 0}}, {network.Mapping{{1}, {1}, {0}}, [3]int{0, 0, 1}}} {
		faults := changesSince(t, baseline, in, c.mapping).Faults
		if got := [...]int{len(faults.New), len(faults.Kept), len(faults.Fixed)}; got != c.want {
			t.Errorf("under %v, new, kept and fixed are %v", c.mapping, got)
		}
	}
}

func TestAPairIsDownOnlyWithBothOfItsLinks(t *testing.T) {
	in := scenario.WithTraffic(scenario.New(1, "A-B A-B B-C", "A-B A-B A-C"), 100, "A>B:60")
	in.Links[1].Protects = new(network.LinkID(0))
	j := judgeWith(t.Context(), t, in, network.Mapping{{0}, {1}, {0, 2}}, audit.Options{})
	if len(j.Traffic.Links) != 2 || j.Traffic.Utilization != 60 || strings.Contains(j.Reason, "l0") {
		t.Errorf("%s, and the traffic is %+v", j.Reason, j.Traffic)
	}
	for _, f := range j.Audit.Worst {
		if !slices.Equal(f.Down, []string{"l2"}) {
			t.Errorf("%v takes down %v", f.Failure, f.Down)
		}
	}
	for _, f := range j.Traffic.Worst {
		if slices.Contains(f.Down, "l0") || slices.Contains(f.Down, "l1") {
			t.Errorf("for the traffic, %v takes down %v", f.Failure, f.Down)
		}
	}
}

func TestAcceptedFailuresCountOnlyInDowntime(t *testing.T) {
	const ring = "A-B B-C C-A"
	in := scenario.New(2, ring, ring)
	for i, share := range []float64{0.1, 0.2, 0.3} {
		in.Fibers[i].Unavailability = &share
	}
	all := judgeWith(t.Context(), t, in, ownFibers(in), audit.Options{})
	if first := all.Audit.Likeliest[0]; !slices.Equal(first.Failure, []string{"f1", "f2"}) || *first.Minutes != 31536 {
		t.Errorf("the likeliest is %v, for %v minutes", first.Failure, *first.Minutes)
	}
	in.Accepted = [][]string{{"f0"}, {"f1", "f2"}}
	j := judgeWith(t.Context(), t, in, ownFibers(in), audit.Options{Detail: audit.Count})
	if !j.Valid || j.Failures.Count != 0 || !j.MinCut.None || j.Downtime.Network != all.Downtime.Network {
		t.Errorf("got %+v, with the min cut %+v and the downtime %+v", j, j.MinCut, j.Downtime)
	}
}
