package route

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// Needed shrinks a set of fibers that every allowed lightpath of link meets, until
// none can go. The result means nothing if ctx ends.
func (f *Finder) Needed(ctx context.Context, link network.LinkID, fibers []network.FiberID) []network.FiberID {
	// Paths that use few of the fibers show which of them matter.
	dear := Cost(len(f.model.Nodes))
	costs := Uniform(f.model, 1)
	for _, fiber := range fibers {
		costs[fiber] = dear + 1
	}
	var needed []network.FiberID
	for path := f.Cheapest(ctx, link, costs); path != nil; path = f.Cheapest(ctx, link, costs) {
		fiber := path[slices.IndexFunc(path, func(fiber network.FiberID) bool { return costs[fiber] > dear })]
		needed, costs[fiber] = append(needed, fiber), Blocked
	}
	return slices.DeleteFunc(needed, func(fiber network.FiberID) bool {
		costs[fiber] = 1
		if f.Cheapest(ctx, link, costs) == nil {
			return true
		}
		costs[fiber] = Blocked
		return false
	})
}
