package network

import (
	"fmt"
	"slices"
)

// Site returns the node at which a router stands. That is itself, unless it has a Site.
func (in *Instance) Site(router NodeID) NodeID {
	if site := in.Nodes[router].Site; site != nil {
		return *site
	}
	return router
}

// Ends returns the sites of a link's routers, between which its lightpath runs.
func (in *Instance) Ends(link LinkID) (source, target NodeID) {
	return in.Site(in.Links[link].Source), in.Site(in.Links[link].Target)
}

// Required lists the routers that must stay connected while they live.
func (in *Instance) Required() []NodeID {
	return slices.DeleteFunc(slices.Clone(in.Routers), func(router NodeID) bool { return in.Nodes[router].Optional })
}

func (in *Instance) validateSites() error {
	for id := range in.Nodes {
		switch node := &in.Nodes[id]; {
		case node.Site == nil:
		case !in.hasNode(*node.Site):
			return fmt.Errorf("router %q stands at a site that does not exist", node.Name)
		case in.Nodes[*node.Site].Site != nil:
			return fmt.Errorf("router %q stands at %q, which is a router and no site", node.Name, in.Nodes[*node.Site].Name)
		}
	}
	for id := range in.Fibers {
		for _, end := range [...]NodeID{in.Fibers[id].Source, in.Fibers[id].Target} {
			if in.Nodes[end].Site != nil {
				return fmt.Errorf("fiber %q ends at %q, which is a router at another site", in.Fibers[id].Name, in.Nodes[end].Name)
			}
		}
	}
	return nil
}

func (in *Instance) validateMembers() error {
	isRouter := make([]bool, len(in.Nodes))
	for _, router := range in.Routers {
		isRouter[router] = true
	}
	for _, g := range in.Groups {
		switch {
		case slices.ContainsFunc(g.Nodes, func(node NodeID) bool { return !in.hasNode(node) || in.Nodes[node].Site != nil }):
			return fmt.Errorf("risk group %q holds a node that does not exist, or is a router at another site", g.Name)
		case slices.ContainsFunc(g.Routers, func(node NodeID) bool { return !in.hasNode(node) || !isRouter[node] }):
			return fmt.Errorf("risk group %q holds a router that does not exist", g.Name)
		case slices.ContainsFunc(g.Links, func(link LinkID) bool { return link < 0 || int(link) >= len(in.Links) }):
			return fmt.Errorf("risk group %q holds a link that does not exist", g.Name)
		}
	}
	return nil
}
