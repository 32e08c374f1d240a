package layer

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/reliability"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// A fiber's two directions fail together. Counted as two fibers they would make
// an infeasible design look feasible, so opposite arcs become one edge.

// noTwin marks an edge that has no opposite.
const noTwin = -1

// Where at least this share of the edges have an opposite twin, the file may well
// list both directions and have lost a few rows.
const doubtfulTwinShare = 0.75

const twinFlags = "add --merge-twins if they are one edge each, or --keep-twins if they are parallel edges"

func (g *Graph) settleTwins(role Role) error {
	if g.Multigraph != nil && !*g.Multigraph && g.options.Twins != KeepTwins {
		if err := g.mergeRepeats(); err != nil {
			return err
		}
	}
	directed := slices.ContainsFunc(g.Edges, func(e Edge) bool { return e.Arc })
	if !directed {
		arcs, err := g.rowsAreArcs()
		if !arcs {
			return err
		}
	}
	if !directed || g.options.Twins == MergeTwins {
		for i := range g.Edges {
			g.Edges[i].Arc = true
		}
	}
	return g.mergeArcs(role, directed)
}

// mergeRepeats deals with parallel edges in a file that says it has none. NetworkX
// reads them as one edge, but whoever added a row by hand meant another.
func (g *Graph) mergeRepeats() error {
	firsts := make(map[[2]int32]int, len(g.Edges))
	kept := g.Edges[:0]
	for _, edge := range g.Edges {
		ends := edge.Ends
		if !edge.Arc {
			ends = [2]int32{min(ends[0], ends[1]), max(ends[0], ends[1])}
		}
		first, repeated := firsts[ends]
		switch {
		case !repeated:
			firsts[ends] = len(kept)
			kept = append(kept, edge)
		case g.options.Twins == MergeTwins:
			if err := g.absorb(&kept[first], &edge); err != nil {
				return err
			}
		case g.Style == Literal:
			g.Guessf(`"multigraph" is false, but parallel edges stay in an instance file; %s`, twinFlags)
			return nil
		default:
			return g.Origin.Errorf(edge.At, "the file says that it is no multigraph, but this edge and the one at %s have the same ends; %s", g.Origin.Where(kept[first].At), twinFlags)
		}
	}
	g.Edges = kept
	if g.Tally.MergedPairs > 0 {
		g.Notef("merged %s into the first edge with the same ends", text.Count(g.Tally.MergedPairs, "repeat"))
	}
	return nil
}

func (g *Graph) mergeArcs(role Role, directed bool) error {
	repeats := g.Tally.MergedPairs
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
			if role == Physical && edge.Length != nil && other.Length != nil && network.DistanceOf(*edge.Length) != network.DistanceOf(*other.Length) {
				unequal++
			}
			if err := g.absorb(&edge, other); err != nil {
				return err
			}
		}
		kept = append(kept, edge)
	}
	g.Edges = kept
	g.noteMerges(g.Tally.MergedPairs-repeats, unequal, directed)
	return nil
}

func (g *Graph) noteMerges(merged, unequal int, directed bool) {
	pairs := text.Count(merged, "pair")
	if !directed && g.options.Twins != MergeTwins {
		g.Guessf("every edge is listed in both directions, so %s merged into one edge each; if they are parallel edges, use --keep-twins", pairs)
	} else if merged > 0 {
		g.Notef("merged %s of opposite arcs into one edge each", pairs)
	}
	if unequal > 0 {
		g.Notef("the two directions differ in length in %s; the longer was kept", text.Count(unequal, "pair"))
	}
	if g.Tally.OneWayArcs > 0 {
		g.Notef("read %s with no opposite as undirected", text.Count(g.Tally.OneWayArcs, "arc"))
	}
}

// rowsAreArcs decides about a file that marks no edge as directed.
func (g *Graph) rowsAreArcs() (bool, error) {
	if g.options.Twins == KeepTwins || g.Style == Literal && g.options.Twins != MergeTwins {
		return false, nil
	}
	opposed, edges := 2*g.oppositePairs(), len(g.Edges)
	switch {
	case opposed == 0:
	case g.options.Twins == MergeTwins, opposed == edges && g.Style == Listed:
		return true, nil
	case float64(opposed) >= doubtfulTwinShare*float64(edges) && g.Multigraph == nil:
		return false, g.Origin.Errorf(g.firstWithoutTwin(), "%d of the %d edges have an opposite twin, so the file may list both directions; %s", opposed, edges, twinFlags)
	case opposed == edges:
		g.Guessf("every edge has an opposite twin, but the file is not marked as directed, so they count as parallel edges; %s", twinFlags)
	default:
		g.Guessf("only %d of the %d edges have an opposite twin, so they count as parallel edges; %s", opposed, edges, twinFlags)
	}
	return false, nil
}

func (g *Graph) firstWithoutTwin() text.Place {
	surplus := make(map[[2]int32]int, len(g.Edges))
	for _, edge := range g.Edges {
		surplus[edge.Ends]++
		surplus[[2]int32{edge.Ends[1], edge.Ends[0]}]--
	}
	if i := slices.IndexFunc(g.Edges, func(e Edge) bool { return surplus[e.Ends] > 0 }); i >= 0 {
		return g.Edges[i].At
	}
	return g.Edges[0].At
}

func (g *Graph) oppositePairs() int {
	// Counting by sorting is faster here than a map, and every file pays for it.
	up, down := make([]uint64, 0, len(g.Edges)), make([]uint64, 0, len(g.Edges))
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
	ends     [2]int32
	id       string
	length   float64
	groups   uint64
	capacity float64
	metric   int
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
		func(e *Edge) likeness {
			return likeness{length: length(e), groups: groups[e.ID], capacity: orZero(e.Capacity), metric: orZero(e.Metric)}
		},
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

func orZero[T int | float64](number *T) T {
	if number == nil {
		return 0
	}
	return *number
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

// absorb lets e stand for its twin too, and makes it as restricted as both.
func (g *Graph) absorb(e, twin *Edge) error {
	if e.Protected != twin.Protected {
		return g.Origin.Errorf(twin.At, "this edge and its twin at %s are one fiber, but only one of them is protected", g.Origin.Where(e.At))
	}
	if err := g.absorbTraffic(e, twin); err != nil {
		return err
	}
	if e.Length == nil || twin.Length != nil && *twin.Length > *e.Length {
		e.Length = twin.Length
	}
	if own, other := e.Wavelengths, twin.Wavelengths; own == nil {
		e.Wavelengths = other
	} else if other != nil && *other != *own {
		g.unequalWavelengths++
		if narrower := *other < *own; narrower == (g.role == Physical) {
			e.Wavelengths = other
		}
	}
	e.Reliability = reliability.Worse(e.Reliability, twin.Reliability)
	e.Today, e.ProtectRoute = e.Today.withReturn(twin.Today), e.ProtectRoute.withReturn(twin.ProtectRoute)
	if twin.Rules != nil {
		last := e.Restrict()
		for last.Also != nil {
			last = last.Also
		}
		last.Also = twin.Rules
	}
	g.Renamed[twin.ID] = e.ID
	g.Tally.MergedPairs++
	return nil
}
