package repair

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question/repair/sizing"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Upgrade lets a link gain capacity.
type Upgrade struct {
	Link network.LinkID
	Cost float64  // of each Gbit/s
	Most *float64 // in Gbit/s; nil for any
}

// offers returns what each link can gain. More than ample capacity is of no use.
func (a Additions) offers(in *network.Instance) ([]sizing.Offer, error) {
	if !in.HasTraffic() {
		return nil, errors.New("adding capacity needs demands, and the instance has none")
	}
	upgrades := a.Upgrades
	for link := 0; a.Upgrades == nil && link < len(in.Links); link++ {
		if in.Links[link].Protects == nil {
			upgrades = append(upgrades, Upgrade{Link: network.LinkID(link), Cost: 1})
		}
	}
	ample := evidence.AmpleCapacity(in)
	if ample*float64(len(in.Links)) > network.MaxTraffic/2 {
		return nil, fmt.Errorf("the limit on utilization is too low for the demands: the links could need more than %g Gbit/s in all", network.MaxTraffic/2)
	}
	offers, isListed, total := make([]sizing.Offer, len(in.Links)), make([]bool, len(in.Links)), 0.0
	for i, u := range upgrades {
		switch {
		case u.Link < 0 || int(u.Link) >= len(in.Links):
			return nil, fmt.Errorf("upgrade %d is of no link", i+1)
		case in.Links[u.Link].Protects != nil:
			return nil, fmt.Errorf("link %q is a standby, so it has the capacity of %q; list that link instead", in.Links[u.Link].Name, in.Links[*in.Links[u.Link].Protects].Name)
		case isListed[u.Link]:
			return nil, fmt.Errorf("link %q has two upgrades", in.Links[u.Link].Name)
		case !(u.Cost >= 0 && u.Cost <= maxChoiceCost):
			return nil, fmt.Errorf("the upgrade of link %q costs %v, but costs must be from 0 to %g", in.Links[u.Link].Name, u.Cost, maxChoiceCost)
		case u.Most != nil && !(*u.Most >= 0):
			return nil, fmt.Errorf("link %q may gain at most %v Gbit/s, but that must be 0 or more", in.Links[u.Link].Name, *u.Most)
		}
		most := max(0, math.Ceil(ample-*in.Links[u.Link].Capacity))
		if u.Most != nil {
			most = min(most, math.Floor(*u.Most))
		}
		offers[u.Link], isListed[u.Link] = sizing.Offer{Most: sizing.Gigabits(most), Price: sizing.Cost(costOf(u.Cost))}, true
		total += most * u.Cost
	}
	if total*float64(UnitCost) > math.MaxInt64/2 {
		return nil, errors.New("the upgrades' costs are too large to add up; give them in a larger unit")
	}
	return offers, nil
}

// findCapacity is like [Answer.findInCatalog], for capacity, which comes in amounts too large to try one by one.
func (a *Answer) findCapacity(ctx context.Context, in *network.Instance, additions Additions, settings search.Settings, budget work.Steps) error {
	offers, err := additions.offers(in)
	if err != nil {
		return err
	}
	m, brief := model.New(in), settings
	brief.Turns = tuning.TrialTurns
	start := search.DecideWhole(ctx, m, brief)
	if start.Verdict == certificate.Feasible {
		offers = make([]sizing.Offer, len(offers))
	} else {
		start = search.DecideWhole(ctx, model.New(sizing.MostOf(offers).On(in)), settings)
	}
	switch start.Verdict {
	case certificate.Unknown:
		return start.Err
	case certificate.Infeasible:
		return a.refuseCapacity(ctx, start)
	}
	s := sizing.New(m, offers, settings)
	err = s.Find(ctx, start.Plan(), budget)
	if s.Best == nil {
		return err
	}
	for id, gain := range s.Best.Gains {
		if link := &in.Links[id]; gain > 0 {
			a.add(in, Added{ID: link.Name, Kind: AddCapacity, Cost: shown(Cost(offers[id].Price) * Cost(gain)), Capacity: float64(gain)}, link.Source, link.Target)
		}
	}
	a.Claim, a.Certified, a.Instance = s.Best.Claim, true, s.Best.Instance
	a.Cost, a.LowerBound, a.Optimal = shown(Cost(s.Best.Cost)), shown(Cost(s.Bound())), s.Bound() == s.Best.Cost
	return err
}

// refuseCapacity answers from the refutation of the instance that has all the capacity on offer.
func (a *Answer) refuseCapacity(ctx context.Context, refuted *search.Search) error {
	in, r := refuted.Residual.Instance, refuted.Refutation
	if err := evidence.Check(ctx, in, r); err != nil {
		return err
	}
	a.Verdict, a.Reason = certificate.Infeasible, "no added capacity can make it feasible: "
	switch {
	case evidence.RestsOnTraffic(r):
		a.Reason += "some demand is not carried even with all that may be added"
	case evidence.RestsOnLimits(ctx, in, r):
		a.Certificate, a.Reason = r, a.Reason+"the wavelengths do not suffice for the links that it has"
	case evidence.RestsOnDiversity(r):
		a.Certificate, a.Reason = r, a.Reason+"capacity cannot keep diverse links apart"
	default:
		a.Certificate, a.Reason = r, a.Reason+"capacity cannot mend a disconnection"
	}
	return nil
}
