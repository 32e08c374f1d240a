package reroute

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Rerouting with low prices lets each link give way only as far as it must, so the
// mapping that it ends in is cheap. Each link then takes the cheapest lightpath that the
// others leave it, which removes the detours that no longer serve.

// Shortener searches for cheap plans that survive and fit. It works on the whole logical
// layer, since contraction does not keep the cheapest mapping.
type Shortener struct {
	// Best is the cheapest plan found, and costs Cost. That is [route.Blocked] while there is none.
	Best model.Plan
	Cost route.Cost

	rerouter *Rerouter
	goal     route.Objective
	rounded  route.Objective // the goal, near enough to find paths by
	// Annealing gives a mapping up after patience, which it reaches at giveUpAt.
	patience, giveUpAt work.Steps
	leastGain          float64         // the share of the cost that a pass must save to earn another
	cheapest           network.Mapping // each link's by itself, filled in as needed
	triedCheapest      bool
}

// ShorteningBudget is the work that goes into the length of a plain mapping.
func ShorteningBudget(m *model.Model) work.Steps {
	perLink := tuning.ShorteningPerLink + tuning.ShorteningPerNode*work.Steps(len(m.Nodes))
	return min(tuning.MostShortening, perLink*work.Steps(len(m.Links)))
}

// NewShortener takes any plan to begin with. It need not survive.
func NewShortener(m *model.Model, goal route.Objective, start model.Plan, seed uint64) *Shortener {
	r := NewWhole(m, start, seed)
	r.goal = scaled(goal)
	r.firming = tuning.SlowFirming
	r.pool.wear = nil // those prices buy survival with long detours
	r.paths.Guide(r.goal.Fibers)
	return &Shortener{
		Cost: route.Blocked, rerouter: r, goal: goal, cheapest: make(network.Mapping, len(m.Links)),
		rounded: route.Objective{Fibers: slices.Clone(r.goal.Fibers), Today: goal.Today, Move: outOfReach},
	}
}

// scaled returns an objective in the units of rerouting, in which the mean fiber is one hop.
func scaled(goal route.Objective) route.Objective {
	total := 0.0
	for _, cost := range goal.Fibers {
		total += float64(cost)
	}
	hop := float64(tuning.HopCost)
	if goal.Today != nil {
		hop /= tuning.HopsPerMove
	}
	base := make(route.Costs, len(goal.Fibers))
	for fiber, cost := range goal.Fibers {
		base[fiber] = 1 + route.Cost(hop)
		if total > 0 {
			base[fiber] = 1 + route.Cost(float64(cost)/total*float64(len(base))*hop)
		}
	}
	return route.Objective{Fibers: base, Today: goal.Today, Move: tuning.HopCost}
}

// Steps returns the work done so far.
func (s *Shortener) Steps() work.Steps { return s.rerouter.Steps() }

// keep notes the present plan, which survives and fits, if it is the cheapest so far.
func (s *Shortener) keep() {
	if cost := s.goal.Total(s.rerouter.mapping); cost < s.Cost {
		s.Best, s.Cost = s.rerouter.Plan(), cost
	}
}

// Improve starts from a plan that survives and fits. It tries to mend the cheapest
// lightpaths instead and, if that gives nothing better, shortens the plan link by link.
// The budget is for all that the shortener ever does.
func (s *Shortener) Improve(ctx context.Context, plan model.Plan, budget work.Steps) error {
	cost := s.goal.Total(plan.Mapping)
	err := s.MendCheapest(ctx, budget, cost)
	if s.Cost < cost {
		return err
	}
	if slices.ContainsFunc(s.cheapest, func(path network.Lightpath) bool { return path == nil }) {
		budget /= 2 // it reaches so few of the links that more would gain next to nothing
	}
	s.rerouter.Load(plan)
	return s.descend(ctx, budget)
}

// MendCheapest is the first half of [Shortener.Improve], which needs no plan and so can run
// while one is sought. It does nothing if it has run before, or cannot get below a known cost.
func (s *Shortener) MendCheapest(ctx context.Context, budget work.Steps, known route.Cost) error {
	if s.triedCheapest {
		return nil
	}
	r := s.rerouter
	s.triedCheapest, s.leastGain, r.paths.Haste = true, tuning.LeastGain, tuning.ShorteningHaste
	r.pool.step = tuning.QuickPriceStep
	r.firming = tuning.QuickFirming * max(1, float64(len(r.graph.Nodes))/tuning.FirmingNodes)
	for link := range network.LinkID(len(s.cheapest)) {
		if s.Steps() >= budget.Times(tuning.CheapestShare) || ctx.Err() != nil || s.cheapestOf(ctx, link) == nil {
			return ctx.Err()
		}
	}
	if s.goal.Total(s.cheapest) >= known {
		return nil
	}
	return s.mend(ctx, s.cheapest, budget.Times(tuning.MendShare)-s.Steps())
}

func (s *Shortener) cheapestOf(ctx context.Context, link network.LinkID) network.Lightpath {
	if s.cheapest[link] == nil {
		s.cheapest[link] = s.rerouter.paths.Best(ctx, link, &s.rounded)
	}
	return s.cheapest[link]
}

