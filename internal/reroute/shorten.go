package reroute

import (
	"context"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
)

// Rerouting with low prices lets each link give way only as far as it must, so the
// mapping that it ends in is short. Each link then takes the cheapest lightpath that the
// others leave it, which removes the detours that no longer serve.

// Shortener searches for cheap mappings that survive. It works on the whole logical
// layer, since contraction does not keep the cheapest mapping.
type Shortener struct {
	// Best survives, and costs Cost.
	Best network.Mapping
	Cost route.Cost

	rerouter *Rerouter
	costs    route.Costs
	shortest network.Mapping // filled in as needed
}

// NewShortener starts from a mapping that survives, which it does not change.
func NewShortener(m *model.Model, costs route.Costs, survivable network.Mapping, seed uint64) *Shortener {
	r := New(m.Whole(), slices.Clone(survivable), seed)
	r.base, r.paths.Floor = scaled(costs), 0
	if len(costs) > 0 {
		r.paths.Floor = slices.Min(r.base)
	}
	return &Shortener{Best: survivable, Cost: costs.Total(survivable), rerouter: r, costs: slices.Clone(costs), shortest: make(network.Mapping, len(m.Links))}
}

// scaled returns costs in the units of rerouting, in which the mean fiber is one hop.
func scaled(costs route.Costs) route.Costs {
	total := 1e-9
	for _, cost := range costs {
		total += float64(cost)
	}
	base := make(route.Costs, len(costs))
	for fiber, cost := range costs {
		base[fiber] = 1 + route.Cost(float64(cost)/total*float64(len(costs))*tuning.HopCost)
	}
	return base
}

// Steps returns the work done so far.
func (s *Shortener) Steps() work.Steps { return s.rerouter.steps() }

// offer keeps a mapping that survives, if it is the cheapest so far.
func (s *Shortener) offer(mapping network.Mapping) {
	if cost := s.costs.Total(mapping); cost < s.Cost {
		s.Best, s.Cost = slices.Clone(mapping), cost
	}
}

// Run tries to mend the shortest lightpaths. If that gives nothing better, the rest of
// the budget goes to shortening the best mapping link by link.
func (s *Shortener) Run(ctx context.Context, budget work.Steps) error {
	start, first := s.Steps(), s.Cost
	mendBy := start + work.Steps(float64(budget)*tuning.MendShare)
	for link := range network.LinkID(len(s.shortest)) {
		if s.Steps()-start < budget/4 && s.shortestOf(ctx, link) == nil {
			return ctx.Err()
		}
	}
	if !slices.ContainsFunc(s.shortest, func(path network.Lightpath) bool { return path == nil }) {
		if s.costs.Total(s.shortest) == s.Cost {
			return nil
		}
		if err := s.Mend(ctx, s.shortest, mendBy-s.Steps()); err != nil || s.Cost < first {
			return err
		}
	}
	s.load(s.Best)
	return s.descend(ctx, start+budget)
}

func (s *Shortener) shortestOf(ctx context.Context, link network.LinkID) network.Lightpath {
	if s.shortest[link] == nil {
		s.shortest[link] = s.cheapest(ctx, link)
	}
	return s.shortest[link]
}

// cheapest searches under the true costs, which have another floor than rerouting's.
func (s *Shortener) cheapest(ctx context.Context, link network.LinkID) network.Lightpath {
	paths := s.rerouter.paths
	defer func(floor route.Cost) { paths.Floor = floor }(paths.Floor)
	paths.Floor = 0
	return paths.Cheapest(ctx, link, s.costs)
}

func (s *Shortener) load(mapping network.Mapping) {
	for link, path := range mapping {
		s.rerouter.move(network.LinkID(link), path)
	}
}

// Mend reroutes from a cheap mapping until it survives or the budget is spent.
func (s *Shortener) Mend(ctx context.Context, start network.Mapping, budget work.Steps) error {
	r, end := s.rerouter, s.Steps()+budget
	s.load(start)
	r.pool.inflation /= tuning.PriceCarry
	const stages = 4
	for stage := range stages {
		// The prices grow to those that find a mapping soonest.
		r.firmness = math.Pow(tuning.Gentlest, 1-float64(stage)/(stages-1))
		survives, err := r.Run(ctx, (end-s.Steps())/work.Steps(stages-stage))
		if err != nil {
			return err
		}
		if survives {
			return s.descend(ctx, end+budget)
		}
	}
	return nil
}

// descend shortens the present mapping, which survives, until no link can do better alone.
func (s *Shortener) descend(ctx context.Context, end work.Steps) error {
	r := s.rerouter
	s.offer(r.mapping)
	for s.Steps() < end {
		before, cuts := slices.Clone(r.mapping), len(r.pool.cuts)
		for _, link := range r.random.Perm(len(before)) {
			if s.Steps() < end && ctx.Err() == nil {
				s.shorten(ctx, network.LinkID(link))
			}
		}
		if s.costs.Total(r.mapping) == s.costs.Total(before) {
			break
		}
		if err := s.takeBackViolations(ctx, before); err != nil {
			return err
		}
		s.offer(r.mapping)
		if s.costs.Total(r.mapping) == s.costs.Total(before) && len(r.pool.cuts) == cuts {
			break
		}
	}
	return ctx.Err()
}

// shorten gives link the cheapest lightpath that keeps the known cuts whole.
func (s *Shortener) shorten(ctx context.Context, link network.LinkID) {
	r := s.rerouter
	present := s.costs.Of(r.mapping[link])
	if present == s.costs.Of(s.shortestOf(ctx, link)) {
		return
	}
	var barred []network.FiberID
	for _, cut := range r.pool.cutsOf[link] {
		dangers, anyRisk := r.gauge.Dangers(cut.Cut, link)
		if anyRisk {
			return
		}
		for _, risk := range dangers {
			if !r.graph.IsEnd(link, risk) {
				barred = append(barred, r.graph.Risks[risk].Fibers...)
			}
		}
	}
	unblock := s.costs.Block(barred)
	path := s.cheapest(ctx, link)
	unblock()
	if path != nil && s.costs.Of(path) < present {
		r.move(link, path)
	}
}

// takeBackViolations returns links to a mapping that survived, until the present one does.
// Each violated cut holds a link that has moved, so this ends.
func (s *Shortener) takeBackViolations(ctx context.Context, before network.Mapping) error {
	r := s.rerouter
	for {
		found, err := r.violations.ViolatedCuts(ctx, r.graph, r.mapping)
		if err != nil || len(found) == 0 {
			return err
		}
		for _, v := range found {
			r.pool.watch(v.Cut)
			for _, link := range v.Links {
				r.move(link, before[link])
			}
		}
	}
}
