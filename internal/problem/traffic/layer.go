// Package traffic routes demands over the links that are up. It knows nothing of fibers.
//
// Under optimal routing, a simplex method finds the lowest peak of utilization. Its solution is a
// routing, and its dual solution a [Bottleneck]. Both are found in floating point and then made
// exact, since the checker accepts nothing else.
package traffic

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/ksmart/ksmart/network"
)

type (
	// router is an index into the instance's routers.
	router int32
	// arc is one direction of a trunk, which is all the links between two routers. The arcs of
	// trunk t are 2t and 2t+1.
	arc int32
	// sink is an index into the routers that get traffic.
	sink int32
)

const noArc arc = -1

func (a arc) reverse() arc { return a ^ 1 }

// Layer is the routers, links and demands of an instance, with what has been learned about them.
// None of that depends on the fibers or on the limit on utilization. Goroutines can share it.
type Layer struct {
	in       *network.Instance
	routerOf []router                          // by node
	head     []router                          // by arc
	arcOf    []arc                             // by link, from its source; noArc for a self-loop or a standby
	members  [][]network.LinkID                // by arc
	out      [][]arc                           // by router
	standbys map[network.LinkID]network.LinkID // by working link
	sinks    []router
	rates    [][]network.Bandwidth // by sink, then by source
	// unit is the mean capacity in bit/s, which keeps floating-point numbers near 1.
	unit float64

	memo memo
}

// NewLayer prepares a valid instance that has demands.
func NewLayer(in *network.Instance) *Layer {
	l := &Layer{in: in, standbys: in.Standbys(), routerOf: make([]router, len(in.Nodes)), out: make([][]arc, len(in.Routers)), unit: 1}
	for i, node := range in.Routers {
		l.routerOf[node] = router(i)
	}
	for id := range network.LinkID(len(in.Links)) {
		link := &in.Links[id]
		a := noArc
		if link.Protects == nil {
			a = l.trunkBetween(l.routerOf[link.Source], l.routerOf[link.Target])
		}
		if l.arcOf = append(l.arcOf, a); a != noArc {
			l.members[a] = append(l.members[a], id)
			l.members[a.reverse()] = l.members[a]
		}
		l.unit += float64(link.Bandwidth()) / float64(len(in.Links))
	}
	sinkOf := map[router]sink{}
	for i := range in.Demands {
		d := &in.Demands[i]
		if d.Source == d.Target || d.Bandwidth() == 0 {
			continue
		}
		target := l.routerOf[d.Target]
		if _, known := sinkOf[target]; !known {
			sinkOf[target] = sink(len(l.sinks))
			l.sinks, l.rates = append(l.sinks, target), append(l.rates, make([]network.Bandwidth, len(in.Routers)))
		}
		l.rates[sinkOf[target]][l.routerOf[d.Source]] += d.Bandwidth()
	}
	l.memo = newMemo(len(in.Links))
	return l
}

// trunkBetween returns the arc from one router to another, which it makes if there is none.
func (l *Layer) trunkBetween(from, to router) arc {
	if from == to {
		return noArc
	}
	if at := slices.IndexFunc(l.out[from], func(a arc) bool { return l.head[a] == to }); at >= 0 {
		return l.out[from][at]
	}
	a := arc(len(l.head))
	l.head, l.members = append(l.head, to, from), append(l.members, nil, nil)
	l.out[from], l.out[to] = append(l.out[from], a), append(l.out[to], a.reverse())
	return a
}

func (l *Layer) isProtected(link network.LinkID) bool {
	_, hasStandby := l.standbys[link]
	return hasStandby
}

func (l *Layer) tail(a arc) router { return l.head[a.reverse()] }

func (l *Layer) nameOf(r router) string { return l.in.Nodes[l.in.Routers[r]].Name }

// State is all that matters to the traffic about a failure. Each list is in order, and the links
// of a router that is dead are down.
type State struct {
	Down []network.LinkID
	Dead []network.NodeID
}

// StateKey is the same for two states just if they are equal.
type StateKey string

// Key identifies the state in a map.
func (s State) Key() StateKey {
	key := binary.AppendUvarint(make([]byte, 0, 64), uint64(len(s.Down)))
	for _, link := range s.Down {
		key = binary.AppendUvarint(key, uint64(link))
	}
	for _, node := range s.Dead {
		key = binary.AppendUvarint(key, uint64(node))
	}
	return StateKey(key)
}

// IsWithin reports whether a routing for other serves s too.
func (s State) IsWithin(other State) bool {
	return isSubset(s.Down, other.Down) && isSubset(other.Dead, s.Dead)
}

func isSubset[ID ~int32](some, all []ID) bool {
	for _, id := range all {
		if len(some) > 0 && some[0] == id {
			some = some[1:]
		}
	}
	return len(some) == 0
}

// HardestFirst puts each state before all others that are within it.
func HardestFirst(a, b State) int {
	return cmp.Or(len(b.Down)-len(a.Down), len(a.Dead)-len(b.Dead))
}

// remains is a state, as tables.
type remains struct {
	*Layer
	isDown    []bool              // by link; a working link is down only with its standby
	isDead    []bool              // by router
	bandwidth []network.Bandwidth // by arc: of its links that are up
	metric    []int64             // by arc: the least of its links that are up, or unreached
}

func newRemains(l *Layer) remains {
	return remains{
		Layer: l, isDown: make([]bool, len(l.in.Links)), isDead: make([]bool, len(l.out)),
		bandwidth: make([]network.Bandwidth, len(l.head)), metric: make([]int64, len(l.head)),
	}
}

func (r *remains) enter(s State) {
	clear(r.isDown)
	clear(r.isDead)
	for _, link := range s.Down {
		standby, isProtected := r.standbys[link]
		r.isDown[link] = !isProtected || slices.Contains(s.Down, standby)
	}
	for _, node := range s.Dead {
		r.isDead[r.routerOf[node]] = true
	}
	for a, links := range r.members {
		r.bandwidth[a], r.metric[a] = 0, unreached
		for _, id := range links {
			if link := &r.in.Links[id]; !r.isDown[id] {
				r.bandwidth[a], r.metric[a] = r.bandwidth[a]+link.Bandwidth(), min(r.metric[a], int64(link.IGPMetric()))
			}
		}
	}
}

// rate returns the demand from a router to a sink, which is 0 if either is dead.
func (r *remains) rate(from router, to sink) network.Bandwidth {
	if r.isDead[from] || r.isDead[r.sinks[to]] {
		return 0
	}
	return r.rates[to][from]
}
