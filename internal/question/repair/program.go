package repair

// The linear program asks for the cheapest additions that meet the needs, in fractions. It has a column for each one
// more of an addition. There can be a link for every two routers, so columns are added only as they are missed.

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/base/simplex"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
)

const (
	// finestToll is about what the dearest addition is worth in tolls, and largestToll keeps their sums within 64 bits.
	finestToll  = 1 << 40
	largestToll = 1 << 52
	// noise, as a share of one unit of cost, breaks the ties on which the simplex method stalls.
	noise = 1e-6
	// nearlyWhole is how far from a whole number rounding errors may take a column.
	nearlyWhole = 1e-6
)

// span is the amounts of an addition that a case leaves open.
type span struct{ least, most int }

// spans has those of the additions that a case assumes anything about.
type spans map[addition]span

type program struct {
	*Search
	lp      simplex.Program
	rows    []simplex.Row // by need
	columns map[addition][]simplex.Column
	taken   plan // the additions that have columns, each once, in no order
}

func (s *Search) newProgram() *program {
	return &program{Search: s, columns: map[addition][]simplex.Column{}}
}

func (p *program) spanOf(a addition, assumed spans) span {
	if open, isAssumed := assumed[a]; isAssumed {
		return open
	}
	return span{0, p.catalog.most(a)}
}

// extend gives an addition columns up to some amount.
func (p *program) extend(a addition, amount int) {
	if p.columns[a] == nil && amount > 0 {
		p.taken = append(p.taken, a)
	}
	for had := len(p.columns[a]); had < amount; had++ {
		var entries []simplex.Entry[simplex.Row]
		for i, row := range p.rows {
			if gain := p.needs[i].credit(a, had+1) - p.needs[i].credit(a, had); gain != 0 {
				entries = append(entries, simplex.Entry[simplex.Row]{At: row, Value: -float64(gain)})
			}
		}
		cost := float64(p.unitsOf(a)) * (1 + p.random.Float64()*noise/float64(p.dearest)) / float64(p.dearest)
		p.columns[a] = append(p.columns[a], p.lp.AddColumn(cost, entries))
		if had > 0 { // it comes only after the one before
			p.lp.AddRow([]simplex.Entry[simplex.Column]{{At: p.columns[a][had], Value: 1}, {At: p.columns[a][had-1], Value: -1}}, 0)
		}
	}
}

// addRows adds those of the new needs, each with some way to meet it.
func (p *program) addRows() {
	for _, n := range p.needs[len(p.rows):] {
		for a := range p.catalog.all {
			if amount := n.with.count(a) + n.count(); n.helps(a) && amount <= p.catalog.most(a) && p.catalog.isUsable(a) {
				p.extend(a, amount)
				break
			}
		}
		var entries []simplex.Entry[simplex.Column]
		for _, a := range p.taken {
			for had, column := range p.columns[a] {
				if gain := n.credit(a, had+1) - n.credit(a, had); gain != 0 {
					entries = append(entries, simplex.Entry[simplex.Column]{At: column, Value: -float64(gain)})
				}
			}
		}
		lacking := n.count()
		for a := range n.with.amounts() {
			lacking -= n.credit(a, 0)
		}
		p.rows = append(p.rows, p.lp.AddRow(entries, -float64(lacking)))
	}
}

// solve raises the bound of a case, and reports whether the program has a solution there.
func (p *program) solve(ctx context.Context, c *proof.Case, assumed spans) (isSolved bool) {
	p.addRows()
	for ctx.Err() == nil {
		p.confine(assumed)
		before, status := p.lp.Steps, simplex.Stopped
		for pivots := 0; status == simplex.Stopped && ctx.Err() == nil && pivots <= tuning.PivotsPerRow*len(p.rows); pivots += tuning.PivotsPerCall {
			status = p.lp.Solve(math.Inf(1), tuning.PivotsPerCall)
		}
		p.spent += p.lp.Steps - before + work.Steps(len(p.rows)+len(p.taken))
		leaf, missed := p.price(p.tolls(status), assumed)
		if c.Raise(leaf); len(missed) == 0 || status == simplex.Stopped || c.Least >= p.bestUnits() {
			return status == simplex.Optimal
		}
		p.random.Shuffle(len(missed), func(i, j int) { missed[i], missed[j] = missed[j], missed[i] })
		slices.SortStableFunc(missed, func(a, b choice) int { return cmp.Compare(a.paid, b.paid) })
		for _, best := range missed[:min(len(missed), tuning.ColumnsPerToll*len(leaf.Tolls))] {
			p.extend(best.addition, best.amount)
		}
	}
	return false
}

func (p *program) confine(assumed spans) {
	for _, a := range slices.Sorted(maps.Keys(assumed)) {
		p.extend(a, assumed[a].least)
	}
	for _, a := range p.taken {
		open := p.spanOf(a, assumed)
		for had, column := range p.columns[a] {
			p.lp.SetBounds(column, float64(min(1, max(0, open.least-had))), float64(min(1, max(0, open.most-had))))
		}
	}
}

// tolls rounds the rows' prices down, by more than the noise has raised them. If there is no solution, cost has no weight.
func (p *program) tolls(status simplex.Status) *tariff {
	weight := max(1, finestToll/int64(p.dearest))
	prices, scale := make([]float64, len(p.rows)), float64(weight)*(float64(p.dearest)-2*noise)
	for i, row := range p.rows {
		if prices[i] = p.lp.ReducedCost(p.lp.Slack(row)); status == simplex.Infeasible {
			prices[i] = p.lp.Ray(row)
		}
	}
	if status == simplex.Infeasible {
		weight, scale = 0, finestToll/slices.Max(append(prices, nearlyWhole))
	}
	t := newTariff(len(p.in.Nodes), weight)
	for i, price := range prices {
		if price > noise*noise {
			t.charge(p.needs[i], int64(min(price*scale, largestToll)))
		}
	}
	return t
}

// solution returns the additions that the program takes in full, and the one that it takes most of beyond those, if any.
func (p *program) solution() (whole plan, partial addition, isPartial bool) {
	most := nearlyWhole
	for _, a := range p.taken {
		for _, column := range p.columns[a] {
			if value := p.lp.Value(column); value > 1-nearlyWhole {
				whole = append(whole, a)
			} else if value > most {
				partial, most, isPartial = a, value, true
			}
		}
	}
	slices.Sort(whole)
	return whole, partial, isPartial
}
