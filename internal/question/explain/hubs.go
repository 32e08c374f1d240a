package explain

import (
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/network"
)

// withHubs contracts all but some links in the instance itself, since a search under a
// requirement that couples takes no residual graph. The routers that they merge are each joined to a hub, by a link
// and a fiber that never fail or fill up. A contracted link is diverse from none.
// Everything of m but its demands and its diverse groups keeps its id.
// It returns nil if the limit on utilization is too low for any capacity to be ample.
func withHubs(m *model.Model, kept []network.LinkID) *model.Model {
	if len(kept) == len(allLinks(m)) {
		return m
	}
	g := m.Keeping(kept)
	spelledOut := m.WithOnly(graph.AllIDs[network.RiskID](len(m.Risks))) // or the hubs would be risks too
	in := withDemands(withDiversityAmong(spelledOut.Instance, kept), demandsAcross(g))
	ample := evidence.AmpleCapacity(in)
	in.Nodes, in.Routers, in.Links = slices.Clip(in.Nodes), slices.Clip(in.Routers), slices.Clip(in.Links)
	var spokes []network.FiberID
	for _, routers := range g.Members {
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
	for id := range network.LinkID(len(m.Links)) {
		link := &in.Links[id]
		if _, isKept := slices.BinarySearch(kept, id); isKept {
			link.Avoid = slices.Concat(link.Avoid, spokes)
		} else {
			*link = network.Link{Name: link.Name, Source: link.Source, Target: link.Source, Capacity: link.Capacity}
		}
	}
	if in.HasTraffic() && in.Validate() != nil { // ample capacity is more than an instance may have
		return nil
	}
	return model.New(in)
}

// ownName is for a hub or a spoke. Its first character keeps it apart from a user's names.
func ownName(node network.NodeID) string { return fmt.Sprint("\x00", node) }
