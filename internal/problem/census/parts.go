package census

import (
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// partID numbers the parts into which a failure splits the routers.
type partID int32

// rest is the part of the vertices that were not visited. It is mostly the largest by far.
const rest partID = 0

// parts is what the last call of [Simulator.split] found.
type parts struct {
	visited   []model.Vertex
	isVisited graph.Marks[model.Vertex]
	ids       []partID       // by visited vertex
	sizes     []int32        // by part: its routers that count
	vertices  []model.Vertex // all of the graph's
}

func newParts(g *model.Residual) parts {
	return parts{isVisited: graph.NewMarks[model.Vertex](g.Size()), ids: make([]partID, g.Size()), vertices: graph.AllIDs[model.Vertex](g.Size())}
}

func (p *parts) of(vertex model.Vertex) partID {
	if !p.isVisited.Has(vertex) {
		return rest
	}
	return p.ids[vertex]
}

// split finds the parts under the present failure, given a vertex in each of them but one. It returns
// the most routers that count in one part.
func (s *Simulator) split(starts []model.Vertex) (largest int32) {
	p := &s.parts
	p.isVisited.Clear()
	p.visited, p.sizes = p.visited[:0], append(p.sizes[:0], s.living)
	for _, start := range starts {
		if start == noVertex || !p.isVisited.Add(start) {
			continue
		}
		next, size := len(p.visited), int32(0)
		for p.visited = append(p.visited, start); next < len(p.visited); next++ {
			vertex := p.visited[next]
			if p.ids[vertex] = partID(len(p.sizes)); s.counts(vertex) {
				size++
			}
			for _, hop := range s.graph.Hops[vertex] {
				if s.hits[hop.Link] == 0 && p.isVisited.Add(hop.To) {
					p.visited = append(p.visited, hop.To)
				}
			}
			s.Steps++
		}
		p.sizes = append(p.sizes, size)
		p.sizes[rest] -= size
	}
	s.Steps++
	return slices.Max(p.sizes)
}

// splitAll is [Simulator.split] with no knowledge of where the parts are.
func (s *Simulator) splitAll() (largest int32) { return s.split(s.parts.vertices) }

// stranding returns the present failure, which was split, with the routers that it strands.
func (s *Simulator) stranding(count int32) Outage {
	p := &s.parts
	main, others := p.of(s.anchor(count)), p.vertices
	if main == rest {
		slices.Sort(p.visited)
		others = p.visited
	}
	o := Outage{Failure: slices.Clone(s.failure), Stranded: make([]network.NodeID, 0, count)}
	for _, vertex := range others {
		if s.counts(vertex) && p.of(vertex) != main {
			o.Stranded = append(o.Stranded, s.graph.Routers[vertex])
		}
	}
	return o
}

// anchor returns the first router that counts in a largest part, which is the part that the checker keeps too.
func (s *Simulator) anchor(stranded int32) (vertex model.Vertex) {
	for !s.counts(vertex) || s.parts.sizes[s.parts.of(vertex)] != s.living-stranded {
		vertex++
	}
	return vertex
}

// withLinks completes the present stranding with the links that are down, and its cut.
func (s *Simulator) withLinks(o Outage) Outage {
	o.Down = s.After(o.Failure...).Down
	first := s.parts.of(s.vertexOf[o.Stranded[0]])
	isInside := func(router network.NodeID) bool { return s.parts.of(s.vertexOf[router]) == first }
	for _, link := range o.Down {
		if isInside(s.graph.Links[link].Source) != isInside(s.graph.Links[link].Target) {
			o.Cut.Links = append(o.Cut.Links, link)
		}
	}
	if s.graph.Mortal() {
		o.Cut.Spared = []network.NodeID{o.Stranded[0], s.graph.Routers[s.anchor(int32(len(o.Stranded)))]}
	}
	return o
}
