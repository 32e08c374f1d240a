package relax

import (
	"slices"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/network"
)

// Where links differ in width, a fiber's room is a knapsack: a flow can fill it with three quarters
// of a wide link, and no mapping can. A packing says so, in counts that the checker solves the knapsack for.
//
// The counts are those of mixed-integer rounding, after Marchand and Wolsey. Take the links that
// ride the fiber with at least some flow. If their widths exceed its room, some must leave, and that
// excess is rounded up to whole links of the width of one that is split.

// offerPackings looks for a broken packing on each fiber that has less room left than the widest link.
func (r *Relaxation) offerPackings() {
	for fiber := range network.FiberID(len(r.ridersOn)) {
		if r.roomLeft(fiber) < float64(slices.Max(r.widths)-1) && !r.repeatsNeighbor(fiber) {
			r.offerPacking(fiber)
		}
	}
}

// offerPacking offers the packing of a fiber that the flow breaks most, if it breaks any.
func (r *Relaxation) offerPacking(fiber network.FiberID) {
	riders, room := r.ridersOn[fiber], *r.graph.Fibers[fiber].Wavelengths
	widths, least, units := make([]int, len(riders)), []float64{1 - negligible}, []int(nil)
	for i, rd := range riders {
		if widths[i] = r.graph.Links[rd.link].Width(); rd.flow < 1-negligible {
			least = append(least, rd.flow)
			units = append(units, widths[i])
		}
	}
	slices.Sort(least)
	slices.Sort(units)
	least, units = slices.Compact(least), slices.Compact(units)
	var best []int
	capacity, most := 0, leastExcess
	for _, unit := range units {
		for _, flow := range least {
			counts := roundedCounts(riders, widths, flow, unit, room)
			if counts == nil {
				continue
			}
			fits, load := graph.MostCounted(widths, counts, room), 0.0
			for i, rd := range riders {
				load += rd.flow * float64(counts[i])
			}
			if excess := (load - float64(fits)) / float64(slices.Max(counts)); excess > most {
				best, capacity, most = counts, fits, excess
			}
			r.steps += work.Steps(1 + len(riders)*fits/32)
		}
	}
	if best == nil {
		return
	}
	l := &limit{fibers: []network.FiberID{fiber}, capacity: capacity, isPacking: true}
	for i, rd := range riders {
		if best[i] > 0 {
			l.terms = append(l.terms, term{link: rd.link, each: l.fibers, width: best[i]})
		}
	}
	r.offer(l)
}

// roundedCounts returns a count for each rider, given that those with at least some flow are to stay, or
// nil if rounding to multiples of unit gains nothing.
func roundedCounts(riders []fiberRider, widths []int, flow float64, unit, room int) []int {
	excess := -room
	for i, rd := range riders {
		if rd.flow >= flow {
			excess += widths[i]
		}
	}
	rest := (excess%unit + unit) % unit
	if rest == 0 {
		return nil
	}
	counts := make([]int, len(riders))
	for i, rd := range riders {
		counts[i] = rest*(widths[i]/unit) + max(0, widths[i]%unit-(unit-rest))
		if rd.flow >= flow {
			counts[i] = rest*(widths[i]/unit) + min(widths[i]%unit, rest)
		}
	}
	if slices.Max(counts) > mostCount {
		return nil
	}
	return counts
}
