// Package repair finds the cheapest additions that make an instance feasible.
//
// A plan is a set of additions. Additions never make an instance harder, so each
// refutation of a plan leaves a demand that every repair must meet. The search is for the
// cheapest feasible plan that meets all demands: an implicit hitting set. greedy.go finds
// repairs, and exact.go raises the lower bound on their cost.
package repair

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/evidence"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/reroute"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
)

// Cost is the price of additions, in millionths.
type Cost int64

// UnitCost is the price of an addition that has none of its own.
const UnitCost Cost = 1_000_000

// addition is one of the things that a catalog offers.
type addition int64

// plan is a sorted multiset of additions.
type plan []addition

func (p plan) with(a addition) plan {
	at, _ := slices.BinarySearch(p, a)
	return slices.Insert(slices.Clone(p), at, a)
}

// demand says that a plan is infeasible unless it has a helpful addition beyond those tried.
type demand struct {
	helps func(addition) bool
	tried plan
	// anchors are routers when links are added, and choices when fibers are. Each helpful
	// addition ends at one of them, or is one.
	anchors []int32
	// missing is how many helpful additions any repair has at least.
	missing int
}

func (d *demand) metBy(p plan) bool {
	left := d.tried
	for _, a := range p {
		if !d.helps(a) {
			continue
		}
		at, found := slices.BinarySearch(left, a)
		if !found {
			return true
		}
		left = left[at+1:]
	}
	return false
}

// Catalog is what may be added to an instance.
type Catalog interface {
	// apply returns the instance with the plan's additions after its own links or fibers.
	apply(plan) *network.Instance
	cost(addition) Cost
	// cheapest returns the least cost of an addition that helps with a demand.
	cheapest(*demand) Cost
	// offers yields what may still be added to a plan.
	offers(p plan, yield func(addition) bool)
	// anchorsPerAddition is how many demands with no anchor in common one addition can meet.
	anchorsPerAddition() int
	// obstacle returns why no plan can be feasible, if that is so.
	obstacle(context.Context, *Search) (*Obstacle, error)
	// demandOf turns the refutation of a plan into a demand.
	demandOf(context.Context, *Search, *trial) (*demand, error)
	// suggest returns an addition that meets d, if that is not nil, and relieves the hot
	// cuts: those that rerouting has failed on most often.
	suggest(ctx context.Context, s *Search, t *trial, d *demand, hot []reroute.HotCut) (addition, bool)
	// stillHot returns the hot cuts that an addition does not relieve.
	stillHot(t *trial, hot []reroute.HotCut, a addition) []reroute.HotCut
	// adapt carries a mapping from one plan to another. It may leave links without lightpaths.
	adapt(mapping network.Mapping, from, to plan) network.Mapping
}

// Obstacle is why no additions can help.
type Obstacle struct {
	// Refutation, if set, holds for the instance whatever is added.
	Refutation *certificate.Refutation
	// Failure, if set, parts the routers so that no lightpath can join them.
	Failure []string
}

// Search holds the best repair known.
type Search struct {
	// Instance is the repaired instance, or nil while there is none; Mapping survives on it.
	Instance *network.Instance
	Mapping  network.Mapping
	// Costs has the cost of each addition. No repair costs less than Bound.
	Costs []Cost
	Bound Cost
	// Obstacle is set if there is no repair.
	Obstacle *Obstacle

	catalog  Catalog
	settings search.Settings
	random   *rand.Rand
	best     plan
	demands  []*demand
	last     *trial // whose mapping the next trial starts from
	spent    work.Steps
}

// trial is a plan and what a search made of it.
type trial struct {
	plan plan
	*search.Search
}

// New prepares a search.
func New(catalog Catalog, settings search.Settings) *Search {
	return &Search{catalog: catalog, settings: settings, random: rand.New(rand.NewPCG(settings.Seed, 2))}
}

func (s *Search) costOf(p plan) (total Cost) {
	for _, a := range p {
		total += s.catalog.cost(a)
	}
	return total
}

