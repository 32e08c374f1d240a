package search

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/reduce"
	"github.com/ksmart/ksmart/solver"
)

// dangerCost is the detour, in hops, that keeps a link off a risk that the solver was not told of.
const dangerCost route.Cost = 20

// prover is the exact method. It asks a back end for lightpaths that obey a theory,
// and tightens the theory with what they violate, until there are none or they
// survive. Each round adds a risk or a lemma, so it ends.
type prover struct {
	graph   *model.Residual
	theory  *encode.Theory
	oracle  oracle
	mapping network.Mapping // the links that the theory leaves out keep their lightpaths
	chains  graph.Sets[network.RiskID]

	paths      *route.Finder
	costs      route.Costs
	gauge      *violation.Gauge
	violations *violation.Finder
}

// oracle is a back end at work on one theory.
type oracle interface {
	// solve takes what it spends off the budget. The hint is a mapping to stay near.
	solve(ctx context.Context, hint network.Mapping, budget *solver.Conflicts) (solver.Status, error)
	// denied returns the fibers that the last solution keeps link off.
	denied(link network.LinkID) []network.FiberID
	// verdict returns what the last, unsatisfiable, call proved.
	verdict(ctx context.Context) (*verdict, error)
}

func newProver(g *model.Residual, mapping network.Mapping, backend Backend) *prover {
	theory := encode.NewTheory(g.Model)
	return &prover{
		graph:      g,
		theory:     theory,
		oracle:     backend.newOracle(theory),
		mapping:    slices.Clone(mapping),
		chains:     reduce.Chains(g),
		paths:      route.NewFinder(g.Model),
		costs:      route.Uniform(g.Model, 1),
		gauge:      violation.NewGauge(g.Model),
		violations: violation.NewFinder(g.Model),
	}
}

// list lets risks fail, one of each chain.
func (p *prover) list(risks []network.RiskID) {
	for _, risk := range risks {
		p.theory.List(p.chains.Find(risk))
	}
}

func (p *prover) forbid(v violation.Violation) {
	for i, risk := range v.Failure {
		v.Failure[i] = p.chains.Find(risk)
	}
	p.theory.Forbid(v, p.mapping)
}

func (p *prover) listAll() { p.list(graph.NewSets[network.RiskID](len(p.graph.Risks))) }

// watch adds a core to the theory.
func (p *prover) watch(core reduce.Core) {
	for _, cut := range slices.SortedStableFunc(slices.Values(core.Cuts), model.BySize) {
		p.theory.Watch(cut)
	}
	if p.list(core.Risks); 10*len(p.theory.Risks()) > 7*len(p.graph.Risks) {
		p.listAll() // little is saved any more, and each new risk restarts the solver
	}
}

// decide runs until there is a verdict or the budget is spent. It returns nil then.
func (p *prover) decide(ctx context.Context, budget *solver.Conflicts) (*verdict, error) {
	for *budget > 0 {
		found, err := p.violations.ViolatedCuts(ctx, p.graph, p.mapping)
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return &verdict{mapping: p.mapping}, nil
		}
		slices.SortStableFunc(found, func(a, b violation.Violation) int { return model.BySize(a.Cut, b.Cut) })
		for _, v := range found {
			p.forbid(v)
		}
		if refuted, err := p.satisfy(ctx, budget); refuted != nil || err != nil {
			return refuted, err
		}
	}
	return nil, nil
}

// satisfy returns the theory's refutation, or nil once the mapping keeps the
// theory's cuts whole or the budget is spent.
func (p *prover) satisfy(ctx context.Context, budget *solver.Conflicts) (*verdict, error) {
	for *budget > 0 {
		status, err := p.oracle.solve(ctx, p.mapping, budget)
		if err != nil || status == solver.Undecided {
			return nil, err
		}
		if status == solver.Unsatisfiable {
			return p.oracle.verdict(ctx)
		}
		routed, err := p.follow(ctx)
		if err != nil {
			return nil, err
		}
		if routed && !p.tighten() {
			break
		}
	}
	return nil, nil
}

// follow reroutes the theory's links as the last solution allows. If that leaves a
// link no lightpath within its reach, it adds the lemma that says so instead.
func (p *prover) follow(ctx context.Context) (routed bool, err error) {
	cutsOf := map[network.LinkID][]model.Cut{}
	for _, cut := range p.theory.Cuts() {
		for _, link := range cut.Links {
			if cutsOf[link] == nil {
				p.gauge.Route(link, p.mapping[link])
			}
			cutsOf[link] = append(cutsOf[link], cut)
		}
	}
	routed = true
	for pass := 0; pass < 2 && routed; pass++ {
		for _, link := range p.theory.Links() {
			if pass > 0 && !slices.ContainsFunc(cutsOf[link], p.isSevered) {
				continue
			}
			denied := p.oracle.denied(link)
			path := p.safest(ctx, link, denied, cutsOf[link])
			if path != nil {
				p.mapping[link] = path
				p.gauge.Route(link, path)
			} else if routed = false; p.graph.Links[link].HasReach() {
				p.theory.Require(link, p.paths.Needed(ctx, link, denied))
			} else if ctx.Err() == nil {
				return false, errors.New("the solver's answer holds no path for a link")
			}
			if err := ctx.Err(); err != nil {
				return false, err
			}
		}
	}
	return routed, nil
}

func (p *prover) isSevered(cut model.Cut) bool {
	_, severed := p.gauge.Sever(cut)
	return severed
}

// safest routes link off the denied fibers and, if it can, off the dangers of its cuts.
func (p *prover) safest(ctx context.Context, link network.LinkID, denied []network.FiberID, cuts []model.Cut) network.Lightpath {
	for fiber := range p.costs {
		p.costs[fiber] = 2
	}
	for _, fiber := range p.mapping[link] {
		p.costs[fiber] = 1
	}
	for _, cut := range cuts {
		dangers, _ := p.gauge.Dangers(cut, link)
		for _, risk := range dangers {
			for _, fiber := range p.graph.Risks[risk].Fibers {
				p.costs[fiber] += 2 * dangerCost
			}
		}
	}
	p.costs.Block(denied)
	return p.paths.Cheapest(ctx, link, p.costs)
}

// tighten forbids what the mapping does to the theory's cuts, and reports whether it severs any.
func (p *prover) tighten() bool {
	violated := false
	for _, cut := range p.theory.Cuts() {
		if v, severed := p.gauge.Sever(cut); severed {
			violated = true
			p.forbid(v)
			culprits, _ := p.gauge.Culprits(cut)
			p.list(culprits)
		}
	}
	return violated
}
