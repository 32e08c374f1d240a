package moves_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/downtime"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestOrderHeedsDiversityAndAcceptedFailures(t *testing.T) {
	twoLinks := func(k int) *network.Instance { return scenario.New(k, "A-B A-B A-B", "A-B A-B") }
	diverse, lenient, paired := twoLinks(0), twoLinks(1), scenario.Carrying(twoLinks(0), 10, "A>B:10")
	diverse.Diverse = []network.DiverseGroup{{Name: "gold", Links: []network.LinkID{0, 1}}}
	lenient.Diverse, lenient.Accepted = diverse.Diverse, [][]string{{"f1"}}
	paired.Links[1].Protects, paired.Links[1].Capacity = new(network.LinkID(0)), nil
	for _, c := range []struct {
		name     string
		in       *network.Instance
		from, to moves.Routing
		steps    string
		finding  moves.Finding
	}{
		{"diverse links part", diverse, riding(0, 0), riding(0, 1), "l1 separates 1", moves.Safe},
		{"a link waits for the other", diverse, riding(0, 1), riding(1, 2), "l1, l0", moves.Safe},
		{"a swap must share", diverse, riding(0, 1), riding(1, 0), "l0 shares 1, l1 separates 1", moves.Impossible},
		{"a swap by way of an accepted risk", lenient, riding(0, 1), riding(1, 0), "l0, l1", moves.Safe},
		{"the standby carries meanwhile", paired, riding(0, 1), riding(2, 1), "l0", moves.Safe},
		{"the standby must be up first", paired, riding(0, -1), riding(2, 1), "l1, l0", moves.Safe},
	} {
		if steps, finding := moves.Order(t.Context(), c.in, c.from, c.to); spell(steps) != c.steps || finding != c.finding {
			t.Errorf("%s: got %q and the finding %d, want %q and %d", c.name, spell(steps), finding, c.steps, c.finding)
		}
	}
}

func planOf(t *testing.T, in *network.Instance, from, to network.Mapping) *moves.Plan {
	t.Helper()
	target, err := certificate.Routes(in, to)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := moves.Ask(t.Context(), in, from, nil, target)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func isWithin[Fault comparable](some, all []Fault) bool {
	return !slices.ContainsFunc(some, func(fault Fault) bool { return !slices.Contains(all, fault) })
}

func TestAnOrderIsFoundJustIfOneAddsNoFault(t *testing.T) {
	oracle.Tiny.WithEquipment().Each(t, 200, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		in.K = min(in.K, 2)
		oracle.AddPolicy(in, random)
		from, to := oracle.AnyMapping(in, random), oracle.AnyMapping(in, random)
		if from == nil || slices.ContainsFunc(slices.Concat(from, to), func(path network.Lightpath) bool { return path == nil }) {
			return
		}
		named, err := certificate.Accepting(t.Context(), in)
		if err != nil {
			t.Fatal(err)
		}
		q, m := oracle.Ask(in), model.New(named)
		outages := func(mapping network.Mapping) (failures []model.Key) {
			for outage := range census.New(m, mapping).Outages(t.Context()) {
				failures = append(failures, model.KeyOf(outage.Failure))
			}
			return failures
		}
		isSafe := func(before, after network.Mapping) bool {
			return isWithin(q.Sharings(after), q.Sharings(before)) && isWithin(outages(after), outages(before))
		}
		var canFinish func(now network.Mapping) bool
		canFinish = func(now network.Mapping) bool {
			for link := range now {
				next := slices.Clone(now)
				if next[link] = to[link]; !slices.Equal(now[link], to[link]) && isSafe(now, next) && canFinish(next) {
					return true
				}
			}
			return slices.EqualFunc(now, to, slices.Equal)
		}
		plan := planOf(t, in, from, to)
		if want := canFinish(from); plan.Safe != want || plan.Impossible == want {
			t.Fatalf("got %+v, but a safe order exists: %v", plan, want)
		}
		for _, move := range plan.Moves {
			before, link := slices.Clone(from), in.Index().Links[move.Link]
			if from[link] = to[link]; move.Effect.IsSafe() != isSafe(before, from) {
				t.Fatalf("the move of %s is misjudged: %+v", move.Link, move.Effect)
			}
		}
	})
}

func TestAPlanSaysWhatItSaves(t *testing.T) {
	in := scenario.New(1, "A-B A-B", "A-B A-B")
	if plan := planOf(t, in, riding(0, 0).Mapping, riding(0, 1).Mapping); plan.Downtime != nil {
		t.Errorf("with no rates, got %+v", plan.Downtime)
	}
	in.Fibers[0].Unavailability, in.Fibers[1].Unavailability, in.Accepted = new(0.01), new(0.1), [][]string{{"f1"}}
	holds := func(m downtime.Minutes, share float64) bool {
		return m.Low() <= share*downtime.Year && share*downtime.Year <= m.High() && m.High()-m.Low() < 1e-3*downtime.Year
	}
	for _, c := range []struct {
		from, to      moves.Routing
		before, after float64
	}{
		{riding(0, 0), riding(0, 1), 0.01, 0.001},
		{riding(0, -1), riding(0, 1), 0.01, 0.001},
		{riding(0, 1), riding(1, 1), 0.001, 0.1},
	} {
		if s := planOf(t, in, c.from.Mapping, c.to.Mapping).Downtime; !holds(s.Before, c.before) || !holds(s.After, c.after) || !holds(s.Saved, c.before-c.after) {
			t.Errorf("from %v to %v, got %+v", c.from.Mapping, c.to.Mapping, s)
		}
	}
}
