package search

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// literalsPerConflict converts the work of loading a formula into conflicts.
const literalsPerConflict = 500

// Backend decides theories. The zero value is the embedded SAT solver.
type Backend struct {
	// SAT, if set, starts a SAT solver on a formula.
	SAT func(*solver.Formula) (solver.SAT, error)
}

func (b Backend) newOracle(theory *encode.Theory) oracle {
	start := b.SAT
	if start == nil {
		start = func(f *solver.Formula) (solver.SAT, error) { return solver.Gophersat(f), nil }
	}
	return &satOracle{theory: theory, start: start}
}

type satOracle struct {
	theory *encode.Theory
	start  func(*solver.Formula) (solver.SAT, error)
	cnf    *encode.CNF
	sat    solver.SAT
	answer solver.Answer
}

func (o *satOracle) solve(ctx context.Context, hint network.Mapping, budget *solver.Conflicts) (status solver.Status, err error) {
	if o.cnf == nil || o.cnf.Outdated() {
		o.cnf = encode.NewCNF(o.theory, hint)
		if o.sat, err = o.start(o.cnf.Formula); err != nil {
			return solver.Undecided, err
		}
	}
	before := o.cnf.Formula.Size()
	if err := o.cnf.Update(ctx); err != nil {
		return solver.Undecided, err
	}
	o.answer, err = o.sat.Solve(ctx, *budget)
	size := o.cnf.Formula.Size()
	*budget -= 1 + o.answer.Spent + solver.Conflicts((size-before+size/8)/literalsPerConflict)
	if o.answer.Status == solver.Undecided {
		*budget = 0
	}
	return o.answer.Status, err
}

func (o *satOracle) denied(link network.LinkID) []network.FiberID {
	return o.cnf.Denied(link, o.answer.Assignment)
}

func (o *satOracle) verdict(context.Context) (*verdict, error) {
	return &verdict{refutation: o.cnf.Refutation(slices.Clip(o.answer.Proof))}, nil
}
