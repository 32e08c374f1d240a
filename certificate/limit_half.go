package certificate

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// readHalfLimit adds up earlier limits, and halves the sum link by link.
//
// Add 1 to both sides for each link that is rounded up. Then halve what each link adds, rounding
// down, which only lowers the left side. That side is an integer and at most half the right
// side, so the right side may be rounded down too. In a core, the earlier limits have named
// the failures that this needs.
func readHalfLimit(ctx context.Context, s limitSource, written *Limit) (*limit, error) {
	roundedUp, err := s.linksNamed(written.RoundUp)
	if err != nil {
		return nil, err
	}
	half := &limit{}
	sum := int64(len(roundedUp))
	counts := map[network.LinkID][]fiberCount{}
	for _, place := range written.Half {
		if place < 0 || place >= len(s.earlier) {
			return nil, fmt.Errorf("limit %d is not an earlier one", place)
		}
		part := s.earlier[place]
		sum += part.capacity
		if sum > maxMultiplier || sum < -maxMultiplier {
			return nil, tooLarge("the capacities in a half add up to more than 2^60")
		}
		half.assumes = append(half.assumes, part.assumes...)
		s.budget.spend(len(part.assumes))
		for _, t := range part.allTerms(s.design) {
			each, isAdditive := t.term.(eachFiber)
			if !isAdditive {
				return nil, fmt.Errorf("limit %d does not just count fibers", place)
			}
			s.budget.spend(1 + len(each.fibers))
			if err := s.budget.check(ctx); err != nil {
				return nil, err
			}
			for _, fiber := range each.fibers {
				counts[t.link] = append(counts[t.link], fiberCount{fiber, each.times})
			}
		}
	}
	half.capacity = sum >> 1 // which rounds down below 0 too
	for _, link := range slices.Sorted(maps.Keys(counts)) {
		half.terms = append(half.terms, linkTerm{link, newHalfSum(counts[link], slices.Contains(roundedUp, link))})
	}
	return half, nil
}
