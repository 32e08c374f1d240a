package model

import (
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/network"
)

// Vertex is a set of merged routers, by its index in a [Residual].
type Vertex int32

// Edge is a link between two different vertices.
type Edge struct {
	Link network.LinkID
	A, B Vertex
}

// Hop is an edge seen from one of its ends.
type Hop struct {
	To   Vertex
	Link network.LinkID
}

// Residual is the logical layer with some links contracted and the self-loops
// dropped. Its links are still routed between their original nodes. It is never
// changed once built.
type Residual struct {
	*Model
	Members [][]network.NodeID // the routers of each vertex
	Edges   []Edge             // in order of link
	Hops    [][]Hop            // by vertex
}

// Whole returns the logical layer with nothing contracted.
func (m *Model) Whole() *Residual {
	vertexOf := make([]Vertex, len(m.Nodes))
	routers, members := slices.Clone(m.Routers), make([][]network.NodeID, len(m.Routers))
	for vertex, router := range m.Routers {
		vertexOf[router], members[vertex] = Vertex(vertex), routers[vertex:vertex+1:vertex+1]
	}
	edges := make([]Edge, 0, len(m.Links))
	for id := range m.Links {
		if link := &m.Links[id]; link.Source != link.Target {
			edges = append(edges, Edge{network.LinkID(id), vertexOf[link.Source], vertexOf[link.Target]})
		}
	}
	return newResidual(m, members, edges)
}

func newResidual(m *Model, members [][]network.NodeID, edges []Edge) *Residual {
	hops := graph.Group(len(members), func(put func(Vertex, Hop)) {
		for _, edge := range edges {
			put(edge.A, Hop{edge.B, edge.Link})
			put(edge.B, Hop{edge.A, edge.Link})
		}
	})
	return &Residual{Model: m, Members: members, Edges: edges, Hops: hops}
}

// Size returns the number of vertices.
func (r *Residual) Size() int { return len(r.Members) }

// Anchor returns a required router of a vertex, or -1 if it may be cut off.
func (r *Residual) Anchor(vertex Vertex) network.NodeID {
	for _, router := range r.Members[vertex] {
		if !r.Nodes[router].Optional {
			return router
		}
	}
	return -1
}

// Anchored lists the vertices that have a required router.
func (r *Residual) Anchored() []Vertex {
	return slices.DeleteFunc(graph.AllIDs[Vertex](r.Size()), func(vertex Vertex) bool { return r.Anchor(vertex) < 0 })
}

// Singletons returns each vertex in a set of its own, ready for [Residual.Merge].
func (r *Residual) Singletons() graph.Sets[Vertex] { return graph.NewSets[Vertex](r.Size()) }

// Merge makes one vertex of each set. Each set must be connected.
func (r *Residual) Merge(sets graph.Sets[Vertex]) *Residual {
	merged, size := make([]Vertex, r.Size()), 0
	for vertex := range Vertex(r.Size()) {
		if root := sets.Find(vertex); root == vertex {
			merged[vertex] = Vertex(size)
			size++
		} else {
			merged[vertex] = merged[root] // a set's root is its least member
		}
	}
	members := graph.Group(size, func(put func(Vertex, network.NodeID)) {
		for vertex, routers := range r.Members {
			for _, router := range routers {
				put(merged[vertex], router)
			}
		}
	})
	edges := make([]Edge, 0, len(r.Edges))
	for _, edge := range r.Edges {
		if a, b := merged[edge.A], merged[edge.B]; a != b {
			edges = append(edges, Edge{edge.Link, a, b})
		}
	}
	return newResidual(r.Model, members, edges)
}

// Contract merges the ends of each link for which contracted is true.
func (r *Residual) Contract(contracted func(network.LinkID) bool) *Residual {
	sets := r.Singletons()
	for _, edge := range r.Edges {
		if contracted(edge.Link) {
			sets.Join(edge.A, edge.B)
		}
	}
	return r.Merge(sets)
}

// Subgraph returns some of r's edges, with only the vertices that they touch.
func (r *Residual) Subgraph(edges []Edge) *Residual {
	var members [][]network.NodeID
	renamed := make(map[Vertex]Vertex, len(edges))
	rename := func(vertex Vertex) Vertex {
		name, known := renamed[vertex]
		if !known {
			name = Vertex(len(members))
			renamed[vertex], members = name, append(members, r.Members[vertex])
		}
		return name
	}
	kept := make([]Edge, len(edges))
	for i, edge := range edges {
		kept[i] = Edge{edge.Link, rename(edge.A), rename(edge.B)}
	}
	return newResidual(r.Model, members, kept)
}

// LinkIDs returns the links that are left, in order.
func (r *Residual) LinkIDs() []network.LinkID {
	links := make([]network.LinkID, len(r.Edges))
	for i, edge := range r.Edges {
		links[i] = edge.Link
	}
	return links
}

// Keeping contracts every link but some sorted ones.
func (m *Model) Keeping(links []network.LinkID) *Residual {
	return m.Whole().Contract(func(link network.LinkID) bool {
		_, kept := slices.BinarySearch(links, link)
		return !kept
	})
}

// Merging contracts the links inside each of some sets of routers, which they must connect.
func (m *Model) Merging(pieces [][]network.NodeID) (*Residual, error) {
	pieceOf := map[network.NodeID]int{} // counted from 1
	for _, router := range m.Routers {
		pieceOf[router] = 0
	}
	for i, piece := range pieces {
		for _, node := range piece {
			if other, isRouter := pieceOf[node]; !isRouter || other != 0 {
				return nil, fmt.Errorf("node %d of piece %d is no router, or is listed twice", node, i+1)
			}
			pieceOf[node] = i + 1
		}
	}
	g := m.Whole().Contract(func(link network.LinkID) bool {
		piece := pieceOf[m.Links[link].Source]
		return piece != 0 && piece == pieceOf[m.Links[link].Target]
	})
	for _, routers := range g.Members {
		if piece := pieceOf[routers[0]]; piece != 0 && len(routers) != len(pieces[piece-1]) {
			return nil, fmt.Errorf("the links of piece %d do not connect it", piece)
		}
	}
	return g, nil
}

// VertexOf returns, by node, the vertex that each router is in.
func (r *Residual) VertexOf() []Vertex {
	vertexOf := make([]Vertex, len(r.Nodes))
	for vertex, routers := range r.Members {
		for _, router := range routers {
			vertexOf[router] = Vertex(vertex)
		}
	}
	return vertexOf
}
