// Package oracle answers small instances by brute force, for tests. It shares no
// logic with the product: it lists every lightpath and every failure.
package oracle

import (
	"cmp"
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// fiberSet holds up to 64 fibers.
type fiberSet uint64

func setOf(fibers []network.FiberID) (set fiberSet) {
	for _, fiber := range fibers {
		set |= 1 << fiber
	}
	return set
}

// failure is what some risks take down together.
type failure struct {
	fibers fiberSet
	dead   uint64 // routers
	links  uint64 // that are down whatever their fibers
}

func (f failure) and(other failure) failure {
	return failure{f.fibers | other.fibers, f.dead | other.dead, f.links | other.links}
}

func siteOf(in *network.Instance, router network.NodeID) network.NodeID {
	return *cmp.Or(in.Nodes[router].Site, &router)
}

func routerFailure(in *network.Instance, router network.NodeID) failure {
	f := failure{dead: 1 << router}
	for id, link := range in.Links {
		if link.Source == router || link.Target == router {
			f.links |= 1 << id
		}
	}
	return f
}

func nodeFailure(in *network.Instance, node network.NodeID) (f failure) {
	for id, fiber := range in.Fibers {
		if fiber.Source == node || fiber.Target == node {
			f.fibers |= 1 << id
		}
	}
	for _, router := range in.Routers {
		if siteOf(in, router) == node {
			f = f.and(routerFailure(in, router))
		}
	}
	return f
}

func risksOf(in *network.Instance) []failure {
	var risks []failure
	for id, fiber := range in.Fibers {
		if !fiber.Protected {
			risks = append(risks, failure{fibers: 1 << id})
		}
	}
	for _, group := range in.Groups {
		f := failure{fibers: setOf(group.Fibers)}
		for _, node := range group.Nodes {
			f = f.and(nodeFailure(in, node))
		}
		for _, router := range group.Routers {
			f = f.and(routerFailure(in, router))
		}
		for _, link := range group.Links {
			f.links |= 1 << link
		}
		risks = append(risks, f)
	}
	for id, node := range in.Nodes {
		if in.NodeFailures && node.Site == nil {
			risks = append(risks, nodeFailure(in, network.NodeID(id)))
		}
	}
	for _, router := range in.Routers {
		if in.RouterFailures {
			risks = append(risks, routerFailure(in, router))
		}
	}
	return risks
}

// failures lists the sets of at most k risks, by their number of risks.
func (q Question) failures(k int) [][]failure {
	var risks []failure
	for id, risk := range risksOf(q.Instance) {
		if q.Only == nil || slices.Contains(q.Only, network.RiskID(id)) {
			risks = append(risks, risk)
		}
	}
	bySize := make([][]failure, min(k, len(risks))+1)
	var extend func(so failure, size, next int)
	extend = func(so failure, size, next int) {
		bySize[size] = append(bySize[size], so)
		for i := next; i < len(risks) && size < k; i++ {
			extend(so.and(risks[i]), size+1, i+1)
		}
	}
	extend(failure{}, 0, 0)
	return bySize
}

// Lightpaths lists every lightpath that the rules allow link.
func Lightpaths(in *network.Instance, link network.LinkID) []network.Lightpath {
	l := &in.Links[link]
	var paths []network.Lightpath
	var walk func(at network.NodeID, visited uint64, path network.Lightpath)
	walk = func(at network.NodeID, visited uint64, path network.Lightpath) {
		if at == siteOf(in, l.Target) {
			if allowed(in, l, path) {
				paths = append(paths, append(network.Lightpath{}, path...))
			}
			return
		}
		visited |= 1 << at
		for id, fiber := range in.Fibers {
			if next := fiber.Source + fiber.Target - at; (fiber.Source == at || fiber.Target == at) && visited>>next&1 == 0 {
				walk(next, visited, append(path, network.FiberID(id)))
			}
		}
	}
	walk(siteOf(in, l.Source), 0, nil)
	return paths
}

func allowed(in *network.Instance, l *network.Link, path network.Lightpath) bool {
	return setOf(path)&setOf(l.Avoid) == 0 &&
		(l.Candidates == nil || slices.ContainsFunc(l.Candidates, func(c network.Lightpath) bool { return slices.Equal(c, path) })) &&
		(l.MaxHops == nil || len(path) <= *l.MaxHops) &&
		(l.MaxLength == nil || Length(in, path) <= *l.MaxLength+1e-9)
}

// Length adds up the lengths of a path's fibers.
func Length(in *network.Instance, path network.Lightpath) (length float64) {
	for _, fiber := range path {
		length += *in.Fibers[fiber].Length
	}
	return length
}

// Question is an instance with some of its routers merged beforehand.
type Question struct {
	*network.Instance
	// Merged lists sets of routers that count as one, which lives while any of them does.
	Merged [][]network.NodeID
	// Only, unless nil, lists the risks that can fail.
	Only []network.RiskID
}

// disconnects reports whether f parts the routers, given the fibers of each link. It
// only reads, and the race detector would make it most of the tests' time.
//
//go:norace
func (q Question) disconnects(f failure, uses []fiberSet) bool {
	var alive, required uint64
	for _, router := range q.Routers {
		alive |= 1 << router &^ f.dead
		if !q.Nodes[router].Optional {
			required |= 1 << router &^ f.dead
		}
	}
	reached := required & -required
	for before := uint64(0); before != reached; {
		before = reached
		for link := range q.Links {
			if ends := uint64(1)<<q.Links[link].Source | 1<<q.Links[link].Target; ends&reached != 0 && uses[link]&f.fibers == 0 && f.links>>link&1 == 0 {
				reached |= ends
			}
		}
		for _, routers := range q.Merged {
			var set uint64
			for _, router := range routers {
				set |= 1 << router
			}
			if set&reached != 0 {
				reached |= set & alive
			}
		}
	}
	return required&^reached != 0
}

// Breaches counts the failures of 0, 1, ... k risks that disconnect the routers under mapping.
func (q Question) Breaches(mapping network.Mapping, k int) []int {
	uses := make([]fiberSet, len(mapping))
	for link, path := range mapping {
		uses[link] = setOf(path)
	}
	var counts []int
	for _, failures := range q.failures(k) {
		count := 0
		for _, f := range failures {
			if q.disconnects(f, uses) {
				count++
			}
		}
		counts = append(counts, count)
	}
	return counts
}

// Survives reports whether mapping is k-survivable.
func (q Question) Survives(mapping network.Mapping) bool {
	return slices.Max(q.Breaches(mapping, q.K)) == 0
}

// Feasible reports whether any mapping is k-survivable, and fits.
func (q Question) Feasible() bool {
	_, feasible := q.Cheapest(func(network.Lightpath) float64 { return 0 })
	return feasible
}

type choice struct {
	uses fiberSet
	cost float64
}

// Cheapest returns the least total cost of a k-survivable mapping that fits.
func (q Question) Cheapest(cost func(network.Lightpath) float64) (least float64, feasible bool) {
	return q.CheapestBy(func(_ network.LinkID, path network.Lightpath) float64 { return cost(path) })
}

// CheapestBy is Cheapest for a cost that depends on the link. It routes the
// link with the fewest choices left first. Links not yet routed count as
// unbreakable, so a choice that fails now has no completion.
func (q Question) CheapestBy(cost func(network.LinkID, network.Lightpath) float64) (least float64, feasible bool) {
	failures := slices.Concat(q.failures(q.K)...)
	uses := make([]fiberSet, len(q.Links))
	if slices.ContainsFunc(failures, func(f failure) bool { return q.disconnects(f, uses) }) {
		return 0, false
	}
	open := map[int][]choice{}
	for link := range q.Links {
		open[link] = nil
		for _, path := range Lightpaths(q.Instance, network.LinkID(link)) {
			open[link] = append(open[link], choice{setOf(path), cost(network.LinkID(link), path)})
		}
		slices.SortFunc(open[link], func(a, b choice) int {
			return cmp.Or(cmp.Compare(a.cost, b.cost), bits.OnesCount64(uint64(a.uses))-bits.OnesCount64(uint64(b.uses)))
		})
	}
	least = math.Inf(1)
	var try func(open map[int][]choice, spent float64)
	try = func(open map[int][]choice, spent float64) {
		left, next, bound := map[int][]choice{}, -1, spent
		for _, link := range slices.Sorted(maps.Keys(open)) {
			var fatal fiberSet // the fibers of each failure that only this link keeps harmless
			uses[link] = math.MaxUint64
			for _, f := range failures {
				if f.fibers&^fatal != 0 && q.disconnects(f, uses) {
					fatal |= f.fibers
				}
			}
			uses[link] = 0
			left[link] = slices.DeleteFunc(slices.Clone(open[link]), func(c choice) bool { return c.uses&fatal != 0 })
			if len(left[link]) == 0 {
				return
			}
			bound += left[link][0].cost
			if next < 0 || len(left[link]) < len(left[next]) {
				next = link
			}
		}
		if next < 0 {
			least = min(least, spent)
		}
		choices := left[next]
		delete(left, next)
		for _, c := range choices {
			if bound-choices[0].cost+c.cost < least {
				uses[next] = c.uses
				if fits(q.Instance, uses) {
					try(left, spent+c.cost)
				}
				uses[next] = 0
			}
		}
	}
	try(open, 0)
	return least, !math.IsInf(least, 1)
}

// Ask returns the plain question of an instance.
func Ask(in *network.Instance) Question { return Question{Instance: in} }

// Contracted returns the question with the ends of some links merged.
func Contracted(in *network.Instance, contracted func(network.LinkID) bool) Question {
	q := Ask(in)
	for id, link := range in.Links {
		if !contracted(network.LinkID(id)) {
			continue
		}
		merged := []network.NodeID{link.Source, link.Target}
		q.Merged = slices.DeleteFunc(q.Merged, func(set []network.NodeID) bool {
			touches := slices.Contains(set, link.Source) || slices.Contains(set, link.Target)
			if touches {
				merged = append(merged, set...)
			}
			return touches
		})
		q.Merged = append(q.Merged, merged)
	}
	return q
}
