package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// addUncrossedLemma says that two links' paths cross an even number of times, unless they meet.
// This is the argument of Hanani and Tutte. It holds for every mapping, and the other lemmas say
// whether the links may meet.
//
// A link's path and its reference together are a closed curve. That gives each face a side, inside
// or outside, which [formula.sidesOf] names. Let every path and reference start and finish in the own
// corners of its end points, and count crossings modulo 2. Then, for links a and b:
//
//	a's sides at b's two ends differ  =  (path a + reference a) crosses path b
//	b's sides at a's two ends differ  =  (path b + reference b) crosses reference a
//
// In the sum, reference a against path b appears twice and cancels. Paths that share no point do not
// cross. What is left is whether the references cross, which no mapping changes.
func addUncrossedLemma(_ context.Context, f *formula, lemma *Lemma) error {
	if f.drawing == nil {
		return errors.New("it needs a drawing")
	}
	links, err := f.design.linksNamed(lemma.Uncrossed)
	if err != nil {
		return err
	}
	if len(links) != 2 {
		return errors.New("it must name two links")
	}
	a, b := links[0], links[1]
	aEnds, bEnds, err := f.fourEnds(a, b)
	if err != nil {
		return err
	}
	if f.tree.referencesCross(aEnds, bEnds) != lemma.Odd {
		return fmt.Errorf("odd must be %t for the links %q", !lemma.Odd, lemma.Uncrossed)
	}
	f.declare(a)
	f.declare(b)
	aSides, bSides := f.sidesOf(a, aEnds), f.sidesOf(b, bEnds)
	theyMeet := f.meetings(a, b, slices.Concat(aEnds[:], bEnds[:]))
	differences := []Literal{f.differAt(aSides, bEnds), f.differAt(bSides, aEnds)}
	first := len(f.clauses)
	f.addSum(theyMeet, differences, lemma.Odd)
	f.explain(first, note{because: "uncrossed", links: links})
	return nil
}

// fourEnds returns the points at the ends of two links, if those are drawn and all differ.
func (f *formula) fourEnds(a, b network.LinkID) (aEnds, bEnds [2]int, err error) {
	var points []int
	for _, link := range [...]network.LinkID{a, b} {
		source, target := f.design.Ends(link)
		for _, site := range [...]network.NodeID{source, target} {
			at, isDrawn := f.drawing.pointOf[site]
			if !isDrawn {
				return aEnds, bEnds, fmt.Errorf("node %q is not drawn", f.design.Nodes[site].Name)
			}
			if slices.Contains(points, at) {
				return aEnds, bEnds, fmt.Errorf("node %q is more than one of the links' four ends", f.design.Nodes[site].Name)
			}
			points = append(points, at)
		}
	}
	return [2]int(points[:2]), [2]int(points[2:]), nil
}

// differAt returns a new variable. In a mapping's solution it is true just if the own corners of two
// points are on different sides.
func (f *formula) differAt(sides []Literal, points [2]int) Literal {
	one, other := sides[f.drawing.faceAt(points[0])], sides[f.drawing.faceAt(points[1])]
	differ := f.newVariable(note{is: "differ", of: []Literal{one, other}})
	f.addSum(nil, []Literal{differ, one, other}, false)
	return differ
}

// meetings returns literals of which, in a mapping's solution, one is true if two links' paths share a point.
//
// The first says that they share a listed risk. That covers a point which [formula.isGuarded]. Each
// other point gets a variable, which is true just if both paths use a fiber there.
func (f *formula) meetings(a, b network.LinkID, ends []int) Clause {
	theyMeet := Clause{f.sharedBy(cut{}, []network.LinkID{a, b})}
	for at, p := range f.drawing.points {
		if f.isGuarded(p, slices.Contains(ends, at)) {
			continue
		}
		var fibers []network.FiberID
		for _, e := range p.around {
			fibers = append(fibers, f.drawing.fiberOf[e/2])
		}
		bothPass := f.newVariable(note{is: "meet", links: []network.LinkID{a, b}, fibers: fibers})
		for _, link := range [...]network.LinkID{a, b} {
			passes := Clause{-bothPass}
			for _, fiber := range fibers {
				passes = append(passes, f.usesOf(link, fiber))
			}
			f.add(passes...)
		}
		theyMeet = append(theyMeet, bothPass)
	}
	return theyMeet
}

// isGuarded reports whether two paths that share a point also share a listed risk.
//
// They do at a node whose own risk is listed. They also do where the node has too few fibers to give
// each its own, since every drawn fiber is listed: a path takes one at its end, and two elsewhere.
func (f *formula) isGuarded(p point, isAnEnd bool) bool {
	needed := 4
	if isAnEnd {
		needed = 3
	}
	return p.isNode && (f.listed.hasNode[p.node] || len(p.around) < needed)
}

func (f *formula) usesOf(link network.LinkID, fiber network.FiberID) Literal {
	return f.links[link].uses[f.listed.fiberPlace[fiber]]
}
