package traffic

import (
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
)

// entering is the variable that a pivot raises: an arc's traffic for a sink or, with noSink, what
// a tight arc has to spare.
type entering struct {
	sink sink
	arc  arc
}

const noSink sink = -1

// pricing is the balancer's scratch space for choosing a pivot.
type pricing struct {
	cursor  sink      // the next to be looked at
	stalls  int       // pivots in a row that moved no traffic
	prices  []float64 // by arc: what a unit more on it adds to the objective
	owed    []float64 // by router: the price of its path
	hops    []float64 // by router: the arcs on its path
	fullest []float64 // by router: the least room on its path
}

func newPricing(l *Layer) pricing {
	routers := len(l.out)
	return pricing{prices: make([]float64, len(l.head)), owed: make([]float64, routers), hops: make([]float64, routers), fullest: make([]float64, routers)}
}

// price returns a variable that lowers the objective, if there is one. Of a few candidates it takes the
// steepest: the one that saves most for how far it moves the detours.
func (b *balancer) price() (best entering, improves bool) {
	if len(b.tight) == 0 {
		return best, false
	}
	tolerance, steepest := noise*slices.Max(b.goalRow), 0.0
	consider := func(in entering, saving float64) {
		if slope := b.orByLot(saving * saving / b.disturbance(in)); slope > steepest || !improves {
			best, steepest, improves = in, slope, true
		}
	}
	for column, price := range b.goalRow {
		if price < -tolerance {
			consider(entering{noSink, b.tight[column]}, -price)
		}
	}
	b.setPrices()
	tried := 0
	for range b.sinks {
		s := b.cursor
		b.cursor = (s + 1) % sink(len(b.sinks))
		if b.thrift == 0 && !b.paysAnything(s, tolerance) {
			continue
		}
		if a, saving := b.bestArc(s, tolerance); a != noArc {
			consider(entering{s, a}, saving)
			tried++
		}
		if tried > len(b.tight)/tuning.TightPerSink {
			break
		}
	}
	return best, improves
}

// disturbance returns the squared length of the change that a unit of a variable makes to the detours.
func (b *balancer) disturbance(in entering) float64 {
	if in.sink == noSink {
		b.cycle = append(b.cycle[:0], step{in.arc, +1})
	} else {
		b.cycleOf(in.sink, in.arc)
	}
	total := 1.0
	cycle := slices.DeleteFunc(b.cycle, func(s step) bool { return b.column[s.arc] < 0 })
	for i := range b.detours {
		change := 0.0
		for _, step := range cycle {
			change += step.sign * b.detours[i].row[b.column[step.arc]]
		}
		total += change * change
	}
	b.steps += work.Steps(1 + len(cycle)*len(b.detours)/32)
	return total
}

func (b *balancer) setPrices() {
	clear(b.prices)
	for a := 0; b.thrift > 0 && a < len(b.prices); a++ {
		b.prices[a] = b.thrift * float64(b.metric[a])
	}
	for column, a := range b.tight {
		b.prices[a] += b.goalRow[column]
	}
}

// paysAnything reports whether a sink's tree has an arc with a price.
func (b *balancer) paysAnything(s sink, tolerance float64) bool {
	for column, a := range b.tight {
		if b.goalRow[column] > tolerance && b.next[b.placeOf(s, b.tail(a))] == a {
			return true
		}
	}
	return false
}

// bestArc returns the arc that promises most for a sink, or noArc if none starts a cheaper path.
// An arc promises its saving times the traffic that it could take, and less for a longer path.
func (b *balancer) bestArc(s sink, tolerance float64) (best arc, bestSaving float64) {
	b.sort(s)
	next, root := b.treeOf(s), b.sinks[s]
	b.owed[root], b.hops[root], b.fullest[root] = 0, 0, b.peak
	for _, r := range b.order[1:] {
		a := next[r]
		b.owed[r], b.hops[r] = b.owed[b.head[a]]+b.prices[a], b.hops[b.head[a]]+1
		b.fullest[r] = min(b.fullest[b.head[a]], b.room(a))
	}
	best, promise := noArc, 0.0
	for _, r := range b.order[1:] {
		if b.owed[r] <= tolerance {
			continue
		}
		for _, a := range b.out[r] {
			to := b.head[a]
			saving := b.owed[r] - b.owed[to] - b.prices[a]
			if b.capacity[a] == 0 || saving <= tolerance*(1+b.hops[r]+b.hops[to]) {
				continue
			}
			room := min(b.room(a), b.fullest[to]) + tuning.RoomOfTightArc*b.peak
			worth := b.orByLot(saving * min(b.flow[b.placeOf(s, r)]+noise, room) / (1 + tuning.DetourWeight*max(0, b.hops[to]+1-b.hops[r])))
			if best == noArc || worth > promise {
				best, bestSaving, promise = a, saving, worth
			}
		}
	}
	b.steps += work.Steps(1 + len(next)/3)
	return best, bestSaving
}

// orByLot returns a score or, once many pivots in a row have moved nothing, a random one. That ends any cycle of pivots.
func (b *balancer) orByLot(score float64) float64 {
	if b.stalls > tuning.StallsBeforeChance {
		return b.random.Float64()
	}
	return score
}

// room returns what an arc can take before it is at the peak.
func (b *balancer) room(a arc) float64 { return max(0, b.peak*b.capacity[a]-b.load[a]) }
