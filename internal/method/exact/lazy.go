package exact

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/method/formula"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// Lazy is the engine that uses a back end. It asks for lightpaths that obey a theory,
// and tightens the theory with what they violate, until there are none or they survive.
// Each round adds a risk, a lemma or a limit, so it ends.
type Lazy struct {
	problem   Problem
	graph     *model.Residual
	objective route.Costs // nil if any survivable mapping will do
	theory    *formula.Theory
	session   session
	mapping   network.Mapping // the links that the theory leaves out keep their lightpaths
	chains    graph.Sets[network.RiskID]

	crowded bool             // the theory holds limits
	held    []channel.Choice // the last solution's channels, while the mapping follows it

	cores    Cores // nil unless it is focused
	coreSize int
	confined bool
	suspects []network.RiskID // the risks that it lets fail next, if it is confined

	paths     *route.Finder
	costs     route.Costs
	gauge     *violation.Gauge
	inspector requirement.Inspector
}

// NewLazy returns an engine with an empty theory. Only an ILP back end heeds an objective,
// and its optimum comes with no bound.
func NewLazy(p Problem, backend Backend, workers int) *Lazy {
	g, theory := p.graph, formula.NewTheory(p.graph.Model)
	theory.ForProving = true
	return &Lazy{
		problem:   p,
		graph:     g,
		objective: slices.Clone(p.goal.Fibers),
		theory:    theory,
		session:   backend.open(theory, p.goal.Fibers, workers),
		mapping:   slices.Clone(p.start.Mapping),
		chains:    contract.Chains(g),
		paths:     route.NewFinder(g.Model),
		costs:     route.Uniform(g.Model, 1),
		gauge:     violation.NewGauge(g.Model),
		inspector: p.inspector(g.Model),
	}
}

// Watch adds cuts that another method has found contested.
func (l *Lazy) Watch(cuts []model.Cut) { l.watch(model.Core{Cuts: cuts}) }

// IsGlobal reports whether the theory has grown to take in most of the graph's links.
func (l *Lazy) IsGlobal() bool { return nearlyAll(len(l.theory.Links()), len(l.graph.Edges)) }

func nearlyAll(some, all int) bool { return float64(some) > tuning.NearlyAll*float64(all) }

// Cuts returns the cuts that the engine has met.
func (l *Lazy) Cuts() []model.Cut { return l.theory.Cuts() }

// Run implements [method.Method].
func (l *Lazy) Run(ctx context.Context, budget work.Steps) (method.Outcome, error) {
	if l.objective != nil && len(l.theory.Links()) == 0 { // a link that no cut mentions keeps its cheapest lightpath
		for link := range l.mapping {
			l.mapping[link] = l.paths.Cheapest(ctx, network.LinkID(link), l.objective)
		}
	}
	if l.cores != nil {
		if refutation, err := l.tryCores(ctx, &budget); refutation != nil || err != nil {
			return method.Outcome{Refutation: refutation}, err
		}
	} else if !l.confined {
		l.listAll()
	}
	for budget > 0 {
		before := l.inspector.Steps()
		found, err := l.inspector.Inspect(ctx, l.graph, l.mapping)
		if err != nil {
			return method.Outcome{}, err
		}
		if l.problem.whole { // routing traffic can take longer than solving the formula
			budget -= l.inspector.Steps() - before
		}
		if len(found) == 0 && l.confined {
			if len(l.suspects) == 0 {
				return method.Outcome{Final: true}, nil
			}
			l.widen(grown(len(l.theory.Risks())))
			continue
		}
		plan, fits := model.Plan{Mapping: l.mapping}, true
		if l.problem.whole {
			plan, fits = requirement.Fit(l.graph.Model, l.mapping, l.held)
		}
		if len(found) == 0 && fits {
			if !l.problem.admits(ctx, &plan) {
				return method.Outcome{Final: true}, ctx.Err()
			}
			return method.Outcome{Plan: plan.Clone()}, nil
		}
		// Channels make a large model, so they wait until nothing else is wrong.
		if !fits && (len(found) == 0 || !l.graph.Fits(l.mapping)) {
			l.crowded = true
			l.theory.ForbidCrowding(l.mapping)
		}
		slices.SortStableFunc(found, func(a, b violation.Violation) int { return model.BySize(a.Cut, b.Cut) })
		for _, v := range found {
			l.forbid(v)
		}
		if refutation, err := l.satisfy(ctx, &budget); refutation != nil || err != nil {
			return method.Outcome{Refutation: refutation}, err
		}
	}
	return method.Outcome{}, nil
}

// list lets risks fail: one of each chain, and a fiber's nodes in its place if they can.
func (l *Lazy) list(risks []network.RiskID) {
	for _, risk := range risks {
		if nodes := l.nodesOf(risk); nodes != nil {
			l.theory.List(nodes...)
		} else {
			l.theory.List(l.chains.Find(risk))
		}
	}
}

