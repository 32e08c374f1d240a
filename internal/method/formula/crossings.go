package formula

import (
	"math/bits"
	"slices"

	"github.com/ksmart/ksmart/internal/base/plane"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// On a plane map, paths that share no node cannot cross. Clauses on degrees take exponentially long
// to learn that. So each link gets a variable for each face, which says on which side of its path the
// face lies, and two links that must stay apart get one equation over four of those variables.
// The checker's addUncrossedLemma has the argument.

// Draw lets the theory say, of each two links that it keeps apart, that they do not cross. It must come
// before any cut. Every fiber of the sketch must belong to a risk, and those are listed.
func (t *Theory) Draw(s *Sketch) {
	t.sketch = s
	for _, p := range s.points {
		for _, e := range s.Around(p) {
			ends := s.endRisks(e)
			t.List(ends...)
			if len(ends) < 2 { // both would take down all that the fiber does, and leave it silent
				t.List(t.model.RisksOf[s.fiberAt(e)][0])
			}
		}
	}
}

// endRisks returns the risks of the nodes at which a segment's fiber ends. An accepted node has none.
func (s *Sketch) endRisks(e plane.End) []network.RiskID {
	return slices.DeleteFunc(slices.Clone(s.model.RisksOf[s.fiberAt(e)]), func(risk network.RiskID) bool { return s.model.Risks[risk].Kind != network.NodeRisk })
}

// canFail reports whether a point is a node that is a risk.
func (s *Sketch) canFail(p plane.Point) bool {
	return s.model.NodeFailures && slices.ContainsFunc(s.endRisks(s.Around(p)[0]), func(risk network.RiskID) bool { return plane.Point(s.model.Risks[risk].Node) == p })
}

// addUncrossed makes its variables in the checker's order.
func (c *CNF) addUncrossed(pair [2]network.LinkID) {
	s := c.theory.sketch
	a, b := s.endsOf(pair[0]), s.endsOf(pair[1])
	aSides, bSides := c.sidesOf(pair[0]), c.sidesOf(pair[1])
	theyMeet := solver.Clause{c.sharedBy(model.Cut{Links: pair[:]})}
	for _, p := range s.points {
		if !c.isGuarded(p, p == a.A || p == a.B || p == b.A || p == b.B) {
			theyMeet = append(theyMeet, c.bothPass(pair, p))
		}
	}
	c.addSum(theyMeet, []solver.Literal{c.differAt(aSides, b), c.differAt(bSides, a)}, s.areOdd(pair))
}

// isGuarded reports whether two paths that share a point also share a listed risk. Each node that can fail is listed.
func (c *CNF) isGuarded(p plane.Point, isAnEnd bool) bool {
	s, needed := c.theory.sketch, 4
	if isAnEnd {
		needed = 3
	}
	return !s.isOverpass(p) && (s.canFail(p) || len(s.Around(p)) < needed)
}

func (c *CNF) bothPass(pair [2]network.LinkID, p plane.Point) solver.Literal {
	s, both := c.theory.sketch, c.Formula.NewVariable(false)
	for _, link := range pair {
		c.clause = append(c.clause[:0], -both)
		for _, e := range s.Around(p) {
			c.clause = append(c.clause, c.links[link].uses[c.place[s.fiberAt(e)]])
		}
		c.Formula.Add(c.clause...)
	}
	return both
}

func (c *CNF) differAt(sides []solver.Literal, ends plane.Edge) solver.Literal {
	s, differ := c.theory.sketch, c.Formula.NewVariable(false)
	c.addSum(nil, []solver.Literal{differ, sides[s.faces.Of[s.Corner(ends.A)]], sides[s.faces.Of[s.Corner(ends.B)]]}, false)
	return differ
}

// sidesOf returns a link's variable for each face. They are false on the side of the largest, which is
// mostly the outside of the map: clauses that are learned about inside and outside hold far more widely.
func (c *CNF) sidesOf(link network.LinkID) []solver.Literal {
	v, s := c.links[link], c.theory.sketch
	if v.sides != nil {
		return v.sides
	}
	v.sides = c.newVariables(make([]bool, s.faces.Count))
	c.Formula.Add(-v.sides[s.faces.Largest])
	isOnReference, signs := s.tree.Between(s.endsOf(link)), c.signsOfRiding(link)
	for segment, fiber := range s.EdgeOf {
		one, other := plane.Segment(segment).Ends()
		if !s.tree.Reaches(s.At(one)) {
			continue
		}
		beside := []solver.Literal{v.sides[s.faces.Of[one]], v.sides[s.faces.Of[other]]}
		c.changeAcross(beside, signs[fiber], isOnReference[segment])
		if s.isOverpass(s.At(one)) || s.isOverpass(s.At(other)) {
			c.tieUses(v.uses[c.place[fiber]], signs[fiber])
		}
	}
	return v.sides
}

// signsOfRiding returns, by fiber, literals that are all true just if a link rides it, or nil if it never does.
func (c *CNF) signsOfRiding(link network.LinkID) [][]solver.Literal {
	v, signs := c.links[link], make([][]solver.Literal, len(c.model.Fibers))
	isJoined := map[[2]network.NodeID]bool{} // a path takes the first of parallel silent fibers
	for place, id := range c.fibers {
		fiber := &c.model.Fibers[id]
		stations := [2]network.NodeID{min(fiber.Source, fiber.Target), max(fiber.Source, fiber.Target)}
		switch {
		case slices.Contains(c.model.Links[link].Avoid, id):
		case !c.isSilent(v, id):
			signs[id] = []solver.Literal{v.uses[place]}
		case !isJoined[stations]:
			isJoined[stations], signs[id] = true, []solver.Literal{c.visits(v, stations[0]), c.visits(v, stations[1])}
		}
	}
	return signs
}

// changeAcross says that the sides beside a segment differ just if it is on the path or on the reference, but not on both.
func (c *CNF) changeAcross(beside, signs []solver.Literal, isOnReference bool) {
	if signs == nil {
		c.addSum(nil, beside, isOnReference)
		return
	}
	var notRidden solver.Clause
	for _, sign := range signs {
		c.addSum(solver.Clause{sign}, beside, isOnReference)
		notRidden = append(notRidden, -sign)
	}
	c.addSum(notRidden, beside, !isOnReference)
}

// tieUses gives a meaning to the variable of a silent or avoided fiber.
func (c *CNF) tieUses(uses solver.Literal, signs []solver.Literal) {
	if signs == nil {
		c.Formula.Add(-uses)
	}
	for _, sign := range signs {
		if sign != uses {
			c.Formula.Add(-uses, sign)
		}
	}
}

// addSum says that an odd number of a few literals are true, or else an even one, unless one of the exception is.
func (c *CNF) addSum(exception solver.Clause, literals []solver.Literal, isOdd bool) {
	for areTrue := range uint(1) << len(literals) {
		if (bits.OnesCount(areTrue)%2 == 1) == isOdd {
			continue
		}
		c.clause = append(c.clause[:0], exception...)
		for i, l := range literals {
			if areTrue>>i&1 == 1 {
				l = -l
			}
			c.clause = append(c.clause, l)
		}
		c.Formula.Add(c.clause...)
	}
}
