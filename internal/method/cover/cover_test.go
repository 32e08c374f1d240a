package cover

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const elements = 10

// elementSet has a bit for each element.
type elementSet uint

func setOf(members []Element) (set elementSet) {
	for _, element := range members {
		set |= 1 << element
	}
	return set
}

func (s elementSet) has(element Element) bool { return s>>element&1 == 1 }

func (s elementSet) meets(set Set) bool {
	met := 0
	for _, element := range set.Elements {
		if s.has(element) {
			met++
		}
	}
	return met >= set.Least
}

func (s elementSet) cost(costOf func(Element) int) (cost int) {
	for element := range Element(elements) {
		if s.has(element) {
			cost += costOf(element)
		}
	}
	return cost
}

func (s elementSet) meetsAll(sets []Set) bool {
	return !slices.ContainsFunc(sets, func(set Set) bool { return !s.meets(set) })
}

func leastByBruteForce(p *Problem) int {
	least := math.MaxInt
	for chosen := range elementSet(1 << elements) {
		if chosen.meetsAll(p.sets) {
			least = min(least, chosen.cost(p.CostOf))
		}
	}
	return least
}

// proved reads one subtree off a proof. It returns its bound in tolls, the elements that it names, and the cases that are left.
func proved(p *Problem, proof []Case, taken, leftOut elementSet) (least int64, named elementSet, rest []Case) {
	c, rest := proof[0], proof[1:]
	if c.IsSplit {
		without, some, rest := proved(p, rest, taken, leftOut|1<<c.Element)
		with, others, rest := proved(p, rest, taken|1<<c.Element, leftOut)
		return min(without, with), some | others | 1<<c.Element, rest
	}
	var tolls [elements]int64
	for _, toll := range c.Tolls {
		set := p.sets[toll.Set]
		least, named = least+toll.Amount*int64(set.Least), named|setOf(set.Elements)
		for _, element := range set.Elements {
			tolls[element] += toll.Amount
		}
	}
	for element := range Element(elements) {
		if paid := Weight*int64(p.CostOf(element)) - tolls[element]; taken.has(element) || (paid < 0 && !leftOut.has(element)) {
			least += paid
		}
	}
	return least, named, rest
}

func anySet(random *rand.Rand) Set {
	set := Set{Least: 1 + random.IntN(8)/7}
	for _, element := range random.Perm(elements)[:2+random.IntN(2)] {
		set.Elements = append(set.Elements, Element(element))
	}
	if random.IntN(8) == 0 {
		set.Elements = append(set.Elements, set.Elements[0])
	}
	return set
}

func TestTheCheapestElementsAreFoundAndProvedAsSetsAreAdded(t *testing.T) {
	withSplits, withParts := 0, 0
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := &Problem{CostOf: func(element Element) int { return 1 + int(seed%2)*int(element%3) }}
		for range 20 {
			p.Add(anySet(random))
			found, solved := p.Solve(t.Context(), 5)
			for !solved { // it goes on from where it stopped
				found, solved = p.Solve(t.Context(), 50)
			}
			want := leastByBruteForce(p)
			if p.Least() != want || setOf(found).cost(p.CostOf) != want || !setOf(found).meetsAll(p.sets) {
				t.Fatalf("seed %d: the sets %v cost %d, but got %v and the bound %d", seed, p.sets, want, found, p.Least())
			}
			sum, all := 0, elementSet(0)
			for _, proof := range p.Proofs() {
				least, named, rest := proved(p, proof.Cases, 0, 0)
				if least <= int64(proof.Least-1)*Weight || len(rest) > 0 || named&all != 0 {
					t.Fatalf("seed %d: %+v is no proof by itself about the sets %v", seed, proof, p.sets)
				}
				sum, all, withSplits = sum+proof.Least, all|named, withSplits+min(1, len(proof.Cases)-1)
			}
			if withParts += min(1, len(p.Proofs())-1); sum != want {
				t.Fatalf("seed %d: the proofs add up to %d, not %d", seed, sum, want)
			}
		}
	}
	if withSplits < 20 || withParts < 20 {
		t.Errorf("only %d proofs have a split, and %d several parts", withSplits, withParts)
	}
}

func TestASearchWithNoBudgetClaimsNothing(t *testing.T) {
	p := Problem{CostOf: func(Element) int { return 1 }}
	p.Add(Set{[]Element{0, 1}, 1})
	if found, solved := p.Solve(t.Context(), 0); solved || found != nil || p.Least() != 0 {
		t.Errorf("got %v, %v and the bound %d", found, solved, p.Least())
	}
}
