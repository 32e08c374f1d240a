package census

import (
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// PartID numbers the parts into which a failure splits the routers.
type PartID int32

// rest is the part of the vertices that were not visited. It is mostly the largest by far.
const rest PartID = 0

// parts is what the last call of [Simulator.split] found.
type parts struct {
	visited   []model.Vertex
	isVisited graph.Marks[model.Vertex]
	ids       []PartID       // by visited vertex
	sizes     []int32        // by part: its routers that count
	vertices  []model.Vertex // all of the graph's
}

func newParts(g *model.Residual) parts {
	return parts{isVisited: graph.NewMarks[model.Vertex](g.Size()), ids: make([]PartID, g.Size()), vertices: graph.AllIDs[model.Vertex](g.Size())}
}

func (p *parts) of(vertex model.Vertex) PartID {
	if !p.isVisited.Has(vertex) {
		return rest
	}
	return p.ids[vertex]
}

// PartOf returns a router's part under the failure that [Simulator.Strandings] has just yielded.
func (s *Simulator) PartOf(router network.NodeID) PartID { return s.parts.of(s.vertexOf[router]) }

// IsRequired reports whether such a part has a required router that lives.
func (s *Simulator) IsRequired(part PartID) bool { return s.parts.sizes[part] > 0 }

// RequiredParts counts those that have one.
func (s *Simulator) RequiredParts() (count int) {
	for _, size := range s.parts.sizes {
		if size > 0 {
			count++
		}
	}
	return count
}

// StrandedBy lists the routers that one failure strands.
func (s *Simulator) StrandedBy(failure []network.RiskID) []network.NodeID {
	for _, risk := range failure {
		s.fail(risk)
		defer s.repair()
	}
	if stranded := s.living - s.splitAll(); stranded > 0 {
		return s.stranding(stranded).Stranded
	}
	return nil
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
			if p.ids[vertex] = PartID(len(p.sizes)); s.counts(vertex) {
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
	first := s.PartOf(o.Stranded[0])
	isInside := func(router network.NodeID) bool { return s.PartOf(router) == first }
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

// cutAround returns the links between some vertices and the others, if each side has a router that counts under the present failure.
func (s *Simulator) cutAround(inside []model.Vertex, isInside func(model.Vertex) bool) (cut model.Cut, isCut bool) {
	one := slices.IndexFunc(inside, s.counts)
	other := slices.IndexFunc(s.parts.vertices, func(vertex model.Vertex) bool { return s.counts(vertex) && !isInside(vertex) })
	if one < 0 || other < 0 {
		return cut, false
	}
	for _, vertex := range inside {
		for _, hop := range s.graph.Hops[vertex] {
			if !isInside(hop.To) {
				cut.Links = append(cut.Links, hop.Link)
			}
		}
	}
	slices.Sort(cut.Links)
	if s.graph.Mortal() {
		cut.Spared = []network.NodeID{s.graph.Routers[inside[one]], s.graph.Routers[other]}
	}
	return cut, true
}
