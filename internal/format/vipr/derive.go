package vipr

import (
	"fmt"
	"slices"
)

// Add derives a sum of rows.
func (p *Proof) Add(name string, multiples ...Multiple) *Row {
	return p.derive(&Row{name: name, rule: added, divisor: 1}, multiples)
}

// Weaken derives a row with the wanted left side, from a sum of rows in which no variable counts less.
func (p *Proof) Weaken(name string, wanted Sum, multiples ...Multiple) *Row {
	surplus, _ := p.Total(append(slices.Clip(multiples), Multiple{&Row{Sum: wanted, isEquation: true}, -1}))
	return p.Add(name, p.without(surplus, multiples)...)
}

// Refute derives an absurdity, from a sum of rows whose left side cannot be negative and whose right side is.
func (p *Proof) Refute(name string, multiples ...Multiple) *Row {
	row := p.Weaken(name, nil, multiples...)
	if row.Most >= 0 {
		p.Fail(fmt.Errorf("%s is no contradiction", name))
	}
	return row
}

// Round divides a sum of rows, and rounds each of its numbers down: a cut of Chvátal and Gomory's.
func (p *Proof) Round(name string, divisor int64, multiples ...Multiple) *Row {
	rests, _ := p.Total(multiples)
	for i, t := range rests {
		rests[i].Times = t.Times - divisor*floorOver(t.Times, divisor)
	}
	return p.derive(&Row{name: name, rule: rounded, divisor: divisor}, p.without(rests, multiples))
}

func floorOver(n, divisor int64) int64 {
	if n%divisor < 0 {
		return n/divisor - 1
	}
	return n / divisor
}

// without takes some terms from the left side of a sum of rows, since no variable is negative.
func (p *Proof) without(terms Sum, multiples []Multiple) []Multiple {
	multiples = slices.Clip(multiples)
	for _, t := range terms {
		v := &p.variables[t.Variable]
		if v.bound == nil && t.Times != 0 {
			v.bound = boundOf(t.Variable)
			p.rows = append(p.rows, v.bound)
		}
		multiples = append(multiples, Multiple{v.bound, t.Times})
	}
	return multiples
}

func boundOf(v Variable) *Row { return &Row{Sum: Sum{{v, -1}}, isFlipped: true, rule: bounded} }

// derive works out a row from its reasons, of which the format allows each only once.
func (p *Proof) derive(row *Row, multiples []Multiple) *Row {
	places := map[*Row]int{}
	row.reasons = make([]Multiple, 0, len(multiples))
	for _, m := range multiples {
		if place, isKnown := places[m.Row]; isKnown {
			row.reasons[place].Times = p.addProduct(row.reasons[place].Times, m.Times, 1)
		} else if m.Times != 0 {
			places[m.Row], row.reasons = len(row.reasons), append(row.reasons, m)
		}
	}
	row.reasons = slices.DeleteFunc(row.reasons, func(m Multiple) bool { return m.Times == 0 })
	row.Sum, row.Most = p.Total(row.reasons)
	for i := range row.Sum {
		row.Sum[i].Times /= row.divisor
	}
	row.Most = floorOver(row.Most, row.divisor)
	return p.add(row)
}

// Split is two assumptions, of which one holds.
type Split struct{ Below, Reached *Row }

// Split assumes that a sum is below some number, and that it reaches it.
func (p *Proof) Split(name string, sum Sum, least int64) Split {
	sum = p.tidy(sum)
	return Split{
		p.add(&Row{Sum: sum, Most: least - 1, name: "not:" + name, rule: assumed}),
		p.add(&Row{Sum: sum.Times(-1), Most: -least, name: name, isFlipped: true, rule: assumed}),
	}
}

// Join takes an absurdity from each side of a split, and returns one that needs neither assumption.
func (p *Proof) Join(s Split, below, reached *Row) *Row {
	return p.add(&Row{Most: -1, name: "either:" + s.Reached.name, rule: joined, reasons: s.reasons(below, reached)})
}

func (s Split) reasons(below, reached *Row) []Multiple {
	return []Multiple{{Row: below}, {Row: s.Below}, {Row: reached}, {Row: s.Reached}}
}

// Conclude returns that a split's sum reaches its number, given an absurdity where it is below.
func (p *Proof) Conclude(s Split, below *Row) *Row {
	row := *s.Reached
	row.name, row.rule, row.reasons = "so:"+row.name, joined, s.reasons(below, s.Reached)
	return p.add(&row)
}
