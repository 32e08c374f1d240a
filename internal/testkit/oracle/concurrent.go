package oracle

import (
	"math/big"
	"slices"
)

// Optimal routing is the largest multiple of the demands that the links can carry at once:
//
//	maximize m, where for each sink       m - Σ x[tree] <= 0, over its trees,
//	and for each direction of each link   Σ x[tree] × load[tree] <= capacity, over all trees.
//
// A tree sends each demand of one sink along one path. Trees are too many to list, so the simplex
// method asks for the cheapest one at the present prices of the rows.

// optimalPeak returns the lowest peak of any routing. Each demand must have a path.
func (r remains) optimalPeak() *big.Rat {
	if len(r.sinks) == 0 {
		return new(big.Rat)
	}
	bounds := zeros(len(r.sinks))
	for _, way := range r.ways {
		bounds = append(bounds, way.capacity)
	}
	lp := newTableau(bounds)
	multiple := zeros(len(bounds))
	for row := range r.sinks {
		multiple[row].SetInt64(1)
	}
	lp.enter(multiple, big.NewRat(1, 1))
	for improves := true; improves; {
		improves = false
		for row, sink := range r.sinks {
			lp.enterSlacks()
			column := slices.Concat(zeros(len(r.sinks)), r.treeLoads(sink, lp.prices()[len(r.sinks):]))
			column[row].SetInt64(-1)
			improves = lp.enter(column, new(big.Rat)) || improves
		}
	}
	return new(big.Rat).Inv(lp.objective())
}

// treeLoads sends each demand of a sink along one shortest path, and returns the load of each way.
func (r remains) treeLoads(to sink, lengths []*big.Rat) []*big.Rat {
	_, first := r.shortestPaths(to.router, lengths)
	loads := zeros(len(r.ways))
	for _, demand := range to.demands {
		for at := demand.source; at != to.router; at = r.ways[first[at]].to {
			loads[first[at]].Add(loads[first[at]], demand.rate)
		}
	}
	return loads
}

// tableau is the revised simplex method for rows that are each at most a bound of 0 or more. A row
// has the value of its basic variable, and then its part of the inverse of the basis. The last has
// the objective, and then the prices.
type tableau [][]*big.Rat

func newTableau(bounds []*big.Rat) (t tableau) {
	for i, bound := range bounds {
		row := zeros(1 + len(bounds))
		row[0].Set(bound)
		row[1+i].SetInt64(1)
		t = append(t, row)
	}
	return append(t, zeros(1+len(bounds)))
}

func (t tableau) objective() *big.Rat { return t[len(t)-1][0] }
func (t tableau) prices() []*big.Rat  { return t[len(t)-1][1:] }

// enterSlacks pivots until no price is negative.
func (t tableau) enterSlacks() {
	for {
		row := slices.IndexFunc(t.prices(), func(price *big.Rat) bool { return price.Sign() < 0 })
		if row < 0 {
			return
		}
		column := zeros(len(t) - 1)
		column[row].SetInt64(1)
		t.enter(column, new(big.Rat))
	}
}

// enter pivots a column into the basis if it gains more than it costs, and reports whether it does.
func (t tableau) enter(column []*big.Rat, gain *big.Rat) bool {
	loss := dot(t.prices(), column)
	if loss.Sub(loss, gain).Sign() >= 0 {
		return false
	}
	var factors []*big.Rat
	leaving := -1
	for i, row := range t[:len(t)-1] {
		factors = append(factors, dot(row[1:], column))
		if factors[i].Sign() > 0 && (leaving < 0 || hasLowerRatios(row, factors[i], t[leaving], factors[leaving])) {
			leaving = i
		}
	}
	factors = append(factors, loss)
	product := new(big.Rat)
	for j, entry := range t[leaving] {
		if entry.Sign() == 0 {
			continue
		}
		entry.Quo(entry, factors[leaving])
		for i, row := range t {
			if i != leaving && factors[i].Sign() != 0 {
				row[j].Sub(row[j], product.Mul(factors[i], entry))
			}
		}
	}
	return true
}

// hasLowerRatios compares two rows, each over its factor, as words are sorted. That rules out cycling.
func hasLowerRatios(a []*big.Rat, aFactor *big.Rat, b []*big.Rat, bFactor *big.Rat) bool {
	return slices.CompareFunc(a, b, func(x, y *big.Rat) int {
		if x.Sign() == 0 || y.Sign() == 0 {
			return x.Sign() - y.Sign()
		}
		return new(big.Rat).Quo(x, aFactor).Cmp(new(big.Rat).Quo(y, bFactor))
	}) < 0
}

func dot(a, b []*big.Rat) *big.Rat {
	sum, product := new(big.Rat), new(big.Rat)
	for i := range a {
		if a[i].Sign() != 0 && b[i].Sign() != 0 {
			sum.Add(sum, product.Mul(a[i], b[i]))
		}
	}
	return sum
}

func zeros(count int) []*big.Rat {
	values, pointers := make([]big.Rat, count), make([]*big.Rat, count)
	for i := range values {
		pointers[i] = &values[i]
	}
	return pointers
}
