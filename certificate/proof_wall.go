package certificate

import (
	"slices"

	"github.com/ksmart/ksmart/network"
)

// isWall reports whether a step has a literal of every path between the ends of some link's
// [pathGraph]: that of one of its arcs, or of a station on it.
//
// In a mapping's solution those literals are true all along one such path, so the step is true.
func (f *formula) isWall(step Clause) bool {
	g, _ := f.wallOf(step)
	return g != nil
}

// wallOf returns the graph of which a step is a wall, or else nil, and the fibers that the wall stands on.
func (f *formula) wallOf(step Clause) (g *pathGraph, fibers []network.FiberID) {
	if len(step) == 0 || slices.Min(step) <= 0 {
		return nil, nil
	}
	g = f.graphOf(step[0])
	if g == nil || slices.Max(step) > g.lastVariable {
		return nil, nil
	}
	sorted := slices.Sorted(slices.Values(step))
	inStep := func(l Literal) bool {
		_, found := slices.BinarySearch(sorted, l)
		return found
	}
	joined := newPartition(f.design.Instance)
	for _, a := range g.arcs {
		if inStep(a.taken) || inStep(a.visitsEnd[0]) || inStep(a.visitsEnd[1]) {
			fibers = append(fibers, a.fiber)
		} else {
			joined.join(a.ends[0], a.ends[1])
		}
	}
	if joined.together(g.source, g.target) {
		return nil, nil
	}
	return g, fibers
}

// graphOf returns the first graph that was finished after a variable was made, or nil.
func (f *formula) graphOf(variable Literal) *pathGraph {
	for _, g := range f.graphs {
		if variable <= g.lastVariable {
			return g
		}
	}
	return nil
}
