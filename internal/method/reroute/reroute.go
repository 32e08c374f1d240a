// Package reroute is the local search for mappings that survive.
package reroute

// Rerouting is negotiated congestion, as in FPGA routers, with cuts for wires. It
// keeps a pool of the cuts seen violated. Each link of a violated cut takes the
// cheapest lightpath, where a risk costs extra if it would let a pooled cut be
// severed, and the more so the longer that pair has been fought over. It proves
// nothing when it gives up, but its prices show where the conflict lies.

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

// Rerouter searches for a survivable mapping of a residual graph.
type Rerouter struct {
	graph   *model.Residual
	mapping network.Mapping
	random  *rand.Rand

	paths     *route.Finder
	inspector requirement.Inspector
	gauge     *violation.Gauge
	pool      *pool
	room      *room   // nil if it ignores wavelengths
	scales    *scales // nil if it ignores traffic and diversity
	// goal, if it has costs for the fibers, takes the place of hops.
	goal route.Objective
	// firmness scales the surcharges and the noise. Below 1 it gives shorter mappings, later.
	// It grows by the share firming in each round, up to 1.
	firmness, firming float64
	costs             route.Costs
	surcharges        []surcharge
	priceOf           []float64 // by risk: its inflated price in one cut; 0 between uses
	// It looks for new cuts at nextSearch, and then reroutes for perSearch times as long as that took.
	nextSearch, perSearch work.Steps
	// severed adds up the cuts that were violated in each of the rounds.
	rounds, severed int
}

type surcharge struct {
	fiber network.FiberID
	cost  route.Cost
}

// New starts from mapping, which must route every link of g, and changes it in place. It
// ignores the requirements that couple the links.
func New(g *model.Residual, mapping network.Mapping, seed uint64) *Rerouter {
	return newRerouter(g, requirement.OnResidual(g.Model), mapping, seed)
}

func newRerouter(g *model.Residual, inspector requirement.Inspector, mapping network.Mapping, seed uint64) *Rerouter {
	r := &Rerouter{
		graph:     g,
		mapping:   mapping,
		random:    rand.New(rand.NewPCG(seed, 0)),
		paths:     route.NewFinder(g.Model),
		inspector: inspector,
		gauge:     violation.NewGauge(g.Model),
		pool:      newPool(g.Model),
		priceOf:   make([]float64, len(g.Risks)),
		firmness:  1,
		perSearch: tuning.ReroutePerSearch,
		costs:     route.Uniform(g.Model, tuning.HopCost),
	}
	if g.Plain {
		r.paths.Floor, r.paths.Haste = tuning.HopCost, tuning.Haste
	}
	for _, edge := range g.Edges {
		r.gauge.Route(edge.Link, mapping[edge.Link])
	}
	return r
}

// Persevere prepares for a long run. Penalties decay more slowly, each risk gains a history cost,
// and new cuts are sought less often. That is slower to map an easy graph, and faster on a tight one.
func (r *Rerouter) Persevere() {
	r.perSearch = tuning.LongReroutePerSearch
	if r.pool.wear == nil { // where nodes fail, the prices are steep enough
		r.pool.wear, r.pool.wearStep, r.pool.decay = make([]float64, len(r.graph.Risks)), tuning.LongWearStep, tuning.LongPriceDecay
	}
}

// Defend adds cuts that were hard to keep whole. A link then takes a long detour rather than
// sever one, until that price has decayed.
func (r *Rerouter) Defend(cuts []model.Cut) {
	for _, cut := range cuts {
		r.pool.watch(cut).grudge += tuning.DefenseCost * r.pool.inflation
	}
}

// Narrow goes on with a further contraction of the graph.
func (r *Rerouter) Narrow(g *model.Residual) {
	r.graph = g
	r.pool.keepWithin(g)
}

// Watch adds cuts of the graph that another method has found contested.
func (r *Rerouter) Watch(cuts []model.Cut) {
	for _, cut := range cuts {
		r.pool.watch(cut)
	}
}

// Steps returns the work done so far.
func (r *Rerouter) Steps() work.Steps {
	steps := r.paths.Steps + r.inspector.Steps() + r.gauge.Steps
	if r.room != nil {
		steps += r.room.steps
	}
	if r.scales != nil {
		steps += r.scales.steps
	}
	return steps
}

