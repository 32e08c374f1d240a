package census

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// eachMapping draws instances with every kind of risk, often with accepted failures, and a mapping for each.
func eachMapping(t *testing.T, count int, test func(*testing.T, *model.Model, network.Mapping)) {
	t.Helper()
	oracle.Small.WithEquipment().Each(t, count, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		in.K = random.IntN(4)
		if risks := in.Risks(); len(risks) > 1 {
			for range random.IntN(3) {
				pair := random.Perm(len(risks))
				in.Accepted = append(in.Accepted, []string{risks[pair[0]].Name, risks[pair[1]].Name})
			}
		}
		if mapping := oracle.AnyMapping(in, random); mapping != nil {
			test(t, model.New(in), mapping)
		}
	})
}

func TestOutagesAreThoseOfTryingEveryFailure(t *testing.T) {
	bySize := make([]int, 4)
	eachMapping(t, 200, func(t *testing.T, m *model.Model, mapping network.Mapping) {
		s, counts := New(m, mapping), make([]int, min(m.K, len(m.Risks))+1)
		var want []Outage
		for failure := range s.Failures(t.Context()) {
			if stranded := s.living - s.splitAll(); stranded > 0 {
				want = append(want, s.withLinks(s.stranding(stranded)))
				counts[len(failure)]++
				bySize[len(failure)]++
			}
		}
		if byOracle := oracle.Ask(m.Instance).Breaches(mapping, m.K); !slices.Equal(counts, byOracle) {
			t.Fatalf("got %v by size, want %v", counts, byOracle)
		}
		if got := slices.Collect(s.Outages(t.Context())); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
	if slices.Min(bySize[1:]) < 20 {
		t.Errorf("met only %v by size", bySize)
	}
}

func TestTooManyPartingsChangeNoHarm(t *testing.T) {
	most := tuning.MostPartings
	defer func() { tuning.MostPartings = most }()
	eachMapping(t, 50, func(t *testing.T, m *model.Model, mapping network.Mapping) {
		s := New(m, mapping)
		tuning.MostPartings = most
		want := s.Harm(t.Context())
		tuning.MostPartings = 2
		if got := s.Harm(t.Context()); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestAnOutageIsUnavoidableIfReroutingEachLinkLeavesOne(t *testing.T) {
	met := map[bool]int{}
	eachMapping(t, 100, func(t *testing.T, m *model.Model, mapping network.Mapping) {
		s, paths := New(m, mapping), route.NewFinder(m)
		for o := range New(m, mapping).Outages(t.Context()) {
			rerouted, costs := New(m, mapping), route.Uniform(m, 1)
			for _, risk := range o.Failure {
				costs.Block(m.Risks[risk].Fibers)
			}
			for _, link := range o.Down {
				if path := paths.Cheapest(t.Context(), link, costs); path != nil {
					rerouted.Route(link, path)
				}
			}
			for _, risk := range o.Failure {
				rerouted.fail(risk)
			}
			want := rerouted.living > rerouted.splitAll()
			if met[want]++; s.IsUnavoidable(t.Context(), o, paths) != want {
				t.Fatalf("%+v: want %v", o, want)
			}
		}
	})
	if min(met[true], met[false]) < 100 {
		t.Errorf("met only %v", met)
	}
}
