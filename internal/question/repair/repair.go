// Package repair finds the cheapest additions that make an instance feasible.
//
// A plan is a set of additions. Each refutation of a plan leaves a demand that every repair
// must meet. The search is for the cheapest feasible plan that meets all demands: an implicit
// hitting set. greedy.go finds repairs, and exact.go raises the lower bound on their cost.
//
// Additions never make an instance harder, but for links, which take wavelengths and need
// lightpaths. A refutation that rests on that binds only the plans that have all of its links.
// ECMP can also suffer from a new link, but all refutations are those of optimal routing, which cannot.
//
// The accepted failures are named before anything is added, and stay the same for every plan. Otherwise a
// new fiber could make one avoidable, and so make the instance harder.
//
// Capacity has a search of its own, in the package sizing.
package repair

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Cost is the price of additions, in millionths.
type Cost int64

// UnitCost is the price of an addition that has none of its own.
const UnitCost Cost = 1_000_000

// unbounded is a count that no search reaches.
const unbounded = math.MaxInt

// ErrNoneFound says that the budget was spent with no repair found, and none ruled out.
var ErrNoneFound = errors.New("the search used up its fixed amount of work")

// Catalog is what may be added to an instance.
type Catalog interface {
	// apply returns the instance with the plan's additions after its own links or fibers.
	apply(plan) *network.Instance
	cost(addition) Cost
	// longest is the size at which a plan is given up, since adding to it may never end.
	longest() int
	// offers yields what may still be added to a plan.
	offers(p plan, yield func(addition) bool)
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

// relaxer is a catalog that has a way of its own to find a repair, and to raise the bound.
type relaxer interface {
	relax(ctx context.Context, s *Search, budget work.Steps) error
}

// Obstacle is why no additions can help.
type Obstacle struct {
	// Refutation, if set, holds for the instance whatever is added.
	Refutation *certificate.Refutation
	// Failure, if set, parts the routers so that no lightpath can join them.
	Failure []string
	// Full says that the links that are there already do not fit.
	Full bool
	// Congested says that they do not carry the traffic.
	Congested bool
	// Shared says that the diverse ones cannot keep apart.
	Shared bool
}

// obstacleShownBy says what a refutation rests on. The refutation need not hold for the instance itself.
func obstacleShownBy(r *certificate.Refutation) *Obstacle {
	return &Obstacle{Congested: evidence.RestsOnTraffic(r), Shared: evidence.RestsOnDiversity(r)}
}

// Search holds the best repair known.
type Search struct {
	// Instance is the repaired instance, or nil while there is none; the checker has accepted Claim for it.
	Instance *network.Instance
	Claim    certificate.Claim
	// Costs has the cost of each addition, with the links last. No repair costs less than Bound.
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

// Find finds a repair, and then improves it and its bound until they meet or the
// budget is spent.
func (s *Search) Find(ctx context.Context, budget work.Steps) error {
	first, err := s.try(ctx, nil, tuning.TrialTurns)
	if err != nil || first.Verdict == certificate.Feasible {
		return err
	}
	s.Obstacle, err = s.catalog.obstacle(ctx, s)
	if s.Obstacle != nil || err != nil {
		return err
	}
	if r, canRelax := s.catalog.(relaxer); canRelax {
		err = r.relax(ctx, s, budget)
	}
	if err == nil && s.Instance == nil {
		err = s.grow(ctx, first)
	}
	if err != nil || s.Obstacle != nil {
		return err
	}
	s.spent = 0
	if budget < work.Unlimited {
		s.settings.Backend.ILP = nil // an ILP call cannot be held to a budget
	}
	if err := s.improve(ctx, budget); err != nil {
		return err
	}
	if s.Instance == nil && s.Obstacle == nil {
		return ErrNoneFound
	}
	return nil
}

// open reports whether a better repair may exist.
func (s *Search) open() bool { return s.Obstacle == nil && !s.Optimal() }

// try decides a plan within some turns. It keeps a better repair, or learns a new demand.
func (s *Search) try(ctx context.Context, p plan, turns int) (*trial, error) {
	in := s.catalog.apply(p)
	t := &trial{p, s.decide(ctx, model.New(in), p, turns)}
	s.spent += t.Work
	// Once there is a repair, a plan that is too large to decide is no reason to lose it.
	undecided := errors.Is(t.Err, search.ErrOutOfTurns) || work.IsOutOfReach(t.Err) || (s.Instance != nil && errors.Is(t.Err, work.ErrTooLarge))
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

func (s *Search) decide(ctx context.Context, m *model.Model, p plan, turns int) *search.Search {
	settings := s.settings
	settings.Turns = turns
	if s.last == nil {
		return search.DecideWhole(ctx, m, settings)
	}
	settings.Hint = s.catalog.adapt(s.last.Mapping, s.last.plan, p)
	if requirement.Coupled(m.Instance) || len(matching(s.last.plan, p)) < len(s.last.plan) {
		return search.DecideWhole(ctx, m, settings)
	}
	piece := s.last.Residual.VertexOf() // nothing was taken away, so its pieces still stand
	g := m.Whole().Contract(func(link network.LinkID) bool { return piece[m.Links[link].Source] == piece[m.Links[link].Target] })
	return search.Decide(ctx, g, settings)
}

// refute returns a checked refutation of an instance, if a few turns find one.
func (s *Search) refute(ctx context.Context, in *network.Instance) (*certificate.Refutation, error) {
	settings := s.settings
	settings.Turns = tuning.ObstacleTurns
	result := search.DecideWhole(ctx, model.New(in), settings)
	s.spent += result.Work
	if errors.Is(result.Err, search.ErrOutOfTurns) || errors.Is(result.Err, work.ErrTooLarge) {
		return nil, nil
	}
	if result.Verdict != certificate.Infeasible {
		return nil, result.Err
	}
	if err := evidence.Check(ctx, in, result.Refutation); errors.Is(err, certificate.ErrTooLarge) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return result.Refutation, nil
}

// accepts asks the checker whether a refutation holds for another instance too.
func (s *Search) accepts(ctx context.Context, in *network.Instance, r *certificate.Refutation) bool {
	s.spent += tuning.TurnCharge * work.Steps(1+len(in.Fibers)/tuning.FibersPerCheck)
	return ctx.Err() == nil && evidence.Check(ctx, in, r) == nil
}

func (s *Search) keep(ctx context.Context, in *network.Instance, t *trial) error {
	claim, err := evidence.Feasible(ctx, t.Residual.Model, t.Plan())
	if err == nil {
		err = certificate.Check(ctx, in, &claim)
	}
	if err != nil {
		return evidence.Ours(err)
	}
	s.best, s.Instance, s.Claim, s.Costs = t.plan, in, claim, make([]Cost, len(t.plan))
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
	if err == nil {
		d.obstacle = obstacleShownBy(t.Refutation)
		s.demand(d, t.plan)
	}
	return err
}
