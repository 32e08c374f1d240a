package network

import "slices"

// Part returns the instance with only some of its routers, and some of the links between them in the
// given order. All else loses the other routers and links: groups, demands and accepted failures. A
// standby whose working link is left out takes its place.
func (in *Instance) Part(routers []NodeID, links []LinkID) *Instance {
	part := *in
	part.Routers, part.Links, part.Groups, part.Diverse = slices.Clone(routers), make([]Link, len(links)), slices.Clone(in.Groups), nil
	renamed := make(map[LinkID]LinkID, len(links))
	for i, link := range links {
		part.Links[i], renamed[link] = in.Links[link], LinkID(i)
	}
	remaining := func(links []LinkID) (kept []LinkID) {
		for _, link := range links {
			if id, isKept := renamed[link]; isKept {
				kept = append(kept, id)
			}
		}
		return kept
	}
	isKept := make([]bool, len(in.Nodes))
	for _, router := range routers {
		isKept[router] = true
	}
	for i, group := range in.Groups {
		part.Groups[i].Routers = slices.DeleteFunc(slices.Clone(group.Routers), func(router NodeID) bool { return !isKept[router] })
		part.Groups[i].Links = remaining(group.Links)
	}
	for _, group := range in.Diverse {
		if group.Links = remaining(group.Links); len(group.Links) > 1 {
			part.Diverse = append(part.Diverse, group)
		}
	}
	for i := range part.Links {
		standby := &part.Links[i]
		if standby.Protects == nil {
			continue
		}
		if working, isKept := renamed[*standby.Protects]; isKept {
			standby.Protects = &working
		} else {
			standby.takeOver(in)
		}
	}
	part.Demands = slices.DeleteFunc(slices.Clone(in.Demands), func(d Demand) bool { return !isKept[d.Source] || !isKept[d.Target] })
	part.ForgetLostRisks()
	return &part
}
