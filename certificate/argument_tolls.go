package certificate

import (
	"context"
	"fmt"

	"github.com/ksmart/ksmart/network"
)

// checkTollLeaf confirms that every mapping which obeys the assumptions and the limits costs
// more than highest.
//
// Suppose that one costs no more. Add up that inequality times the weight, and each limit times
// its toll. The right side is a number, most. The left side is a sum over the links, and each
// link's part is at least the price of its cheapest lightpath. So the prices add up to at most
// most, and the leaf is accepted only if they do not.
func checkTollLeaf(ctx context.Context, p *pricer, limits []*limit, leaf *Case, assumed assumptions[fact], highest int64) error {
	if err := checkMultipliers(leaf, len(limits)); err != nil {
		return err
	}
	most := exactProduct(leaf.Weight, highest)
	chargesOf := make([][]charge, len(p.design.Links))
	var perWidth []charge
	for i, place := range leaf.Limits {
		if err := ctx.Err(); err != nil {
			return err
		}
		l, toll := limits[place], leaf.Tolls[i]
		for _, needed := range l.assumes {
			if !assumed[needed] {
				return fmt.Errorf("limit %d rests on a fact that this case does not assume", place)
			}
		}
		most.Add(most, exactProduct(toll, l.capacity))
		for _, t := range l.terms {
			chargesOf[t.link] = append(chargesOf[t.link], charge{t.term, toll})
		}
		if l.perWidth != nil {
			perWidth = append(perWidth, charge{l.perWidth, toll})
		}
	}
	assumedOf := make([][]assumption[fact], len(p.design.Links))
	for a := range assumed {
		assumedOf[a.fact.link] = append(assumedOf[a.fact.link], a)
	}
	// The links that the leaf speaks of go first, since the others often need no price at all.
	var mentioned, others []network.LinkID
	for link := range network.LinkID(len(p.design.Links)) {
		if chargesOf[link] != nil || assumedOf[link] != nil {
			mentioned = append(mentioned, link)
		} else {
			others = append(others, link)
		}
	}
	var charges []charge
	return checkPricesExceed(most, append(mentioned, others...), func(link network.LinkID) (price, error) {
		charges = append(charges[:0], chargesOf[link]...)
		width := int64(p.design.Links[link].Width())
		for _, c := range perWidth {
			charges = append(charges, charge{c.term, cappedProduct(c.toll, width)})
		}
		return p.leastPaid(ctx, link, leaf.Weight, charges, assumedOf[link])
	})
}
