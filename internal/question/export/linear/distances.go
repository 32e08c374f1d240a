package linear

import (
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
)

// farthest is the distance to what cannot be reached.
const farthest = 1 << 61

// shortestPaths is a tree of them.
type shortestPaths struct {
	to       []int64 // at most farthest
	previous []int
}

// distances is Dijkstra's algorithm, on the graph whose arcs leave lists.
func distances(size, start int, leave func(at int, reach func(to int, length int64))) shortestPaths {
	paths := shortestPaths{slices.Repeat([]int64{farthest}, size), make([]int, size)}
	var queue graph.Heap[int64, int]
	paths.to[start] = 0
	for queue.Push(0, start); queue.Len() > 0; {
		if distance, at := queue.Pop(); distance == paths.to[at] {
			leave(at, func(to int, length int64) {
				if distance+length < paths.to[to] {
					paths.to[to], paths.previous[to] = distance+length, at
					queue.Push(distance+length, to)
				}
			})
		}
	}
	return paths
}
