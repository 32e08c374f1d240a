package certificate

import (
	"context"
	"fmt"
	"math/big"
)

// readPackingLimit bounds what the links that ride one fiber count, each as often as the limit says.
//
// Under a mapping that fits, the widths of those links add up to at most the fiber's wavelengths.
// The capacity is the most that any such set of the links counts.
func readPackingLimit(ctx context.Context, s limitSource, written *Limit) (*limit, error) {
	fibers, links, err := s.linksOnOneFiber(written)
	if err != nil {
		return nil, err
	}
	fiber := &s.Fibers[fibers[0]]
	if fiber.Wavelengths == nil {
		return nil, fmt.Errorf("fiber %q has no limit", fiber.Name)
	}
	if err := checkCounts(written); err != nil {
		return nil, err
	}
	l, widths := &limit{}, make([]*big.Int, len(links))
	for i, link := range links {
		l.terms = append(l.terms, linkTerm{link, eachFiber{fibers, written.Counts[i]}})
		widths[i] = big.NewInt(int64(s.Links[link].Width()))
	}
	l.capacity, err = mostCounted(ctx, widths, written.Counts, big.NewInt(int64(*fiber.Wavelengths)))
	return l, err
}
