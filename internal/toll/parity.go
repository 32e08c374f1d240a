package toll

// The number of times that a bundle's links cross the border of a set of nodes has
// a known parity. Where the border's capacity has the other one, a unit of it is
// useless: three fibers at a node carry one path through it, not one and a half.

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/network"
)

// addOddBorders merges nodes along the fibers with most room first, and tests the
// border of each set that forms on the way.
func (s *Search) addOddBorders(b *bundle, loads []float64) {
	g := s.graph
	s.operations += 8 * int64(len(g.Fibers))
	room := func(fiber network.FiberID) float64 { return max(0, float64(b.capacity)-loads[fiber]) }
	sets := graph.NewSets[network.NodeID](len(g.Nodes))
	var full []network.FiberID
	for fiber := range network.FiberID(len(g.Fibers)) {
		if room(fiber) < 1-negligible && g.Breakable(fiber) {
			full = append(full, fiber)
		} else {
			sets.Join(g.Fibers[fiber].Source, g.Fibers[fiber].Target)
		}
	}
	slices.SortStableFunc(full, func(a, b network.FiberID) int { return cmp.Compare(room(b), room(a)) })
	ends := func(fiber network.FiberID) (network.NodeID, network.NodeID) {
		return sets.Find(g.Fibers[fiber].Source), sets.Find(g.Fibers[fiber].Target)
	}
	borders := graph.Group(len(g.Nodes), func(put func(network.NodeID, network.FiberID)) {
		for _, fiber := range full {
			if source, target := ends(fiber); source != target {
				put(source, fiber)
				put(target, fiber)
			}
		}
	})
	linkEnds := make([]int, len(g.Nodes))
	for _, link := range b.links {
		source, target := g.Ends(link)
		linkEnds[sets.Find(source)]++
		linkEnds[sets.Find(target)]++
	}
	test := func(root network.NodeID) {
		border := borders[root]
		capacity := b.capacity * len(border)
		if len(border) < 2 || len(border) > tuning.WidestBorder || (capacity+linkEnds[root])%2 == 0 {
			return
		}
		spare := 0.0
		for _, fiber := range border {
			spare += room(fiber)
		}
		if spare < 1-50*negligible {
			l := &limit{bundle: b, fibers: slices.Sorted(slices.Values(border)), bound: float64(capacity - 1)}
			if s.addLimit(l, loads) {
				l.around = smallerSide(sets, root)
			}
		}
	}
	for root := range borders {
		test(network.NodeID(root))
	}
	for _, fiber := range full {
		source, target := ends(fiber)
		if !sets.Join(source, target) {
			continue
		}
		root := sets.Find(source)
		borders[root] = slices.DeleteFunc(slices.Concat(borders[source], borders[target]), func(f network.FiberID) bool {
			a, b := ends(f)
			return a == b
		})
		linkEnds[root] = linkEnds[source] + linkEnds[target]
		s.operations += int64(len(borders[root]))
		test(root)
	}
}

// smallerSide returns the nodes of root's set, or the others if they are fewer.
func smallerSide(sets graph.Sets[network.NodeID], root network.NodeID) []network.NodeID {
	var inside, outside []network.NodeID
	for node := range network.NodeID(len(sets)) {
		if sets.Find(node) == root {
			inside = append(inside, node)
		} else {
			outside = append(outside, node)
		}
	}
	if len(outside) < len(inside) {
		return outside
	}
	return inside
}
