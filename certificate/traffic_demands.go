package certificate

import (
	"math"
	"math/big"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// direction is a link, taken from its source to its target or back. It is 2 × link, plus 1 if back.
type direction int32

func (d direction) link() network.LinkID { return network.LinkID(d / 2) }

// hop is a direction, seen from one of its routers.
type hop struct {
	way   direction
	other network.NodeID
}

// demandTables is the logical layer as traffic sees it.
type demandTables struct {
	// into and outOf list the hops that end and start at each node, without self-loops. A 1+1 pair has
	// only those of its working link.
	into, outOf [][]hop
	isRouter    []bool // by node
	standbys    map[network.LinkID]network.LinkID
	// sinks lists the routers that get traffic, and demandsTo has it by node. Neither has the
	// demands that are carried whatever happens: those of no rate, or from a router to itself.
	sinks     []network.NodeID
	demandsTo [][]inflow
}

type inflow struct {
	source network.NodeID
	rate   network.Bandwidth
}

func newDemandTables(in *network.Instance) demandTables {
	t := demandTables{into: make([][]hop, len(in.Nodes)), outOf: make([][]hop, len(in.Nodes)), demandsTo: make([][]inflow, len(in.Nodes))}
	t.isRouter, t.standbys = setOf(len(in.Nodes), in.Routers), in.Standbys()
	add := func(way direction, from, to network.NodeID) {
		t.outOf[from], t.into[to] = append(t.outOf[from], hop{way, to}), append(t.into[to], hop{way, from})
	}
	for id := range in.Links {
		if link := &in.Links[id]; link.Source != link.Target && link.Protects == nil {
			add(direction(2*id), link.Source, link.Target)
			add(direction(2*id+1), link.Target, link.Source)
		}
	}
	for i := range in.Demands {
		d := &in.Demands[i]
		if d.Source == d.Target || d.Bandwidth() == 0 {
			continue
		}
		if t.demandsTo[d.Target] == nil {
			t.sinks = append(t.sinks, d.Target)
		}
		t.demandsTo[d.Target] = append(t.demandsTo[d.Target], inflow{d.Source, d.Bandwidth()})
	}
	return t
}

// lostOf returns those of some down links that carry no traffic: all but a working link whose standby is up.
func (t *demandTables) lostOf(down []network.LinkID) []network.LinkID {
	return slices.DeleteFunc(slices.Clone(down), func(link network.LinkID) bool {
		standby, isProtected := t.standbys[link]
		return isProtected && !slices.Contains(down, standby)
	})
}

// unreached is the distance of a router with no path, and the length of a direction that is down.
const unreached = math.MaxInt64

// sinkSearch is Dijkstra's algorithm toward one router at a time.
type sinkSearch struct {
	into     [][]hop
	distance []int64          // by node
	nearest  []network.NodeID // the routers that have a path, nearest first
	queue    queue[network.NodeID]
}

func newSinkSearch(t *demandTables) *sinkSearch {
	s := &sinkSearch{into: t.into, distance: make([]int64, len(t.into))}
	for node := range s.distance {
		s.distance[node] = unreached
	}
	return s
}

// run takes a length for each direction. A distance above maxPrice counts as that much.
func (s *sinkSearch) run(sink network.NodeID, lengths []int64) {
	for _, router := range s.nearest {
		s.distance[router] = unreached
	}
	s.nearest, s.distance[sink] = s.nearest[:0], 0
	for s.queue.push(0, sink); len(s.queue) > 0; {
		distance, router := s.queue.pop()
		if distance > s.distance[router] {
			continue
		}
		s.nearest = append(s.nearest, router)
		for _, h := range s.into[router] {
			if lengths[h.way] == unreached {
				continue
			}
			if through := cappedSum(distance, lengths[h.way]); through < s.distance[h.other] {
				s.distance[h.other] = through
				s.queue.push(through, h.other)
			}
		}
	}
}

// allowance returns the most traffic, in bit/s, that some capacity may carry.
func (d *design) allowance(capacity *big.Int) *big.Rat {
	scaled := new(big.Int).Mul(capacity, big.NewInt(int64(d.UtilizationLimit())))
	return new(big.Rat).SetFrac(scaled, big.NewInt(int64(network.Full)))
}
