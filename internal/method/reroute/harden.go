package reroute

import (
	"context"
	"maps"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Where no mapping survives everything, each link in turn takes the lightpath that does least harm, given
// the others. When none can do better, an episode starts: one link is moved blindly, and those near it
// respond. An episode that ends with more outages is undone. So each fault is mended by itself.

// Hardener searches for a plan that fits and has few outages.
type Hardener struct {
	// Best is the plan with the least Harm so far.
	Best model.Plan
	Harm census.Harm

	rerouter *Rerouter
	ledger   *census.Ledger
	retired  work.Steps   // those of earlier ledgers
	isBlamed []bool       // by link: some harm depended on its lightpath, when it last responded
	hints    []model.Mend // each starts an episode

	// These describe the present episode.
	before   census.Harm
	journal  []departure
	queue    []network.LinkID
	isQueued []bool
}

// departure is a lightpath that a link has left.
type departure struct {
	link network.LinkID
	path network.Lightpath
}

// NewHardener starts from a plan that fits.
func NewHardener(ctx context.Context, m *model.Model, start model.Plan, seed uint64) (*Hardener, error) {
	h := &Hardener{
		Harm: census.Harm{Firm: method.Uncounted, Outages: method.Uncounted}, rerouter: NewWhole(m, start, seed),
		isBlamed: make([]bool, len(m.Links)), isQueued: make([]bool, len(m.Links)),
	}
	h.rerouter.paths.Floor = 0
	return h, h.Offer(ctx, start)
}

// Steps returns the work done so far.
func (h *Hardener) Steps() work.Steps { return h.rerouter.Steps() + h.retired + h.ledger.Steps() }

// Offer goes on from another plan that fits.
func (h *Hardener) Offer(ctx context.Context, plan model.Plan) error {
	r := h.rerouter
	if h.ledger != nil {
		h.retired += h.ledger.Steps()
	}
	r.Load(plan)
	h.ledger = census.New(r.graph.Model, plan.Mapping).HeedTraffic().Ledger(ctx)
	h.before, h.journal = h.ledger.Total, nil
	for _, i := range r.random.Perm(len(r.graph.Edges)) {
		h.enqueue(r.graph.Edges[i].Link)
	}
	h.keep(ctx)
	return ctx.Err()
}

// Hint adds moves that are worth a try.
func (h *Hardener) Hint(mends ...model.Mend) { h.hints = append(h.hints, mends...) }

func (h *Hardener) keep(ctx context.Context) {
	if h.ledger.Total.Compare(h.Harm) < 0 && ctx.Err() == nil {
		h.Best, h.Harm = h.rerouter.Plan(), h.ledger.Total
	}
}

func (h *Hardener) enqueue(links ...network.LinkID) {
	for _, link := range links {
		if !h.isQueued[link] {
			h.isQueued[link], h.queue = true, append(h.queue, link)
		}
	}
}

// Run implements [method.Method]. The outcome is the best plan so far, which fits and need not
// survive.
func (h *Hardener) Run(ctx context.Context, budget work.Steps) (method.Outcome, error) {
	for end := h.Steps() + budget; h.Steps() < end && len(h.rerouter.graph.Edges) > 0 && ctx.Err() == nil; {
		if len(h.queue) == 0 {
			h.endEpisode(ctx)
			h.startEpisode(ctx)
			continue
		}
		link := h.queue[0]
		h.queue, h.isQueued[link] = h.queue[1:], false
		h.respond(ctx, link)
		h.keep(ctx)
	}
	return method.Outcome{Plan: h.Best, Measure: h.Harm.Outages}, ctx.Err()
}

func (h *Hardener) endEpisode(ctx context.Context) {
	if now := h.ledger.Total; now.Firm > h.before.Firm || now.Outages > h.before.Outages {
		for _, d := range slices.Backward(h.journal) {
			h.move(h.ledger.Position(ctx, d.link), d.path)
		}
	}
	h.before, h.journal = h.ledger.Total, nil
}

func (h *Hardener) startEpisode(ctx context.Context) {
	r := h.rerouter
	if len(h.hints) > 0 {
		h.follow(ctx, h.hints[0])
		h.hints = h.hints[1:]
		return
	}
	suspects := slices.DeleteFunc(r.graph.LinkIDs(), func(link network.LinkID) bool { return !h.isBlamed[link] })
	if len(suspects) == 0 {
		suspects = r.graph.LinkIDs()
	}
	link := suspects[r.random.IntN(len(suspects))]
	p := h.ledger.Position(ctx, link)
	h.price(p, func(stake census.Stake) float64 { return float64(1 + max(0, stake.Firm)*int64(len(p.Stakes))) })
	for _, fiber := range r.mapping[link] {
		r.costs[fiber] += route.Cost(r.random.Int64N(max(1, int64(tuning.OutageCost*tuning.BlindPush)) * int64(1+len(p.Stakes)/len(r.costs))))
	}
	h.block(link)
	if path := r.paths.Cheapest(ctx, link, r.costs); path != nil && !slices.Equal(path, r.mapping[link]) {
		h.move(p, path)
		h.stir(p)
	}
}

// follow makes those moves of a mend that fit.
func (h *Hardener) follow(ctx context.Context, mend model.Mend) {
	r := h.rerouter
	for _, link := range slices.Sorted(maps.Keys(mend)) {
		clear(r.costs)
		if h.block(link); r.costs.Of(mend[link]) != route.Blocked && !slices.Equal(mend[link], r.mapping[link]) {
			p := h.ledger.Position(ctx, link)
			h.move(p, mend[link])
			h.stir(p)
		}
	}
	h.keep(ctx)
}

// respond moves a link to its best lightpath, as far as costs that add up can tell.
func (h *Hardener) respond(ctx context.Context, link network.LinkID) {
	r, p := h.rerouter, h.ledger.Position(ctx, link)
	before := h.ledger.HarmOn(p, r.mapping[link])
	if h.isBlamed[link] = before != (census.Harm{}); !h.isBlamed[link] && r.random.Float64() >= tuning.BlamelessMoves {
		return
	}
	h.price(p, func(stake census.Stake) float64 { return h.ledger.Weight(p, stake) })
	h.block(link)
	path := r.paths.Cheapest(ctx, link, r.costs)
	if path == nil || ctx.Err() != nil {
		return
	}
	change := h.ledger.HarmOn(p, path).Compare(before)
	if change <= 0 {
		h.move(p, path)
	}
	if change < 0 {
		h.stir(p)
	}
}

// price draws the fibers' costs, and charges each risk of a stake so many outages.
func (h *Hardener) price(p census.Position, outages func(census.Stake) float64) {
	h.rerouter.drawCosts()
	h.ledger.Charge(p, h.rerouter.costs, outages)
}

// block keeps a link off the fibers that are full, or that it may not share with a diverse link.
func (h *Hardener) block(link network.LinkID) {
	r := h.rerouter
	r.costs.Block(r.fullFibers(link))
	if r.scales != nil { // which it never gives a bottleneck, so these are the risks of diverse links
		r.scales.dangers(link, func(risk network.RiskID, _ float64) { r.costs.Block(r.graph.Risks[risk].Fibers) })
	}
}

func (h *Hardener) move(p census.Position, path network.Lightpath) {
	if present := h.rerouter.mapping[p.Link]; !slices.Equal(path, present) {
		h.journal = append(h.journal, departure{p.Link, present})
		h.rerouter.moveKeepingChannels(p.Link, path)
		h.ledger.Move(p, path)
	}
}

// stir lets the links respond that a link's move may matter to: its partners, the others at its ends that
// are to blame for some harm, and last the link itself.
func (h *Hardener) stir(p census.Position) {
	g := h.rerouter.graph
	near := slices.Clone(p.Partners)
	for _, hop := range slices.Concat(g.Hops[p.A], g.Hops[p.B]) {
		if hop.Link != p.Link && h.isBlamed[hop.Link] {
			near = append(near, hop.Link)
		}
	}
	h.rerouter.random.Shuffle(len(near), func(i, j int) { near[i], near[j] = near[j], near[i] })
	h.enqueue(append(near, p.Link)...)
}
