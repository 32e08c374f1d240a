package explain

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// withLimits returns the instance in which only some fibers keep their limits.
func withLimits(in *network.Instance, fibers []network.FiberID, continuity bool) *network.Instance {
	easier := in.WithoutLimits()
	easier.Continuity = continuity
	for _, fiber := range fibers {
		easier.Fibers[fiber].Wavelengths = in.Fibers[fiber].Wavelengths
	}
	return easier
}

// boundTo returns those of some links whose every allowed lightpath rides one of some fibers.
func boundTo(ctx context.Context, m *model.Model, fibers []network.FiberID, links []network.LinkID) []network.LinkID {
	paths, costs := route.NewFinder(m), route.Uniform(m, 1)
	costs.Block(fibers)
	return slices.DeleteFunc(slices.Clone(links), func(link network.LinkID) bool { return paths.Cheapest(ctx, link, costs) != nil })
}

// shrinkLimits finds out whether continuity is needed, and then which limits are.
func (t *tester) shrinkLimits(ctx context.Context, m *model.Model) (full []network.FiberID, continuity bool, err error) {
	links, full, continuity := allLinks(m), m.Fillable(), m.Continuity
	var continuityErr error
	if continuity {
		var converted bool
		converted, continuityErr = insist(func(turns int) (bool, error) {
			return t.refutes(ctx, m.Like(withLimits(m.Instance, full, false)), links, turns)
		})
		continuity = !converted
	}
	full, err = shrink(ctx, full, func(ctx context.Context, full []network.FiberID, turns int) (bool, []network.FiberID, error) {
		infeasible, err := t.refutes(ctx, m.Like(withLimits(m.Instance, full, continuity)), links, turns)
		named := evidence.Full(t.refuted, t.refutation)
		if len(full)-len(named) < len(full)/tuning.FirstChunks { // deleting a chunk gains more
			named = nil
		}
		return infeasible, named, err
	}, fullestFirst(m, t.settings.Hint, evidence.Full(t.refuted, t.refutation))...)
	return full, continuity, errors.Join(continuityErr, err)
}

// fullestFirst returns ever longer lists of the fibers that a mapping overloads most, among some, and then
// them all. Where limits are short all over, a refutation names most fibers, though the worst few would do.
func fullestFirst(m *model.Model, mapping network.Mapping, fibers []network.FiberID) (lists [][]network.FiberID) {
	loads, sorted := m.Loads(mapping), slices.Clone(fibers)
	excess := func(fiber network.FiberID) int { return loads[fiber] - *m.Fibers[fiber].Wavelengths }
	slices.SortStableFunc(sorted, func(a, b network.FiberID) int { return excess(b) - excess(a) })
	for size := tuning.FirstFullest; size < len(sorted); size *= 2 {
		lists = append(lists, slices.Sorted(slices.Values(sorted[:size])))
	}
	return append(lists, fibers)
}
