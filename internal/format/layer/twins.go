package layer

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// A fiber's two directions fail together. Counted as two fibers they would make
// an infeasible design look feasible, so opposite arcs become one edge.

// noTwin marks an edge that has no opposite.
const noTwin = -1

func (g *Graph) mergeTwins(role Role, keepListed bool) error {
	if !slices.ContainsFunc(g.Edges, func(e Edge) bool { return e.Arc }) && !g.rowsAreArcs(keepListed) {
		return nil
	}
	twins := g.pairArcs()
	kept := g.Edges[:0]
	unequal := 0
	for i, edge := range g.Edges {
		switch twin := twins[i]; {
		case twin == noTwin && edge.Arc:
			g.Tally.OneWayArcs++
		case twin == noTwin:
		case twin < i:
			continue
		default:
			other := &g.Edges[twin]
			if edge.Protected != other.Protected {
				return g.Origin.Errorf(other.At, "this edge and its opposite at %s are one fiber, but only one of them is protected", g.Origin.Where(edge.At))
			}
			if role == Physical && edge.Length != nil && other.Length != nil && network.DistanceOf(*edge.Length) != network.DistanceOf(*other.Length) {
				unequal++
			}
			edge.absorb(other)
			g.Renamed[other.ID] = edge.ID
			g.Tally.MergedPairs++
		}
		kept = append(kept, edge)
	}
	g.Edges = kept
	g.noteMerges(unequal)
	return nil
}

func (g *Graph) noteMerges(unequal int) {
	pairs := text.Count(g.Tally.MergedPairs, "pair")
	if g.Style == Listed {
		g.Notef("every edge is listed in both directions, so %s merged into one edge each; if they are parallel edges, use --keep-twins", pairs)
	} else if g.Tally.MergedPairs > 0 {
		g.Notef("merged %s of opposite arcs into one edge each", pairs)
	}
	if unequal > 0 {
		g.Notef("the two directions differ in length in %s; the longer was kept", text.Count(unequal, "pair"))
	}
	if g.Tally.OneWayArcs > 0 {
		g.Notef("read %s with no opposite as undirected", text.Count(g.Tally.OneWayArcs, "arc"))
	}
}

// rowsAreArcs decides about a file that marks no edge as directed, and marks
// its edges if they are arcs after all.
func (g *Graph) rowsAreArcs(keepListed bool) bool {
	if keepListed {
		return false
	}
	opposed := 2 * g.oppositePairs()
	all := opposed == len(g.Edges)
	switch {
	case opposed == 0:
	case all && g.Style == Listed:
		for i := range g.Edges {
			g.Edges[i].Arc = true
		}
		return true
	case all:
		g.Notef("every edge has an opposite twin, but the file is not marked as directed, so they count as parallel edges")
	default:
		g.Notef("only %d of the %d edges have an opposite twin, so they count as parallel edges, not as two directions of one", opposed, len(g.Edges))
	}
	return false
}

func (g *Graph) oppositePairs() int {
	// Counting by sorting is faster here than a map, and every file pays for it.
	var up, down []uint64
	for i := range g.Edges {
		if a, b := uint64(g.Edges[i].Ends[0]), uint64(g.Edges[i].Ends[1]); a < b {
			up = append(up, a<<32|b)
		} else {
			down = append(down, b<<32|a)
		}
	}
	if len(up) == 0 || len(down) == 0 {
		return 0
	}
	slices.Sort(up)
	slices.Sort(down)
	pairs := 0
	for len(up) > 0 && len(down) > 0 {
		switch {
		case up[0] < down[0]:
			up = up[1:]
		case up[0] > down[0]:
			down = down[1:]
		default:
			pairs++
			up, down = up[1:], down[1:]
		}
	}
	return pairs
}

// likeness is what two arcs must have in common to pair up in one round.
type likeness struct {
	ends   [2]int32
	id     string
	length float64
	groups uint64
}

// pairArcs returns each edge's twin. Among parallel arcs it pairs first those
// that the file ties together, then those that look most alike, then in order.
func (g *Graph) pairArcs() []int {
	twins := slices.Repeat([]int{noTwin}, len(g.Edges))
	groups := g.groupPrints()
	length := func(e *Edge) float64 {
		if e.Length == nil {
			return -1
		}
		return *e.Length
	}
	rounds := [...]func(*Edge) likeness{
		func(e *Edge) likeness { return likeness{id: e.pairID()} },
		func(e *Edge) likeness { return likeness{length: length(e), groups: groups[e.ID]} },
		func(e *Edge) likeness { return likeness{groups: groups[e.ID]} },
		func(e *Edge) likeness { return likeness{length: length(e)} },
		func(*Edge) likeness { return likeness{} },
	}
	for _, describe := range rounds {
		waiting := map[likeness][]int{}
		for i := range g.Edges {
			edge := &g.Edges[i]
			if !edge.Arc || twins[i] != noTwin {
				continue
			}
			own := describe(edge)
			opposite := own
			own.ends, opposite.ends = edge.Ends, [2]int32{edge.Ends[1], edge.Ends[0]}
			if queue := waiting[opposite]; len(queue) > 0 {
				twins[i], twins[queue[0]] = queue[0], i
				waiting[opposite] = queue[1:]
			} else {
				waiting[own] = append(waiting[own], i)
			}
		}
	}
	return twins
}

func (e *Edge) pairID() string {
	if e.Pair != "" {
		return e.Pair
	}
	return e.ID
}

// groupPrints gives edges in the same risk groups the same number.
func (g *Graph) groupPrints() map[string]uint64 {
	prints := map[string]uint64{}
	for i, group := range g.Groups {
		for _, id := range group.Fibers {
			prints[id] = prints[id]*0x9E3779B97F4A7C15 + uint64(i) + 1
		}
	}
	return prints
}

// absorb makes e as restricted as both directions.
func (e *Edge) absorb(twin *Edge) {
	if e.Length == nil || twin.Length != nil && *twin.Length > *e.Length {
		e.Length = twin.Length
	}
	if twin.Rules != nil {
		e.Restrict().Also = twin.Rules
	}
}
