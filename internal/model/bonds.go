package model

import (
	"iter"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// Star returns the cut around one vertex, with no router spared.
func (r *Residual) Star(vertex Vertex) Cut {
	var cut Cut
	for _, hop := range r.Hops[vertex] {
		cut.Links = append(cut.Links, hop.Link)
	}
	return cut
}

// CutsAround returns the cut between a connected side and the rest, once for each
// choice of spared routers that it needs.
func (r *Residual) CutsAround(side []Vertex) []Cut {
	var links []network.LinkID
	for _, edge := range r.Edges {
		if slices.Contains(side, edge.A) != slices.Contains(side, edge.B) {
			links = append(links, edge.Link)
		}
	}
	var inside, outside []network.NodeID
	for vertex, routers := range r.Members {
		routers = slices.DeleteFunc(slices.Clone(routers), func(router network.NodeID) bool { return r.Nodes[router].Optional })
		if slices.Contains(side, Vertex(vertex)) {
			inside = append(inside, routers...)
		} else {
			outside = append(outside, routers...)
		}
	}
	if len(inside) == 0 || len(outside) == 0 {
		return nil
	}
	cuts := []Cut{{Links: links}}
	for _, routers := range [...][]network.NodeID{inside, outside} {
		if r.Outlast(len(routers)) {
			continue
		}
		var sparing []Cut
		for _, cut := range cuts {
			for _, router := range routers {
				sparing = append(sparing, Cut{Links: links, Spared: append(slices.Clip(cut.Spared), router)})
			}
		}
		cuts = sparing
	}
	return cuts
}

// Bonds yields one side of each minimal cut: one whose two sides are connected. If
// the required routers are not connected, it yields just one component.
func (r *Residual) Bonds() iter.Seq[[]Vertex] {
	return func(yield func([]Vertex) bool) {
		anchored := r.Anchored()
		if len(anchored) < 2 {
			return
		}
		inside := make([]bool, r.Size())
		first := r.component(anchored[0], inside)
		if slices.ContainsFunc(anchored, func(vertex Vertex) bool { return !first[vertex] }) {
			yield(verticesIn(first))
			return
		}
		inside[anchored[0]] = true
		r.bonds(inside, nil, yield)
	}
}

// bonds decides for one neighbor of the inside after another which side it is on.
// The outside must end up connected, so whatever cannot reach it joins the inside.
func (r *Residual) bonds(inside []bool, outside []Vertex, yield func([]Vertex) bool) bool {
	inside = slices.Clone(inside)
	if len(outside) > 0 {
		reached := r.component(outside[0], inside)
		if slices.ContainsFunc(outside, func(vertex Vertex) bool { return !reached[vertex] }) {
			return true
		}
		for vertex := range inside {
			inside[vertex] = !reached[vertex]
		}
	}
	for _, edge := range r.Edges {
		next := edge.A
		if inside[next] {
			next = edge.B
		}
		if inside[edge.A] != inside[edge.B] && !slices.Contains(outside, next) {
			if !r.bonds(inside, append(slices.Clip(outside), next), yield) {
				return false
			}
			inside[next] = true
			return r.bonds(inside, outside, yield)
		}
	}
	return len(outside) == 0 || yield(verticesIn(inside))
}

// component marks the vertices that start reaches without entering the barred ones.
func (r *Residual) component(start Vertex, barred []bool) []bool {
	reached := make([]bool, r.Size())
	reached[start] = true
	for stack := []Vertex{start}; len(stack) > 0; {
		hops := r.Hops[stack[len(stack)-1]]
		stack = stack[:len(stack)-1]
		for _, hop := range hops {
			if !reached[hop.To] && !barred[hop.To] {
				reached[hop.To], stack = true, append(stack, hop.To)
			}
		}
	}
	return reached
}

func verticesIn(set []bool) []Vertex {
	var vertices []Vertex
	for vertex, isIn := range set {
		if isIn {
			vertices = append(vertices, Vertex(vertex))
		}
	}
	return vertices
}
