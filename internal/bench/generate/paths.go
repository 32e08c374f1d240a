package generate

import "github.com/ksmart/ksmart/internal/graph"

// vertex is a node of a map, or the index of a router in a design.
type vertex int32

type edge = graph.Edge[vertex]

func between(a, b int) edge { return edge{A: vertex(min(a, b)), B: vertex(max(a, b))} }

// step is an edge seen from one end. Steps 2i and 2i+1 are the directions of edge i.
type step struct {
	id int32
	to vertex
}

// pathCounter answers many questions about edge-disjoint paths in one graph.
type pathCounter struct {
	steps   [][]step // by vertex
	removed []bool   // by edge
	flow    []int8   // by step; zero between questions
	back    []step   // by vertex: how the search came, and from where
	seen    graph.Marks[vertex]
	// reached is what the last search visited. After a "no" it is the source's side of a small cut.
	reached []vertex
}

// stepsOf lists the steps from each vertex.
func stepsOf(size int, edges []edge) [][]step {
	return graph.Group(size, func(put func(vertex, step)) {
		for i, e := range edges {
			put(e.A, step{int32(2 * i), e.B})
			put(e.B, step{int32(2*i + 1), e.A})
		}
	})
}

func newPathCounter(size int, edges []edge) *pathCounter {
	return &pathCounter{
		steps: stepsOf(size, edges), removed: make([]bool, len(edges)), flow: make([]int8, 2*len(edges)),
		back: make([]step, size), seen: graph.NewMarks[vertex](size),
	}
}

// joins reports whether count edge-disjoint paths lead from source to goals.
func (c *pathCounter) joins(source vertex, isGoal func(vertex) bool, count int) bool {
	var used []int32
	for ; count > 0; count-- {
		at, found := c.explore(source, isGoal)
		if !found {
			break
		}
		for ; at != source; at = c.back[at].to {
			id := c.back[at].id
			c.flow[id]++
			c.flow[id^1]--
			used = append(used, id)
		}
	}
	for _, id := range used {
		c.flow[id], c.flow[id^1] = 0, 0
	}
	return count == 0
}

func (c *pathCounter) explore(source vertex, isGoal func(vertex) bool) (goal vertex, found bool) {
	c.seen.Clear()
	c.seen.Add(source)
	c.reached = append(c.reached[:0], source)
	for i := 0; i < len(c.reached); i++ {
		from := c.reached[i]
		for _, s := range c.steps[from] {
			if c.flow[s.id] <= 0 && !c.removed[s.id/2] && c.seen.Add(s.to) {
				c.back[s.to], c.reached = step{s.id, from}, append(c.reached, s.to)
				if isGoal(s.to) {
					return s.to, true
				}
			}
		}
	}
	return source, false
}
