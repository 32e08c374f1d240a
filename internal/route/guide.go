package route

// With landmarks, the nodes that lie toward the goal are visited first. For a cheapest path
// the two searches use opposite biases, as in Goldberg and Harrelson's ALT. In haste each
// heads for its own goal and overrates the way still to go, as in weighted A*.

import (
	"math"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// The queues' keys are costs times a scale, so that a bias can be a fraction of a cost.
const (
	exactScale = 2
	hastyScale = 16
)

// guide orders the queue of one search.
type guide struct {
	scale        Cost
	bearings     []model.Bearings // nil if nothing guides it
	landmarks    model.Landmarks
	origin, goal *model.Bearings
	weight       Cost // of a unit of distance in the bearings
}

func (g *guide) hasty() bool { return g.scale == hastyScale }

func (g *guide) bias(node network.NodeID) Cost {
	if g.bearings == nil {
		return 0
	}
	return g.guidedBias(node)
}

func (g *guide) guidedBias(node network.NodeID) Cost {
	at := &g.bearings[node]
	ahead := g.landmarks.AtLeast(at, g.goal)
	if !g.hasty() {
		ahead -= g.landmarks.AtLeast(at, g.origin)
	}
	return g.weight * Cost(ahead)
}

// guides returns those of the searches from source and from target.
func (f *Finder) guides(source, target network.NodeID) (out, back guide) {
	out = guide{scale: exactScale, bearings: f.bearings, weight: 1}
	if f.bearings == nil && f.Floor > 0 {
		out.bearings, out.weight = f.model.Bearings(), f.Floor
	}
	if out.bearings == nil {
		return out, out
	}
	if f.Haste > 0 {
		out.scale, out.weight = hastyScale, Cost(float64(out.weight*hastyScale)*(1+f.Haste))
	}
	out.origin, out.goal = &out.bearings[source], &out.bearings[target]
	out.landmarks = model.BestLandmarks(out.origin, out.goal)
	back = out
	back.origin, back.goal = out.goal, out.origin
	return out, back
}

// Guide speeds up searches on a large map, on the promise that no fiber will cost less than
// it does now. It takes the place of Floor.
func (f *Finder) Guide(costs Costs) {
	f.Floor = 0
	f.bearings = f.model.Survey(func(root network.NodeID) []int32 {
		distances := make([]int32, len(f.model.Nodes))
		for node, distance := range f.Distances(root, costs) {
			distances[node] = int32(min(distance, math.MaxInt32))
			if distance == Blocked {
				distances[node] = -1
			}
		}
		return distances
	})
}
