package repair

// The checker tells which new fibers matter to a refutation: if it still accepts it
// with some of them added, those cannot help.

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/evidence"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/reroute"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/reduce"
)

// Choice is a fiber that could be laid. One with no name is given one.
type Choice struct {
	network.Fiber
	Cost Cost
}

// fibers offers each choice, by its index, up to copies times.
type fibers struct {
	in      *network.Instance
	choices []Choice
	copies  int
	names   *namer
}

// Fibers returns the catalog of some choices, each of which can be taken once.
func Fibers(in *network.Instance, choices []Choice) Catalog {
	names := newNamer(in)
	for _, choice := range choices {
		names.taken[choice.Name] = true
	}
	return &fibers{in: in, choices: choices, copies: 1, names: names}
}

// ParallelFibers returns the catalog of fibers beside the existing ones. Each is a
// risk of its own, in no group. More copies than links would be of no use.
func ParallelFibers(in *network.Instance) Catalog {
	c := &fibers{in: in, copies: max(1, len(in.Links)), names: newNamer(in)}
	for _, fiber := range in.Fibers {
		if fiber.Source != fiber.Target {
			c.choices = append(c.choices, Choice{network.Fiber{Source: fiber.Source, Target: fiber.Target, Length: fiber.Length}, UnitCost})
		}
	}
	return c
}

func (c *fibers) apply(p plan) *network.Instance {
	in := *c.in
	in.Fibers = slices.Clip(in.Fibers)
	for i, a := range p {
		fiber := c.choices[a].Fiber
		if fiber.Name == "" {
			fiber.Name = c.names.nth(i)
		}
		in.Fibers = append(in.Fibers, fiber)
	}
	return &in
}

func (c *fibers) cost(a addition) Cost    { return c.choices[a].Cost }
func (c *fibers) anchorsPerAddition() int { return 1 }

func (c *fibers) cheapest(d *demand) Cost {
	least := noCost / 2
	for _, anchor := range d.anchors {
		least = min(least, c.choices[anchor].Cost)
	}
	return least
}

func (c *fibers) offers(p plan, yield func(addition) bool) {
	for a := range addition(len(c.choices)) {
		first, _ := slices.BinarySearch(p, a)
		if beyond, _ := slices.BinarySearch(p, a+1); beyond-first < c.copies && !yield(a) {
			return
		}
	}
}

func (c *fibers) adapt(mapping network.Mapping, from, to plan) network.Mapping {
	own, moved := network.FiberID(len(c.in.Fibers)), matching(from, to)
	carried := make(network.Mapping, len(mapping))
	for link, path := range mapping {
		carried[link] = slices.Clone(path)
		for i, fiber := range path {
			if fiber < own {
				continue
			}
			place, kept := moved[int(fiber-own)]
			if !kept {
				carried[link] = nil
				break
			}
			carried[link][i] = own + network.FiberID(place)
		}
	}
	return carried
}

// obstacle tries the instance with every choice laid and, if there can be many of
// each, unable to fail. What that leaves infeasible, nothing repairs.
func (c *fibers) obstacle(ctx context.Context, s *Search) (*Obstacle, error) {
	if r := reduce.ScreenLinks(ctx, model.New(c.in).Whole()); r != nil && !slices.ContainsFunc(c.choices, func(ch Choice) bool { return ch.Protected }) {
		return &Obstacle{Refutation: r}, evidence.Check(ctx, c.in, r)
	}
	var all plan
	c.offers(nil, func(a addition) bool {
		all = append(all, a)
		return true
	})
	ideal := c.apply(all)
	for id := len(c.in.Fibers); id < len(ideal.Fibers) && c.copies > 1; id++ {
		ideal.Fibers[id].Protected = true
	}
	settings := s.settings
	settings.Turns = tuning.ObstacleTurns
	result := search.Decide(ctx, model.New(ideal).Whole(), settings)
	if result.Verdict == certificate.Infeasible {
		return &Obstacle{}, evidence.Check(ctx, ideal, result.Refutation)
	}
	if errors.Is(result.Err, search.ErrOutOfTurns) || errors.Is(result.Err, encode.ErrTooLarge) {
		return nil, nil
	}
	return nil, result.Err
}

