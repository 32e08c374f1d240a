package solver

import (
	"errors"
	"slices"
)

// Path is a graph in which every solution leads from vertex 0 to vertex 1, by edges and vertices
// whose literals hold. A literal of 0 always holds. All others are positive, and no other path has them.
//
// The clauses must say as much, since only [Learner] reads paths. It finds walls: clauses with a
// literal of every way from end to end.
type Path struct {
	Visits []Literal // by vertex; those of the two ends are ignored
	Edges  []PathEdge
	_      struct{}
}

// PathEdge joins two vertices of a [Path].
type PathEdge struct {
	Ends  [2]int
	Taken Literal
	_     struct{}
}

// Connect notes a path that the clauses imply. The formula keeps its slices.
func (f *Formula) Connect(path Path) { f.paths = append(f.paths, path) }

var errMalformedPath = errors.New("a path lacks an end, or has a vertex or a literal that is out of range")

func (p *Path) isWithin(f *Formula) bool {
	isWrong := func(l Literal) bool { return l < 0 || int(l) > f.Variables() }
	return len(p.Visits) >= 2 && !slices.ContainsFunc(p.Visits, isWrong) && !slices.ContainsFunc(p.Edges, func(edge PathEdge) bool {
		return isWrong(edge.Taken) || slices.Min(edge.Ends[:]) < 0 || slices.Max(edge.Ends[:]) >= len(p.Visits)
	})
}
