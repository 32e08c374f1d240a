package repair

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/network"
)

// Addable is what a repair may add.
type Addable = certificate.Addable

// The kinds of repair.
const (
	AddLinks          = certificate.AddLinks
	AddFibers         = certificate.AddFibers
	AddLinksAndFibers = certificate.AddLinksAndFibers
	AddWavelengths    = certificate.AddWavelengths
	AddCapacity       = certificate.AddCapacity
)

// Cost is the price of additions, in millionths.
type Cost int64

// UnitCost is the price of an addition that has none of its own.
const UnitCost Cost = 1_000_000

// unbounded is a count that no search reaches.
const unbounded = math.MaxInt

func costOf(price float64) Cost { return Cost(math.Round(price * float64(UnitCost))) }

func shown(cost Cost) float64 { return float64(cost) / float64(UnitCost) }

// unitOf returns the largest cost that divides every price of an offer, and the highest price.
func unitOf(offer *certificate.Offer) (unit, dearest Cost) {
	var prices []float64
	for _, choice := range offer.Choices {
		prices = append(prices, choice.Cost)
	}
	for _, link := range offer.Links {
		prices = append(prices, link.Cost)
	}
	for _, upgrade := range offer.Upgrades {
		prices = append(prices, upgrade.Cost)
	}
	if (offer.Add.HasLinks() && len(offer.Links) == 0) || (offer.Add != AddLinks && offer.Choices == nil && offer.Upgrades == nil) {
		prices = append(prices, 1)
	}
	for _, price := range prices {
		dearest = max(dearest, costOf(price))
		for rest := costOf(price); rest != 0; {
			unit, rest = rest, unit%rest
		}
	}
	return max(unit, 1), max(dearest, 1)
}

// catalog is an offer as the search sees it.
type catalog interface {
	// all yields each addition, with the links last, and most says how many of one a plan may have.
	all(yield func(addition) bool)
	most(addition) int
	// isUsable is false of a link that has no lightpath.
	isUsable(addition) bool
	cost(addition) Cost
	// name is the checker's for an addition that is no link.
	name(addition) string
	// apply returns the instance with the plan's additions after its own links or fibers.
	apply(plan) *network.Instance
	// longest is the size at which a plan is given up, since adding to it may never end.
	longest() int
	// suspects returns a test for the additions, other than links, that are likely to topple a refutation.
	suspects(*network.Instance, *certificate.Refutation) func(addition) bool
	// suggest returns an addition that helps with n, if that is not nil, and relieves the hot
	// cuts: those that rerouting has failed on most often.
	suggest(ctx context.Context, s *Search, t *trial, n *need, hot []reroute.HotCut) (addition, bool)
	// stillHot returns the hot cuts that an addition does not relieve.
	stillHot(t *trial, hot []reroute.HotCut, a addition) []reroute.HotCut
	// adapt carries a mapping from one plan to another. It may leave links without lightpaths.
	adapt(mapping network.Mapping, from, to plan) network.Mapping
}

// Completed returns the offer with the capacity of new links filled in, if it has none and the instance's links all have the same.
func Completed(offer certificate.Offer, in *network.Instance) (*certificate.Offer, error) {
	if !offer.Add.HasLinks() || !in.HasTraffic() || offer.Capacity != nil {
		return &offer, nil
	}
	working := slices.DeleteFunc(slices.Clone(in.Links), func(l network.Link) bool { return l.Protects != nil })
	if len(working) == 0 || slices.ContainsFunc(working, func(l network.Link) bool { return l.Bandwidth() != working[0].Bandwidth() }) {
		return nil, errors.New("new links need a capacity, and the instance's links do not all have the same; give it with --capacity")
	}
	offer.Capacity = working[0].Capacity
	return &offer, nil
}

// checkReach confirms that new links can go wherever the instance's own can.
func checkReach(in *network.Instance, template network.Link) error {
	for i := range in.Links {
		if link := &in.Links[i]; looser(link.MaxLength, template.MaxLength) || looser(link.MaxHops, template.MaxHops) {
			return fmt.Errorf("link %q has a longer reach than new links may have", link.Name)
		}
	}
	if len(in.Routers) == 0 {
		return nil
	}
	sample := in.WithoutTraffic().Part(in.Routers, nil)
	template.Name, template.Source, template.Target = "new", in.Routers[0], in.Routers[0]
	sample.Links = []network.Link{template}
	return sample.Validate()
}

func looser[T int | float64](limit, than *T) bool {
	return than != nil && (limit == nil || *limit > *than)
}
