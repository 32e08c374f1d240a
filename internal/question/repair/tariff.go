package repair

// Whatever the simplex method says is only advice. A bound is worked out from whole tolls, as the checker does it:
// each addition pays for the amount that suits it best, less what that earns from the needs.

import (
	"maps"
	"slices"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
)

type tolledNeed struct {
	*need
	toll int64
}

// tariff is some needs with their tolls, listed by what can earn those.
type tariff struct {
	leaf  proof.Leaf
	asked int64 // by the needs in all
	// byRouter has, by node, the needs that list a router's part, and mostByRouter all that they ask.
	byRouter     [][]tolledNeed
	mostByRouter []int64
	// byAddition has the needs that an addition can earn from in any other way.
	byAddition map[addition][]tolledNeed
}

func newTariff(nodes int, weight int64) *tariff {
	return &tariff{leaf: proof.Leaf{Weight: weight}, byRouter: make([][]tolledNeed, nodes), mostByRouter: make([]int64, nodes), byAddition: map[addition][]tolledNeed{}}
}

func (t *tariff) charge(n *need, toll int64) {
	t.leaf.Charge(n.limit, toll)
	t.asked += toll * int64(n.count())
	for _, router := range slices.Concat(n.parts.listed...) {
		t.byRouter[router] = append(t.byRouter[router], tolledNeed{n, toll})
		t.mostByRouter[router] += toll * int64(n.count())
	}
	for _, a := range n.items {
		t.byAddition[a] = append(t.byAddition[a], tolledNeed{n, toll})
	}
	for a := range n.with.amounts() {
		if a >= linkBit && n.crowded {
			t.byAddition[a] = append(t.byAddition[a], tolledNeed{n, toll})
		}
	}
}

// needsOf appends to some[:0] the needs that an addition may earn from, each once.
func (t *tariff) needsOf(a addition, some []tolledNeed) []tolledNeed {
	if some = append(some[:0], t.byAddition[a]...); a < linkBit {
		return some
	}
	source, target := endsOf(a)
	for _, needs := range [...][]tolledNeed{t.byRouter[source], t.byRouter[target]} {
		for _, n := range needs {
			if !slices.Contains(some, n) {
				some = append(some, n)
			}
		}
	}
	return some
}

// choice is an amount of an addition, and what it pays.
type choice struct {
	addition addition
	amount   int
	paid     int64
}

// price returns what a tariff proves of a case, and the choices that the program lacks columns for.
func (p *program) price(t *tariff, assumed spans) (leaf proof.Leaf, missed []choice) {
	total, needs := t.asked, []tolledNeed(nil)
	pay := func(a addition) {
		needs = t.needsOf(a, needs)
		p.spent += work.Steps(1 + len(needs))
		best := cheapestAmount(a, p.spanOf(a, assumed), t.leaf.Weight*int64(p.unitsOf(a)), needs)
		if best.amount > len(p.columns[a]) {
			if !p.catalog.isUsable(a) {
				return
			}
			missed = append(missed, best)
		}
		total += best.paid
	}
	special := slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(assumed)), maps.Keys(t.byAddition)))))
	for _, a := range special {
		pay(a)
	}
	scanned := 0
	for a := range p.catalog.all { // any other addition that can earn more than it pays is a link
		if scanned++; a < linkBit {
			continue
		}
		if source, target := endsOf(a); t.mostByRouter[source]+t.mostByRouter[target] > t.leaf.Weight*int64(p.unitsOf(a)) && plan(special).count(a) == 0 {
			pay(a)
		}
	}
	p.spent += work.Steps(scanned / 4)
	switch leaf = t.leaf; {
	case total <= 0:
	case leaf.Weight == 0:
		leaf.Least = proof.Never
	default:
		leaf.Least = proof.Units((total + leaf.Weight - 1) / leaf.Weight)
	}
	return leaf, missed
}

// cheapestAmount tries the amounts at which a credit bends. Of equal ones it takes the least.
func cheapestAmount(a addition, open span, each int64, needs []tolledNeed) choice {
	at := func(amount int) choice {
		c := choice{a, min(max(amount, open.least), open.most), 0}
		c.paid = each * int64(c.amount)
		for _, n := range needs {
			c.paid -= n.toll * int64(n.credit(a, c.amount))
		}
		return c
	}
	best := at(0)
	for _, n := range needs {
		for _, amount := range [...]int{n.with.count(a) + 1, n.with.count(a) + n.count()} {
			if c := at(amount); c.paid < best.paid || (c.paid == best.paid && c.amount < best.amount) {
				best = c
			}
		}
	}
	return best
}
