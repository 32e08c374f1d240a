// Package encode writes a residual graph as clauses or rows for any solver, and reads
// that solver's answer back as lightpaths.
//
// The residual graph is an instance with the routers of each piece merged, as package
// reduce gives them. With no pieces it is the whole instance. A model lists either every
// minimal cut or every failure, so it is for graphs that contraction has made small.
//
// A model holds the fibers' limits and continuity. Those couple the links, so an instance
// whose limits can bind may have no pieces.
//
// Demands couple the links too, and allow no pieces. Only [AsRows] takes them, and only under
// optimal routing: its program routes them after each failure.
//
// A model keeps diverse links apart, which allows no pieces either, and leaves out the accepted failures.
package encode

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method/formula"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// ErrTooLarge says that an encoding would not fit in memory.
var ErrTooLarge = work.ErrTooLarge

// maxPathsInReach is the most lightpaths of one link that clauses list. They cannot
// add lengths up, so a limited reach is written as a choice of paths.
const maxPathsInReach = 5000

// Clauses is a formula that is satisfiable exactly when a residual graph has a
// survivable mapping that fits, and every link of the instance a lightpath.
type Clauses struct {
	Formula *solver.Formula
	// Legend says which variables stand for a link's use of a fiber, or of a channel.
	Legend []string

	graph *model.Residual
	cnf   *formula.CNF
}

// AsClauses encodes the instance with the routers of each piece merged. The error is
// [ErrTooLarge] if the formula would not fit in memory. An instance with demands is refused.
func AsClauses(ctx context.Context, in *network.Instance, pieces [][]network.NodeID) (*Clauses, error) {
	g, unroutable, err := residualOf(ctx, in, pieces)
	if err != nil {
		return nil, err
	}
	if g, err = withReachAsCandidates(ctx, g, unroutable); err != nil {
		return nil, err
	}
	cnf, legend, err := formula.CompleteCNF(ctx, g, unroutable)
	if err != nil {
		return nil, err
	}
	return &Clauses{Formula: cnf.Formula, Legend: legend, graph: g, cnf: cnf}, nil
}

// Lightpaths reads an assignment that satisfies the formula. Links inside pieces get nil.
func (c *Clauses) Lightpaths(ctx context.Context, assignment solver.Assignment) (network.Mapping, error) {
	if c.cnf == nil {
		return nil, errors.New("the clauses were not made by AsClauses")
	}
	if len(assignment) != c.Formula.Variables() {
		return nil, fmt.Errorf("the assignment has %d values for %d variables", len(assignment), c.Formula.Variables())
	}
	return decode(ctx, c.graph, func(link network.LinkID) []network.FiberID { return c.cnf.Denied(link, assignment) })
}

// Channels returns the channels that go with [Clauses.Lightpaths], or nil without continuity.
// It fails for a model with pieces.
func (c *Clauses) Channels(ctx context.Context, assignment solver.Assignment) (network.Channels, error) {
	mapping, err := c.Lightpaths(ctx, assignment)
	if err != nil {
		return nil, err
	}
	return decodeChannels(c.graph, mapping, func(link network.LinkID) []network.Channel { return c.cnf.Held(link, assignment) })
}

// IntegerProgram is like [Clauses], but for ILP solvers.
type IntegerProgram struct {
	Program *solver.Program
	// Legend says which columns stand for a link's use of a fiber, or of a channel.
	Legend []string

	graph *model.Residual
	rows  *formula.Rows
}

// AsRows is like [AsClauses], but makes an integer linear program, which can hold demands.
func AsRows(ctx context.Context, in *network.Instance, pieces [][]network.NodeID) (*IntegerProgram, error) {
	g, unroutable, err := residualOf(ctx, in, pieces)
	if err != nil {
		return nil, err
	}
	rows, legend, err := formula.CompleteRows(ctx, g, unroutable)
	if err != nil {
		return nil, err
	}
	return &IntegerProgram{Program: rows.Program, Legend: legend, graph: g, rows: rows}, nil
}

