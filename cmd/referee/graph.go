package main

import (
	"maps"
	"math"
)

// graph lists the edges at each node or router, in the instance's order and without self-loops.
type graph map[string][]*edge

func (g graph) add(e *edge) {
	if e.Source != e.Target {
		g[e.Source], g[e.Target] = append(g[e.Source], e), append(g[e.Target], e)
	}
}

func (e *edge) other(end string) string {
	if end == e.Source {
		return e.Target
	}
	return e.Source
}

// closed is the length of an edge that may not be taken.
const closed = -1

// distances returns all that is within so many hops of start, with the shortest such way to each, but at most 2^62-1.
// This is the method of Bellman and Ford.
func (g graph) distances(start string, hops int, length func(e *edge, from string) int64) map[string]int64 {
	const most = 1<<62 - 1
	best := map[string]int64{start: 0}
	for improved := maps.Clone(best); len(improved) > 0 && hops > 0; hops-- {
		last := improved
		improved = map[string]int64{}
		for from, distance := range last {
			for _, e := range g[from] {
				to, step := e.other(from), length(e, from)
				further := min(distance+min(step, most), most)
				if old, isReached := best[to]; step >= 0 && (!isReached || further < old) {
					best[to], improved[to] = further, further
				}
			}
		}
	}
	return best
}

// component returns the test of what the open edges join to start.
func (g graph) component(start string, isOpen func(edge string) bool) (has func(string) bool) {
	reached := g.distances(start, math.MaxInt, func(e *edge, _ string) int64 {
		if isOpen(e.ID) {
			return 0
		}
		return closed
	})
	return func(name string) bool {
		_, isReached := reached[name]
		return isReached
	}
}
