package route

import (
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

type label struct {
	cost  Cost
	bias  Cost // what the queue adds to twice the cost
	via   network.FiberID
	epoch uint32 // the label is stale unless this is its search's
}

// search is one half of a bidirectional Dijkstra.
type search struct {
	labels []label
	epoch  uint32
	queue  graph.Heap[Cost, network.NodeID]

	// With landmarks, nodes that lie toward the goal come first. The two halves use
	// opposite biases, as in Goldberg and Harrelson's ALT, so the path stays cheapest.
	bearings     []model.Bearings
	origin, goal *model.Bearings
	floor        Cost
}

func (f *Finder) start(s *search, origin, goal network.NodeID) {
	s.epoch++
	if s.epoch == 0 {
		clear(s.labels)
		s.epoch = 1
	}
	s.bearings, s.floor = f.bearings, 1
	if f.bearings == nil && f.Floor > 0 {
		s.bearings, s.floor = f.model.Bearings(), f.Floor
	}
	if s.bearings != nil {
		s.origin, s.goal = &s.bearings[origin], &s.bearings[goal]
	}
	s.labels[origin] = label{bias: s.bias(origin), epoch: s.epoch}
	s.queue.Clear()
	s.queue.Push(s.labels[origin].bias, origin)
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

func (s *search) bias(node network.NodeID) Cost {
	if s.bearings == nil {
		return 0
	}
	at := &s.bearings[node]
	return s.floor * Cost(at.AtLeast(s.goal)-at.AtLeast(s.origin))
}

// Between returns a cheapest simple path between two nodes, whatever any link's
// rules say, or nil. It searches from both ends and grows the smaller frontier,
// so a dear fiber that cannot be avoided near one end is paid for early.
func (f *Finder) Between(source, target network.NodeID, costs Costs) network.Lightpath {
	if source == target {
		return network.Lightpath{}
	}
	forward, backward := &f.searches[0], &f.searches[1]
	f.start(forward, source, target)
	f.start(backward, target, source)
	best, meeting := Blocked, source
	for forward.queue.Len() > 0 && backward.queue.Len() > 0 && (forward.queue.Least()+backward.queue.Least())/2 < best {
		near, far := forward, backward
		if backward.queue.Len() < forward.queue.Len() {
			near, far = backward, forward
		}
		key, node := near.queue.Pop()
		cost := near.labels[node].cost
		if key > 2*cost+near.labels[node].bias {
			continue
		}
		f.Steps++
		for _, arc := range f.model.Arcs[node] {
			price := costs[arc.Fiber]
			if price == Blocked {
				continue
			}
			next, reached := cost+price, &near.labels[arc.To]
			if reached.epoch != near.epoch {
				reached.epoch, reached.bias = near.epoch, near.bias(arc.To)
			} else if reached.cost <= next {
				continue
			}
			reached.cost, reached.via = next, arc.Fiber
			near.queue.Push(2*next+reached.bias, arc.To)
			if other := &far.labels[arc.To]; other.epoch == far.epoch && next+other.cost < best {
				best, meeting = next+other.cost, arc.To
			}
		}
	}
	if best == Blocked {
		return nil
	}
	path := f.trace(make(network.Lightpath, 0, 16), forward, meeting, source)
	slices.Reverse(path)
	return f.trace(path, backward, meeting, target)
}

func (f *Finder) trace(path network.Lightpath, s *search, from, root network.NodeID) network.Lightpath {
	for from != root {
		fiber := s.labels[from].via
		path, from = append(path, fiber), f.model.Fibers[fiber].Other(from)
	}
	return path
}