// Lightpaths reads a solution, which says of each column whether it is 1. Links inside
// pieces get nil.
func (p *IntegerProgram) Lightpaths(ctx context.Context, chosen []bool) (network.Mapping, error) {
	if p.rows == nil {
		return nil, errors.New("the program was not made by AsRows")
	}
	if len(chosen) != p.Program.Columns() {
		return nil, fmt.Errorf("the solution has %d values for %d columns", len(chosen), p.Program.Columns())
	}
	return decode(ctx, p.graph, func(link network.LinkID) []network.FiberID { return p.rows.Denied(link, chosen) })
}

// Channels is like [Clauses.Channels].
func (p *IntegerProgram) Channels(ctx context.Context, chosen []bool) (network.Channels, error) {
	mapping, err := p.Lightpaths(ctx, chosen)
	if err != nil {
		return nil, err
	}
	return decodeChannels(p.graph, mapping, func(link network.LinkID) []network.Channel { return p.rows.Held(link, chosen) })
}

// residualOf also returns a link that has no lightpath, if there is one: even inside a
// piece it makes the instance infeasible.
func residualOf(ctx context.Context, in *network.Instance, pieces [][]network.NodeID) (g *model.Residual, unroutable []network.LinkID, err error) {
	if err := in.Validate(); err != nil {
		return nil, nil, err
	}
	if in, err = certificate.Accepting(ctx, in); err != nil {
		return nil, nil, err
	}
	m := model.New(in)
	if g, err = m.Merging(pieces); err != nil {
		return nil, nil, err
	}
	if fillable := m.Fillable(); len(fillable) > 0 && g.Size() < len(in.Routers) {
		return nil, nil, fmt.Errorf("fiber %q can run out of wavelengths, so no routers may be merged into pieces", in.Fibers[fillable[0]].Name)
	}
	paths, hops := route.NewFinder(m), route.Uniform(m, 1)
	for link := range network.LinkID(len(in.Links)) {
		if ctx.Err() != nil || paths.Cheapest(ctx, link, hops) == nil {
			return g, []network.LinkID{link}, ctx.Err()
		}
	}
	return g, nil, nil
}

func withReachAsCandidates(ctx context.Context, g *model.Residual, extra []network.LinkID) (*model.Residual, error) {
	listed := *g.Instance
	listed.Links = slices.Clone(g.Links)
	paths, hops := route.NewFinder(g.Model), route.Uniform(g.Model, 1)
	for _, id := range slices.Concat(g.LinkIDs(), extra) {
		link := &listed.Links[id]
		if !link.HasReach() || link.Candidates != nil {
			continue
		}
		candidates, all := paths.Shortest(ctx, id, maxPathsInReach, hops)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !all {
			return nil, fmt.Errorf("link %q has over %d lightpaths within its reach, too many for a CNF; export mps or lp", link.Name, maxPathsInReach)
		}
		link.Candidates = candidates
	}
	onListed := *g
	onListed.Model = model.New(&listed)
	return &onListed, nil
}

// decode routes each link of g off the fibers that a solution denies it.
func decode(ctx context.Context, g *model.Residual, denied func(network.LinkID) []network.FiberID) (network.Mapping, error) {
	paths, hops := route.NewFinder(g.Model), route.Uniform(g.Model, 1)
	mapping := make(network.Mapping, len(g.Links))
	for _, link := range g.LinkIDs() {
		unblock := hops.Block(denied(link))
		mapping[link] = paths.Cheapest(ctx, link, hops)
		unblock()
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if mapping[link] == nil {
			return nil, fmt.Errorf("the solution holds no lightpath for link %q", g.Links[link].Name)
		}
	}
	return mapping, nil
}

// decodeChannels completes the channels that a solution gives the links of g.
func decodeChannels(g *model.Residual, mapping network.Mapping, held func(network.LinkID) []network.Channel) (network.Channels, error) {
	if !g.Continuity {
		return nil, nil
	}
	if len(g.Members) < len(g.Routers) {
		return nil, errors.New("links inside pieces have no lightpaths here, so channels cannot be assigned")
	}
	channels, _ := channel.Assign(g.Model, mapping, channel.Holding(g.LinkIDs(), held))
	if channels == nil {
		return nil, errors.New("the solution holds too few channels for a link")
	}
	return channels, nil
}
