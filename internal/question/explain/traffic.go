package explain

// Under optimal routing, traffic gets easier if a demand is dropped, or if a link never fails and has
// ample capacity. The latter is what contracting a link means here. ECMP has no such order, so its
// conflicts are those of optimal routing, which no routing can do better than.

import (
	"cmp"
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/network"
)

// DemandID is an index into an instance's demands.
type DemandID int32

// withTrafficIfNeeded returns m without its demands if it is infeasible even so, since that is the
// plainer cause. With an error, it keeps them.
func (t *tester) withTrafficIfNeeded(ctx context.Context, m *model.Model) (*model.Model, error) {
	if !m.HasTraffic() {
		return m, nil
	}
	idle := model.New(m.WithoutTraffic())
	if !evidence.RestsOnTraffic(t.refutation) {
		return idle, nil
	}
	infeasible, err := insist(func(turns int) (bool, error) { return t.refutes(ctx, idle, allLinks(m), turns) })
	if infeasible {
		return idle, nil
	}
	return requirement.Provable(m), err
}

// demandsAcross lists the demands between two vertices of g, from the smallest. The others cost nothing.
func demandsAcross(g *model.Residual) []DemandID {
	vertexOf := g.VertexOf()
	across := slices.DeleteFunc(graph.AllIDs[DemandID](len(g.Demands)), func(id DemandID) bool {
		d := &g.Demands[id]
		return vertexOf[d.Source] == vertexOf[d.Target] || d.Bandwidth() == 0
	})
	slices.SortStableFunc(across, func(a, b DemandID) int { return cmp.Compare(g.Demands[a].Rate, g.Demands[b].Rate) })
	return across
}

// withDemands returns the instance that has only some of its demands.
func withDemands(in *network.Instance, demands []DemandID) *network.Instance {
	easier := in.WithoutTraffic()
	for _, id := range demands {
		easier.Demands = append(easier.Demands, in.Demands[id])
	}
	return easier
}

// shrinkDemands tries the smallest for deletion first, so that few are left. It returns them from the largest.
func (t *tester) shrinkDemands(ctx context.Context, m *model.Model, links []network.LinkID) ([]DemandID, error) {
	g := m.Keeping(links)
	across := demandsAcross(g)
	var oneWay []DemandID
	if cut := evidence.CutOf(g); cut != nil {
		oneWay = slices.DeleteFunc(slices.Clone(across), func(id DemandID) bool { return !slices.Contains(cut.From, m.Demands[id].Source) })
	}
	needed, err := shrink(ctx, across, func(ctx context.Context, demands []DemandID, turns int) (bool, []DemandID, error) {
		infeasible, err := t.refutes(ctx, model.New(withDemands(m.Instance, demands)), links, turns)
		return infeasible, nil, err
	}, oneWay)
	slices.Reverse(needed)
	return needed, err
}
