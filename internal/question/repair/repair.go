// Package repair finds the cheapest additions that make an instance feasible.
//
// A plan is a set of additions. Each refutation of a plan leaves a need that every repair must meet (learn.go), and
// each independent fault has one of its own (faults.go). The search is for the cheapest feasible plan that meets all
// needs: an implicit hitting set. greedy.go finds repairs, and bound.go proves what they must cost.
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
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// ErrNoneFound says that the budget was spent with no repair found, and none ruled out.
var ErrNoneFound = errors.New("the search used up its fixed amount of work")

// Search holds the best repair known.
type Search struct {
	// Instance is the repaired instance, or nil while there is none. The checker has accepted Claim and Added for it.
	Instance *network.Instance
	Claim    certificate.Claim
	Added    []certificate.Added
	Bound    proof.Certified
	// Obstacle is set if there is no repair.
	Obstacle *Obstacle

	// in names all failures that it accepts. ideal has all but links added without end, so no plan makes an easier one.
	in, ideal *network.Instance
	offer     *certificate.Offer
	catalog   catalog
	links     *links // the catalog's, if it has any
	stock     plan   // its other additions
	// areLinksExposed says that one risk can take down any new link between two sites.
	areLinksExposed bool
	unit            Cost
	dearest         proof.Units

	settings search.Settings
	random   *rand.Rand
	best     plan
	needs    []*need
	isKnown  map[string]bool
	last     *trial // whose mapping the next trial starts from
	spent    work.Steps
}

// trial is a plan and what a search made of it.
type trial struct {
	plan plan
	*search.Search
}

// New prepares a search for anything but capacity. The instance must name all failures that it accepts.
func New(ctx context.Context, in *network.Instance, offer *certificate.Offer, settings search.Settings) (*Search, error) {
	ideal, err := (&certificate.Need{}).Instance(ctx, in, offer)
	if err != nil {
		return nil, err
	}
	s := &Search{in: in, ideal: ideal, offer: offer, settings: settings, random: rand.New(rand.NewPCG(settings.Seed, 2)), isKnown: map[string]bool{}}
	unit, dearest := unitOf(offer)
	s.Bound, s.unit, s.dearest = proof.Certified{Instance: in, Offer: offer}, unit, proof.Units(dearest/unit)
	names := newNamer(in, offer)
	switch offer.Add {
	case AddWavelengths:
		s.catalog = newWavelengths(in)
	case AddFibers:
		s.catalog = newFibers(in, offer, names)
	case AddLinks:
		s.links = newLinks(in, offer, names)
		s.catalog = s.links
	default:
		s.links = newLinks(ideal, offer, names)
		s.catalog = &both{newFibers(in, offer, names), s.links}
	}
	for a := range s.catalog.all {
		if a >= linkBit {
			break
		}
		s.stock = append(s.stock, a)
	}
	if s.links == nil {
		return s, nil
	}
	s.areLinksExposed = len(in.Accepted) == 0 && !slices.ContainsFunc(in.Fibers, func(f network.Fiber) bool { return f.Protected }) &&
		!slices.ContainsFunc(offer.Choices, func(c certificate.FiberChoice) bool { return c.Protected })
	return s, checkReach(ideal, s.links.template)
}

func (s *Search) unitsOf(a addition) proof.Units { return proof.Units(s.catalog.cost(a) / s.unit) }

func (s *Search) unitsIn(p plan) (total proof.Units) {
	for _, a := range p {
		total += s.unitsOf(a)
	}
	return total
}

// bestUnits returns the cost of the best repair, which is [proof.Never] while there is none.
func (s *Search) bestUnits() proof.Units {
	if s.Instance == nil {
		return proof.Never
	}
	return s.unitsIn(s.best)
}

// LowerBound returns a cost that no repair is below.
func (s *Search) LowerBound() float64 { return shown(Cost(s.Bound.Least) * s.unit) }

// Optimal reports whether the repair is proved to be the cheapest.
func (s *Search) Optimal() bool { return s.Bound.Least >= s.bestUnits() }

// Find finds a repair, and then improves it and its bound until they meet or the
// budget is spent.
func (s *Search) Find(ctx context.Context, budget work.Steps) error {
	if err := s.findFirst(ctx, budget); err != nil || !s.open() {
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

// findFirst starts from a plan that mends all of the faults that are easy to find.
func (s *Search) findFirst(ctx context.Context, budget work.Steps) error {
	t, err := s.try(ctx, nil, tuning.TrialTurns)
	if err != nil || t.Verdict == certificate.Feasible {
		return err
	}
	obstacle, err := s.obstacle(ctx)
	if err != nil {
		return err
	}
	if s.Obstacle = obstacle; obstacle != nil {
		return nil
	}
	if c, isOfWavelengths := s.catalog.(*wavelengths); isOfWavelengths {
		if err := c.relax(ctx, s, budget); err != nil || s.Instance != nil {
			return err
		}
	}
	if err := s.learnFaults(ctx, t, s.spent+tuning.FirstFaults*s.checkingSteps()); err != nil {
		return err
	}
	p, err := s.guess(ctx)
	if err != nil || s.Obstacle != nil {
		return err
	}
	var start *trial
	if s.offer.Add == AddFibers && s.offer.Choices == nil {
		start, err = s.relaxRing(ctx, t, p, budget)
	}
	if start == nil && err == nil && len(p) > 0 && s.links == nil { // the program takes no heed of how far apart a link's ends are
		start, err = s.try(ctx, p, tuning.TrialTurns)
	}
	if err != nil {
		return err
	}
	return s.grow(ctx, cmp.Or(start, t))
}

// open reports whether a better repair may exist.
func (s *Search) open() bool { return s.Obstacle == nil && !s.Optimal() }

// try decides a plan within some turns. It keeps a better repair, or learns a new need.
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
		if cost := s.unitsIn(p); cost < s.bestUnits() || (cost == s.bestUnits() && len(p) <= len(s.best)) {
			return t, s.keep(ctx, in, t)
		}
	case certificate.Infeasible:
		return t, s.learn(ctx, p, t.Residual.Model, t.Refutation)
	}
	return t, nil
}

