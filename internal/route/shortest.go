package route

import (
	"cmp"
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/network"
)

// detour is the cheapest path that starts like an earlier one for fixed fibers,
// and then takes none of the banned ones.
type detour struct {
	path   network.Lightpath
	fixed  int
	banned []network.FiberID
}

// Shortest returns link's n cheapest allowed lightpaths, by Yen's algorithm in
// Lawler's form, and whether there are no others. It means nothing if ctx ends.
func (f *Finder) Shortest(ctx context.Context, link network.LinkID, n int, costs Costs) (paths []network.Lightpath, all bool) {
	l := &f.model.Links[link]
	paths = []network.Lightpath{}
	if l.Candidates != nil {
		for _, path := range l.Candidates {
			if f.model.CheckRules(link, path) == nil {
				paths = append(paths, path)
			}
		}
		slices.SortFunc(paths, func(a, b network.Lightpath) int {
			return cmp.Or(cmp.Compare(costs.Of(a), costs.Of(b)), slices.Compare(a, b))
		})
		paths = slices.CompactFunc(paths, slices.Equal)
		return paths[:min(n, len(paths))], len(paths) <= n
	}
	var queue graph.Heap[Cost, *detour]
	offer := func(prefix network.Lightpath, banned []network.FiberID) {
		if path := f.continuing(ctx, l, prefix, banned, costs); path != nil {
			queue.Push(costs.Of(path), &detour{path, len(prefix), banned})
		}
	}
	for offer(nil, nil); queue.Len() > 0 && len(paths) < n; {
		_, next := queue.Pop()
		paths = append(paths, next.path)
		for at, banned := next.fixed, next.banned; at < len(next.path) && ctx.Err() == nil; at, banned = at+1, nil {
			offer(next.path[:at], append(slices.Clip(banned), next.path[at]))
		}
	}
	return paths, queue.Len() == 0
}

// continuing returns the cheapest allowed lightpath that starts with prefix and
// then avoids the banned fibers.
func (f *Finder) continuing(ctx context.Context, l *network.Link, prefix network.Lightpath, banned []network.FiberID, costs Costs) network.Lightpath {
	rest := network.Link{Source: f.model.Site(l.Source), Target: f.model.Site(l.Target), Avoid: slices.Concat(l.Avoid, banned)}
	var length network.Distance
	for _, fiber := range prefix {
		for _, arc := range f.model.Arcs[rest.Source] {
			rest.Avoid = append(rest.Avoid, arc.Fiber)
		}
		rest.Source = f.model.Fibers[fiber].Other(rest.Source)
		length += f.model.Fibers[fiber].Distance()
	}
	defer costs.Block(rest.Avoid)()
	path := f.Between(rest.Source, rest.Target, costs)
	if len(path) > 0 && l.HasReach() {
		path = f.cheapestWithinReach(ctx, l, rest.Source, resources{Cost(len(prefix)), Cost(length)}, costs)
	}
	if path == nil {
		return nil
	}
	return append(append(network.Lightpath{}, prefix...), path...)
}
