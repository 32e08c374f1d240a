package network

import "slices"

// Part returns the instance with only some of its routers, and some of the links between
// them in the given order. Its groups lose the other routers and links, and it has only the
// demands between its routers.
func (in *Instance) Part(routers []NodeID, links []LinkID) *Instance {
	part := *in
	part.Routers, part.Links, part.Groups = slices.Clone(routers), make([]Link, len(links)), slices.Clone(in.Groups)
	renamed := make(map[LinkID]LinkID, len(links))
	for i, link := range links {
		part.Links[i], renamed[link] = in.Links[link], LinkID(i)
	}
	for i, group := range in.Groups {
		kept := &part.Groups[i]
		kept.Routers = slices.DeleteFunc(slices.Clone(group.Routers), func(router NodeID) bool { return !slices.Contains(routers, router) })
		kept.Links = nil
		for _, link := range group.Links {
			if id, isKept := renamed[link]; isKept {
				kept.Links = append(kept.Links, id)
			}
		}
	}
	isKept := make([]bool, len(in.Nodes))
	for _, router := range routers {
		isKept[router] = true
	}
	part.Demands = slices.DeleteFunc(slices.Clone(in.Demands), func(d Demand) bool { return !isKept[d.Source] || !isKept[d.Target] })
	return &part
}
