package repair

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
	"github.com/ksmart/ksmart/internal/question/repair/sizing"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// capacityOffers returns what each link can gain, up to what is ample, and at how many units of cost.
func capacityOffers(ctx context.Context, in *network.Instance, offer *certificate.Offer, unit Cost) ([]sizing.Offer, error) {
	if evidence.AmpleCapacity(in)*float64(len(in.Links)) > network.MaxTraffic/2 {
		return nil, fmt.Errorf("the limit on utilization is too low for the demands: the links could need more than %g Gbit/s in all", network.MaxTraffic/2)
	}
	ideal, err := (&certificate.Need{}).Instance(ctx, in, offer)
	if err != nil {
		return nil, err
	}
	offers, total := make([]sizing.Offer, len(in.Links)), 0.0
	for link := range offers {
		gain := ideal.Links[link].Bandwidth() - in.Links[link].Bandwidth()
		offers[link] = sizing.Offer{Most: sizing.Gigabits(math.Round(gain.Gbps())), Price: 1}
	}
	for _, u := range offer.Upgrades {
		offers[u.Link].Price = proof.Units(costOf(u.Cost) / unit)
		total += float64(offers[u.Link].Most) * u.Cost
	}
	if total*float64(UnitCost) > math.MaxInt64/4 {
		return nil, errors.New("the upgrades' costs are too large to add up; give them in a larger unit")
	}
	return offers, nil
}

// findCapacity has a search of its own, since capacity comes in amounts too large to try one by one.
func (a *Answer) findCapacity(ctx context.Context, in *network.Instance, offer *certificate.Offer, settings search.Settings, budget work.Steps) error {
	unit, _ := unitOf(offer)
	offers, err := capacityOffers(ctx, in, offer, unit)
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
		r := start.Refutation
		return a.refuse(ctx, in, offer, (&Obstacle{Refutation: r}).explain(r), "no added capacity can make it feasible: "+beyondCapacity(ctx, start.Residual.Instance, r))
	}
	s := sizing.New(m, offer, offers, settings)
	if settings.Standing != nil {
		s.Report = func(cost, bound sizing.Cost) { settings.Standing(shown(Cost(cost)*unit), shown(Cost(bound)*unit)) }
	}
	stopped := s.Find(ctx, start.Plan(), budget)
	if s.Best == nil {
		return stopped
	}
	for id, gain := range s.Best.Gains {
		if link := &in.Links[id]; gain > 0 {
			cost := shown(Cost(offers[id].Price) * unit * Cost(gain))
			a.Added = append(a.Added, Added{ID: link.Name, Source: in.Nodes[link.Source].Name, Target: in.Nodes[link.Target].Name, Kind: AddCapacity, Cost: cost, Capacity: float64(gain)})
		}
	}
	a.Claim, a.Certified, a.Instance = s.Best.Claim, true, s.Best.Instance
	a.Cost, a.LowerBound, a.Bound, a.Optimal = shown(Cost(s.Best.Cost)*unit), shown(Cost(s.Bound.Least)*unit), s.Bound.Evidence, s.Bound.Least == s.Best.Cost
	_, err = offer.Repaired(context.WithoutCancel(ctx), in, a.Added) // which confirms that they are on offer
	return cmp.Or(evidence.Ours(err), stopped)
}

// beyondCapacity says what refutes the instance that has all the capacity on offer.
func beyondCapacity(ctx context.Context, in *network.Instance, r *certificate.Refutation) string {
	switch {
	case evidence.RestsOnTraffic(r):
		return "some demand is not carried even with all that may be added"
	case evidence.RestsOnLimits(ctx, in, r):
		return "the wavelengths do not suffice for the links that it has"
	case evidence.RestsOnDiversity(r):
		return "capacity cannot keep diverse links apart"
	}
	return "capacity cannot mend a disconnection"
}
