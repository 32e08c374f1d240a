package search

import (
	"context"
	"errors"

	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// ErrUncertified says that an ILP solver found no solution. That is its word in
// floating point, and no verdict.
var ErrUncertified = errors.New("the ILP solver says infeasible")

// literalsPerConflict converts the work of loading a formula into conflicts.
const literalsPerConflict = 150

// Backend decides theories. The zero value is the embedded SAT solver.
type Backend struct {
	// SAT, if set, starts a SAT solver on a formula.
	SAT func(*solver.Formula) (solver.SAT, error)
	// ILP, if set, starts an ILP solver on a program.
	ILP func(*solver.Program) (solver.ILP, error)
}

func (b Backend) newOracle(theory *encode.Theory) oracle {
	switch {
	case b.ILP != nil:
		return &ilpOracle{theory: theory, start: b.ILP}
	case b.SAT != nil:
		return &satOracle{theory: theory, start: b.SAT}
	default:
		return &satOracle{theory: theory, start: func(f *solver.Formula) (solver.SAT, error) { return solver.Gophersat(f), nil }}
	}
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

func (o *satOracle) verdict(ctx context.Context) (*verdict, error) {
	proof, err := solver.Trim(ctx, o.cnf.Formula, o.answer.Proof)
	if err != nil {
		return nil, err
	}
	return &verdict{refutation: o.cnf.Refutation(proof)}, nil
}

// ilpOracle has no budget: the ILP solvers cannot count their work reproducibly.
type ilpOracle struct {
	theory   *encode.Theory
	start    func(*solver.Program) (solver.ILP, error)
	rows     *encode.Rows
	solution solver.Solution
}

func (o *ilpOracle) solve(ctx context.Context, _ network.Mapping, _ *solver.Conflicts) (status solver.Status, err error) {
	if o.rows, err = encode.NewRows(ctx, o.theory, nil); err != nil {
		return solver.Undecided, err
	}
	ilp, err := o.start(o.rows.Program)
	if err != nil {
		return solver.Undecided, err
	}
	o.solution, err = ilp.Solve(ctx, solver.AnySolution)
	return o.solution.Status, err
}

func (o *ilpOracle) denied(link network.LinkID) []network.FiberID {
	return o.rows.Denied(link, o.solution.Chosen)
}

func (o *ilpOracle) verdict(context.Context) (*verdict, error) { return nil, ErrUncertified }
