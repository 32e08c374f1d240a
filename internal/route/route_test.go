package route_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func randomCosts(m *model.Model, floor route.Cost, random *rand.Rand) route.Costs {
	costs := route.Uniform(m, floor)
	for fiber := range costs {
		costs[fiber] += route.Cost(random.IntN(3))
		if random.IntN(12) == 0 {
			costs[fiber] = route.Blocked
		}
	}
	return costs
}

func TestPathsMatchBruteForce(t *testing.T) {
	oracle.Small.Each(t, 200, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		m := model.New(in)
		finder := route.NewFinder(m)
		for link := range network.LinkID(len(in.Links)) {
			costs := randomCosts(m, 0, random)
			all := oracle.Lightpaths(in, link)
			open := slices.DeleteFunc(slices.Clone(all), func(p network.Lightpath) bool { return costs.Of(p) == route.Blocked })
			slices.SortFunc(open, func(a, b network.Lightpath) int { return int(costs.Of(a) - costs.Of(b)) })
			isAllowed := func(p network.Lightpath) bool {
				return slices.ContainsFunc(all, func(q network.Lightpath) bool { return slices.Equal(p, q) })
			}
			got := finder.Cheapest(t.Context(), link, costs)
			if (got == nil) != (len(open) == 0) || (got != nil && (!isAllowed(got) || costs.Of(got) != costs.Of(open[0]))) {
				t.Fatalf("link %d got %v of %v", link, got, open)
			}

			n, hops := 1+random.IntN(6), route.Uniform(m, 1)
			slices.SortFunc(all, func(a, b network.Lightpath) int { return len(a) - len(b) })
			shortest, whole := finder.Shortest(t.Context(), link, n, hops)
			if whole != (len(all) <= n) || len(shortest) != min(n, len(all)) {
				t.Fatalf("link %d got %v, %v of %v", link, shortest, whole, all)
			}
			for i, path := range shortest {
				repeated := slices.ContainsFunc(shortest[:i], func(q network.Lightpath) bool { return slices.Equal(path, q) })
				if repeated || !isAllowed(path) || len(path) != len(all[i]) {
					t.Fatalf("link %d got %v of %v", link, shortest, all)
				}
			}
		}
	})
}

func TestLandmarksKeepPathsCheapest(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	m := model.New(scenario.RingsOnTorus(random, 25, 200, 1))
	if m.Bearings() == nil {
		t.Fatal("the map is too small for landmarks")
	}
	guided, costs := route.NewFinder(m), randomCosts(m, 4, random)
	guided.Floor = 4
	for id, link := range m.Links {
		path, want := guided.Cheapest(t.Context(), network.LinkID(id), costs), guided.Distances(link.Source, costs)[link.Target]
		if _, err := m.Walk(network.LinkID(id), path); want != route.Blocked && (err != nil || costs.Of(path) != want) {
			t.Fatalf("link %d costs %d, not %d; %v", id, costs.Of(path), want, err)
		}
	}
}

func TestHasteFindsAPathWhereverThereIsOne(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	m := model.New(scenario.RingsOnTorus(random, 25, 200, 1))
	hasty, exact := route.NewFinder(m), route.NewFinder(m)
	hasty.Floor, hasty.Haste = 4, 0.5
	var paid, least route.Cost
	for range 10 {
		costs := randomCosts(m, 4, random)
		for range len(costs) / 4 { // dear fibers and dead ends make the two searches miss each other
			costs[random.IntN(len(costs))] = []route.Cost{route.Blocked, 40}[random.IntN(2)]
		}
		for link := range network.LinkID(len(m.Links)) {
			path, cheapest := hasty.Cheapest(t.Context(), link, costs), exact.Cheapest(t.Context(), link, costs)
			if (path == nil) != (cheapest == nil) {
				t.Fatalf("link %d got %v, where the cheapest is %v", link, path, cheapest)
			}
			if _, err := m.Walk(link, path); path != nil && (err != nil || costs.Of(path) == route.Blocked) {
				t.Fatalf("link %d got %v: %v", link, path, err)
			}
			paid, least = paid+costs.Of(path), least+costs.Of(cheapest)
		}
	}
	if paid > least*5/4 || hasty.Steps >= exact.Steps {
		t.Errorf("haste pays %d for %d, in %d steps for %d", paid, least, hasty.Steps, exact.Steps)
	}
}

func TestFillKeepsLightpathsAndNamesALinkWithNone(t *testing.T) {
	m := model.New(scenario.New(1, "A-B B-C C-A D-E", "A-B A-C A-D"))
	mapping := network.Mapping{{2, 1}, nil, nil}
	unroutable, err := route.Fill(t.Context(), m, mapping, 0)
	if want := (network.Mapping{{2, 1}, {2}, nil}); unroutable != 2 || err != nil || !slices.EqualFunc(mapping, want, slices.Equal) {
		t.Errorf("got %v, with link %d unroutable and %v", mapping, unroutable, err)
	}
}
