// Package optimize finds the cheapest survivable mapping. Contraction does not
// preserve the optimum, so it works on the whole instance.
package optimize

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/reroute"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// repairSteps, for each link and each of the first fibers, is the rerouting spent on
// making a cheap mapping survive.
const repairSteps work.Steps = 100

// maxILPCost is the largest total at which floating point still tells apart costs
// that differ by one unit. Far above it, lp_solve calls dearer mappings optimal.
const maxILPCost route.Cost = 1e8

// Problem is a feasible instance and the best that is known of it.
type Problem struct {
	// Best survives, and costs Cost. No survivable mapping costs less than Bound.
	Best        network.Mapping
	Cost, Bound route.Cost

	graph      *model.Residual
	costs      route.Costs
	shortest   network.Mapping
	seed       uint64
	paths      *route.Finder
	violations *violation.Finder
}

// New starts from any survivable mapping.
func New(m *model.Model, costs route.Costs, survivable network.Mapping, seed uint64) *Problem {
	p := &Problem{
		Best: survivable, graph: m.Whole(), costs: costs, seed: seed,
		paths: route.NewFinder(m), violations: violation.NewFinder(m),
	}
	p.Cost = p.costOf(survivable)
	return p
}

func (p *Problem) costOf(mapping network.Mapping) (total route.Cost) {
	for _, path := range mapping {
		total += p.costs.Of(path)
	}
	return total
}

// Solve closes the gap with an ILP solver or, if that is nil, by branch and bound.
// With both, branching gets a short turn first, which settles the easy cases sooner
// than a program can start. It stops early, with no error, if the proof would not
// fit in memory.
func (p *Problem) Solve(ctx context.Context, ilp func(*solver.Program) (solver.ILP, error), both bool) error {
	var err error
	if p.shortest, p.Bound, err = Shortest(ctx, p.graph.Model, p.costs); err != nil {
		return err
	}
	if _, err := p.repair(ctx, p.shortest); err != nil {
		return err
	}
	if err := p.offer(ctx, p.Best); err != nil {
		return err
	}
	if ilp == nil || p.Cost > maxILPCost {
		return p.branch(ctx, maxBranches)
	}
	if both {
		if err := p.branch(ctx, fewBranches/(1+len(p.shortest))); err != nil {
			return err
		}
	}
	if err := p.cutPlanes(ctx, ilp); !errors.Is(err, encode.ErrTooLarge) {
		return err
	}
	return nil
}

// Shortest gives each link its cheapest lightpath, whose total bounds any mapping's cost.
func Shortest(ctx context.Context, m *model.Model, costs route.Costs) (network.Mapping, route.Cost, error) {
	paths, mapping, total := route.NewFinder(m), make(network.Mapping, len(m.Links)), route.Cost(0)
	for link := range mapping {
		mapping[link] = paths.Cheapest(ctx, network.LinkID(link), costs)
		total += costs.Of(mapping[link])
		if ctx.Err() != nil {
			return nil, total, ctx.Err()
		}
	}
	return mapping, total, nil
}

// repair tries to make a mapping survive by rerouting, and returns the cuts that were in the way.
func (p *Problem) repair(ctx context.Context, mapping network.Mapping) ([]model.Cut, error) {
	mapping = slices.Clone(mapping)
	p.seed++
	rerouter := reroute.New(p.graph, mapping, p.seed)
	survives, err := rerouter.Run(ctx, repairSteps*work.Steps(len(mapping)*min(len(p.costs), 100)))
	if survives {
		err = p.offer(ctx, mapping)
	}
	return rerouter.Cuts(), err
}

// offer shortens a survivable mapping link by link, and keeps it if it is the best.
func (p *Problem) offer(ctx context.Context, mapping network.Mapping) error {
	mapping = slices.Clone(mapping)
	defer func() {
		if cost := p.costOf(mapping); cost < p.Cost {
			p.Best, p.Cost = mapping, cost
		}
	}()
	for improved := true; improved; {
		improved = false
		for link := range network.LinkID(len(mapping)) {
			if p.costs.Of(mapping[link]) > p.costs.Of(p.shortest[link]) && p.shorten(ctx, mapping, link) {
				improved = true
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

// shorten gives link the cheapest lightpath that keeps the mapping survivable. The
// other links stay, so link has to avoid each failure that its attempts expose.
func (p *Problem) shorten(ctx context.Context, mapping network.Mapping, link network.LinkID) bool {
	old := mapping[link]
	var barred []network.FiberID
	for {
		path := p.avoiding(ctx, link, barred)
		if path == nil || p.costs.Of(path) >= p.costs.Of(old) {
			break
		}
		mapping[link] = path
		found, err := p.violations.ViolatedCuts(ctx, p.graph, mapping)
		if err != nil {
			break
		}
		if len(found) == 0 {
			return true
		}
		for _, v := range found {
			barred = append(barred, p.fibersOf(v.Failure)...)
		}
	}
	mapping[link] = old
	return false
}

func (p *Problem) avoiding(ctx context.Context, link network.LinkID, fibers []network.FiberID) network.Lightpath {
	defer p.costs.Block(fibers)()
	return p.paths.Cheapest(ctx, link, p.costs)
}

func (p *Problem) fibersOf(failure []network.RiskID) []network.FiberID {
	var fibers []network.FiberID
	for _, risk := range failure {
		fibers = append(fibers, p.graph.Risks[risk].Fibers...)
	}
	return fibers
}
