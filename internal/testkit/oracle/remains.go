package oracle

import (
	"math/big"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// remains is the links that a failure leaves up, and the demands whose ends it spares.
type remains struct {
	nodes int
	ways  []way
	sinks []sink
}

// way is one direction of a link.
type way struct {
	from, to         network.NodeID
	capacity, metric *big.Rat
}

type sink struct {
	router  network.NodeID
	demands []demand
}

type demand struct {
	source network.NodeID
	rate   *big.Rat
}

func bitsOf(rate network.Bandwidth) *big.Rat { return new(big.Rat).SetInt64(int64(rate)) }

func remainsOf(in *network.Instance, f failure) remains {
	r := remains{nodes: len(in.Nodes)}
	live := func(a, b network.NodeID) bool { return a != b && (1<<a|1<<b)&f.dead == 0 }
	for id, link := range in.Links {
		if link.Protects == nil && isCarried(in, network.LinkID(id), f) && live(link.Source, link.Target) {
			capacity, metric := bitsOf(link.Bandwidth()), big.NewRat(int64(link.IGPMetric()), 1)
			r.ways = append(r.ways, way{link.Source, link.Target, capacity, metric}, way{link.Target, link.Source, capacity, metric})
		}
	}
	for _, router := range in.Routers {
		to := sink{router: router}
		for _, d := range in.Demands {
			if d.Target == router && d.Bandwidth() > 0 && live(d.Source, d.Target) {
				to.demands = append(to.demands, demand{d.Source, bitsOf(d.Bandwidth())})
			}
		}
		if to.demands != nil {
			r.sinks = append(r.sinks, to)
		}
	}
	return r
}

// isCarried reports whether a link is up, or its standby is.
func isCarried(in *network.Instance, link network.LinkID, f failure) bool {
	for id := range in.Links {
		if protects := in.Links[id].Protects; protects != nil && *protects == link && f.links>>id&1 == 0 {
			return true
		}
	}
	return f.links>>link&1 == 0
}

// shortestPaths is Bellman and Ford's method. By node, it returns the distance to a router, which is
// nil with no path, and the way that starts a shortest path.
func (r remains) shortestPaths(to network.NodeID, lengths []*big.Rat) (distance []*big.Rat, first []int) {
	distance, first = make([]*big.Rat, r.nodes), make([]int, r.nodes)
	distance[to] = new(big.Rat)
	for changed := true; changed; {
		changed = false
		for i, w := range r.ways {
			through := distance[w.to]
			if through == nil || w.from == to {
				continue
			}
			if lengths[i].Sign() != 0 {
				through = new(big.Rat).Add(through, lengths[i])
			}
			if known := distance[w.from]; known == nil || (known != through && through.Cmp(known) < 0) {
				distance[w.from], first[w.from], changed = through, i, true
			}
		}
	}
	return distance, first
}

// peak returns the highest utilization of a link, where 1 is full, or nil if a demand has no path.
func (r remains) peak(routing network.Routing) *big.Rat {
	for _, to := range r.sinks {
		distance, _ := r.shortestPaths(to.router, zeros(len(r.ways)))
		if slices.ContainsFunc(to.demands, func(d demand) bool { return distance[d.source] == nil }) {
			return nil
		}
	}
	if routing == network.ECMP {
		return r.ecmpPeak()
	}
	return r.optimalPeak()
}

// ecmpPeak follows each demand by itself along all of its shortest paths.
func (r remains) ecmpPeak() *big.Rat {
	loads, metrics := zeros(len(r.ways)), []*big.Rat{}
	for _, w := range r.ways {
		metrics = append(metrics, w.metric)
	}
	for _, to := range r.sinks {
		distance, _ := r.shortestPaths(to.router, metrics)
		onward := make([][]int, r.nodes)
		for i, w := range r.ways {
			if distance[w.to] != nil && new(big.Rat).Add(distance[w.to], w.metric).Cmp(distance[w.from]) == 0 {
				onward[w.from] = append(onward[w.from], i)
			}
		}
		var send func(at network.NodeID, rate *big.Rat)
		send = func(at network.NodeID, rate *big.Rat) {
			for _, i := range onward[at] {
				share := new(big.Rat).Quo(rate, big.NewRat(int64(len(onward[at])), 1))
				loads[i].Add(loads[i], share)
				send(r.ways[i].to, share)
			}
		}
		for _, d := range to.demands {
			send(d.source, d.rate)
		}
	}
	peak := new(big.Rat)
	for i, load := range loads {
		if load.Quo(load, r.ways[i].capacity).Cmp(peak) > 0 {
			peak = load
		}
	}
	return peak
}