// Optimal reports whether the repair is proved to be the cheapest.
func (s *Search) Optimal() bool { return s.Instance != nil && s.Bound >= s.costOf(s.best) }

// Run finds a repair, and then improves it and its bound until they meet or the
// budget is spent.
func (s *Search) Run(ctx context.Context, budget work.Steps) error {
	first, err := s.try(ctx, nil, tuning.TrialTurns)
	if err != nil || first.Verdict == certificate.Feasible {
		return err
	}
	s.Obstacle, err = s.catalog.obstacle(ctx, s)
	if s.Obstacle != nil || err != nil {
		return err
	}
	if err := s.grow(ctx, first); err != nil || s.Obstacle != nil {
		return err
	}
	s.spent = 0
	if budget < work.Unlimited {
		s.settings.Backend.ILP = nil // an ILP call cannot be held to a budget
	}
	for share := tuning.FirstRepairShare; !s.Optimal() && s.spent < budget; share += share / 2 {
		if err := s.prove(ctx, min(budget, s.spent+share)); err != nil {
			return err
		}
		for end := min(budget, s.spent+share); !s.Optimal() && s.spent < end; {
			if err := s.rebuild(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// try decides a plan within some turns. It keeps a better repair, or learns a new demand.
func (s *Search) try(ctx context.Context, p plan, turns int) (*trial, error) {
	in, settings := s.catalog.apply(p), s.settings
	g := model.New(in).Whole()
	settings.Turns = turns
	if s.last != nil {
		settings.Hint = s.catalog.adapt(s.last.Mapping, s.last.plan, p)
		if len(matching(s.last.plan, p)) == len(s.last.plan) { // nothing was taken away, so its pieces still stand
			piece := s.last.Residual.VertexOf()
			g = g.Contract(func(link network.LinkID) bool { return piece[in.Links[link].Source] == piece[in.Links[link].Target] })
		}
	}
	t := &trial{p, search.Decide(ctx, g, settings)}
	s.spent += t.Work
	// Once there is a repair, a plan that is too large to decide is no reason to lose it.
	undecided := errors.Is(t.Err, search.ErrOutOfTurns) || (s.Instance != nil && errors.Is(t.Err, encode.ErrTooLarge))
	if t.Err != nil && !undecided {
		return nil, t.Err
	}
	if t.DecidedBy != search.Screening {
		s.last = t
	}
	switch t.Verdict {
	case certificate.Feasible:
		if s.Instance == nil || s.costOf(p) < s.costOf(s.best) || (s.costOf(p) == s.costOf(s.best) && len(p) <= len(s.best)) {
			return t, s.keep(ctx, in, t)
		}
	case certificate.Infeasible:
		return t, s.learn(ctx, in, t)
	}
	return t, nil
}

func (s *Search) keep(ctx context.Context, in *network.Instance, t *trial) error {
	if err := certificate.CheckMapping(ctx, in, t.Mapping); err != nil {
		return evidence.Ours(err)
	}
	s.best, s.Instance, s.Mapping, s.Costs = t.plan, in, t.Mapping, make([]Cost, len(t.plan))
	for i, a := range t.plan {
		s.Costs[i] = s.catalog.cost(a)
	}
	return nil
}

func (s *Search) learn(ctx context.Context, in *network.Instance, t *trial) error {
	if len(t.plan) == 0 && len(s.demands) > 0 && t.DecidedBy == search.Screening {
		return nil // the screens would only repeat their first demand
	}
	if err := evidence.Check(ctx, in, t.Refutation); err != nil {
		return err
	}
	d, err := s.catalog.demandOf(ctx, s, t)
	if err != nil {
		return err
	}
	d.tried = slices.DeleteFunc(slices.Clone(t.plan), func(a addition) bool { return !d.helps(a) })
	d.missing = max(d.missing, 1)
	s.demands = append(s.demands, d)
	return nil
}

// unmet returns the demands that a plan does not meet.
func (s *Search) unmet(p plan) []*demand {
	return slices.DeleteFunc(slices.Clone(s.demands), func(d *demand) bool { return d.metBy(p) })
}
