package formula

import (
	"context"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// CompleteCNF returns a formula that is satisfiable exactly when g has a survivable
// mapping and the extra links have lightpaths, with a legend of its variables. A
// link with a limited reach must have candidates. It refuses demands. The instance must name
// all failures that it accepts.
func CompleteCNF(ctx context.Context, g *model.Residual, extra []network.LinkID) (cnf *CNF, legend []string, err error) {
	if g.HasTraffic() {
		return nil, nil, refusalOfClauses(g.Routing)
	}
	plan, err := complete(ctx, g, extra, 12*float64(g.Size()), float64(tuning.MostLiterals))
	if err != nil {
		return nil, nil, err
	}
	return plan.cnf(ctx)
}

func (c *completion) cnf(ctx context.Context) (*CNF, []string, error) {
	g := c.graph
	cnf := NewCNF(c.Theory, make(network.Mapping, len(g.Links)))
	var legend []string
	for _, link := range c.links {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		cnf.declare(link)
		for place, uses := range cnf.links[link].uses {
			legend = append(legend, fmt.Sprintf("%d: link %q uses fiber %q", uses, g.Links[link].Name, g.Fibers[cnf.fibers[place]].Name))
		}
	}
	if err := cnf.Update(ctx); err != nil {
		return nil, nil, err
	}
	for _, link := range c.links {
		legend = append(legend, channelLegend(&g.Links[link], cnf.links[link].holds)...)
	}
	for _, failure := range c.failures {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		cnf.stayConnected(g, c.alive(failure), cnf.upUnder(failure, g.LinkIDs()))
	}
	return cnf, legend, nil
}

// stayConnected says that each living vertex is within as many hops of the first
// as there are others, over the edges that are up.
func (c *CNF) stayConnected(g *model.Residual, alive []model.Vertex, up []solver.Literal) {
	if len(alive) < 2 {
		return
	}
	f := c.Formula
	near := make([]solver.Literal, g.Size()) // within the hops so far; 0 for certainly not
	near[alive[0]] = f.NewVariable(true)
	for range g.Size() - 1 {
		ways := make([]solver.Clause, g.Size())
		for i, edge := range g.Edges {
			for _, arc := range [...][2]model.Vertex{{edge.A, edge.B}, {edge.B, edge.A}} {
				if near[arc[0]] != 0 {
					hop := f.NewVariable(true)
					f.Add(-hop, near[arc[0]])
					f.Add(-hop, up[i])
					ways[arc[1]] = append(ways[arc[1]], hop)
				}
			}
		}
		for vertex, clause := range ways {
			if near[vertex] != 0 {
				clause = append(clause, near[vertex])
			}
			if clause != nil {
				near[vertex] = f.NewVariable(true)
				f.Add(append(clause, -near[vertex])...)
			}
		}
	}
	for _, vertex := range alive {
		f.Add(slices.DeleteFunc(solver.Clause{near[vertex]}, func(l solver.Literal) bool { return l == 0 })...)
	}
}

// CompleteRows is like [CompleteCNF], but for ILP solvers, and takes any reach. It takes demands
// under optimal routing too, if g has nothing contracted.
func CompleteRows(ctx context.Context, g *model.Residual, extra []network.LinkID) (rows *Rows, legend []string, err error) {
	limit := float64(tuning.MostNonzeros)
	var demands *carriage
	if g.HasTraffic() {
		if demands, err = newCarriage(g); err != nil {
			return nil, nil, err
		}
		if limit -= failureCount(g) * demands.nonzeros(); !(limit > 0) { // or not a number
			return nil, nil, work.ErrTooLarge
		}
	}
	plan, err := complete(ctx, g, extra, 10, limit)
	if err != nil {
		return nil, nil, err
	}
	if rows, legend, err = plan.rows(ctx); err != nil || demands == nil {
		return rows, legend, err
	}
	return rows, legend, rows.carryAll(ctx, demands, failuresOf(g))
}

func (c *completion) rows(ctx context.Context) (*Rows, []string, error) {
	g := c.graph
	r, err := NewRows(ctx, c.Theory, nil)
	if err != nil {
		return nil, nil, err
	}
	var legend []string
	for _, link := range c.links {
		for _, fiber := range r.fibersOf(link) {
			if uses := r.links[link].uses[fiber]; uses != nil {
				legend = append(legend, fmt.Sprintf("%v: link %q uses fiber %q", uses, g.Links[link].Name, g.Fibers[fiber].Name))
			}
		}
		legend = append(legend, channelLegend(&g.Links[link], r.links[link].holds)...)
	}
	for _, failure := range c.failures {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		r.stayConnected(g, c.alive(failure), r.upUnder(failure, g.LinkIDs()))
	}
	return r, legend, nil
}

// stayConnected has the first living vertex send a unit to each other one, over the edges that are up.
func (r *Rows) stayConnected(g *model.Residual, alive []model.Vertex, up sum) {
	if len(alive) < 2 {
		return
	}
	units := int64(len(alive) - 1)
	inflow := make([][]solver.Term, g.Size())
	for i, edge := range g.Edges {
		there, back := r.Program.NewFlow(units), r.Program.NewFlow(units)
		r.Program.Add(append(sum{there, back}.times(1), solver.Term{Column: up[i], Coefficient: -units}), solver.AtMost, 0)
		inflow[edge.B] = slices.Concat(inflow[edge.B], sum{there}.times(1), sum{back}.times(-1))
		inflow[edge.A] = slices.Concat(inflow[edge.A], sum{back}.times(1), sum{there}.times(-1))
	}
	for vertex := range model.Vertex(g.Size()) {
		if place := slices.Index(alive, vertex); place != 0 {
			r.Program.Add(inflow[vertex], solver.Exactly, int64(min(place, 0)+1))
		}
	}
}
