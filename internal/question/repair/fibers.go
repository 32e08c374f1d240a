package repair

// The checker tells which new fibers matter to a refutation: if it still accepts it
// with some of them added, those cannot help.

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Choice is a fiber that could be laid. One with no name is given one.
type Choice struct {
	network.Fiber
	Cost Cost
}

// fibers offers each choice, by its index, up to copies times.
type fibers struct {
	in        *network.Instance
	choices   []Choice
	copies    int
	names     *namer
	namesUsed int // by links that were added first
}

// Fibers returns the catalog of some choices, each of which can be taken once.
func Fibers(in *network.Instance, choices []Choice) Catalog { return newChoices(in, choices) }

func newChoices(in *network.Instance, choices []Choice) *fibers {
	names := newNamer(in)
	for _, choice := range choices {
		names.taken[choice.Name] = true
	}
	return &fibers{in: in, choices: choices, copies: 1, names: names}
}

// ParallelFibers returns the catalog of fibers beside the existing ones. Each is a
// risk of its own, in no group, with the same limit and unavailability. More copies than links would be of no use.
func ParallelFibers(in *network.Instance) Catalog { return newParallels(in, max(1, len(in.Links))) }

func newParallels(in *network.Instance, copies int) *fibers {
	c := &fibers{in: in, copies: copies, names: newNamer(in)}
	for _, fiber := range in.Fibers {
		if fiber.Source != fiber.Target {
			c.choices = append(c.choices, Choice{network.Fiber{Source: fiber.Source, Target: fiber.Target, Length: fiber.Length, Wavelengths: fiber.Wavelengths, Unavailability: fiber.Unavailability}, UnitCost})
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
			fiber.Name = c.names.nth(c.namesUsed + i)
		}
		in.Fibers = append(in.Fibers, fiber)
	}
	return &in
}

func (c *fibers) cost(a addition) Cost { return c.choices[a].Cost }
func (c *fibers) longest() int         { return unbounded }

func (c *fibers) offers(p plan, yield func(addition) bool) {
	for a := range addition(len(c.choices)) {
		if p.count(a) < c.copies && !yield(a) {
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

// ideal returns an instance that is no harder than any plan makes it. Every choice is laid. If
// there can be many of each, it never fails or fills up, but carries no link that is too wide.
func (c *fibers) ideal() *network.Instance {
	in := *c.in
	in.Fibers, in.Links = slices.Clip(in.Fibers), slices.Clone(in.Links)
	for a, choice := range c.choices {
		fiber := choice.Fiber
		fiber.Name = cmp.Or(fiber.Name, fmt.Sprintf("(choice %d)", a+1))
		if c.copies > 1 && fiber.Carries(1) {
			fiber.Protected, fiber.Wavelengths = true, nil
		}
		for id := range in.Links {
			if link := &in.Links[id]; !choice.Carries(link.Width()) {
				link.Avoid = append(slices.Clip(link.Avoid), network.FiberID(len(in.Fibers)))
			}
		}
		in.Fibers = append(in.Fibers, fiber)
	}
	return &in
}

// obstacle tries the ideal instance. What that leaves infeasible, nothing repairs.
func (c *fibers) obstacle(ctx context.Context, s *Search) (*Obstacle, error) {
	if r := contract.ScreenLinks(ctx, model.New(c.in).Whole()); r != nil && !slices.ContainsFunc(c.choices, func(ch Choice) bool { return ch.Protected }) {
		return &Obstacle{Refutation: r}, evidence.Check(ctx, c.in, r)
	}
	refutation, err := s.refute(ctx, c.ideal())
	if refutation == nil {
		return nil, err
	}
	return obstacleShownBy(refutation), nil
}

func (c *fibers) demandOf(ctx context.Context, s *Search, t *trial) (*demand, error) {
	return &demand{choices: c.helpful(ctx, s, t.plan, t.Refutation)}, ctx.Err()
}

// helpful returns the choices without which a plan's refutation stands. One that the plan has
// used up is not among them: the refutation holds with all its copies.
func (c *fibers) helpful(ctx context.Context, s *Search, p plan, r *certificate.Refutation) plan {
	in := c.apply(p)
	across, beside := c.acrossBorders(in, r), besideNamed(in, r)
	var helpful, likely, doubtful plan
	c.offers(p, func(a addition) bool {
		switch choice := &c.choices[a]; {
		case across[a]:
			helpful = append(helpful, a)
		case beside[pair(choice.Source, choice.Target)]:
			likely = append(likely, a)
		default:
			doubtful = append(doubtful, a)
		}
		return true
	})
	stands := func(more plan) bool { return s.accepts(ctx, c.apply(slices.Concat(p, more)), r) }
	helpful = append(helpful, sift(doubtful, stands)...)
	// Choices beside the refutation's own fibers mostly help, so they are tested together.
	if harmless := slices.DeleteFunc(doubtful, func(a addition) bool { return slices.Contains(helpful, a) }); len(likely) > 0 && !stands(slices.Concat(harmless, likely)) {
		helpful = append(helpful, likely...)
	}
	slices.Sort(helpful)
	return helpful
}

// acrossBorders marks the choices that cross a border of r. A toll on it can hold with one
// more fiber across it and fail with two, so a test of one proves nothing.
func (c *fibers) acrossBorders(in *network.Instance, r *certificate.Refutation) []bool {
	across, index := make([]bool, len(c.choices)), in.Index()
	for _, around := range evidence.Borders(r) {
		inside := map[network.NodeID]bool{}
		for _, name := range around {
			inside[index.Nodes[name]] = true
		}
		for a, choice := range c.choices {
			across[a] = across[a] || inside[choice.Source] != inside[choice.Target]
		}
	}
	return across
}

// besideNamed holds the ends of the fibers that r names.
func besideNamed(in *network.Instance, r *certificate.Refutation) map[addition]bool {
	named, risks := evidence.Full(in, r), in.Risks()
	for _, risk := range evidence.Risks(in, r) {
		named = append(named, risks[risk].Fibers...)
	}
	ends := map[addition]bool{}
	for _, fiber := range named {
		ends[pair(in.Fibers[fiber].Source, in.Fibers[fiber].Target)] = true
	}
	return ends
}

// suggest picks the choice that bypasses the most heat for its cost. A fiber's heat is
// the rounds of rerouting in which it helped to sever a hot cut, and its excess load.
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
	for fiber, load := range m.Loads(t.Mapping) {
		if limit := m.Fibers[fiber].Wavelengths; limit != nil {
			heat[fiber] += route.Cost(max(0, load-*limit))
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
		if score := (1 + bypassed) * (1 + s.random.Float64()/2) / float64(1+t.plan.count(a)) / float64(1+choice.Cost); score > most {
			best, most, found = a, score, true
		}
		return ctx.Err() == nil
	})
	return best, found
}

// stillHot keeps every cut: one fiber is seldom enough, and suggest spreads the copies.
func (c *fibers) stillHot(_ *trial, hot []reroute.HotCut, _ addition) []reroute.HotCut { return hot }
