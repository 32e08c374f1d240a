package moves

import (
	"cmp"
	"context"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// describe adds to the effects of an order what the search for it had no use for.
func (m *migration) describe(ctx context.Context, steps []Step) {
	m.rewind()
	for i, step := range steps {
		m.move(step.Link)
		if e := step.Effect; e != nil {
			e.Mends.First, e.Adds.First = firstOf(e.Mends.hazards), firstOf(e.Adds.hazards)
			if e.Adds.Count > 0 {
				e.CutsOff, e.MendedBy = m.cutOffBy(ctx, e.Adds.hazards), lastToMend(e.Adds.hazards, steps[i+1:])
			}
		}
	}
}

// firstOf lists the first few failures of some hazards, smallest first.
func firstOf(hazards []*hazard) (first [][]network.RiskID) {
	for _, h := range hazards {
		first = append(first, h.failures[:min(len(h.failures), maxListed)]...)
	}
	slices.SortFunc(first, func(a, b []network.RiskID) int { return cmp.Or(len(a)-len(b), slices.Compare(a, b)) })
	return slices.Clone(first[:min(len(first), maxListed)])
}

// cutOffBy lists the routers that some hazards strand now. It returns nil if ctx ends.
func (m *migration) cutOffBy(ctx context.Context, hazards []*hazard) (routers []network.NodeID) {
	simulator, isCutOff := m.simulate(m.now.Mapping), make([]bool, len(m.model.Nodes))
	for _, h := range hazards {
		for _, failure := range h.failures {
			if ctx.Err() != nil {
				return nil
			}
			for _, router := range simulator.StrandedBy(failure) {
				isCutOff[router] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(m.model.Routers), func(router network.NodeID) bool { return !isCutOff[router] })
}

// lastToMend returns the link of the step by which each of some hazards has been mended, or nil if that is not known to come.
func lastToMend(hazards []*hazard, steps []Step) *network.LinkID {
	open := map[*hazard]bool{}
	for _, h := range hazards {
		open[h] = true
	}
	for _, step := range steps {
		if step.Effect == nil {
			break
		}
		for _, h := range step.Effect.Mends.hazards {
			delete(open, h)
		}
		if len(open) == 0 {
			return &step.Link
		}
	}
	return nil
}
