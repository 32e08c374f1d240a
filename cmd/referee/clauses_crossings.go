package main

// This file is for a legend with a drawing alone. It is the argument of Hanani and Tutte.
//
// A link's lightpath and a fixed reference between the same nodes make a closed curve, which in the plane has two sides. Let all
// four curves of two links a and b end in the first corners of their nodes, and count crossings modulo 2:
//
//	b's ends are on different sides for a  =  (lightpath a + reference a) crosses lightpath b
//	a's ends are on different sides for b  =  (lightpath b + reference b) crosses reference a
//
// Lightpaths that do not meet do not cross. The sum of the two is then how often the references cross.

import (
	"slices"
	"strconv"
)

// drawing cuts fibers into segments, at overpasses. Segment s has the ends 2s and 2s+1. An end also names the corner before it.
type drawing struct {
	Segments []string `json:"segments"` // the fiber of each
	Points   []struct {
		Node   string `json:"node"`   // or else an overpass
		Around []int  `json:"around"` // ends, in circular order
	} `json:"points"`
	Outside    int              `json:"outside"`    // a corner that is outside for every link
	References map[string][]int `json:"references"` // the segments of each link's

	faceOf    []int          // by corner
	firstFace map[string]int // by node
}

func (w *drawing) fibersAt(ends []int) []string {
	return slices.Sorted(slices.Values(each(ends, func(end int) string { return w.Segments[end/2] })))
}

// checkDrawing confirms that fibers end just at their nodes, that references join their links' sites, and that all is plane.
func (f *formula) checkDrawing() {
	w := f.drawing
	require(known("fiber", f.fibers, w.Segments...) == nil, "a segment is of no fiber")
	next := slices.Repeat([]int{-1}, 2*len(w.Segments))
	for _, p := range w.Points {
		require(len(p.Around) > 0, "a point has no segment")
		for i, end := range p.Around {
			require(next[end] < 0, "the end %d comes twice", end)
			next[end] = p.Around[(i+1)%len(p.Around)]
		}
		fibers, own := w.fibersAt(p.Around), distinct(each(f.physical[p.Node], func(e *edge) string { return e.ID }))
		require(p.Node == "" || slices.Equal(fibers, own), "node %q is not drawn with its own fibers", p.Node)
		for i := 0; p.Node == "" && i < len(fibers); i += 2 {
			require(i+1 < len(fibers) && fibers[i] == fibers[i+1], "a fiber ends at an overpass")
		}
		for link, reference := range w.References {
			source, target := f.sites(f.links[link])
			isOdd := (p.Node == source) != (p.Node == target)
			for _, end := range p.Around {
				isOdd = isOdd != slices.Contains(reference, end/2)
			}
			require(!isOdd, "the reference of link %q does not join its sites", link)
		}
	}
	require(!slices.Contains(next, -1), "an end is at no point")
	_, components := orbits(len(next), func(end int) []int { return []int{end ^ 1, next[end]} })
	faceOf, faces := orbits(len(next), func(end int) []int { return []int{next[end^1]} })
	require(components == 1 && len(w.Points)-len(w.Segments)+faces == 2, "the drawing fails Euler's formula")
	w.faceOf, w.firstFace = faceOf, map[string]int{}
	for _, p := range w.Points {
		require(p.Node == "" || w.firstFace[p.Node] == 0, "node %q is drawn twice", p.Node)
		w.firstFace[p.Node] = faceOf[p.Around[0]]
	}
}

// orbits numbers, from 1, the sets of ends that some steps join.
func orbits(ends int, steps func(end int) []int) (numberOf []int, count int) {
	numberOf = make([]int, ends)
	for first := range ends {
		if numberOf[first] == 0 {
			count++
		}
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			if end := queue[0]; numberOf[end] == 0 {
				numberOf[end], queue = count, append(queue, steps(end)...)
			}
		}
	}
	return numberOf, count
}

// side says that a face is inside the closed curve of a link.
func (f *formula) side(link string, face int) fact {
	require(f.drawing.References[link] != nil, "link %q has no reference", link)
	if face == f.drawing.faceOf[f.drawing.Outside] {
		return -f.always()
	}
	return f.atom("side", link, strconv.Itoa(face))
}

// borderCases: the side changes across a segment just if it is ridden or on the reference, but not both.
func (f *formula) borderCases(link string, segment int) (cases [][]fact) {
	w := f.drawing
	x, y := f.side(link, w.faceOf[2*segment]), f.side(link, w.faceOf[2*segment+1]).signed(!slices.Contains(w.References[link], segment))
	rides, skips := f.rides(link, w.Segments[segment]), f.skips(link, w.Segments[segment])
	return [][]fact{{rides, x, -y}, {rides, -x, y}, append([]fact{x, y}, skips...), append([]fact{-x, -y}, skips...)}
}

// meet says that each of the links rides one of the fibers.
func (f *formula) meet(links, fibers []string) fact {
	return f.all(each(links, func(link string) fact { return f.some(f.ridesEach(link, fibers)...) })...)
}

// uncrossedCases: two links meet at some point, or else the sum above holds.
func (f *formula) uncrossedCases(links []string) (cases [][]fact) {
	require(len(links) == 2, "it needs two links")
	w, a, b := f.drawing, links[0], links[1]
	a1, a2 := f.sites(f.links[a])
	b1, b2 := f.sites(f.links[b])
	sites := distinct([]string{a1, a2, b1, b2})
	require(len(sites) == 4 && !slices.ContainsFunc(sites, func(site string) bool { return w.firstFace[site] == 0 }), "it needs four drawn sites")
	shared, isOdd := f.shared(links, nil), false
	for _, p := range w.Points {
		// Links that meet at a node share its risk, and also a fiber if it has too few to give each its own.
		fibers := w.fibersAt(p.Around)
		areListed := !slices.ContainsFunc(fibers, func(fiber string) bool { return !f.isListed(fiber) })
		isNarrow := len(fibers) < 3 || len(fibers) < 4 && !slices.Contains(sites, p.Node)
		isRisk := slices.ContainsFunc(f.risksOn[fibers[0]], func(r *risk) bool { return r.node == p.Node })
		if p.Node == "" || !isRisk && (!isNarrow || !areListed) {
			cases = append(cases, []fact{f.meet(links, fibers)})
		}
		// The references run side by side along a segment, so a comes first at one end of it and b at the other.
		// They cross here as often as b leaves the point after an odd number of a's ways out.
		isAfterA := p.Node == a1 || p.Node == a2
		for _, end := range p.Around {
			hasA, hasB := slices.Contains(w.References[a], end/2), slices.Contains(w.References[b], end/2)
			isOdd = isOdd != (hasB && isAfterA != (hasA && end%2 == 0))
			isAfterA = isAfterA != hasA
		}
	}
	x := f.differ(f.side(a, w.firstFace[b1]), f.side(a, w.firstFace[b2]))
	y := f.differ(f.side(b, w.firstFace[a1]), f.side(b, w.firstFace[a2])).signed(!isOdd)
	return append(cases, []fact{shared}, []fact{x, y}, []fact{-x, -y})
}
