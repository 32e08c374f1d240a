// Package vipr builds proofs about integer programs, and writes them in VIPR 1.0, the format of Cheung,
// Gleixner and Steffy. It knows nothing of networks.
//
// Every variable is an integer of 0 or more. The package works out each derived row from its reasons,
// so a caller's mistake ends in an error and never in a file that a checker refuses.
package vipr

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
)

// mostTerms bounds the terms and multiples of one proof, which take 16 bytes each.
const mostTerms = 1 << 26

// ErrTooLarge says that a proof has outgrown memory, or a number in it 63 bits.
var ErrTooLarge = errors.New("its proof would be too large to write")

// Variable is an index into a proof's variables.
type Variable int32

// Term is a multiple of a variable.
type Term struct {
	Variable Variable
	Times    int64
}

// Sum is a linear expression.
type Sum []Term

// Times returns a multiple of the sum.
func (s Sum) Times(factor int64) Sum {
	scaled := make(Sum, len(s))
	for i, t := range s {
		scaled[i] = Term{t.Variable, t.Times * factor}
	}
	return scaled
}

// Row says that Sum is at most Most or, in an equation, equal to it. Its terms are in order, and none is 0.
type Row struct {
	Sum  Sum
	Most int64

	name       string
	isEquation bool
	// isFlipped says that the file has the row negated, as a lower bound.
	isFlipped bool
	rule      rule
	reasons   []Multiple
	divisor   int64 // of the reasons' multiples
	// index and lastUse are places in the file.
	index, lastUse int
}

// rule says why a row holds.
type rule uint8

const (
	bounded rule = iota // it keeps a variable from being negative
	given
	assumed
	added
	rounded
	joined // its reasons are a conclusion, its assumption, and the same for the opposite assumption
)

// Multiple is a row and its multiplier, which is negative only for an equation.
type Multiple struct {
	Row   *Row
	Times int64
}

// Proof is a model and what has been derived from it. After an error, its rows mean nothing.
type Proof struct {
	variables []variable
	named     map[string]Variable
	givens    map[string]*Row
	rows      []*Row
	terms     int
	err       error
	scratch   []int64 // by variable; 0 between uses
}

type variable struct {
	name  string
	value int64 // in the solution
	bound *Row
}

// NewProof returns a proof with no variables.
func NewProof() *Proof { return &Proof{named: map[string]Variable{}, givens: map[string]*Row{}} }

// Err returns the first thing that went wrong.
func (p *Proof) Err() error { return p.err }

// Fail ends the proof with an error.
func (p *Proof) Fail(err error) { p.err = cmp.Or(p.err, err) }

// Variable returns the variable of that name, and whether it is new. A name is one token.
func (p *Proof) Variable(name string) (v Variable, isNew bool) {
	v, isKnown := p.named[name]
	if !isKnown {
		v = Variable(len(p.variables))
		p.named[name], p.variables, p.scratch = v, append(p.variables, variable{name: name}), append(p.scratch, 0)
		p.spend(len(name)/8 + 16) // which also covers its bound
	}
	return v, !isKnown
}

// Set gives a variable its value in the solution that goes with a bound.
func (p *Proof) Set(v Variable, value int64) { p.variables[v].value = value }

// AtMost returns the model's inequality of that name. It calls sides only if that is new.
func (p *Proof) AtMost(name string, sides func() (Sum, int64)) *Row {
	if p.givens[name] == nil {
		sum, most := sides()
		p.givens[name] = p.add(&Row{Sum: p.tidy(sum), Most: most, name: name, rule: given})
	}
	return p.givens[name]
}

// Equal is like [Proof.AtMost], for an equation.
func (p *Proof) Equal(name string, sides func() (Sum, int64)) *Row {
	row := p.AtMost(name, sides)
	row.isEquation = true
	return row
}

func (p *Proof) add(row *Row) *Row {
	p.rows = append(p.rows, row)
	p.spend(8 + len(row.Sum) + len(row.reasons))
	return row
}

func (p *Proof) spend(terms int) {
	if p.terms += terms; p.terms > mostTerms {
		p.Fail(ErrTooLarge)
	}
}

// Total returns the two sides of a sum of rows, without deriving it.
func (p *Proof) Total(multiples []Multiple) (sum Sum, most int64) {
	var touched []Variable
	for _, m := range multiples {
		if m.Times < 0 && !m.Row.isEquation {
			p.Fail(fmt.Errorf("the inequality %s has a negative multiplier", m.Row.name))
		}
		most = p.addProduct(most, m.Times, m.Row.Most)
		for _, t := range m.Row.Sum {
			if p.scratch[t.Variable] == 0 {
				touched = append(touched, t.Variable)
			}
			p.scratch[t.Variable] = p.addProduct(p.scratch[t.Variable], m.Times, t.Times)
		}
	}
	slices.Sort(touched)
	for _, v := range touched {
		if p.scratch[v] != 0 {
			sum, p.scratch[v] = append(sum, Term{v, p.scratch[v]}), 0
		}
	}
	return sum, most
}

// tidy puts terms in order, one for each variable.
func (p *Proof) tidy(sum Sum) Sum {
	sum, _ = p.Total([]Multiple{{&Row{Sum: sum}, 1}})
	return sum
}

// addProduct returns sum + a*b, and fails the proof where that could overflow.
func (p *Proof) addProduct(sum, a, b int64) int64 {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	if high != 0 || low > math.MaxInt64-uint64(max(sum, -sum)) {
		p.Fail(ErrTooLarge)
		return 0
	}
	return sum + a*b
}
