package repair

// Demands raise a bound one wavelength at a time, which is slow where many are missing. So
// each limited fiber gets a twin that fails with it, has no limit, and costs 1 to ride. The
// cheapest mapping of that instance puts on the twins just what the fibers lack. Continuity,
// widths, candidates, lengths and demands do not carry over, so its bound holds but its mapping may not.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// twinOf returns a fiber's twin, if it has one.
func (c *wavelengths) twinOf(fiber network.FiberID) (network.FiberID, bool) {
	at, found := slices.BinarySearch(c.fillable, fiber)
	return network.FiberID(len(c.in.Fibers) + at), found
}

func (c *wavelengths) withTwinsOf(fibers []network.FiberID) []network.FiberID {
	all := slices.Clone(fibers)
	for _, fiber := range fibers {
		if twin, found := c.twinOf(fiber); found {
			all = append(all, twin)
		}
	}
	return all
}

// overflowing returns the instance with the twins. Its lengths are the costs.
func (c *wavelengths) overflowing() *network.Instance {
	in := *c.in.WithoutTraffic()
	in.Fibers, in.Links, in.Groups, in.Continuity = slices.Clone(in.Fibers), slices.Clone(in.Links), slices.Clone(in.Groups), false
	for id := range in.Fibers {
		in.Fibers[id].Length = new(0.0)
	}
	for id, link := range in.Links {
		in.Links[id] = network.Link{Name: link.Name, Source: link.Source, Target: link.Target, Avoid: c.withTwinsOf(link.Avoid), MaxHops: link.MaxHops, Protects: link.Protects}
	}
	for id := range in.Groups {
		in.Groups[id].Fibers = c.withTwinsOf(in.Groups[id].Fibers)
	}
	riskOf := map[string]string{} // by the name of a fiber, the group that takes its place
	for _, id := range c.fillable {
		fiber, name := in.Fibers[id], fmt.Sprint("\x00", id) // which is no user's name
		in.Fibers = append(in.Fibers, network.Fiber{Name: name, Source: fiber.Source, Target: fiber.Target, Length: new(1.0), Protected: true})
		if !fiber.Protected {
			in.Fibers[id].Protected, riskOf[fiber.Name] = true, name+"+twin"
			in.Groups = append(in.Groups, network.Group{Name: riskOf[fiber.Name], Fibers: c.withTwinsOf([]network.FiberID{id})})
		}
	}
	in.Accepted = nil
	for _, failure := range c.in.Accepted {
		renamed := make([]string, len(failure))
		for i, name := range failure {
			renamed[i] = cmp.Or(riskOf[name], name)
		}
		in.Accepted = append(in.Accepted, renamed)
	}
	return &in
}

// withoutTwins returns a mapping with each twin replaced by its fiber, and with only allowed lightpaths.
func (c *wavelengths) withoutTwins(mapping network.Mapping) network.Mapping {
	originals := slices.Concat(graph.AllIDs[network.FiberID](len(c.in.Fibers)), c.fillable)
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
				spread[link][i], _ = c.twinOf(fiber)
			}
		}
	}
	return spread
}

// relax implements [relaxer].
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
	m := model.New(c.overflowing())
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
	if err := checkBound(ctx, m, goal, outcome); err == nil {
		s.Bound = max(s.Bound, Cost(outcome.Bound.Least)*UnitCost)
	} else if !errors.Is(err, certificate.ErrTooLarge) {
		return err
	}
	t, err := c.tryRoomFor(ctx, s, c.withoutTwins(outcome.Mapping))
	if err != nil {
		return err
	}
	return s.grow(ctx, t)
}

func checkBound(ctx context.Context, m *model.Model, goal route.Objective, outcome method.Outcome) error {
	routes, err := certificate.Routes(m.Instance, outcome.Mapping)
	if err != nil {
		return evidence.Ours(err)
	}
	total, least := float64(goal.Total(outcome.Mapping)), float64(outcome.Bound.Least)
	claim := &certificate.Claim{Version: certificate.LatestVersion(), Verdict: certificate.Feasible, K: m.K, Mapping: routes}
	cost := &certificate.Cost{Metric: "length", Objective: total, LowerBound: least, Optimal: least == total, Bound: outcome.Bound}
	return evidence.Ours(certificate.CheckCost(ctx, m.Instance, claim, cost, nil))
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
	for _, fiber := range c.fillable {
		lacking := min(needed[fiber], c.enough) - *c.in.Fibers[fiber].Wavelengths
		p = append(p, slices.Repeat(plan{addition(fiber)}, max(0, lacking))...)
	}
	s.last = &trial{p, &search.Search{Mapping: mapping}}
	return s.try(ctx, p, tuning.TrialTurns)
}
