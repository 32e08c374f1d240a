package repair

// Needs raise a bound one wavelength at a time, which is slow where many are missing. So
// each limited fiber gets a twin that fails with it, has no limit, and costs 1 to ride. The
// cheapest mapping of that instance puts on the twins just what the fibers lack. Continuity,
// widths, candidates and demands do not carry over, so its bound holds but its mapping may not.
//
// Parallel fibers are the same problem for a series class, such as a ring of links: each fiber has room for one of them.

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// overflow raises the bound by the cheapest mapping that it finds of an instance with twins: that of some links or,
// if they are nil, of all. It takes a survivable mapping of those that need not fit, and returns one.
func (s *Search) overflow(ctx context.Context, links []string, start network.Mapping, budget work.Steps) (network.Mapping, error) {
	need := &certificate.Need{Overflow: &certificate.Argument{}, Links: links}
	twinned, err := need.Instance(ctx, s.in, s.offer)
	if err != nil {
		return nil, err
	}
	m := model.New(twinned)
	limited := m.TooNarrow(network.MaxWavelengths + 1)
	spread := withRiders(start, func(fiber network.FiberID, riders int) network.FiberID {
		if place, _ := slices.BinarySearch(limited, fiber); !m.Fibers[fiber].Carries(riders) {
			return network.FiberID(len(s.in.Fibers) + place)
		}
		return fiber
	})
	onTwins := route.Objective{Fibers: slices.Concat(make(route.Costs, len(s.in.Fibers)), slices.Repeat(route.Costs{1}, len(limited)))}
	share, cancel := work.Share(ctx, tuning.RelaxationShare)
	defer cancel()
	outcome, err := exact.NewTree(exact.Cheapest(m, onTwins, model.Plan{Mapping: spread}), s.settings.Seed, s.settings.Workers).Run(share, budget)
	if err != nil && !work.EndedBy(share, err) {
		return nil, err
	}
	if outcome.Bound == nil {
		return start, ctx.Err()
	}
	need.Overflow, need.Count = &outcome.Bound.Argument, outcome.Bound.Least
	if err := s.certify(ctx, &proof.Case{Leaf: proof.By(need, 1, proof.Units(need.Count))}); err != nil && !errors.Is(err, certificate.ErrTooLarge) {
		return nil, err
	}
	originals := slices.Concat(graph.AllIDs[network.FiberID](len(s.in.Fibers)), limited)
	return withRiders(outcome.Mapping, func(fiber network.FiberID, _ int) network.FiberID { return originals[fiber] }), nil
}

// withRiders replaces each fiber of each lightpath, given how many links have ridden it so far, with this one.
func withRiders(mapping network.Mapping, replace func(fiber network.FiberID, riders int) network.FiberID) network.Mapping {
	replaced, riders := make(network.Mapping, len(mapping)), map[network.FiberID]int{}
	for link, path := range mapping {
		replaced[link] = slices.Clone(path)
		for i, fiber := range path {
			riders[fiber]++
			replaced[link][i] = replace(fiber, riders[fiber])
		}
	}
	return replaced
}

// tryFrom tries a plan, starting from those lightpaths of a mapping that are allowed.
func (s *Search) tryFrom(ctx context.Context, p plan, mapping network.Mapping) (*trial, error) {
	in, allowed := s.catalog.apply(p), slices.Clone(mapping)
	for link, path := range mapping {
		if path != nil && in.CheckRules(network.LinkID(link), path) != nil {
			allowed[link] = nil
		}
	}
	s.last = &trial{p, &search.Search{Mapping: allowed}}
	return s.try(ctx, p, tuning.TrialTurns)
}

// relaxRing bounds the parallel fibers by the longest series class of a trial with no additions. If that
// needs more of them than some plan has, it tries just those. Otherwise it returns nil.
func (s *Search) relaxRing(ctx context.Context, t *trial, rival plan, budget work.Steps) (*trial, error) {
	g, mapping := t.Residual, slices.Clone(t.Mapping)
	classes := g.SeriesClasses()
	if g.K == 0 || g.HasOptional || len(classes) == 0 || len(classes[0]) < tuning.ShortestRing {
		return nil, nil
	}
	if unroutable, err := contract.Complete(ctx, g.Model, mapping); unroutable != nil || err != nil {
		return nil, err
	}
	var ring network.Mapping
	for _, link := range classes[0] {
		ring = append(ring, mapping[link])
	}
	ring, err := s.overflow(ctx, g.LinkNames(classes[0]), ring, min(budget, tuning.RepairBudget))
	if err != nil {
		return nil, err
	}
	var p plan
	needsCopy := func(fiber network.FiberID, riders int) bool { return riders > 1 && g.Breakable(fiber) }
	withRiders(ring, func(fiber network.FiberID, riders int) network.FiberID {
		if needsCopy(fiber, riders) {
			p = p.with(addition(fiber))
		}
		return fiber
	})
	if len(p) <= len(rival) {
		return nil, nil
	}
	for i, path := range withRiders(ring, func(fiber network.FiberID, riders int) network.FiberID {
		if first, _ := slices.BinarySearch(p, addition(fiber)); needsCopy(fiber, riders) {
			return network.FiberID(len(g.Fibers) + first + riders - 2)
		}
		return fiber
	}) {
		mapping[classes[0][i]] = path
	}
	return s.tryFrom(ctx, p, mapping)
}

// relax finds a repair and a bound from the cheapest mapping of the instance with the twins.
func (c *wavelengths) relax(ctx context.Context, s *Search, budget work.Steps) error {
	settings := s.settings
	settings.Turns = tuning.ObstacleTurns
	unlimited := model.New(c.in.WithoutLimits())
	free := search.DecideWhole(ctx, unlimited, settings)
	if free.Verdict != certificate.Feasible { // growing a plan gives it more turns
		return ctx.Err()
	}
	free.Mapping = search.Polish(ctx, unlimited, nil, free.Plan(), settings).Mapping
	if _, err := c.tryRoomFor(ctx, s, free.Mapping); err != nil {
		return err
	}
	cheapest, err := s.overflow(ctx, nil, free.Mapping, budget)
	if err != nil {
		return err
	}
	t, err := c.tryRoomFor(ctx, s, cheapest)
	if err == nil && t.Verdict == certificate.Unknown && !slices.ContainsFunc(t.Mapping, func(path network.Lightpath) bool { return path == nil }) {
		t, err = c.tryRoomFor(ctx, s, t.Mapping) // which obeys the rules that the twins leave out
	}
	if err != nil {
		return err
	}
	return s.grow(ctx, t)
}

// tryRoomFor tries the plan that adds what a mapping lacks.
func (c *wavelengths) tryRoomFor(ctx context.Context, s *Search, mapping network.Mapping) (*trial, error) {
	needed := c.in.Loads(mapping)
	if c.in.Continuity { // a fiber needs every channel up to the highest that it carries
		channels, _ := channel.Assign(model.New(c.in.WithoutLimits()), mapping, nil)
		for link, path := range mapping {
			for _, fiber := range path {
				needed[fiber] = max(needed[fiber], int(slices.Max(channels[link])))
			}
		}
	}
	var p plan
	for _, fiber := range c.limited {
		lacking := min(needed[fiber], c.enough) - *c.in.Fibers[fiber].Wavelengths
		p = append(p, slices.Repeat(plan{addition(fiber)}, max(0, lacking))...)
	}
	return s.tryFrom(ctx, p, mapping)
}