// Trouble returns how many cuts were violated in a round, on average. It is low where a mapping is near.
func (r *Rerouter) Trouble() float64 { return float64(r.severed) / float64(max(1, r.rounds)) }

// crowded lists the links that are on an overloaded fiber or risk, or in a clash.
func (r *Rerouter) crowded() (links []network.LinkID) {
	if r.room != nil {
		links = r.room.crowded(r.mapping)
	}
	if r.scales != nil {
		links = append(links, r.scales.crowded()...)
	}
	return links
}

func (r *Rerouter) isCrowded(link network.LinkID) bool {
	return (r.room != nil && r.room.isCrowded(link, r.mapping[link])) || (r.scales != nil && r.scales.isCrowded(link))
}

// weighs reports whether the scales take a violation, and gives it to them if so. They weigh one risk
// at a time, so what takes several is for the pool.
func (r *Rerouter) weighs(v violation.Violation) bool {
	if v.Diverse { // they have every pair from the start
		return true
	}
	if v.Bottleneck == nil || len(v.Failure) != 1 || !v.Bottleneck.AddsUp(v.Links) {
		return false
	}
	r.scales.watch(v.Cut)
	return true
}

// lessons counts the cuts and bottlenecks that it knows.
func (r *Rerouter) lessons() int {
	if r.scales == nil {
		return len(r.pool.cuts)
	}
	return len(r.pool.cuts) + len(r.scales.all)
}

// objective is what a link minimizes in this round.
func (r *Rerouter) objective() *route.Objective {
	return &route.Objective{Fibers: r.costs, Today: r.goal.Today, Move: r.goal.Move}
}

// Run implements [method.Method]. It finds a plan or nothing, and never a refutation.
func (r *Rerouter) Run(ctx context.Context, budget work.Steps) (method.Outcome, error) {
	if survives, err := r.negotiate(ctx, budget); !survives {
		return method.Outcome{}, err
	}
	return method.Outcome{Plan: r.Plan()}, nil
}

// negotiate reroutes until the mapping survives and fits, or the budget is spent.
func (r *Rerouter) negotiate(ctx context.Context, budget work.Steps) (survives bool, err error) {
	for limit := r.Steps() + budget; r.Steps() < limit; {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		violated, crowded := r.pool.violated(r.gauge), r.crowded()
		if len(violated)+len(crowded) == 0 || r.Steps() >= r.nextSearch {
			before := r.Steps()
			found, err := r.inspector.Inspect(ctx, r.graph, r.mapping)
			r.nextSearch = r.Steps() + r.perSearch*(r.Steps()-before)
			if err != nil || len(found)+len(crowded) == 0 {
				return err == nil, err
			}
			for _, v := range found {
				if !r.weighs(v) {
					r.pool.add(v)
				}
			}
			violated = r.pool.violated(r.gauge)
			if r.scales != nil {
				crowded = r.crowded()
			}
		}
		r.pool.charge(violated)
		r.rounds, r.severed = r.rounds+1, r.severed+len(violated)
		r.firmness = min(1, r.firmness*(1+r.firming))
		if r.room != nil {
			r.room.charge()
		}
		if r.scales != nil {
			r.scales.charge()
		}
		if err := r.rerouteAll(ctx, violated, crowded); err != nil {
			return false, err
		}
	}
	return false, nil
}

// drawCosts gives each fiber its cost for one round, with noise to break ties.
func (r *Rerouter) drawCosts() {
	var draw uint64 // one gives a byte to each of eight fibers
	for fiber := range r.costs {
		if draw >>= 8; fiber%8 == 0 {
			draw = r.random.Uint64()
		}
		noise := route.Cost(draw % (tuning.HopCost / 2))
		switch {
		case r.goal.Fibers != nil:
			r.costs[fiber] = r.goal.Fibers[fiber] + route.Cost(float64(noise)*r.firmness)
		case !r.graph.Plain && len(r.graph.RisksOf[fiber]) == 0: // a fiber that cannot fail is nearly free
			r.costs[fiber] = (tuning.HopCost + noise) / route.Cost(tuning.SafeFiberDiscount)
		default:
			r.costs[fiber] = tuning.HopCost + noise
		}
	}
	for risk, wear := range r.pool.wear {
		for _, fiber := range r.graph.Risks[risk].Fibers {
			r.costs[fiber] += route.Cost(wear / r.pool.inflation)
		}
	}
	r.paths.Steps += 1 + work.Steps(len(r.costs))/16
}

