package explain

import (
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/network"
)

// withHubs contracts all but some sorted links in the instance itself, since a search under a requirement
// that couples takes no residual graph. The routers that they merge are each joined to a hub, by a link and a
// fiber that never fail or fill up, or are left out if they make no difference. The kept links come first, and the
// contracted ones are gone. Nodes, fibers and risks keep their ids.
// It returns nil if the limit on utilization is too low for any capacity to be ample.
func withHubs(m *model.Model, kept []network.LinkID) *model.Model {
	g := m.Keeping(kept)
	spelledOut := m.WithOnly(graph.AllIDs[network.RiskID](len(m.Risks))) // or the hubs would be risks too
	whole := withDemands(withDiversityAmong(spelledOut.Instance, kept), demandsAcross(g))
	ample, members := evidence.AmpleCapacity(whole), neededRouters(g, whole.Demands, kept)
	in := whole.Part(slices.Sorted(slices.Values(slices.Concat(members...))), kept)
	in.Nodes = slices.Clip(in.Nodes)
	var spokes []network.FiberID
	for _, routers := range members {
		if len(routers) < 2 {
			continue
		}
		hub := network.NodeID(len(in.Nodes))
		in.Nodes, in.Routers = append(in.Nodes, network.Node{Name: ownName(hub), Optional: true}), append(in.Routers, hub)
		for _, router := range routers {
			spoke := network.FiberID(len(in.Fibers))
			spokes = append(spokes, spoke)
			in.Fibers = append(in.Fibers, network.Fiber{Name: ownName(router), Source: in.Site(router), Target: hub, Length: new(0.0), Protected: true})
			in.Links = append(in.Links, network.Link{Name: ownName(router), Source: router, Target: hub, Candidates: []network.Lightpath{{spoke}}, Capacity: &ample})
		}
	}
	for id := range kept {
		in.Links[id].Avoid = slices.Concat(in.Links[id].Avoid, spokes)
	}
	if in.HasTraffic() && in.Validate() != nil { // ample capacity is more than an instance may have
		return nil
	}
	return model.New(in)
}

// neededRouters returns, by vertex, the ends of some links and demands, and enough other routers that
// the vertex is required after the same failures: one that no risk kills will do, or else it takes all.
func neededRouters(g *model.Residual, demands []network.Demand, links []network.LinkID) [][]network.NodeID {
	isNeeded := make([]bool, len(g.Nodes))
	for _, link := range links {
		isNeeded[g.Links[link].Source], isNeeded[g.Links[link].Target] = true, true
	}
	for _, demand := range demands {
		isNeeded[demand.Source], isNeeded[demand.Target] = true, true
	}
	needed := make([][]network.NodeID, g.Size())
	for vertex, routers := range g.Members {
		needed[vertex] = routers
		if lasting := slices.IndexFunc(routers, func(r network.NodeID) bool { return !g.Nodes[r].Optional && len(g.KillersOf[r]) == 0 }); lasting >= 0 {
			needed[vertex] = slices.DeleteFunc(slices.Clone(routers), func(r network.NodeID) bool { return !isNeeded[r] && r != routers[lasting] })
		}
	}
	return needed
}

// ownName is for a hub or a spoke. Its first character keeps it apart from a user's names.
func ownName(node network.NodeID) string { return fmt.Sprint("\x00", node) }
