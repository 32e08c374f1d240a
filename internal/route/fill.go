package route

import (
	"context"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Fill gives each link that has no lightpath in mapping an allowed one of fewest hops or,
// with [Finder.Haste], of nearly so. It returns the first link that can have none, or -1.
func Fill(ctx context.Context, m *model.Model, mapping network.Mapping, haste float64) (unroutable network.LinkID, err error) {
	finder, hops := NewFinder(m), Uniform(m, 1)
	finder.Floor, finder.Haste = 1, haste
	for link := range network.LinkID(len(mapping)) {
		if mapping[link] != nil {
			continue
		}
		mapping[link] = finder.Cheapest(ctx, link, hops)
		if err := ctx.Err(); err != nil {
			return -1, err
		}
		if mapping[link] == nil {
			return link, nil
		}
	}
	return -1, nil
}
