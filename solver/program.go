package solver

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
)

// Column is a variable of a [Program], counted from 0.
type Column int32

// String returns the column's name in files: x0, x1 and so on.
func (c Column) String() string { return "x" + strconv.Itoa(int(c)) }

// Term is a column times a coefficient.
type Term struct {
	Column      Column
	Coefficient int64
}

// Relation compares the sum of a row's terms with its bound.
type Relation uint8

// The relations ≤, ≥ and =.
const (
	AtMost Relation = iota
	AtLeast
	Exactly
)

// admits reports whether the relation holds, given the sign of the sum less the bound.
func (r Relation) admits(sign int) bool {
	return sign == 0 || r == AtMost && sign < 0 || r == AtLeast && sign > 0
}

// Program is a mixed integer linear program that minimizes its cost, and only
// grows. The zero value is empty.
//
// A program that was given an undeclared column, a negative upper bound, or a
// number beyond ±2^53, which solvers would round, fails when solved or written.
type Program struct {
	columns []domain
	rows    []row
	size    int
	// contradicted records a row without terms that does not hold.
	contradicted bool
	fault        error
}

type domain struct {
	binary      bool
	cost, upper int64
}

// row has at least one term, in order of column, and none is zero.
type row struct {
	terms    []Term
	relation Relation
	bound    int64
}

// NewBinary declares a column that is 0 or 1.
func (p *Program) NewBinary(cost int64) Column {
	return p.declare(domain{binary: true, cost: p.exact(cost), upper: 1})
}

// NewFlow declares a continuous column from 0 to upper, which costs nothing.
func (p *Program) NewFlow(upper int64) Column {
	if upper < 0 {
		p.fault = fmt.Errorf("a flow has the negative upper bound %d", upper)
	}
	return p.declare(domain{upper: p.exact(upper)})
}

func (p *Program) declare(d domain) Column {
	p.columns = append(p.columns, d)
	return Column(len(p.columns) - 1)
}

// exact returns n, and notes a fault if a float64 may not hold it.
func (p *Program) exact(n int64) int64 {
	const limit = 1 << 53
	if n < -limit || n > limit {
		p.fault = fmt.Errorf("the number %d is too large for an ILP solver", n)
	}
	return n
}

// Add adds a row, and copies its terms. Terms of one column are summed. No terms
// at all sum to 0.
func (p *Program) Add(terms []Term, relation Relation, bound int64) {
	if relation > Exactly {
		p.fault = fmt.Errorf("a row has the unknown relation %d", relation)
	}
	terms = p.merged(terms)
	if len(terms) == 0 {
		p.contradicted = p.contradicted || !relation.admits(cmp.Compare(0, bound))
		return
	}
	p.rows = append(p.rows, row{terms, relation, p.exact(bound)})
	p.size += len(terms)
}

func (p *Program) merged(terms []Term) []Term {
	sorted := slices.Clone(terms)
	slices.SortFunc(sorted, func(a, b Term) int { return cmp.Compare(a.Column, b.Column) })
	merged := sorted[:0]
	for _, term := range sorted {
		if term.Column < 0 || int(term.Column) >= len(p.columns) {
			p.fault = fmt.Errorf("a row uses the undeclared column %d", term.Column)
		}
		p.exact(term.Coefficient)
		if last := len(merged) - 1; last >= 0 && merged[last].Column == term.Column {
			merged[last].Coefficient = p.exact(merged[last].Coefficient + term.Coefficient)
		} else {
			merged = append(merged, term)
		}
	}
	return slices.DeleteFunc(merged, func(t Term) bool { return t.Coefficient == 0 })
}

// Columns returns the number of columns declared.
func (p *Program) Columns() int { return len(p.columns) }

// Size returns the number of nonzero coefficients in all rows.
func (p *Program) Size() int { return p.size }

// padded returns an equivalent program with a binary, a row, and a term in every
// row, since some solver refuses, or answers in other words, if one is lacking.
func (p *Program) padded() (*Program, error) {
	padded := &Program{columns: slices.Clip(p.columns), rows: slices.Clip(p.rows), size: p.size}
	if !slices.ContainsFunc(p.columns, func(d domain) bool { return d.binary }) {
		padded.NewBinary(1)
	}
	if p.contradicted {
		padded.Add([]Term{{0, 1}}, AtMost, -1)
	} else if len(p.rows) == 0 {
		padded.Add([]Term{{0, 1}}, AtLeast, 0)
	}
	return padded, p.fault
}
