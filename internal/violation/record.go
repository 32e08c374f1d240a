package violation

import (
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// record turns the stranded component into a minimal cut.
func (f *Finder) record(vertex model.Vertex) {
	outside := f.survivor(f.order[:f.nSettled]...)
	if outside < 0 {
		return
	}
	f.findings++
	f.absorbPockets()
	var cut model.Cut
	inside := 0
	for _, member := range f.queue {
		inside += f.countRequired(f.graph.Members[member])
		for _, hop := range f.graph.Hops[member] {
			if !f.reached.Has(hop.To) {
				cut.Links = append(cut.Links, hop.Link)
			}
		}
	}
	slices.Sort(cut.Links)
	if f.model.Mortal() {
		if !f.model.Outlast(inside) {
			cut.Spared = append(cut.Spared, f.survivor(vertex))
		}
		// An optional router may already be cut off, and the outside be in several parts.
		if f.model.HasOptional || !f.model.Outlast(f.countRequired(f.model.Routers)-inside) {
			cut.Spared = append(cut.Spared, outside)
		}
	}
	if key := cut.Key(); !f.seen[key] {
		f.seen[key] = true
		f.found = append(f.found, Violation{cut, slices.Clone(f.failure)})
	}
}

func (f *Finder) countRequired(routers []network.NodeID) (count int) {
	if !f.model.HasOptional {
		return len(routers)
	}
	for _, router := range routers {
		if f.isRequired(router) {
			count++
		}
	}
	return count
}

// absorbPockets adds to the component all that it walls off from the settled
// vertices, so that both sides of the cut are connected.
func (f *Finder) absorbPockets() {
	for _, member := range f.queue { // the range is fixed before the queue grows
		for _, hop := range f.graph.Hops[member] {
			if !f.reached.Has(hop.To) && !f.settled[hop.To] {
				f.absorbIfPocket(hop.To)
			}
		}
	}
}

func (f *Finder) absorbIfPocket(start model.Vertex) {
	size := len(f.queue)
	f.probed.Clear()
	f.probed.Add(start)
	f.queue = append(f.queue, start)
	for next := size; next < len(f.queue); next++ {
		f.Steps++
		for _, hop := range f.graph.Hops[f.queue[next]] {
			if f.settled[hop.To] {
				f.queue = f.queue[:size]
				return
			}
			if !f.reached.Has(hop.To) && f.probed.Add(hop.To) {
				f.queue = append(f.queue, hop.To)
			}
		}
	}
	for _, vertex := range f.queue[size:] {
		f.reached.Add(vertex)
	}
}
