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

// price returns a variable that lowers the objective, if there is one.
func (b *balancer) price() (best entering, improves bool) {
	if len(b.tight) == 0 {
		return best, false
	}
	tolerance := noise * slices.Max(b.goalRow)
	if least := slices.Min(b.goalRow); least < -tolerance {
		return entering{noSink, b.tight[slices.Index(b.goalRow, least)]}, true
	}
	b.setPrices()
	gain, tried := 0.0, 0
	for range b.sinks {
		s := b.cursor
		b.cursor = (s + 1) % sink(len(b.sinks))
		if b.thrift == 0 && !b.paysAnything(s, tolerance) {
			continue
		}
		if a, worth := b.bestArc(s, tolerance); a != noArc {
			if tried++; worth > gain || !improves {
				best, gain, improves = entering{s, a}, worth, true
			}
		}
		if tried >= tuning.SinksPerPivot {
			break
		}
	}
	return best, improves
}

func (b *balancer) setPrices() {
	clear(b.prices)
	for a := 0; b.thrift > 0 && a < len(b.prices); a++ {
		b.prices[a] = b.thrift * float64(b.metric[a])
	}
	for column, a := range b.tight {
		b.prices[a] += max(0, b.goalRow[column])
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
func (b *balancer) bestArc(s sink, tolerance float64) (best arc, promise float64) {
	b.sort(s)
	next, root := b.treeOf(s), b.sinks[s]
	b.owed[root], b.hops[root], b.fullest[root] = 0, 0, b.peak
	for _, r := range b.order[1:] {
		a := next[r]
		b.owed[r], b.hops[r] = b.owed[b.head[a]]+b.prices[a], b.hops[b.head[a]]+1
		b.fullest[r] = min(b.fullest[b.head[a]], b.room(a))
	}
	best = noArc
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
			worth := saving * min(b.flow[b.placeOf(s, r)]+noise, room) / (1 + tuning.DetourWeight*max(0, b.hops[to]+1-b.hops[r]))
			if b.stalls > tuning.StallsBeforeChance { // which ends any cycle of pivots
				worth = b.random.Float64()
			}
			if best == noArc || worth > promise {
				best, promise = a, worth
			}
		}
	}
	b.steps += work.Steps(1 + len(next)/3)
	return best, promise
}

// room returns what an arc can take before it is at the peak.
func (b *balancer) room(a arc) float64 { return max(0, b.peak*b.capacity[a]-b.load[a]) }