func (r *Rerouter) rerouteAll(ctx context.Context, violated []*pooledCut, links []network.LinkID) error {
	r.drawCosts()
	for _, cut := range violated {
		links = append(links, cut.Links...)
	}
	slices.Sort(links)
	links = slices.Compact(links)
	r.random.Shuffle(len(links), func(i, j int) { links[i], links[j] = links[j], links[i] })
	for _, link := range links {
		if r.pool.inViolatedCut(link, r.gauge) || r.isCrowded(link) {
			r.reroute(ctx, link)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (r *Rerouter) reroute(ctx context.Context, link network.LinkID) {
	for _, cut := range r.pool.cutsOf[link] {
		r.surchargeDangers(link, cut)
	}
	if r.scales != nil {
		r.scales.dangers(link, func(risk network.RiskID, price float64) { r.surcharge(link, risk, price) })
	}
	var path network.Lightpath
	var channels []network.Channel
	if r.room == nil {
		path = r.paths.Best(ctx, link, r.objective())
	} else {
		path, channels = r.cheapestInRoom(ctx, link)
	}
	r.refund(0)
	if path != nil {
		r.move(link, path, channels)
	}
}

// surchargeDangers makes link pay for each risk that would let cut be severed.
func (r *Rerouter) surchargeDangers(link network.LinkID, cut *pooledCut) {
	dangers, anyRisk := r.gauge.Dangers(cut.Cut, link)
	if len(dangers) > 0 {
		for _, p := range cut.prices {
			r.priceOf[p.risk] = p.inflated
		}
		for _, risk := range dangers {
			r.surcharge(link, risk, tuning.DangerCost+(cut.grudge+r.priceOf[risk])/r.pool.inflation)
		}
		for _, p := range cut.prices {
			r.priceOf[p.risk] = 0
		}
	}
	if anyRisk || len(cut.Links) > violation.MaxGauged {
		for _, p := range cut.prices {
			r.surcharge(link, p.risk, tuning.DangerCost+p.inflated/r.pool.inflation)
		}
	}
}

// refund takes back all but the first few surcharges.
func (r *Rerouter) refund(kept int) {
	for _, s := range r.surcharges[kept:] {
		r.costs[s.fiber] -= s.cost
	}
	r.surcharges = r.surcharges[:kept]
}

func (r *Rerouter) move(link network.LinkID, path network.Lightpath, channels []network.Channel) {
	if r.room != nil {
		r.room.occupy(link, r.mapping[link], -1)
		if r.room.channels != nil {
			r.room.channels[link] = channels
		}
		r.room.occupy(link, path, +1)
	}
	if !slices.Equal(path, r.mapping[link]) {
		r.mapping[link] = path
		r.reweigh(link, path)
	}
}

// reweigh looks anew at the risks on a link's lightpath.
func (r *Rerouter) reweigh(link network.LinkID, path network.Lightpath) {
	r.gauge.Route(link, path)
	r.pool.moved(link)
	if r.scales != nil {
		r.scales.move(link, path)
	}
}

func (r *Rerouter) moveKeepingChannels(link network.LinkID, path network.Lightpath) {
	var channels []network.Channel
	if r.room != nil {
		channels = r.room.channelsOf(link)
	}
	r.move(link, path, channels)
}

func (r *Rerouter) surcharge(link network.LinkID, id network.RiskID, amount float64) {
	amount *= r.firmness
	if r.graph.Plain {
		r.surchargeFiber(network.FiberID(id), route.Cost(amount))
		return
	}
	risk := &r.graph.Risks[id]
	if r.graph.Unavoidable(link, id) {
		return
	}
	if risk.Kind == network.NodeRisk {
		amount /= 2 // a path pays on the way in and on the way out
	}
	for _, fiber := range risk.Fibers {
		r.surchargeFiber(fiber, route.Cost(amount))
	}
}

func (r *Rerouter) surchargeFiber(fiber network.FiberID, cost route.Cost) {
	r.costs[fiber] += cost
	r.surcharges = append(r.surcharges, surcharge{fiber, cost})
}
