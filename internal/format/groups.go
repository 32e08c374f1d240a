package format

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/reliability"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

func (a *assembly) addGroups() error {
	for i := range a.physical.Groups {
		from := &a.physical.Groups[i]
		fibers, err := a.fibersNamed(from.Fibers, false)
		if err != nil {
			return a.physical.GroupErrorf(from, "risk group %s holds %w", text.Quote(from.Name), err)
		}
		group := network.Group{Name: from.Name, Fibers: fibers, Extent: from.Extent, Unavailability: from.Reliability.Share()}
		for _, member := range from.Equipment {
			if err := a.addMember(&group, member); err != nil {
				return cmp.Or(member.Origin, &a.physical.Origin).Errorf(member.At, "risk group %s holds %w", text.Quote(from.Name), err)
			}
		}
		a.Groups = append(a.Groups, group)
	}
	if err := a.addGroupsOfLinks(); err != nil {
		return err
	}
	return a.simplifyGroups()
}

func (a *assembly) addMember(group *network.Group, member layer.Member) error {
	if member.Kind == layer.LinkMember {
		links, err := a.logical.EdgesNamed([]string{member.Name}, member.Typed)
		for _, link := range links {
			group.Links = append(group.Links, network.LinkID(link))
		}
		return err
	}
	find, list := a.nodeNamed, &group.Nodes
	switch member.Kind {
	case layer.RouterMember:
		find, list = a.routerNamed, &group.Routers
	case layer.NodeByID:
		find = a.nodeWithID
	}
	names := []string{member.Name}
	if member.Typed {
		names = table.SplitSpaced(names, func(name string) bool {
			_, err := find(name)
			return err == nil
		})
	}
	for _, name := range names {
		id, err := find(name)
		if err != nil {
			return err
		}
		*list = append(*list, id)
	}
	return nil
}

// addGroupsOfLinks joins the logical layer's groups to the physical layer's of the same name.
func (a *assembly) addGroupsOfLinks() error {
	key := text.Loose
	if a.nodes.exactNames || a.logical.Style != layer.Listed {
		key = func(name string) string { return name }
	}
	named := map[string]int{}
	for i := 0; i < len(a.Groups) && len(a.logical.Groups) > 0; i++ {
		named[key(a.Groups[i].Name)] = i
	}
	for _, from := range a.logical.Groups {
		if !from.OfLinks {
			advice := ""
			if heading := "logical:" + from.Heading; from.Heading != "" {
				advice = fmt.Sprintf("; move it there, or add --ignore %s, or --column %s if the links fail with it on any route", text.Quote(heading), text.Quote("srlg="+heading))
			}
			return a.logical.Origin.Errorf(from.At, "risk group %s is in the logical layer, but risk groups hold fibers%s", text.Quote(from.Name), advice)
		}
		i, known := named[key(from.Name)]
		if !known {
			i, a.Groups = len(a.Groups), append(a.Groups, network.Group{Name: from.Name})
		}
		for _, link := range from.Fibers {
			if err := a.addMember(&a.Groups[i], layer.Member{Kind: layer.LinkMember, Name: link}); err != nil {
				return err
			}
		}
	}
	return nil
}

// simplifyGroups drops repeated members. A design's group of nodes is left out if node
// failures cover it, and becomes their fibers if they hold no router.
func (a *assembly) simplifyGroups() error {
	var kept []network.Group
	var hosts map[network.NodeID]bool
	members := 0
	for i, group := range a.Groups {
		if i < len(a.physical.Groups) && slices.ContainsFunc(a.physical.Groups[i].Equipment, func(m layer.Member) bool { return m.Kind == layer.NodeByID }) {
			if a.isNodeRisk(group) {
				node := &a.Nodes[group.Nodes[0]]
				node.Unavailability = reliability.Either(node.Unavailability, group.Unavailability)
				continue
			}
			if hosts == nil {
				hosts = a.hosts()
			}
			if !slices.ContainsFunc(group.Nodes, func(node network.NodeID) bool { return hosts[node] }) {
				for _, node := range group.Nodes {
					group.Fibers = append(group.Fibers, a.finder().fibersAt()[node]...)
				}
				group.Nodes = nil
			}
		}
		group.Fibers, group.Nodes = layer.Distinct(group.Fibers), layer.Distinct(group.Nodes)
		group.Routers, group.Links = layer.Distinct(group.Routers), layer.Distinct(group.Links)
		kept, members = append(kept, group), members+len(group.Fibers)
		if members > text.MaxCells {
			return a.physical.Origin.Errorf(text.Nowhere, "risk group %s takes the groups over the limit of %d members", text.Quote(group.Name), text.MaxCells)
		}
	}
	a.Groups = kept
	return nil
}

func (a *assembly) isNodeRisk(group network.Group) bool {
	return a.NodeFailures && len(group.Nodes) == 1 && len(group.Routers)+len(group.Links) == 0 &&
		!slices.ContainsFunc(group.Fibers, func(f network.FiberID) bool { return !slices.Contains(a.finder().fibersAt()[group.Nodes[0]], f) })
}

// hosts returns the nodes at which routers stand.
func (a *assembly) hosts() map[network.NodeID]bool {
	hosts := make(map[network.NodeID]bool, len(a.Routers))
	for _, router := range a.Routers {
		hosts[a.Site(router)] = true
	}
	return hosts
}
