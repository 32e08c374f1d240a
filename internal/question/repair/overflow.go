package repair

// Needs raise a bound one wavelength at a time, which is slow where many are missing. So
// each limited fiber gets a twin that fails with it, has no limit, and costs 1 to ride. The
// cheapest mapping of that instance puts on the twins just what the fibers lack. Continuity,
// widths, candidates, lengths and demands do not carry over, so its bound holds but its mapping may not.

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// withoutTwins returns a mapping with each twin replaced by its fiber, and with only allowed lightpaths.
func (c *wavelengths) withoutTwins(mapping network.Mapping) network.Mapping {
	originals := slices.Concat(graph.AllIDs[network.FiberID](len(c.in.Fibers)), c.limited)
	folded := make(network.Mapping, len(mapping))
	for link, path := range mapping {
		own := make(network.Lightpath, len(path))
		for i, fiber := range path {
			own[i] = originals[fiber]
		}
		if c.in.CheckRules(network.LinkID(link), own) == nil {
			folded[link] = own
		}
	}
	return folded
}

// withTwins moves onto the twins what a mapping puts beyond the limits.
func (c *wavelengths) withTwins(mapping network.Mapping) network.Mapping {
	spread, riders := make(network.Mapping, len(mapping)), make([]int, len(c.in.Fibers))
	for link, path := range mapping {
		spread[link] = slices.Clone(path)
		for i, fiber := range path {
			riders[fiber]++
			if !c.in.Fibers[fiber].Carries(riders[fiber]) {
				place, _ := slices.BinarySearch(c.limited, fiber)
				spread[link][i] = network.FiberID(len(c.in.Fibers) + place)
			}
		}
	}
	return spread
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
	overflow := &certificate.Need{Overflow: &certificate.Argument{}}
	twinned, err := overflow.Instance(ctx, s.in, s.offer)
	if err != nil {
		return err
	}
	m := model.New(twinned)
	goal := route.Shortness(m)
	share, cancel := work.Share(ctx, tuning.RelaxationShare)
	defer cancel()
	tree := exact.NewTree(exact.Cheapest(m, goal, model.Plan{Mapping: c.withTwins(free.Mapping)}), s.settings.Seed, s.settings.Workers)
	outcome, err := tree.Run(share, budget)
	if err != nil && !work.EndedBy(share, err) {
		return err
	}
	if outcome.Bound == nil {
		return ctx.Err()
	}
	overflow.Overflow, overflow.Count = &outcome.Bound.Argument, outcome.Bound.Least
	if err := s.certify(ctx, &proof.Case{Leaf: proof.By(overflow, 1, proof.Units(overflow.Count))}); err != nil && !errors.Is(err, certificate.ErrTooLarge) {
		return err
	}
	t, err := c.tryRoomFor(ctx, s, c.withoutTwins(outcome.Mapping))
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
	s.last = &trial{p, &search.Search{Mapping: mapping}}
	return s.try(ctx, p, tuning.TrialTurns)
}
