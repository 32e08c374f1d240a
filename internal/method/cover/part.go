package cover

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/internal/base/simplex"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
)

// part is sets that are joined by the elements that they have in common.
type part struct {
	proofs []Proof // of its bound: one, or those of the parts that it was joined from
	// last has the cheapest elements that met its sets, or those of the parts that it was joined from. They
	// still do if it is solved.
	last       []Element
	isSolved   bool
	hasSwapped bool       // since its sets or its bound last changed
	branching  *branching // nil unless a proof is under way
	branched   work.Steps // the most that branching has taken at once

	program simplex.Program
	rows    []row
	members []*member
	known   map[Element]*member
}

// row is a set of a part.
type row struct {
	set     SetID
	members []*member
	least   int
}

// member is an element of a part.
type member struct {
	Element
	column simplex.Column
	cost   int
	rows   []simplex.Row // each as often as it counts there
	// These are for branching.
	whenTaken, whenLeftOut history
	pays                   int64
	// These are for swapping: changed is when it was last chosen or dropped.
	isChosen bool
	changed  int
}

func newPart() *part { return &part{known: map[Element]*member{}} }

func (p *part) add(id SetID, set Set, costOf func(Element) int) {
	var entries []simplex.Entry[simplex.Column]
	added := row{set: id, least: set.Least}
	for _, element := range slices.Sorted(slices.Values(set.Elements)) {
		m := p.known[element]
		if m == nil {
			m = &member{Element: element, cost: costOf(element)}
			// A little noise breaks the ties on which the simplex method stalls.
			m.column = p.program.AddColumn(float64(m.cost)+float64(element*37%101)*1e-7, nil)
			p.known[element], p.members = m, append(p.members, m)
		}
		if len(entries) == 0 || entries[len(entries)-1].At != m.column {
			entries = append(entries, simplex.Entry[simplex.Column]{At: m.column})
		}
		entries[len(entries)-1].Value--
		m.rows, added.members = append(m.rows, simplex.Row(len(p.rows))), append(added.members, m)
	}
	p.program.AddRow(entries, -float64(set.Least))
	p.rows, p.isSolved, p.hasSwapped = append(p.rows, added), false, false
}

func (p *part) least() (least int) {
	for _, proof := range p.proofs {
		least += proof.Least
	}
	return least
}

func (p *part) settle(cheapest []*member) {
	p.last, p.isSolved = make([]Element, len(cheapest)), true
	for i, m := range cheapest {
		p.last[i] = m.Element
	}
}

// solve raises the bound until elements of that cost do, or the budget or ctx ends.
func (p *part) solve(ctx context.Context, random *rand.Rand, budget work.Steps) (spent work.Steps) {
	for !p.isSolved && spent < budget && ctx.Err() == nil {
		if !p.hasSwapped {
			spent, p.hasSwapped = spent+p.swap(random, min(budget-spent, p.branched.Times(tuning.SwappingShare))), true
			continue
		}
		if p.branching == nil {
			p.branching = newBranching(p, p.least()+1)
		}
		before := p.program.Steps
		isProved := p.branching.run(ctx, budget-spent)
		spent, p.branched = spent+p.program.Steps-before, max(p.branched, p.program.Steps-before)
		if !isProved {
			break
		}
		p.proofs = []Proof{{p.branching.proved, p.branching.root.listed(nil)}}
		p.branching, p.hasSwapped = nil, false
	}
	return spent
}
