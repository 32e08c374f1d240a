package channel_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// On a line of fibers, channels exist whenever the loads fit. Each draw cuts every channel into
// lightpaths, so all fibers are full, and the greedy order often fails.
func TestTheSearchFindsChannelsOnFullFibers(t *testing.T) {
	const fibers, limit = 8, 6
	random, greedyMisses := rand.New(rand.NewPCG(1, 1)), 0
	for range 100 {
		in := scenario.New(0, "A-B B-C C-D D-E E-F F-G G-H H-I", "A B C D E F G H I").WithLimit(limit)
		in.Continuity = true
		var mapping network.Mapping
		for _, width := range []int{2, 1, 1, 1, 1} {
			for from := 0; from < fibers; {
				to := min(fibers, from+1+random.IntN(4))
				in.Links = append(in.Links, network.Link{Source: network.NodeID(from), Target: network.NodeID(to), Wavelengths: &width})
				mapping = append(mapping, nil)
				for ; from < to; from++ {
					mapping[len(mapping)-1] = append(mapping[len(mapping)-1], network.FiberID(from))
				}
			}
		}
		m := model.New(in)
		if greedy, _ := channel.Assign(m, mapping, nil); greedy == nil {
			greedyMisses++
		}
		channels, _ := channel.Search(t.Context(), m, mapping, random, 1_000_000)
		if channels == nil {
			t.Fatalf("no channels were found for %v", mapping)
		}
		held := make([][]network.Channel, fibers)
		for link, path := range mapping {
			if len(channels[link]) != in.Links[link].Width() {
				t.Fatalf("link %d has the channels %v", link, channels[link])
			}
			for _, fiber := range path {
				held[fiber] = append(held[fiber], channels[link]...)
			}
		}
		for fiber := range held {
			if slices.Sort(held[fiber]); !slices.Equal(held[fiber], []network.Channel{1, 2, 3, 4, 5, 6}) {
				t.Fatalf("fiber %d carries the channels %v", fiber, held[fiber])
			}
		}
	}
	if greedyMisses < 20 {
		t.Errorf("the draws are too easy: the greedy order fails on only %d", greedyMisses)
	}
}

func TestTheSearchGivesUpWhereThereAreNoChannels(t *testing.T) {
	in := scenario.New(0, "H-A H-B H-C", "A-B B-C C-A").WithLimit(2) // any two links meet
	in.Continuity = true
	const budget = 1000
	channels, spent := channel.Search(t.Context(), model.New(in), network.Mapping{{0, 1}, {1, 2}, {2, 0}}, rand.New(rand.NewPCG(1, 1)), budget)
	if channels != nil || spent > 2*budget {
		t.Errorf("got %v after %d steps", channels, spent)
	}
}
