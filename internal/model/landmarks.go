package model

import (
	"slices"

	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/network"
)

// Bearings holds a node's distances from each of a few far-flung landmarks.
type Bearings [12]int32

// AtLeast bounds the distance between two connected nodes, by the triangle inequality.
func (a *Bearings) AtLeast(b *Bearings) int32 {
	var most int32
	for i := range a {
		most = max(most, a[i]-b[i], b[i]-a[i])
	}
	return most
}

// Bearings returns those of each node in hops, or nil on a small map.
func (m *Model) Bearings() []Bearings {
	m.surveyed.Do(func() { m.bearings = m.Survey(m.hopsFrom) })
	return m.bearings
}

// Survey is like [Model.Bearings], for any distances, which are -1 where there is no path.
// A node that the landmarks do not reach has zeros, which bound nothing.
func (m *Model) Survey(distancesFrom func(network.NodeID) []int32) []Bearings {
	if len(m.Nodes) < tuning.NodesForLandmarks || len(m.Routers) == 0 {
		return nil
	}
	bearings, nearest := make([]Bearings, len(m.Nodes)), distancesFrom(m.Site(m.Routers[0]))
	for i := range len(Bearings{}) { // each landmark is the node farthest from the others
		distances := distancesFrom(network.NodeID(slices.Index(nearest, slices.Max(nearest))))
		for node, distance := range distances {
			bearings[node][i], nearest[node] = max(0, distance), min(nearest[node], distance)
		}
	}
	return bearings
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
