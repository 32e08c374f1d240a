// Package cover finds the cheapest elements that meet each of some sets often enough, with a proof that
// no cheaper ones do: a minimum hitting set. Sets that have nothing in common are solved apart, each part by branch
// and bound on its linear program. A toll is a set's dual multiplier, rounded to an integer.
package cover

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/internal/base/work"
)

// Weight is what a unit of cost is worth in tolls.
const Weight = 1 << 16

// Element is a member of a set. They are numbered from 0.
type Element int32

// SetID numbers the sets from 0, in the order in which they were added.
type SetID int32

// Set is some elements, of which at least so many must be taken. One that is listed twice counts twice.
type Set struct {
	Elements []Element
	Least    int
}

// Proof shows that the elements which meet the sets that it names cost at least so much.
type Proof struct {
	Least int
	Cases []Case
}

// Case is a node of a proof, which is listed root first. A split on an element is followed
// by the cases that leave it out, and then by those that take it.
type Case struct {
	IsSplit bool
	Element Element
	// At a leaf, each set earns its toll for each element that it needs, and each element that is
	// taken pays Weight times its cost, less its sets' tolls. The least total is the bound.
	Tolls []Toll
}

// Toll is above 0.
type Toll struct {
	Set    SetID
	Amount int64
}

// Problem is a growing list of sets.
type Problem struct {
	// CostOf is 1 or more.
	CostOf func(Element) int
	// Steps counts the work done so far.
	Steps work.Steps

	sets   []Set
	parts  []*part
	partOf map[Element]*part
}

// Add adds a set, which joins the parts that it meets.
func (p *Problem) Add(set Set) {
	if p.partOf == nil {
		p.partOf = map[Element]*part{}
	}
	met := []*part{newPart()}
	for _, element := range set.Elements {
		if other := p.partOf[element]; other != nil && !slices.Contains(met, other) {
			met = append(met, other)
		}
	}
	joined := slices.MaxFunc(met, func(a, b *part) int { return len(a.rows) - len(b.rows) })
	var ids []SetID
	for _, other := range met {
		if other != joined && len(other.rows) > 0 {
			joined.branching = nil // its target has changed
			joined.proofs, joined.last = append(joined.proofs, other.proofs...), append(joined.last, other.last...)
			for _, row := range other.rows {
				ids = append(ids, row.set)
			}
		}
	}
	ids, p.sets = append(ids, SetID(len(p.sets))), append(p.sets, set)
	for _, id := range ids {
		joined.add(id, p.sets[id], p.CostOf)
		for _, element := range p.sets[id].Elements {
			p.partOf[element] = joined
		}
	}
	p.parts = append(slices.DeleteFunc(p.parts, func(other *part) bool { return slices.Contains(met, other) }), joined)
}

// Count returns how often the sets list an element, which must be in one.
func (p *Problem) Count(element Element) int { return len(p.partOf[element].known[element].rows) }

// Proofs returns some of which no two name sets with an element in common. So their bounds add up.
func (p *Problem) Proofs() (proofs []Proof) {
	for _, part := range p.parts {
		proofs = append(proofs, part.proofs...)
	}
	return proofs
}

// Least returns the cost that the proofs show.
func (p *Problem) Least() (least int) {
	for _, part := range p.parts {
		least += part.least()
	}
	return least
}

// Solve raises the bound, and returns elements of that cost that meet every set. It returns
// false if ctx ends first, or the budget of some part.
func (p *Problem) Solve(ctx context.Context, budget work.Steps) (elements []Element, solved bool) {
	solved = true
	random := rand.New(rand.NewPCG(uint64(p.Steps), 6))
	for _, part := range p.parts {
		p.Steps += part.solve(ctx, random, budget)
		elements, solved = append(elements, part.last...), solved && part.isSolved
	}
	if !solved {
		return nil, false
	}
	return elements, true
}
