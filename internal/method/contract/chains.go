package contract

// A node with two fibers, at which no link of the residual graph ends, passes on
// every lightpath that enters it. Its two fibers then carry the same links, and
// one of them can stand for both.

import (
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Chains groups the risks that take down the same links of g under every mapping.
// Dead ends, which no lightpath enters, do not count as fibers of a node.
func Chains(g *model.Residual) graph.Sets[network.RiskID] {
	isEnd := make([]bool, len(g.Nodes))
	for _, edge := range g.Edges {
		source, target := g.Ends(edge.Link)
		isEnd[source], isEnd[target] = true, true
	}
	dead := make([]bool, len(g.Fibers))
	live := func(node network.NodeID) (arcs []model.Arc) {
		for _, arc := range g.Arcs[node] {
			if !dead[arc.Fiber] {
				arcs = append(arcs, arc)
				if len(arcs) > 2 {
					break
				}
			}
		}
		return arcs
	}
	for node := range network.NodeID(len(g.Nodes)) {
		for arcs := live(node); len(arcs) == 1 && !isEnd[node]; arcs = live(node) {
			dead[arcs[0].Fiber], node = true, arcs[0].To
		}
	}
	isLikeAnyOther := func(fiber network.FiberID) bool {
		return g.FailsAlone(fiber) && !g.Acceptance.Involves(g.RisksOf[fiber][0])
	}
	chains := graph.NewSets[network.RiskID](len(g.Risks))
	for node := range network.NodeID(len(g.Nodes)) {
		arcs := live(node)
		if isEnd[node] || len(arcs) != 2 || !isLikeAnyOther(arcs[0].Fiber) || !isLikeAnyOther(arcs[1].Fiber) {
			continue
		}
		chains.Join(g.RisksOf[arcs[0].Fiber][0], g.RisksOf[arcs[1].Fiber][0]) // a fiber's own risk is its first
	}
	return chains
}
