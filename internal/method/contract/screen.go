package contract

// The screens are sound under any risks because they count only what can always
// fail: a link that no riskless path can carry, a fiber that is neither protected nor accepted.
// Neither kind of failure kills a router.

import (
	"context"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Screen looks for a cut of at most k links or fibers between two vertices of g.
// It returns nil if there is none, or if ctx ends.
func Screen(ctx context.Context, g *model.Residual) *certificate.Refutation {
	if refutation := ScreenLinks(ctx, g); refutation != nil {
		return refutation
	}
	return ScreenFibers(ctx, g)
}

// ScreenLinks is the half of [Screen] that cuts links.
func ScreenLinks(ctx context.Context, g *model.Residual) *certificate.Refutation {
	edges := make([]graph.Edge[model.Vertex], len(g.Edges))
	for i, edge := range g.Edges {
		edges[i] = graph.Edge[model.Vertex]{A: edge.A, B: edge.B, Uncuttable: !g.Exposed(edge.Link)}
	}
	cut := graph.SmallCut(ctx, g.Size(), edges, g.Anchored(), g.K)
	if cut == nil {
		return nil
	}
	links := make([]network.LinkID, len(cut.Edges))
	for i, edge := range cut.Edges {
		links[i] = g.Edges[edge].Link
	}
	routers := []network.NodeID{g.Anchor(cut.A), g.Anchor(cut.B)}
	return &certificate.Refutation{Kind: certificate.LinkCut, Routers: g.NodeNames(routers), Links: g.LinkNames(links)}
}

// ScreenFibers is the half of [Screen] that cuts fibers.
func ScreenFibers(ctx context.Context, g *model.Residual) *certificate.Refutation {
	edges := make([]graph.Edge[network.NodeID], len(g.Fibers), len(g.Fibers)+len(g.Routers))
	for id := range g.Fibers {
		fiber := &g.Fibers[id]
		isFree := g.FailsAlone(network.FiberID(id)) && !g.Acceptance.Involves(g.RisksOf[id][0])
		edges[id] = graph.Edge[network.NodeID]{A: fiber.Source, B: fiber.Target, Uncuttable: !isFree}
	}
	var terminals []network.NodeID
	routerAt := make([]network.NodeID, len(g.Nodes))
	for vertex, routers := range g.Members {
		if router := g.Anchor(model.Vertex(vertex)); router >= 0 {
			terminals, routerAt[g.Site(router)] = append(terminals, g.Site(router)), router
		}
		for _, router := range routers[1:] { // merged routers count as joined, whatever fails
			edges = append(edges, graph.Edge[network.NodeID]{A: g.Site(routers[0]), B: g.Site(router), Uncuttable: true})
		}
	}
	cut := graph.SmallCut(ctx, len(g.Nodes), edges, terminals, g.K)
	if cut == nil {
		return nil
	}
	fibers := make([]network.FiberID, len(cut.Edges))
	for i, edge := range cut.Edges {
		fibers[i] = network.FiberID(edge)
	}
	return &certificate.Refutation{Kind: certificate.FiberCut, Routers: g.NodeNames([]network.NodeID{routerAt[cut.A], routerAt[cut.B]}), Fibers: g.FiberNames(fibers)}
}
