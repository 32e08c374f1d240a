// Package oracle answers small instances by brute force, for tests. It shares no
// logic with the product: it lists every lightpath and every failure.
package oracle

import (
	"cmp"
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
		if (link.Source == router) != (link.Target == router) { // no risk has a self-loop unless it lists it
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

func allRisksOf(in *network.Instance) []failure {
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

// failures lists the sets of at most k risks that are judged, by their number of risks.
func (q Question) failures(k int) [][]failure {
	risks := len(risksOf(q.Instance))
	if q.Only != nil {
		risks = min(risks, len(q.Only))
	}
	bySize := make([][]failure, min(k, risks)+1)
	q.eachFailure(k, q.AcceptedUpTo(k), func(f failure, names []string) { bySize[len(names)] = append(bySize[len(names)], f) })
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

// layer is the logical layer of a question, with each set of routers as a bit mask.
type layer struct {
	required uint64
	ends     []uint64 // of each link
	merged   []uint64
	traffic  *traffic
	taboos   []taboo
}

func (q Question) layer() layer {
	l := q.connectivity()
	l.traffic, l.taboos = newTraffic(q.Instance), q.taboos()
	return l
}

// connectivity returns a layer that can only tell what disconnects it.
func (q Question) connectivity() (l layer) {
	for _, router := range q.Routers {
		if !q.Nodes[router].Optional {
			l.required |= 1 << router
		}
	}
	for _, link := range q.Links {
		l.ends = append(l.ends, 1<<link.Source|1<<link.Target)
	}
	for _, routers := range q.Merged {
		var set uint64
		for _, router := range routers {
			set |= 1 << router
		}
		l.merged = append(l.merged, set)
	}
	return l
}

// cutting returns f with the links that ride its fibers down too. Like disconnects it
// only reads, and the race detector would make the two most of the tests' time.
//
//go:norace
func (f failure) cutting(uses []fiberSet) failure {
	for link, fibers := range uses {
		if fibers&f.fibers != 0 {
			f.links |= 1 << link
		}
	}
	return f
}

// disconnects reports whether the loss of f's routers and links parts the required routers.
//
//go:norace
func (l layer) disconnects(f failure) bool {
	required := l.required &^ f.dead
	reached := required & -required
	for before := uint64(0); before != reached && required&^reached != 0; {
		before = reached
		for link, ends := range l.ends {
			if ends&reached != 0 && f.links>>link&1 == 0 {
				reached |= ends
			}
		}
		for _, set := range l.merged {
			if set&reached != 0 {
				reached |= set &^ f.dead
			}
		}
	}
	return required&^reached != 0
}

// breaks reports whether f disconnects the routers, or leaves traffic that does not fit.
func (l layer) breaks(f failure) bool {
	return l.disconnects(f) || l.traffic.congests(f, l.traffic.in.Routing)
}

// dooms reports whether f breaks the layer whichever other links go down too. ECMP can gain from the
// loss of a link, so only optimal routing counts here.
func (l layer) dooms(f failure) bool {
	return l.disconnects(f) || l.traffic.congests(f, network.OptimalRouting)
}

// breaches counts those of some failures that break the layer.
func (l layer) breaches(failures []failure, uses []fiberSet) (count int) {
	for _, f := range failures {
		if l.breaks(f.cutting(uses)) {
			count++
		}
	}
	return count
}

// survives is quicker than a count of breaches.
func (l layer) survives(failures []failure, uses []fiberSet) bool {
	return !slices.ContainsFunc(failures, func(f failure) bool { return l.breaks(f.cutting(uses)) })
}

// isHopeless reports whether one of some failures breaks the layer under every mapping.
func (l layer) isHopeless(failures []failure) bool {
	return slices.ContainsFunc(failures, func(f failure) bool { return l.dooms(f) || (f.fibers == 0 && l.breaks(f)) })
}

func usesOf(mapping network.Mapping) []fiberSet {
	uses := make([]fiberSet, len(mapping))
	for link, path := range mapping {
		uses[link] = setOf(path)
	}
	return uses
}

// Breaches counts the failures of 0, 1, ... k risks that disconnect the routers under mapping, or
// after which the traffic does not fit.
func (q Question) Breaches(mapping network.Mapping, k int) []int {
	layer, uses := q.layer(), usesOf(mapping)
	var counts []int
	for _, failures := range q.failures(k) {
		counts = append(counts, layer.breaches(failures, uses))
	}
	return counts
}

// Disconnections counts the failures of at most k risks that disconnect the routers under mapping.
func (q Question) Disconnections(mapping network.Mapping, k int) int {
	return q.connectivity().disconnections(slices.Concat(q.failures(k)...), usesOf(mapping))
}

func (l layer) disconnections(failures []failure, uses []fiberSet) (count int) {
	for _, f := range failures {
		if l.disconnects(f.cutting(uses)) {
			count++
		}
	}
	return count
}

// Survives reports whether mapping is k-survivable, and keeps the diverse links apart.
func (q Question) Survives(mapping network.Mapping) bool {
	return slices.Max(q.Breaches(mapping, q.K)) == 0 && q.Sharings(mapping) == nil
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
