// Package sizing finds the cheapest capacity to add to the links, together with a mapping that it suits.
//
// A bottleneck is linear in the capacities. So for one mapping this is a covering program, whose rows the
// traffic judge finds (fixed.go). Rerouting under less capacity finds cheaper mappings (descent.go). If a link
// may spread its capacity over several lightpaths, one such program bounds all mappings (program.go), and
// splitting the mappings into regions raises that bound until it is exact (regions.go). Refutations give
// another bound (floor.go). The checker confirms either.
//
// The capacity of a 1+1 pair is its working link's. A row counts it as lost only where both links are sure to be.
package sizing

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Gigabits is a whole number of Gbit/s.
type Gigabits int64

// Cost is a price, in the unit of the offer.
type Cost = proof.Units

// Offer is how much one link can gain, and what each Gbit/s of that costs.
type Offer struct {
	Most  Gigabits
	Price Cost
}

// Gains has the capacity that each link gains.
type Gains []Gigabits

// On returns an instance with the gains made.
func (g Gains) On(in *network.Instance) *network.Instance {
	larger := *in
	larger.Links = slices.Clone(in.Links)
	for id, gain := range g {
		if link := &larger.Links[id]; gain > 0 {
			link.Capacity = new((link.Bandwidth() + network.BandwidthOf(float64(gain))).Gbps())
		}
	}
	return &larger
}

// MostOf returns all that some offers allow.
func MostOf(offers []Offer) Gains {
	gains := make(Gains, len(offers))
	for link, offer := range offers {
		gains[link] = offer.Most
	}
	return gains
}

// Repair is some gains, and the claim that the checker has accepted for the instance that has them.
type Repair struct {
	Gains    Gains
	Cost     Cost
	Instance *network.Instance
	Claim    certificate.Claim
	plan     model.Plan
}

// Search holds the best repair known.
type Search struct {
	Best  *Repair // nil while there is none
	Bound proof.Certified
	// Report, if set, hears of the best repair's cost and of the bound, as those change.
	Report func(cost, bound Cost)

	model    *model.Model
	offers   []Offer                           // by link
	standbys map[network.LinkID]network.LinkID // by working link
	settings search.Settings
	dearest  Cost // of the prices
	paths    *route.Finder
	random   *rand.Rand
	spent    work.Steps

	known   []*inequality
	regions regions
	floor   floor
	descent descent
}

// New prepares a search of an instance that has demands, and a limit on utilization above 0.
func New(m *model.Model, offer *certificate.Offer, offers []Offer, settings search.Settings) *Search {
	s := &Search{model: m, offers: offers, standbys: m.Standbys(), settings: settings, dearest: 1, paths: route.NewFinder(m), random: rand.New(rand.NewPCG(settings.Seed, 3))}
	for _, link := range offers {
		if link.Most > 0 {
			s.dearest = max(s.dearest, link.Price)
		}
	}
	s.Bound = proof.Certified{Instance: m.Instance, Offer: offer}
	all := s.everything()
	s.regions = regions{root: all.Case, open: []*region{all}, unsettled: proof.Never}
	s.descent = descent{stride: 1, patience: tuning.FirstSizingPatience * s.scale()}
	return s
}

// Find starts from a plan that survives if every offer is taken in full. It then improves the repair and
// its bound in turns, until they meet or the budget is spent.
func (s *Search) Find(ctx context.Context, start model.Plan, budget work.Steps) error {
	if err := s.size(ctx, start); err != nil {
		return err
	}
	if s.Best == nil {
		if err := s.keep(ctx, MostOf(s.offers), start); err != nil {
			return err
		}
	}
	s.spent = 0
	for turn := work.Turn(0); s.isOpen() && !s.isHopeless() && s.spent < budget; turn++ {
		end := func() work.Steps { return min(budget, s.spent+turn.Doubled(tuning.FirstRepairShare)) }
		if err := s.explore(ctx, end()); err != nil {
			return err
		}
		if err := s.descend(ctx, end()); err != nil {
			return err
		}
		if err := s.raiseFloor(ctx, turn); err != nil {
			return err
		}
		s.report()
	}
	return nil
}

func (s *Search) report() {
	if s.Report != nil {
		s.Report(s.Best.Cost, s.Bound.Least)
	}
}

func (s *Search) isOpen() bool { return s.Bound.Least < s.Best.Cost }

// isHopeless reports whether the bound can go no higher, and rerouting has had its time.
func (s *Search) isHopeless() bool {
	return s.floor.isSpent && s.regions.bound() == s.regions.unsettled && s.descent.patience > tuning.GuessingPerSize*s.scale()
}

// scale scales the work of rerouting.
func (s *Search) scale() work.Steps { return work.Steps(len(s.model.Links) * len(s.model.Routers)) }

func (s *Search) costOf(gains Gains) (total Cost) {
	for link, gain := range gains {
		total += Cost(gain) * s.offers[link].Price
	}
	return total
}

// keep has a repair checked, and makes it the best one, unless it costs no less than that.
func (s *Search) keep(ctx context.Context, gains Gains, plan model.Plan) error {
	cost := s.costOf(gains)
	if s.Best != nil && cost >= s.Best.Cost {
		return nil
	}
	in := gains.On(s.model.Instance)
	claim, err := evidence.Feasible(ctx, model.New(in), plan)
	if err == nil {
		err = certificate.Check(ctx, in, &claim)
	}
	if err == nil {
		s.Best = &Repair{Gains: gains, Cost: cost, Instance: in, Claim: claim, plan: plan}
		s.report()
	}
	return evidence.Ours(err)
}
