package traffic

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
)

// The lowest peak of utilization is a linear program with a flow to each sink. The balancer is the
// primal simplex method for it, with the basis kept as trees (Kennington's primal partitioning).
//
// Each router sends its traffic for a sink along one arc, its next, and those arcs form a tree. The
// few other arcs that carry traffic for a sink are detours. An arc is tight if the basis holds it at
// the peak, and there is one more of those than there are detours. So the only matrix is as small
// as the number of tight arcs: it says how each detour, and the peak, must change to free a unit on each.
//
// Any trees are a solution, so the method can start from those of another state, and can stop as
// soon as the peak is low enough.

// ErrTooClose says that floating point could not tell whether the traffic fits.
var ErrTooClose = work.OutOfReach("the traffic is too close to the limit to tell whether it fits")

const (
	// noise is the size below which a number is taken for rounding error.
	noise = 1e-11
	// pivotsPerArc is far more than any solution takes, unless rounding errors make it cycle.
	pivotsPerArc = 2000
)

// place is an index into the tables that have an entry for each sink and router.
type place int32

// detour is traffic for a sink on an arc outside its tree.
type detour struct {
	sink sink
	arc  arc
	rate float64
	// row has, for each tight arc, by how much the rate changes if that arc is to have a unit to spare.
	row []float64
}

// balancer lowers the peak of utilization in one state at a time, for one goroutine.
type balancer struct {
	remains
	random *rand.Rand
	steps  work.Steps
	paths  distances

	capacity, load []float64 // by arc
	peak           float64
	next           []arc     // by place; noArc at the sink, and at a router that cannot reach it
	flow           []float64 // by place: on its next
	detours        []detour
	tight          []arc
	column         []int32 // by arc: its index in tight, or -1
	// peakRow is like a detour's row, and goalRow is that of the objective.
	peakRow, goalRow []float64
	// thrift is what a unit of traffic times metric adds to the objective, beside the peak.
	thrift float64

	pricing
	pivoting
	order   []router // of the last tree that was sorted: each router after its next
	pending []router
	seen    graph.Marks[router]
}

func newBalancer(l *Layer) *balancer {
	arcs, places := len(l.head), len(l.sinks)*len(l.out)
	return &balancer{
		remains: newRemains(l), random: rand.New(rand.NewPCG(0, 0)), paths: newDistances(l),
		capacity: make([]float64, arcs), load: make([]float64, arcs), column: make([]int32, arcs),
		next: make([]arc, places), flow: make([]float64, places),
		pricing: newPricing(l), pivoting: newPivoting(l), seen: graph.NewMarks[router](len(l.out)),
	}
}

func (b *balancer) placeOf(s sink, r router) place { return place(int(s)*len(b.out) + int(r)) }

func (b *balancer) treeOf(s sink) []arc { return b.next[b.placeOf(s, 0):b.placeOf(s+1, 0)] }

// start routes a state's traffic on some trees, as far as their arcs are up, and otherwise on
// shortest paths. The trees may be nil.
func (b *balancer) start(s State, trees []arc) {
	b.enter(s)
	b.random = rand.New(rand.NewPCG(0, 0)) // so that a state's routing does not depend on those before it
	b.cursor, b.stalls, b.isFresh = 0, 0, false
	for a, bandwidth := range b.bandwidth {
		b.capacity[a], b.load[a], b.column[a] = float64(bandwidth)/b.unit, 0, -1
	}
	for p := range b.next[copy(b.next, trees):] {
		b.next[p] = noArc
	}
	for s := range sink(len(b.sinks)) {
		b.mend(s)
		b.fill(s)
	}
	b.peak, b.detours, b.tight, b.peakRow, b.thrift = 0, b.detours[:0], b.tight[:0], b.peakRow[:0], 0
	fullest := noArc
	for a, load := range b.load {
		if load > b.peak*b.capacity[a] {
			b.peak, fullest = load/b.capacity[a], arc(a)
		}
	}
	if fullest != noArc {
		b.tight, b.column[fullest], b.peakRow = append(b.tight, fullest), 0, append(b.peakRow, 1/b.capacity[fullest])
	}
	b.setGoal()
	b.steps += work.Steps(len(b.next)/4 + len(b.load)/8)
}

// sort lists the routers whose trees lead to a sink over arcs that are up, and leaves them in seen.
func (b *balancer) sort(s sink) {
	next := b.treeOf(s)
	b.order = append(b.order[:0], b.sinks[s])
	b.seen.Clear()
	b.seen.Add(b.sinks[s])
	for r := range router(len(next)) {
		b.pending = b.pending[:0]
		for ; !b.seen.Has(r) && next[r] != noArc && b.capacity[next[r]] > 0; r = b.head[next[r]] {
			b.pending = append(b.pending, r)
		}
		if b.seen.Has(r) {
			for _, r := range slices.Backward(b.pending) {
				b.seen.Add(r)
				b.order = append(b.order, r)
			}
		}
	}
}

// mend gives each router whose path is broken the first arc of a shortest one, and sorts the tree.
func (b *balancer) mend(s sink) {
	if b.sort(s); len(b.order) == len(b.out) {
		return
	}
	b.paths.to(b.sinks[s], b.metric)
	for r, next := range b.paths.via {
		if !b.seen.Has(router(r)) {
			b.next[b.placeOf(s, router(r))] = next
		}
	}
	b.sort(s)
}

// fill sends a sink's traffic along its tree, which must have been sorted last.
func (b *balancer) fill(s sink) {
	next, flow := b.treeOf(s), b.flow[b.placeOf(s, 0):b.placeOf(s+1, 0)]
	clear(flow)
	for _, r := range slices.Backward(b.order[1:]) {
		flow[r] += float64(b.rate(r, s)) / b.unit
		flow[b.head[next[r]]] += flow[r]
		b.load[next[r]] += flow[r]
	}
}

// stranded returns the source of a demand that has no path, if there is one.
func (b *balancer) stranded() (source router, found bool) {
	for s := range sink(len(b.sinks)) {
		for r, next := range b.treeOf(s) {
			if next == noArc && b.rate(router(r), s) > 0 {
				return router(r), true
			}
		}
	}
	return 0, false
}

// lower pivots until the peak is at most enough, the effort is spent, or the objective is least. It
// reports whether that is least.
func (b *balancer) lower(ctx context.Context, enough float64, effort work.Steps) (isLeast bool, err error) {
	end := b.steps + effort
	for pivots := range pivotsPerArc * (1 + len(b.load)) {
		if b.peak <= enough || b.steps > end {
			return false, nil
		}
		if pivots%256 == 0 && ctx.Err() != nil {
			return false, ctx.Err()
		}
		entering, improves := b.price()
		if !improves {
			return true, nil
		}
		if !b.pivot(entering) {
			break
		}
	}
	return false, ErrTooClose
}

// shorten goes on, with some effort, to the shortest paths that keep the peak, to within one part in peakOverLength.
func (b *balancer) shorten(ctx context.Context, effort work.Steps) error {
	const peakOverLength = 1e4
	total := 0.0
	for a, load := range b.load {
		if b.capacity[a] > 0 {
			total += load * float64(b.metric[a])
		}
	}
	if total == 0 {
		return nil
	}
	b.thrift = b.peak / total / peakOverLength
	b.setGoal()
	_, err := b.lower(ctx, 0, effort)
	return err
}
