package certificate

import (
	"math/bits"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// sidesOf gives a link a variable for each face, on its first mention, and says that these change across
// just the segments that are on its path or on its reference, but not on both.
//
// Every point has an even number of such segments, so on a sphere they are the border of a set of faces.
// In a mapping's solution a variable is true of the faces on the other side from the largest.
func (f *formula) sidesOf(link network.LinkID, ends [2]int) []Literal {
	v, w := f.links[link], f.drawing
	if v.sides != nil {
		return v.sides
	}
	links := []network.LinkID{link}
	for face := range w.cornerOf {
		v.sides = append(v.sides, f.newVariable(note{is: "side", links: links, corner: &w.cornerOf[face]}))
	}
	f.add(-v.sides[w.largestFace])
	v.isOnReference = f.tree.reference(ends)
	signs := f.signsOfRiding(link)
	for segment, fiber := range w.fiberOf {
		first := len(f.clauses)
		beside := []Literal{v.sides[w.ends[2*segment].face], v.sides[w.ends[2*segment+1].face]}
		f.addBorder(beside, signs[fiber], v.isOnReference[segment])
		f.explain(first, note{because: "border", links: links, segment: &segment})
	}
	f.tieUsesAtOverpasses(link, signs)
	return v.sides
}

// addBorder says that the sides beside a segment differ just if it is ridden or on the reference, but not both.
func (f *formula) addBorder(beside, signs []Literal, isOnReference bool) {
	if signs == nil {
		f.addSum(nil, beside, isOnReference)
		return
	}
	var notRidden Clause
	for _, sign := range signs {
		f.addSum(Clause{sign}, beside, isOnReference)
		notRidden = append(notRidden, -sign)
	}
	f.addSum(notRidden, beside, !isOnReference)
}

// signsOfRiding returns, for each fiber that a link's path may take, literals that in a mapping's
// solution are all true just if it does.
//
// For a silent fiber those say that it visits both stations. Of parallel silent fibers, the path of
// [formula.declareFree] takes the first that is listed and not avoided.
func (f *formula) signsOfRiding(link network.LinkID) map[network.FiberID][]Literal {
	v, avoided := f.links[link], setOf(len(f.design.Fibers), f.design.Links[link].Avoid)
	signs, isJoined := map[network.FiberID][]Literal{}, map[[2]network.NodeID]bool{}
	for place, id := range f.listed.fibers {
		fiber := &f.design.Fibers[id]
		stations := [2]network.NodeID{min(fiber.Source, fiber.Target), max(fiber.Source, fiber.Target)}
		switch {
		case avoided[id]:
		case !v.stations.silent[id]:
			signs[id] = []Literal{v.uses[place]}
		case !isJoined[stations]:
			isJoined[stations] = true
			signs[id] = []Literal{v.down[v.stations.riskPlace[stations[0]]], v.down[v.stations.riskPlace[stations[1]]]}
		}
	}
	return signs
}

// tieUsesAtOverpasses says that a link uses a fiber there only if it rides it. No other clause says so
// of a fiber that is silent or avoided, and [formula.meetings] reads uses.
func (f *formula) tieUsesAtOverpasses(link network.LinkID, signs map[network.FiberID][]Literal) {
	for _, p := range f.drawing.points {
		if p.isNode {
			continue
		}
		for _, e := range p.around {
			fiber := f.drawing.fiberOf[e/2]
			uses := f.usesOf(link, fiber)
			if signs[fiber] == nil {
				f.add(-uses)
			}
			for _, sign := range signs[fiber] {
				if sign != uses {
					f.add(-uses, sign)
				}
			}
		}
	}
}

// addSum says that the number of true literals among a few is odd, or else even, unless some
// literal of the exception is true. Each clause rules out one choice of values with the wrong sum.
func (f *formula) addSum(exception Clause, literals []Literal, isOdd bool) {
	for areTrue := range uint(1) << len(literals) {
		if (bits.OnesCount(areTrue)%2 == 1) == isOdd {
			continue
		}
		clause := slices.Clone(exception)
		for i, l := range literals {
			if areTrue>>i&1 == 1 {
				l = -l
			}
			clause = append(clause, l)
		}
		f.add(clause...)
	}
}