func (s *Search) decide(ctx context.Context, m *model.Model, p plan, turns int) *search.Search {
	settings := s.settings
	settings.Turns = turns
	if s.last != nil {
		settings.Hint = s.catalog.adapt(s.last.Mapping, s.last.plan, p)
	}
	if s.last != nil && s.last.Residual != nil && len(matching(s.last.plan, p)) == len(s.last.plan) { // nothing was taken away, so its pieces still stand
		settings.Start = &search.Pieces{Routers: s.last.Residual.Members, Mapping: settings.Hint}
	}
	return search.DecideWhole(ctx, m, settings)
}

// decideBriefly gives an instance a few turns. Any refutation in its result is checked.
func (s *Search) decideBriefly(ctx context.Context, in *network.Instance) (*search.Search, error) {
	settings := s.settings
	settings.Turns = tuning.ObstacleTurns
	result := search.DecideWhole(ctx, model.New(in), settings)
	s.spent += result.Work
	err := result.Err
	if result.Verdict == certificate.Infeasible {
		err = evidence.Check(ctx, in, result.Refutation)
	}
	if err != nil {
		result.Verdict, result.Refutation = certificate.Unknown, nil
	}
	if errors.Is(err, search.ErrOutOfTurns) || work.IsOutOfReach(err) || errors.Is(err, certificate.ErrTooLarge) {
		return result, nil
	}
	return result, err
}

// refute returns a checked refutation of an instance, if a few turns find one.
func (s *Search) refute(ctx context.Context, in *network.Instance) (*certificate.Refutation, error) {
	result, err := s.decideBriefly(ctx, in)
	return result.Refutation, err
}

// accepts asks the checker whether a refutation holds for another instance too.
func (s *Search) accepts(ctx context.Context, in *network.Instance, r *certificate.Refutation) bool {
	s.spent += s.checkingSteps()
	return ctx.Err() == nil && evidence.Check(ctx, in, r) == nil
}

func (s *Search) keep(ctx context.Context, in *network.Instance, t *trial) error {
	claim, err := evidence.Feasible(ctx, t.Residual.Model, t.Plan())
	repair := &certificate.Repair{Add: s.offer.Add, Added: s.added(in, t.plan), Cost: shown(Cost(s.unitsIn(t.plan)) * s.unit)}
	if err == nil {
		err = certificate.CheckRepair(ctx, s.in, s.offer, &claim, repair)
	}
	if err != nil {
		return evidence.Ours(err)
	}
	s.best, s.Instance, s.Claim, s.Added = t.plan, in, claim, repair.Added
	s.report()
	return nil
}

// report tells whoever listens what the best repair costs, if there is one.
func (s *Search) report() {
	if s.settings.Standing != nil && s.Instance != nil {
		s.settings.Standing(shown(Cost(s.bestUnits())*s.unit), s.LowerBound())
	}
}

// added lists a plan's additions as a result does, given the instance that has them.
func (s *Search) added(in *network.Instance, p plan) []certificate.Added {
	all := []certificate.Added{}
	add := func(added certificate.Added, source, target network.NodeID) {
		added.Source, added.Target = in.Nodes[source].Name, in.Nodes[target].Name
		all = append(all, added)
	}
	if s.offer.Add == AddWavelengths {
		for a, gain := range p.amounts() {
			add(certificate.Added{ID: in.Fibers[a].Name, Kind: AddWavelengths, Cost: float64(gain), Wavelengths: gain}, in.Fibers[a].Source, in.Fibers[a].Target)
		}
		return all
	}
	fibers, links := p.split()
	for i, f := range in.Fibers[len(s.in.Fibers):] {
		add(certificate.Added{ID: f.Name, Kind: AddFibers, Cost: shown(s.catalog.cost(fibers[i])), Item: s.catalog.name(fibers[i])}, f.Source, f.Target)
	}
	for i, l := range in.Links[len(s.in.Links):] {
		add(certificate.Added{ID: l.Name, Kind: AddLinks, Cost: shown(s.catalog.cost(links[i])), Capacity: l.Bandwidth().Gbps()}, l.Source, l.Target)
	}
	return all
}
