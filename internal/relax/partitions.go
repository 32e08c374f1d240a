package relax

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
)

// For k=1, the links that a risk leaves up must hold a spanning tree. So where removing
// some links leaves several parts, all but one of that many must stay up. That is far
// stronger than its cuts: a ring's links may share no fiber at all.

// rider is one link's flow on a risk.
type rider struct {
	link network.LinkID
	flow float64
}

// offerPartitions removes the riders of each risk, and puts them back lightest first.
func (r *Relaxation) offerPartitions() {
	ridersOf := make([][]rider, len(r.graph.Risks))
	var risks []network.RiskID
	seen := graph.NewMarks[network.RiskID](len(r.graph.Risks))
	for _, edge := range r.graph.Edges {
		for _, s := range r.strands[edge.Link] {
			risks = r.graph.RisksOn(s.path, risks, &seen)
			for _, risk := range risks {
				riders := ridersOf[risk]
				if len(riders) == 0 || riders[len(riders)-1].link != edge.Link {
					riders = append(riders, rider{link: edge.Link})
				}
				riders[len(riders)-1].flow += s.flow
				ridersOf[risk] = riders
			}
		}
	}
	for risk, riders := range ridersOf {
		if len(riders) < 2 || r.graph.Risks[risk].Kind == network.NodeRisk {
			continue
		}
		b := r.mostOverloaded(riders)
		if b == nil {
			continue
		}
		r.offer(r.failureLimit(b, []network.RiskID{network.RiskID(risk)}))
		if key := model.KeyOf(b.links); !r.pooled[key] && !r.graph.NodeFailures && len(b.links)-b.spare <= tuning.PooledCutSpare {
			b.broken = r.clock
			r.pooled[key], r.pool = true, append(r.pool, b)
		}
	}
}

// mostOverloaded returns the bundle whose limit some riders break most, or nil.
func (r *Relaxation) mostOverloaded(riders []rider) (best *bundle) {
	rides := make([]bool, len(r.graph.Links))
	for _, rd := range riders {
		rides[rd.link] = true
	}
	sets, parts := graph.NewSets[network.NodeID](len(r.graph.Nodes)), r.graph.Size()
	join := func(link network.LinkID) {
		if sets.Join(r.graph.Links[link].Source, r.graph.Links[link].Target) {
			parts--
		}
	}
	for _, edge := range r.graph.Edges {
		if !rides[edge.Link] {
			join(edge.Link)
		}
	}
	r.steps += work.Steps(len(r.graph.Edges) / 8)
	slices.SortStableFunc(riders, func(a, b rider) int { return cmp.Compare(a.flow, b.flow) })
	for most := leastExcess; parts > 1 && len(riders) > 0; {
		riders = slices.DeleteFunc(riders, func(rd rider) bool {
			return sets.Together(r.graph.Links[rd.link].Source, r.graph.Links[rd.link].Target)
		})
		b, excess := &bundle{spare: parts - 1}, float64(parts-1)
		for _, rd := range riders {
			b.links, excess = append(b.links, rd.link), excess-(1-rd.flow)
		}
		if excess > most {
			slices.Sort(b.links)
			best, most = b, excess+leastExcess
		}
		if len(riders) > 0 {
			join(riders[0].link)
		}
	}
	return best
}
