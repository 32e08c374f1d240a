package graph

import "context"

// Edge is an undirected edge between two of a graph's vertices.
type Edge[V ~int32] struct {
	A, B       V
	Uncuttable bool
}

// Cut is a set of edges, by index, that separates two terminals.
type Cut[V ~int32] struct {
	Edges []int
	A, B  V
}

// SmallCut returns a cut of at most limit edges between two terminals, or nil if
// there is none or ctx ends. Each terminal in turn sends limit+1 units of flow to
// the ones before it, which are near, so the searches stay local.
func SmallCut[V ~int32](ctx context.Context, vertices int, edges []Edge[V], terminals []V, limit int) *Cut[V] {
	if len(terminals) < 2 {
		return nil
	}
	limit = min(limit, len(edges))
	n := newFlowNetwork(vertices, edges)
	order := n.depthFirst(terminals)
	n.sink[order[0]] = true
	for _, terminal := range order[1:] {
		for range limit + 1 {
			if ctx.Err() != nil {
				return nil
			}
			if !n.augment(terminal) {
				return &Cut[V]{Edges: n.boundary(), A: terminal, B: order[0]}
			}
		}
		// The flow can stay: between sinks it is a circulation, which changes no cut.
		n.sink[terminal] = true
	}
	return nil
}

// arc is twice an edge's index, plus one if it runs from B to A.
type arc int32

type flowNetwork[V ~int32] struct {
	edges   []Edge[V]
	out     [][]arc
	flow    []int32 // by arc; opposite arcs hold opposite values
	sink    []bool
	reached Marks[V]
	via     []arc
	queue   []V
}

func newFlowNetwork[V ~int32](vertices int, edges []Edge[V]) *flowNetwork[V] {
	n := &flowNetwork[V]{
		edges:   edges,
		flow:    make([]int32, 2*len(edges)),
		sink:    make([]bool, vertices),
		reached: NewMarks[V](vertices),
		via:     make([]arc, vertices),
	}
	n.out = Group(vertices, func(put func(V, arc)) {
		for i, edge := range edges {
			put(edge.A, arc(2*i))
			put(edge.B, arc(2*i+1))
		}
	})
	return n
}

func (n *flowNetwork[V]) head(a arc) V {
	if a%2 == 0 {
		return n.edges[a/2].B
	}
	return n.edges[a/2].A
}

// depthFirst orders the terminals so that each is next to the last, and can take
// over its flow where a path has to go a long way round.
func (n *flowNetwork[V]) depthFirst(terminals []V) []V {
	isTerminal := make([]bool, len(n.out))
	for _, terminal := range terminals {
		isTerminal[terminal] = true
	}
	order := make([]V, 0, len(terminals))
	for stack := []V{terminals[0]}; len(stack) > 0; {
		vertex := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !n.reached.Add(vertex) {
			continue
		}
		if isTerminal[vertex] {
			order = append(order, vertex)
		}
		for _, a := range n.out[vertex] {
			stack = append(stack, n.head(a))
		}
	}
	for _, terminal := range terminals {
		if !n.reached.Has(terminal) {
			return []V{terminals[0], terminal} // the empty cut is the plainest witness
		}
	}
	return order
}

// search goes breadth first over arcs with room, until it meets a sink.
func (n *flowNetwork[V]) search(source V) (sink V, found bool) {
	n.reached.Clear()
	n.reached.Add(source)
	n.queue = append(n.queue[:0], source)
	for next := 0; next < len(n.queue); next++ {
		for _, a := range n.out[n.queue[next]] {
			to := n.head(a)
			if (n.flow[a] > 0 && !n.edges[a/2].Uncuttable) || !n.reached.Add(to) {
				continue
			}
			n.via[to] = a
			if n.sink[to] {
				return to, true
			}
			n.queue = append(n.queue, to)
		}
	}
	return source, false
}

func (n *flowNetwork[V]) augment(source V) bool {
	at, found := n.search(source)
	for ; at != source; at = n.head(n.via[at] ^ 1) {
		n.flow[n.via[at]]++
		n.flow[n.via[at]^1]--
	}
	return found
}

func (n *flowNetwork[V]) boundary() []int {
	var cut []int
	for i, edge := range n.edges {
		if n.reached.Has(edge.A) != n.reached.Has(edge.B) {
			cut = append(cut, i)
		}
	}
	return cut
}
