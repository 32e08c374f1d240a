package exact

import (
	"cmp"
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method/relax"
)

// The case with the least bound is seldom near a mapping, and rerouting packs full fibers badly. A dive
// rounds the flow one fact at a time, and lets the relaxation fit the rest. It is no part of the tree.

// isDiveDue reports whether dives could help, and have not had their share of the work. A tree that
// takes any plan goes depth first already.
func (w *worker) isDiveDue() bool {
	steps := w.relaxation.Steps()
	return w.tree.problem.isOptimizing() && w.relaxation.IsCrowded() && steps >= tuning.FirstDive && w.diving <= steps.Times(tuning.DivingShare)
}

// dive looks for a better plan in a state's case.
func (w *worker) dive(ctx context.Context, from *relax.State) {
	r := w.relaxation
	before := r.Steps()
	defer func() { w.diving += r.Steps() - before }()
	for state, assumed := from, []relax.Case(nil); ; {
		if !w.isOpenUnder(ctx, state, assumed) {
			if len(assumed) == 0 || !w.isOpenUnder(ctx, state, []relax.Case{{Fact: assumed[0].Fact, IsTrue: !assumed[0].IsTrue}}) {
				return
			}
		}
		if state, assumed = r.Save(), surest(r.Roundings()); assumed == nil {
			return
		}
	}
}

// isOpenUnder solves a state's case under more assumptions, and reports whether it may hold a better plan.
func (w *worker) isOpenUnder(ctx context.Context, state *relax.State, assumed []relax.Case) bool {
	var n node
	w.relaxation.Load(state, assumed...)
	return !w.solve(ctx, &n, relax.Quick, work.Unlimited) && !w.isClosed(&n)
}

// surest returns the case that holds for most of its link's flow, and after it all that nearly do.
func surest(roundings []relax.Rounding) (cases []relax.Case) {
	slices.SortStableFunc(roundings, func(a, b relax.Rounding) int { return cmp.Compare(b.Flow, a.Flow) })
	for i, rounding := range roundings {
		if i == 0 || rounding.Flow > tuning.NearlySure {
			cases = append(cases, rounding.Case)
		}
	}
	return cases
}
