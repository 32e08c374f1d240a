package tally

import (
	"context"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// exposure is the listed failures that take down a lightpath, by their places in the list.
type exposure = *bitset.BitSet

// exposures finds those of lightpaths, for one list of failures.
type exposures struct {
	model    *model.Model
	failures [][]network.RiskID
	fibers   []network.FiberID // those that some failure takes down
	onFiber  []exposure        // by fiber; nil for the others
	steps    work.Steps
}

func newExposures(m *model.Model, failures [][]network.RiskID) *exposures {
	e := &exposures{model: m, failures: failures, onFiber: make([]exposure, len(m.Fibers))}
	for place, failure := range failures {
		for _, risk := range failure {
			for _, fiber := range m.Risks[risk].Fibers {
				if e.onFiber[fiber] == nil {
					e.onFiber[fiber], e.fibers = bitset.New(uint(len(failures))), append(e.fibers, fiber)
				}
				e.onFiber[fiber].Set(uint(place))
			}
		}
	}
	return e
}

// along returns the exposure of a walk that goes on over some fibers.
func (e *exposures) along(start exposure, fibers ...network.FiberID) exposure {
	sum := start
	for _, fiber := range fibers {
		if more := e.onFiber[fiber]; more != nil && !sum.IsSuperSet(more) {
			sum = sum.Union(more)
		}
	}
	return sum
}

// least lists enough exposures of a link's lightpaths that each other one holds one of them. It reports
// false if the budget, which counts all steps so far, or ctx ends first.
func (e *exposures) least(ctx context.Context, link network.LinkID, budget work.Steps) (options []exposure, isComplete bool) {
	always := bitset.New(uint(len(e.failures)))
	for place, failure := range e.failures {
		always.SetTo(uint(place), slices.ContainsFunc(failure, func(risk network.RiskID) bool { return e.model.TakesDown(risk, link, nil) }))
	}
	if e.model.Links[link].Candidates == nil {
		return e.ofWalks(ctx, link, always, budget)
	}
	for _, path := range e.model.Links[link].Candidates {
		if e.steps++; e.model.CheckRules(link, path) == nil {
			options = append(options, e.along(always, path...))
		}
	}
	return options, true
}

// walk is the start of a lightpath. Its hops and length stay 0 unless the link limits them.
type walk struct {
	at       network.NodeID
	exposure exposure
	hops     int
	length   network.Distance
}

// rank puts the least exposed walks first, and among those the shortest.
type rank int64

const rankPerFailure rank = 1 << 24

// ofWalks is label setting, in which each node keeps the walks that no other beats.
func (e *exposures) ofWalks(ctx context.Context, link network.LinkID, always exposure, budget work.Steps) (finished []exposure, isComplete bool) {
	l := &e.model.Links[link]
	regions, exits := e.regions(l)
	source, target := e.model.Ends(link)
	kept := map[network.NodeID][]walk{}
	isBeaten := func(w walk) bool {
		others := kept[w.at]
		e.steps += work.Steps(1 + (len(others)+len(finished))/16)
		return slices.ContainsFunc(finished, w.exposure.IsSuperSet) || slices.ContainsFunc(others, func(other walk) bool {
			return other.hops <= w.hops && other.length <= w.length && w.exposure.IsSuperSet(other.exposure)
		})
	}
	var walks graph.Heap[rank, walk]
	for walks.Push(0, walk{at: regions.Find(source), exposure: always}); walks.Len() > 0; {
		if e.steps > budget || ctx.Err() != nil {
			return nil, false
		}
		order, w := walks.Pop()
		if isBeaten(w) {
			continue
		}
		if w.at == regions.Find(target) {
			finished = append(finished, w.exposure)
			continue
		}
		kept[w.at] = append(kept[w.at], w)
		for _, exit := range exits[w.at] {
			next := walk{exit.To, e.along(w.exposure, exit.Fiber), w.hops, w.length}
			if next.staysWithinReach(l, &e.model.Fibers[exit.Fiber]) && !isBeaten(next) {
				walks.Push(order+1+rankPerFailure*rank(next.exposure.Count()-w.exposure.Count()), next)
			}
		}
	}
	return finished, true
}

func (w *walk) staysWithinReach(l *network.Link, fiber *network.Fiber) bool {
	if l.MaxHops != nil {
		w.hops++
	}
	if l.MaxLength != nil {
		w.length += fiber.Distance()
	}
	return (l.MaxHops == nil || w.hops <= *l.MaxHops) && (l.MaxLength == nil || w.length <= network.DistanceOf(*l.MaxLength))
}

// regions merges the nodes between which a link can go at no risk, unless it has a reach. It also
// lists, by region, the ways out of it.
func (e *exposures) regions(l *network.Link) (graph.Sets[network.NodeID], [][]model.Arc) {
	m := e.model
	regions := graph.NewSets[network.NodeID](len(m.Nodes))
	if l.HasReach() && len(l.Avoid) == 0 {
		return regions, m.Arcs
	}
	var borders []network.FiberID
	for id := range network.FiberID(len(m.Fibers)) {
		switch {
		case slices.Contains(l.Avoid, id):
		case e.onFiber[id] == nil && !l.HasReach():
			regions.Join(m.Fibers[id].Source, m.Fibers[id].Target)
		default:
			borders = append(borders, id)
		}
	}
	e.steps += work.Steps(len(m.Fibers) / 4)
	return regions, graph.Group(len(m.Nodes), func(put func(network.NodeID, model.Arc)) {
		for _, id := range borders {
			if a, b := regions.Find(m.Fibers[id].Source), regions.Find(m.Fibers[id].Target); a != b {
				put(a, model.Arc{To: b, Fiber: id})
				put(b, model.Arc{To: a, Fiber: id})
			}
		}
	})
}