// mend reroutes from a cheap mapping until it survives and fits, or the budget is spent.
func (s *Shortener) mend(ctx context.Context, start network.Mapping, budget work.Steps) error {
	end := s.Steps() + budget
	s.begin(start)
	survives, err := s.rerouter.negotiate(ctx, budget)
	if !survives {
		return err
	}
	return s.descend(ctx, end+budget)
}

func (s *Shortener) begin(start network.Mapping) {
	r := s.rerouter
	r.Load(model.Plan{Mapping: start})
	r.pool.inflation /= tuning.PriceCarry
	r.firmness = tuning.Gentlest
}

// Anneal mends one cheap mapping after another, for about budget steps, and goes on with
// the last in the next call. Each that brings nothing makes the prices rise more slowly.
func (s *Shortener) Anneal(ctx context.Context, next func() network.Mapping, budget work.Steps) error {
	r := s.rerouter
	for end := s.Steps() + budget; s.Steps() < end; {
		if s.giveUpAt == 0 {
			s.begin(next())
			r.firmness *= tuning.AnnealFrom
			s.patience = max(s.patience, tuning.LeastMend*work.Steps(len(r.mapping)))
			s.giveUpAt = s.Steps() + s.patience
		}
		survives, err := r.negotiate(ctx, min(end, s.giveUpAt)-s.Steps())
		switch before := s.Cost; {
		case err != nil:
			return err
		case survives:
			s.giveUpAt = 0
			if err := s.descend(ctx, s.Steps()+s.patience); err != nil || s.Cost < before {
				return err
			}
			r.firming = max(tuning.SlowestFirming, r.firming*tuning.Slowing)
			r.paths.Steps++ // a mapping that needed no mending counts too
		case s.Steps() >= s.giveUpAt:
			s.giveUpAt, s.patience = 0, s.patience.Times(tuning.MendGrowth)
		}
	}
	return nil
}

// descend improves the present plan, which survives and fits, until no link can do better alone.
func (s *Shortener) descend(ctx context.Context, end work.Steps) error {
	r := s.rerouter
	s.keep()
	for s.Steps() < end {
		before, lessons := r.Plan(), r.lessons()
		unchanged := func() bool { return s.goal.Total(r.mapping) == s.goal.Total(before.Mapping) }
		for _, link := range r.random.Perm(len(r.mapping)) {
			if s.Steps() < end && ctx.Err() == nil {
				s.shorten(ctx, network.LinkID(link))
			}
		}
		if unchanged() {
			break
		}
		if err := s.takeBackViolations(ctx, before.Mapping); err != nil {
			return err
		}
		s.keep()
		if cost := float64(s.goal.Total(r.mapping)); cost*(1+s.leastGain) >= float64(s.goal.Total(before.Mapping)) && (r.lessons() == lessons || s.leastGain > 0) {
			break
		}
	}
	return ctx.Err()
}

// shorten gives link the cheapest lightpath that has room and keeps the known cuts whole.
func (s *Shortener) shorten(ctx context.Context, link network.LinkID) {
	r := s.rerouter
	present := s.goal.Of(link, r.mapping[link])
	if present <= s.goal.Of(link, s.cheapestOf(ctx, link)) {
		return
	}
	barred := r.fullFibers(link)
	bar := func(risk network.RiskID) {
		if !r.graph.Unavoidable(link, risk) {
			barred = append(barred, r.graph.Risks[risk].Fibers...)
		}
	}
	for _, cut := range r.pool.cutsOf[link] {
		dangers, anyRisk := r.gauge.Dangers(cut.Cut, link)
		if anyRisk {
			return
		}
		for _, risk := range dangers {
			bar(risk)
		}
	}
	if r.scales != nil {
		r.scales.dangers(link, func(risk network.RiskID, _ float64) { bar(risk) })
	}
	unblock := s.rounded.Fibers.Block(barred)
	path := s.rerouter.paths.Best(ctx, link, &s.rounded)
	unblock()
	if path != nil && s.goal.Of(link, path) < present {
		r.moveKeepingChannels(link, path)
	}
}

// takeBackViolations returns links to a mapping that survived and fitted, until the present
// one does. Each violated cut or crowded fiber holds a link that has moved, so this ends. Under
// ECMP it need not, and then all links go back.
func (s *Shortener) takeBackViolations(ctx context.Context, before network.Mapping) error {
	for r := s.rerouter; ; {
		found, err := r.inspector.Inspect(ctx, r.graph, r.mapping)
		links := r.crowded()
		if err != nil || len(found)+len(links) == 0 {
			return err
		}
		for _, v := range found {
			if !r.weighs(v) {
				r.pool.watch(v.Cut)
			}
			links = append(links, v.Links...)
		}
		if !slices.ContainsFunc(links, func(link network.LinkID) bool { return !slices.Equal(r.mapping[link], before[link]) }) {
			links = graph.AllIDs[network.LinkID](len(before))
		}
		for _, link := range links {
			r.moveKeepingChannels(link, before[link])
		}
	}
}
