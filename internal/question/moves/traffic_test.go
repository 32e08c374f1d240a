package moves_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestOrderHeedsTraffic(t *testing.T) {
	// Any one link keeps A and B connected, and it takes two to carry 20.
	trunk := func(k int, demands string) *network.Instance {
		return scenario.Carrying(scenario.New(k, "A-B A-B A-B A-B", "A-B A-B A-B"), 10, demands)
	}
	// Under ECMP the thin link gets half of the traffic while it is up.
	lopsided := scenario.Carrying(scenario.New(0, "A-B A-B", "A-B A-B"), 10, "A>B:10")
	lopsided.Links[1].Capacity, lopsided.Routing = new(1.0), network.ECMP
	for _, c := range []struct {
		name     string
		in       *network.Instance
		from, to moves.Routing
		steps    string
		finding  moves.Finding
	}{
		{"two links part", trunk(1, "A>B:20"), riding(0, 0, 1), riding(0, 2, 1), "l1 relieves 1", moves.Safe},
		{"what is mended is named once", trunk(1, "A>B:10"), riding(0, 0, 0), riding(0, 1, 0), "l1 mends 1", moves.Safe},
		{"a link comes up", trunk(1, "A>B:20"), riding(0, 1, -1), riding(0, 1, 2), "l2 relieves 2", moves.Safe},
		{"a link waits lest it congest", trunk(1, "A>B:20"), riding(0, 1, 2), riding(1, 3, 2), "l1, l0", moves.Safe},
		{"a swap must congest", trunk(1, "A>B:20"), riding(0, 1, 2), riding(1, 0, 2), "l0 congests 1, l1 relieves 1", moves.Impossible},
		{"a swap that just fits", trunk(1, "A>B:10"), riding(0, 1, 2), riding(1, 0, 2), "l0, l1", moves.Safe},
		{"a link cannot be spared", trunk(0, "A>B:21"), riding(0, 1, 2), riding(3, 1, 2), "l0 congests while down", moves.Impossible},
		{"a link waits for its stand-in", trunk(0, "A>B:20"), riding(0, 1, -1), riding(3, 1, 2), "l2, l0", moves.Safe},
		{"a new link overflows", lopsided, riding(0, -1), riding(0, 1), "l1 congests 1", moves.Impossible},
	} {
		if steps, finding := moves.Order(t.Context(), c.in, c.from, c.to); spell(steps) != c.steps || finding != c.finding {
			t.Errorf("%s: got %q and the finding %d, want %q and %d", c.name, spell(steps), finding, c.steps, c.finding)
		}
	}
}

// stepIsSafe judges a step by the definition: it compares all failures before it and after it.
func stepIsSafe(t *testing.T, m *model.Model, before, after network.Mapping, link network.LinkID) bool {
	t.Helper()
	tester := m.Traffic.NewTester(m.Routing, m.UtilizationLimit())
	fits := func(s traffic.State) bool {
		fits, _, err := tester.Test(t.Context(), s)
		if err != nil {
			t.Fatal(err)
		}
		return fits
	}
	was, is, wasSplit := census.New(m, before), census.New(m, after), census.Set{}
	for outage := range was.Outages(t.Context()) {
		wasSplit[model.KeyOf(outage.Failure)] = true
	}
	for outage := range census.New(m, after).Outages(t.Context()) {
		if !wasSplit.Has(outage.Failure...) {
			return false
		}
	}
	for failure := range was.Failures(t.Context()) {
		if fits(was.After(failure...).State) && !fits(is.After(failure...).State) {
			return false
		}
	}
	return !fits(traffic.State{}) || fits(traffic.State{Down: []network.LinkID{link}})
}

func TestAnOrderIsFoundJustIfOneIsSafeForTheTraffic(t *testing.T) {
	oracle.Tiny.WithEquipment().Each(t, 100, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		scenario.DrawDemands(in, random)
		in.K, in.Routing = min(in.K, 2), network.Routing(random.IntN(2))
		from, to := oracle.AnyMapping(in, random), oracle.AnyMapping(in, random)
		if from == nil || !in.HasTraffic() || slices.ContainsFunc(slices.Concat(from, to), func(path network.Lightpath) bool { return path == nil }) {
			return
		}
		m := model.New(in)
		var canFinish func(now network.Mapping) bool
		canFinish = func(now network.Mapping) bool {
			for link := range network.LinkID(len(now)) {
				next := slices.Clone(now)
				next[link] = to[link]
				if !slices.Equal(now[link], to[link]) && stepIsSafe(t, m, now, next, link) && canFinish(next) {
					return true
				}
			}
			return slices.EqualFunc(now, to, slices.Equal)
		}
		untuned := make(network.Channels, len(from))
		steps, finding := moves.Order(t.Context(), in, moves.Routing{Mapping: from, Channels: untuned}, moves.Routing{Mapping: to, Channels: untuned})
		if want := map[bool]moves.Finding{true: moves.Safe, false: moves.Impossible}[canFinish(from)]; finding != want {
			t.Fatalf("got %q and the finding %d, want %d", spell(steps), finding, want)
		}
		for _, step := range steps {
			before := slices.Clone(from)
			from[step.Link] = to[step.Link]
			if step.Effect.IsSafe() != stepIsSafe(t, m, before, from, step.Link) {
				t.Fatalf("in %q, link %d is misjudged", spell(steps), step.Link)
			}
		}
	})
}
