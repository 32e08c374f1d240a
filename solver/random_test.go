package solver

import (
	"math/rand/v2"
	"slices"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

func formulaOf(variables int, clauses ...Clause) *Formula {
	f := new(Formula)
	for range variables {
		f.NewVariable(false)
	}
	for _, clause := range clauses {
		f.Add(clause...)
	}
	return f
}

// growFormula adds variables and clauses, among them units, repeated literals and tautologies.
func growFormula(r *rand.Rand, f *Formula, variables, clauses int) {
	for range variables {
		f.NewVariable(r.IntN(2) == 0)
	}
	for range clauses {
		width := 3
		if r.IntN(8) == 0 {
			width = 1 + r.IntN(5)
		}
		f.Add(randomClause(r, f.Variables(), width)...)
	}
}

func randomClause(r *rand.Rand, variables, width int) Clause {
	clause := make(Clause, width)
	for i := range clause {
		clause[i] = Literal((1 + r.IntN(variables)) * (1 - 2*r.IntN(2)))
	}
	return clause
}

// pigeonhole is unsatisfiable, and takes a number of conflicts exponential in holes.
func pigeonhole(holes int) *Formula {
	f := new(Formula)
	var pigeons []Clause
	for range holes + 1 {
		var places Clause
		for hole := range holes {
			places = append(places, f.NewVariable(hole%2 == 0))
			for _, other := range pigeons {
				f.Add(-places[hole], -other[hole])
			}
		}
		f.Add(places...)
		pigeons = append(pigeons, places)
	}
	return f
}

func bitsOf(bits, count int) []bool {
	values := make([]bool, count)
	for i := range values {
		values[i] = bits>>i&1 == 1
	}
	return values
}

func statusByBruteForce(f *Formula) Status {
	for bits := range 1 << f.Variables() {
		if f.satisfiedBy(bitsOf(bits, f.Variables())) {
			return Satisfiable
		}
	}
	return Unsatisfiable
}

// refutes checks a RUP proof in the plainest way.
func refutes(f *Formula, proof []Clause) bool {
	known := slices.Collect(f.clausesFrom(0))
	for _, step := range proof {
		if !propagatesToConflict(known, step) {
			return false
		}
		known = append(known, step)
	}
	return len(proof) > 0 && len(proof[len(proof)-1]) == 0
}

func propagatesToConflict(clauses []Clause, denied Clause) bool {
	isFalse := map[Literal]bool{}
	for _, l := range denied {
		isFalse[l] = true
		if isFalse[-l] {
			return true
		}
	}
	for changed := true; changed; {
		changed = false
		for _, clause := range clauses {
			open := slices.Compact(slices.DeleteFunc(slices.Clone(clause), func(l Literal) bool { return isFalse[l] }))
			if len(open) == 0 {
				return true
			}
			if len(open) == 1 && !isFalse[-open[0]] {
				isFalse[-open[0]], changed = true, true
			}
		}
	}
	return false
}

// puzzle is a program together with what brute force needs to solve it. Each flow
// is in one row alone, so a row can be judged by the range of its sum.
type puzzle struct {
	Program
	binaries []Column
	costs    []int64
	rules    []rule
}

type rule struct {
	terms       []Term
	least, most int64 // of the flow's term
	relation    Relation
	bound       int64
}

// grow adds binaries that cost about baseCost, and rows in which columns repeat and cancel.
func (p *puzzle) grow(r *rand.Rand, binaries, rows int, baseCost int64) {
	for range binaries {
		cost := baseCost - r.Int64N(12) + 3
		p.binaries, p.costs = append(p.binaries, p.NewBinary(cost)), append(p.costs, cost)
	}
	for range rows {
		added := rule{relation: []Relation{AtMost, AtLeast, AtLeast, AtLeast, Exactly}[r.IntN(5)]}
		for range 2 + r.IntN(6) {
			term := Term{p.binaries[r.IntN(len(p.binaries))], r.Int64N(7) - 2}
			added.terms = append(added.terms, term)
			added.bound += term.Coefficient * r.Int64N(2)
		}
		terms := slices.Clone(added.terms)
		if r.IntN(4) == 0 {
			upper, coefficient := r.Int64N(3), r.Int64N(7)-3
			terms = append(terms, Term{p.NewFlow(upper), coefficient})
			added.least, added.most = min(0, upper*coefficient), max(0, upper*coefficient)
		}
		p.Add(terms, added.relation, added.bound)
		clear(terms)
		p.rules = append(p.rules, added)
	}
}

func (p *puzzle) cost(chosen []bool) (cost int64, feasible bool) {
	for _, rule := range p.rules {
		var sum int64
		for _, term := range rule.terms {
			if chosen[term.Column] {
				sum += term.Coefficient
			}
		}
		if rule.relation != AtLeast && sum+rule.least > rule.bound || rule.relation != AtMost && sum+rule.most < rule.bound {
			return 0, false
		}
	}
	for i, column := range p.binaries {
		if chosen[column] {
			cost += p.costs[i]
		}
	}
	return cost, true
}

func (p *puzzle) optimum() (best int64, status Status) {
	status = Unsatisfiable
	chosen := make([]bool, p.Columns())
	for bits := range 1 << len(p.binaries) {
		for i, column := range p.binaries {
			chosen[column] = bits>>i&1 == 1
		}
		if cost, feasible := p.cost(chosen); feasible && (status == Unsatisfiable || cost < best) {
			best, status = cost, Satisfiable
		}
	}
	return best, status
}

// torusFlows routes unit flows across a torus of the given side. Random groups of
// flows may not all share an edge.
func torusFlows(r *rand.Rand, side, flows, groups int, length func() int64) *Program {
	p, nodes := new(Program), side*side
	lengths := make([]int64, 2*nodes)
	for i := range lengths {
		lengths[i] = length()
	}
	for range flows {
		balances := make([][]Term, nodes)
		for edge, cost := range lengths {
			a := edge / 2
			b := []int{(a + side) % nodes, a - a%side + (a+1)%side}[edge%2]
			forth, back := p.NewBinary(cost), p.NewBinary(cost)
			balances[a] = append(balances[a], Term{forth, 1}, Term{back, -1})
			balances[b] = append(balances[b], Term{forth, -1}, Term{back, 1})
		}
		supplies, ends := make([]int64, nodes), r.Perm(nodes)
		supplies[ends[0]], supplies[ends[1]] = 1, -1
		for node, terms := range balances {
			p.Add(terms, Exactly, supplies[node])
		}
	}
	for range groups {
		group := r.Perm(flows)[:2+r.IntN(3)]
		for edge := range lengths {
			var terms []Term
			for _, flow := range group {
				forth := Column(2 * (flow*len(lengths) + edge))
				terms = append(terms, Term{forth, 1}, Term{forth + 1, 1})
			}
			p.Add(terms, AtMost, int64(len(group)-1))
		}
	}
	return p
}
