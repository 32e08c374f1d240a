package moves

// A trap is a clause over which of two moves comes first. The clauses must also rule out cycles. Take the moves
// away one at a time, and give each two neighbors of one a variable of their own. Then any cycle has a
// shortcut, down to one of three moves, so only those need clauses (Bryant and Velev's sparse transitivity).

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// precedence is the formula that an order springs no trap.
type precedence struct {
	start     *sequence // the solver tries its order first
	formula   solver.Formula
	isBefore  map[[2]network.LinkID]solver.Literal
	neighbors [][]network.LinkID // by link: those with which it has a variable
}

// avoidAll looks for an order that springs no known trap, and returns it if that is satisfiable.
func (q *sequence) avoidAll(ctx context.Context, budget solver.Conflicts) (*sequence, solver.Status) {
	p := &precedence{start: q, isBefore: map[[2]network.LinkID]solver.Literal{}, neighbors: make([][]network.LinkID, len(q.place))}
	for _, t := range q.traps.all {
		var clause solver.Clause
		for _, other := range t.earlier {
			clause = append(clause, p.before(t.link, other))
		}
		for _, other := range t.later {
			clause = append(clause, p.before(other, t.link))
		}
		p.formula.Add(clause...)
	}
	if !p.forbidCycles(ctx) {
		return nil, solver.Undecided
	}
	answer, err := solver.Learner(&p.formula, 1).Solve(ctx, budget)
	if err == nil && answer.Status == solver.Unsatisfiable {
		_, err = solver.Trim(ctx, &p.formula, answer.Proof) // which follows the proof
	}
	switch {
	case err != nil:
		return nil, solver.Undecided
	case answer.Status != solver.Satisfiable:
		return nil, answer.Status
	}
	return newSequence(q.traps, p.sorted(answer.Assignment)), solver.Satisfiable
}

func (p *precedence) before(a, b network.LinkID) solver.Literal {
	literal, isKnown := p.isBefore[[2]network.LinkID{a, b}]
	if !isKnown {
		literal = p.formula.NewVariable(p.start.place[a] < p.start.place[b])
		p.isBefore[[2]network.LinkID{a, b}], p.isBefore[[2]network.LinkID{b, a}] = literal, -literal
		p.neighbors[a], p.neighbors[b] = append(p.neighbors[a], b), append(p.neighbors[b], a)
	}
	return literal
}

// forbidCycles takes the move with the fewest neighbors first. It reports whether it had the time and the room.
func (p *precedence) forbidCycles(ctx context.Context) bool {
	left, isGone := slices.Clone(p.start.links), make([]bool, len(p.neighbors))
	lost := make([]int, len(p.neighbors)) // by link: its neighbors that are gone
	for len(left) > 0 {
		link := slices.MinFunc(left, func(a, b network.LinkID) int { return len(p.neighbors[a]) - lost[a] - len(p.neighbors[b]) + lost[b] })
		left, isGone[link] = slices.DeleteFunc(left, func(other network.LinkID) bool { return other == link }), true
		around := slices.DeleteFunc(slices.Clone(p.neighbors[link]), func(other network.LinkID) bool { return isGone[other] })
		for i, a := range around {
			lost[a]++
			for _, b := range around[:i] {
				x, y, z := p.before(link, a), p.before(a, b), p.before(b, link)
				p.formula.Add(x, y, z)
				p.formula.Add(-x, -y, -z)
			}
			if ctx.Err() != nil || p.formula.Size() > tuning.OrderLiterals {
				return false
			}
		}
	}
	return true
}

// sorted returns the moves in an order that agrees with a solution.
func (p *precedence) sorted(solution solver.Assignment) (links []network.LinkID) {
	isListed := make([]bool, len(p.neighbors))
	var list func(network.LinkID)
	list = func(link network.LinkID) {
		if isListed[link] {
			return
		}
		isListed[link] = true
		for _, other := range p.neighbors[link] {
			if solution.Holds(p.before(other, link)) {
				list(other)
			}
		}
		links = append(links, link)
	}
	for _, link := range p.start.links {
		list(link)
	}
	return links
}
