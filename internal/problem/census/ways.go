package census

import (
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// wayFinder is the scratch space of [Simulator.wayFrom].
type wayFinder struct {
	reached graph.Marks[model.Vertex]
	via     []model.Hop // by reached vertex: the hop back
	queue   []model.Vertex
	way     []network.LinkID
	sides   [2]side
}

func newWayFinder(g *model.Residual) wayFinder {
	marks := func() graph.Marks[model.Vertex] { return graph.NewMarks[model.Vertex](g.Size()) }
	return wayFinder{reached: marks(), via: make([]model.Hop, g.Size()), sides: [...]side{{Marks: marks()}, {Marks: marks()}}}
}

// wayFrom returns the fewest links that are up and lead from a vertex to a target, if there are any. The list
// lasts until the next call.
func (s *Simulator) wayFrom(start model.Vertex, isTarget func(model.Vertex) bool, isUp func(network.LinkID) bool) (way []network.LinkID, found bool) {
	w := &s.ways
	w.reached.Clear()
	w.reached.Add(start)
	w.queue = append(w.queue[:0], start)
	for next := 0; next < len(w.queue); next++ {
		s.Steps++
		for _, hop := range s.graph.Hops[w.queue[next]] {
			if w.reached.Has(hop.To) || !isUp(hop.Link) {
				continue
			}
			w.reached.Add(hop.To)
			w.via[hop.To], w.queue = model.Hop{To: w.queue[next], Link: hop.Link}, append(w.queue, hop.To)
			if isTarget(hop.To) {
				w.way = w.way[:0]
				for at := hop.To; at != start; at = w.via[at].To {
					w.way = append(w.way, w.via[at].Link)
				}
				return w.way, true
			}
		}
	}
	return nil, false
}

func (s *Simulator) isUp(link network.LinkID) bool { return s.hits[link] == 0 }
