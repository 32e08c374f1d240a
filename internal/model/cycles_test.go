package model_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

func TestCutsOfASizeAreTheBondsOfThatSize(t *testing.T) {
	found := 0
	oracle.Small.Each(t, 100, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		g := model.New(in).Whole().Contract(func(network.LinkID) bool { return random.IntN(6) == 0 })
		var got, want []model.Key
		for side := range g.Bonds() {
			for _, cut := range g.CutsAround(side) {
				if len(cut.Links) > 0 {
					want = append(want, keyOf(cut))
				}
			}
		}
		for size := 1; size <= len(g.Edges); size++ {
			for _, cut := range g.CutsOfSize(size, math.MaxInt) {
				got = append(got, keyOf(cut))
			}
		}
		slices.Sort(got)
		slices.Sort(want)
		if found += len(got); !slices.Equal(got, want) {
			t.Errorf("got the cuts %q, want %q", got, want)
		}
	})
	if found < 500 {
		t.Errorf("the draws have only %d cuts", found)
	}
}

func keyOf(cut model.Cut) model.Key {
	cut.Spared = slices.Sorted(slices.Values(cut.Spared))
	return cut.Key()
}