// nodesOf returns the risks of a fiber's two ends, or nil for any other risk. Each takes down all
// that the fiber does, and so can stand for it unless that makes an accepted failure.
func (l *Lazy) nodesOf(risk network.RiskID) []network.RiskID {
	if r := &l.graph.Risks[risk]; l.graph.NodeFailures && r.Kind == network.FiberRisk && l.graph.Acceptance.IsEmpty() {
		around := l.graph.RisksOf[r.Fibers[0]]
		if first := slices.IndexFunc(around, func(id network.RiskID) bool { return l.graph.Risks[id].Kind == network.NodeRisk }); first >= 0 {
			return around[first:]
		}
	}
	return nil
}

func (l *Lazy) listAll() { l.list(graph.AllIDs[network.RiskID](len(l.graph.Risks))) }

func (l *Lazy) forbid(v violation.Violation) {
	for i, risk := range v.Failure {
		v.Failure[i] = l.chains.Find(risk)
		for _, node := range l.nodesOf(risk) {
			if !l.graph.Spares(v.Cut, node) {
				v.Failure[i] = node
			}
		}
	}
	l.theory.Forbid(v, l.mapping)
}

// watch adds a core to the theory.
func (l *Lazy) watch(core model.Core) {
	for _, cut := range slices.SortedStableFunc(slices.Values(core.Cuts), model.BySize) {
		l.theory.Watch(cut)
	}
	l.list(core.Risks)
	listable := len(l.graph.Risks)
	if l.graph.NodeFailures {
		listable = len(l.graph.Nodes) + len(l.graph.Groups)
	}
	if nearlyAll(len(l.theory.Risks()), listable) {
		l.listAll() // little is saved any more, and each new risk restarts the solver
	}
}

// satisfy returns the theory's refutation, or nil once the mapping keeps the
// theory's cuts whole or the budget is spent.
func (l *Lazy) satisfy(ctx context.Context, budget *work.Steps) (*certificate.Refutation, error) {
	for *budget > 0 {
		status, err := l.session.solve(ctx, l.mapping, budget)
		if err != nil || status == solver.Undecided {
			return nil, err
		}
		if status == solver.Unsatisfiable {
			if l.crowded {
				return nil, ErrUncertified
			}
			return l.session.refutation(ctx)
		}
		before := l.paths.Steps + l.gauge.Steps
		routed, err := l.follow(ctx)
		if err != nil {
			return nil, err
		}
		satisfied := routed && !l.tighten()
		*budget -= l.paths.Steps + l.gauge.Steps - before
		if satisfied {
			break
		}
	}
	return nil, nil
}

// follow reroutes the theory's links as the last solution allows. If that leaves a
// link no lightpath within its reach, it adds the lemma that says so instead.
func (l *Lazy) follow(ctx context.Context) (routed bool, err error) {
	cutsOf := map[network.LinkID][]model.Cut{}
	for _, cut := range l.theory.Cuts() {
		for _, link := range cut.Links {
			if cutsOf[link] == nil {
				l.gauge.Route(link, l.mapping[link])
			}
			cutsOf[link] = append(cutsOf[link], cut)
		}
	}
	routed, l.held = true, nil
	for pass := 0; pass < 2 && routed; pass++ {
		for _, link := range l.theory.Links() {
			if pass > 0 && !slices.ContainsFunc(cutsOf[link], l.isSevered) {
				continue
			}
			denied := l.session.denied(link)
			path := l.safest(ctx, link, denied, cutsOf[link])
			switch {
			case path != nil:
				l.mapping[link] = path
				l.gauge.Route(link, path)
			case l.graph.Links[link].HasReach():
				routed = false
				l.theory.Require(link, l.paths.Needed(ctx, link, denied))
			case ctx.Err() == nil:
				return false, errors.New("the solver's answer holds no path for a link")
			}
			if err := ctx.Err(); err != nil {
				return false, err
			}
		}
	}
	if routed {
		l.held = channel.Holding(l.theory.Links(), l.session.held)
	}
	return routed, nil
}

func (l *Lazy) isSevered(cut model.Cut) bool {
	_, severed := l.gauge.Sever(cut)
	return severed
}

// safest routes link off the denied fibers and, if it can, off the dangers of its cuts.
func (l *Lazy) safest(ctx context.Context, link network.LinkID, denied []network.FiberID, cuts []model.Cut) network.Lightpath {
	if l.objective != nil {
		defer l.objective.Block(denied)()
		return l.paths.Cheapest(ctx, link, l.objective)
	}
	for fiber := range l.costs {
		l.costs[fiber] = 2
	}
	for _, fiber := range l.mapping[link] {
		l.costs[fiber] = 1
	}
	for _, cut := range cuts {
		dangers, _ := l.gauge.Dangers(cut, link)
		for _, risk := range dangers {
			for _, fiber := range l.graph.Risks[risk].Fibers {
				l.costs[fiber] += 2 * route.Cost(tuning.UnlistedRiskDetour)
			}
		}
	}
	l.costs.Block(denied)
	return l.paths.Cheapest(ctx, link, l.costs)
}

// tighten forbids what the mapping does to the theory's cuts, and reports whether it severs any.
func (l *Lazy) tighten() bool {
	violated := false
	for _, cut := range l.theory.Cuts() {
		if v, severed := l.gauge.Sever(cut); severed {
			violated = true
			l.forbid(v)
			culprits, _ := l.gauge.Culprits(cut)
			l.list(culprits)
		}
	}
	return violated
}