func (c *fibers) demandOf(ctx context.Context, s *Search, t *trial) (*demand, error) {
	in, r := t.Residual.Instance, t.Refutation
	helpful := make([]bool, len(c.choices))
	// Tolls on a border can hold with one more fiber across it and fail with two, so a
	// test of one proves nothing: every choice across such a border counts as helpful.
	index := in.Index()
	for _, bundle := range r.Bundles {
		for _, toll := range bundle.Tolls {
			inside := map[network.NodeID]bool{}
			for _, name := range toll.Around {
				inside[index.Nodes[name]] = true
			}
			for a, choice := range c.choices {
				helpful[a] = helpful[a] || inside[choice.Source] != inside[choice.Target]
			}
		}
	}
	var doubtful, harmless plan
	c.offers(t.plan, func(a addition) bool {
		if !helpful[a] {
			doubtful = append(doubtful, a)
		}
		return true
	})
	// Choices beside the refutation's own fibers mostly help, so they come last and are tested together.
	near := c.near(in, r)
	slices.SortStableFunc(doubtful, func(a, b addition) int { return near[a] - near[b] })
	// sift halves the choices until each is known to be harmless to the refutation, or helpful.
	var sift func(some plan)
	sift = func(some plan) {
		if len(some) == 0 || ctx.Err() != nil {
			return
		}
		s.spent += tuning.TurnCharge * work.Steps(1+len(in.Fibers)/500)
		switch {
		case evidence.Check(ctx, c.apply(slices.Concat(t.plan, harmless, some)), r) == nil:
			harmless = append(harmless, some...)
		case len(some) == 1 || near[some[0]] == besideNamed:
			for _, a := range some {
				helpful[a] = true
			}
		default:
			half := slices.IndexFunc(some, func(a addition) bool { return near[a] == besideNamed })
			if half < 0 {
				half = len(some) / 2
			}
			sift(some[:half])
			sift(some[half:])
		}
	}
	sift(doubtful)
	d := &demand{helps: func(a addition) bool { return helpful[a] }}
	for a := range helpful {
		// A choice that the plan has used up is not marked: the refutation holds with all its copies.
		if helpful[a] {
			d.anchors = append(d.anchors, int32(a))
		}
	}
	return d, ctx.Err()
}

const besideNamed = 1

// near marks the choices that run beside a fiber that r names.
func (c *fibers) near(in *network.Instance, r *certificate.Refutation) []int {
	named, risks := map[addition]bool{}, in.Risks()
	for _, risk := range evidence.Risks(in, r) {
		for _, fiber := range risks[risk].Fibers {
			named[pair(in.Fibers[fiber].Source, in.Fibers[fiber].Target)] = true
		}
	}
	near := make([]int, len(c.choices))
	for a, choice := range c.choices {
		if named[pair(choice.Source, choice.Target)] {
			near[a] = besideNamed
		}
	}
	return near
}

// suggest picks the choice that bypasses the most heat for its cost. A fiber's heat is
// the rounds of rerouting in which it helped to sever a hot cut.
func (c *fibers) suggest(ctx context.Context, s *Search, t *trial, d *demand, hot []reroute.HotCut) (best addition, found bool) {
	m := t.Residual.Model
	heat, paths := route.Uniform(m, 0), route.NewFinder(m)
	for _, cut := range hot {
		for risk, rounds := range cut.Risks {
			for _, fiber := range m.Risks[risk].Fibers {
				heat[fiber] += route.Cost(rounds)
			}
		}
	}
	most := 0.0
	c.offers(t.plan, func(a addition) bool {
		if d != nil && !d.helps(a) {
			return true
		}
		choice, bypassed := &c.choices[a], float64(route.Blocked)
		if path := paths.Between(choice.Source, choice.Target, heat); path != nil {
			bypassed = float64(heat.Of(path))
		}
		// Copies of one fiber have ever less to add.
		copies := len(t.plan) - len(slices.DeleteFunc(slices.Clone(t.plan), func(b addition) bool { return b == a }))
		if score := (1 + bypassed) * (1 + s.random.Float64()/2) / float64(1+copies) / float64(1+choice.Cost); score > most {
			best, most, found = a, score, true
		}
		return ctx.Err() == nil
	})
	return best, found
}

// stillHot keeps every cut: one fiber is seldom enough, and suggest spreads the copies.
func (c *fibers) stillHot(_ *trial, hot []reroute.HotCut, _ addition) []reroute.HotCut { return hot }
