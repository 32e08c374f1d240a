package traffic

import (
	"math"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
)

// unreached is the distance of a router with no path, and the length of an arc that is down.
const unreached = math.MaxInt64

// distances is Dijkstra's algorithm toward one router at a time.
type distances struct {
	layer *Layer
	steps work.Steps

	of      []int64  // by router
	via     []arc    // by router: the start of a shortest path
	nearest []router // those that the last search settled, nearest first
	queue   graph.Heap[int64, router]
}

func newDistances(l *Layer) distances {
	return distances{layer: l, of: make([]int64, len(l.out)), via: make([]arc, len(l.out))}
}

// to finds all distances to a router, under a length for each arc.
func (d *distances) to(target router, lengths []int64) {
	for r := range d.of {
		d.of[r], d.via[r] = unreached, noArc
	}
	d.of[target], d.nearest = 0, d.nearest[:0]
	for d.queue.Push(0, target); d.queue.Len() > 0; {
		distance, r := d.queue.Pop()
		if distance > d.of[r] {
			continue
		}
		d.nearest = append(d.nearest, r)
		for _, out := range d.layer.out[r] {
			from, in := d.layer.head[out], out.reverse()
			if lengths[in] != unreached && distance+lengths[in] < d.of[from] {
				d.of[from], d.via[from] = distance+lengths[in], in
				d.queue.Push(d.of[from], from)
			}
		}
	}
	d.steps += work.Steps(len(d.of))
}
