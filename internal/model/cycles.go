package model

// Give each link outside a spanning forest a random label, and each link in it the exclusive or of
// those whose cycles pass it. Some links are then a cut just when their labels cancel (Pritchard
// and Thurimella), but for a chance of 2^-64. Only heuristics rely on that.

import (
	"math/rand/v2"
	"slices"
)

// label stands for the cycles through a link.
type label uint64

// labels returns one for each link of the instance. Contracted links and bridges get 0.
func (r *Residual) labels() []label {
	type descent struct {
		Hop
		from Vertex
	}
	var forest []descent
	reached, inForest := make([]bool, r.Size()), make([]bool, len(r.Links))
	grow := func(from Vertex) {
		for _, hop := range r.Hops[from] {
			if !reached[hop.To] {
				reached[hop.To], inForest[hop.Link], forest = true, true, append(forest, descent{hop, from})
			}
		}
	}
	for root, next := Vertex(0), 0; int(root) < r.Size(); root++ {
		if !reached[root] {
			reached[root] = true
			for grow(root); next < len(forest); next++ {
				grow(forest[next].To)
			}
		}
	}
	labels, below := make([]label, len(r.Links)), make([]label, r.Size())
	random := rand.NewPCG(0, 0)
	for _, edge := range r.Edges {
		if !inForest[edge.Link] {
			labels[edge.Link] = label(random.Uint64())
			below[edge.A] ^= labels[edge.Link]
			below[edge.B] ^= labels[edge.Link]
		}
	}
	for _, d := range slices.Backward(forest) {
		labels[d.Link] = below[d.To]
		below[d.from] ^= below[d.To]
	}
	return labels
}

// CutsOfSize returns the minimal cuts of so many links, but stops once it has more than most.
// Its time grows with the number of links to the power size-1.
func (r *Residual) CutsOfSize(size, most int) []Cut {
	labels := r.labels()
	edgesOf := map[label][]int{}
	for i, edge := range r.Edges {
		edgesOf[labels[edge.Link]] = append(edgesOf[labels[edge.Link]], i)
	}
	var cuts []Cut
	var choose func(chosen []Edge, next int, sum label)
	choose = func(chosen []Edge, next int, sum label) {
		if len(chosen) == size-1 {
			for _, last := range edgesOf[sum] {
				if last >= next {
					cuts = append(cuts, r.cutsOf(append(chosen, r.Edges[last]))...)
				}
			}
			return
		}
		for ; next < len(r.Edges) && len(cuts) <= most; next++ {
			if edge := r.Edges[next]; sum != labels[edge.Link] {
				choose(append(chosen, edge), next+1, sum^labels[edge.Link])
			}
		}
	}
	choose(make([]Edge, 0, size), 0, 0)
	return cuts
}

// cutsOf is like [Residual.CutsAround], but returns nil unless the edges are a minimal cut.
func (r *Residual) cutsOf(edges []Edge) []Cut {
	parts := r.Singletons()
	for _, edge := range r.Edges {
		if !slices.Contains(edges, edge) {
			parts.Join(edge.A, edge.B)
		}
	}
	a, b := parts.Find(edges[0].A), parts.Find(edges[0].B)
	isAcross := func(e Edge) bool {
		return parts.Together(e.A, a) && parts.Together(e.B, b) || parts.Together(e.A, b) && parts.Together(e.B, a)
	}
	var side []Vertex
	for vertex := range Vertex(r.Size()) {
		if parts.Together(vertex, a) {
			side = append(side, vertex)
		} else if !parts.Together(vertex, b) {
			return nil
		}
	}
	if a == b || slices.ContainsFunc(edges, func(e Edge) bool { return !isAcross(e) }) {
		return nil
	}
	return r.CutsAround(side)
}
