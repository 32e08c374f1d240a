package optimize

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/reduce"
	"github.com/ksmart/ksmart/solver"
)

// cutPlanes solves ever tighter relaxations to optimality. Each raises the bound,
// and its repair may lower the cost. A link that no cut mentions keeps its
// shortest path, and takes no columns.
func (p *Problem) cutPlanes(ctx context.Context, start func(*solver.Program) (solver.ILP, error)) error {
	theory, chains := encode.NewTheory(p.graph.Model), reduce.Chains(p.graph)
	for _, risk := range graph.NewSets[network.RiskID](len(p.graph.Risks)) {
		theory.List(chains.Find(risk))
	}
	for mapping := slices.Clone(p.shortest); p.Bound < p.Cost; {
		found, err := p.violations.ViolatedCuts(ctx, p.graph, mapping)
		if err != nil {
			return err
		}
		if len(found) == 0 {
			p.Best, p.Cost = mapping, p.costOf(mapping)
			break
		}
		for _, v := range found {
			theory.Forbid(v, mapping)
		}
		// The cuts that a repair runs into are those that the next optimum would violate.
		cuts, err := p.repair(ctx, mapping)
		if err != nil || p.Bound == p.Cost {
			return err
		}
		for _, cut := range cuts {
			theory.Watch(cut)
		}
		if err := p.relax(ctx, theory, start, mapping); err != nil {
			return err
		}
		if p.costOf(mapping) > p.Cost {
			return errors.New("the ILP solver's optimum costs more than a known mapping")
		}
		p.Bound = max(p.Bound, p.costOf(mapping))
	}
	return nil
}

// relax sets mapping to the cheapest one that obeys the theory.
func (p *Problem) relax(ctx context.Context, theory *encode.Theory, start func(*solver.Program) (solver.ILP, error), mapping network.Mapping) error {
	rows, err := encode.NewRows(ctx, theory, p.costs)
	if err != nil {
		return err
	}
	ilp, err := start(rows.Program)
	if err != nil {
		return err
	}
	solution, err := ilp.Solve(ctx, solver.Optimum)
	if err != nil {
		return err
	}
	if solution.Status != solver.Satisfiable {
		return errors.New("the ILP solver found no mapping, though one is known")
	}
	for _, link := range theory.Links() {
		mapping[link] = p.avoiding(ctx, link, rows.Denied(link, solution.Chosen))
		if mapping[link] == nil {
			return errors.Join(ctx.Err(), errors.New("the ILP solver's answer holds no path for a link"))
		}
	}
	return nil
}
