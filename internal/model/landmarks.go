package model

import (
	"slices"

	"github.com/ksmart/ksmart/network"
)

// minNodesForLandmarks is the size of map from which landmarks save more than they cost.
const minNodesForLandmarks = 400

// Bearings holds a node's hops from each of a few far-flung landmarks.
type Bearings [12]int32

// HopsAtLeast bounds the hops between two connected nodes, by the triangle inequality.
func (a *Bearings) HopsAtLeast(b *Bearings) int32 {
	var most int32
	for i := range a {
		most = max(most, a[i]-b[i], b[i]-a[i])
	}
	return most
}

// Bearings returns those of each node, or nil on a small map. A node that the
// landmarks do not reach has zeros, which bound nothing.
func (m *Model) Bearings() []Bearings {
	if len(m.Nodes) < minNodesForLandmarks || len(m.Routers) == 0 {
		return nil
	}
	m.surveyed.Do(func() {
		m.bearings = make([]Bearings, len(m.Nodes))
		nearest := m.hopsFrom(m.Site(m.Routers[0]))
		for i := range len(Bearings{}) { // each landmark is the node farthest from the others
			hops := m.hopsFrom(network.NodeID(slices.Index(nearest, slices.Max(nearest))))
			for node := range hops {
				m.bearings[node][i], nearest[node] = max(0, hops[node]), min(nearest[node], hops[node])
			}
		}
	})
	return m.bearings
}

// hopsFrom returns -1 for the nodes that root does not reach.
func (m *Model) hopsFrom(root network.NodeID) []int32 {
	hops := slices.Repeat([]int32{-1}, len(m.Nodes))
	hops[root] = 0
	queue := append(make([]network.NodeID, 0, len(m.Nodes)), root)
	for next := 0; next < len(queue); next++ {
		for _, arc := range m.Arcs[queue[next]] {
			if hops[arc.To] < 0 {
				hops[arc.To], queue = hops[queue[next]]+1, append(queue, arc.To)
			}
		}
	}
	return hops
}
