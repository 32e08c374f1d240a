package format

import (
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

func (a *assembly) addGroups() error {
	for i := range a.physical.Groups {
		group := &a.physical.Groups[i]
		fibers, err := a.fibersNamed(group.Fibers, false)
		if err == nil && len(group.Nodes) > 0 {
			fibers, err = a.withNodes(fibers, group.Nodes)
		}
		if err != nil {
			return a.physical.GroupErrorf(group, "risk group %s %w", text.Quote(group.Name), err)
		}
		if fibers != nil || len(group.Nodes) == 0 {
			a.Groups = append(a.Groups, network.Group{Name: group.Name, Fibers: layer.Distinct(fibers)})
		}
	}
	return nil
}

// sites indexes the physical nodes for groups that hold some.
type sites struct {
	byID     map[string]network.NodeID
	fibersAt [][]network.FiberID
	isRouter []bool
	members  int // fibers added to groups so far
}

// withNodes adds to a group the fibers at its nodes. A router cannot be replaced
// by its fibers, since it need not stay connected once it has failed. The result
// is nil if node failures cover the group already.
func (a *assembly) withNodes(fibers []network.FiberID, ids []string) ([]network.FiberID, error) {
	if a.sites == nil {
		a.sites = &sites{byID: nodesByID(a.physical), fibersAt: a.FibersAt(), isRouter: make([]bool, len(a.Nodes))}
		for _, router := range a.Routers {
			a.sites.isRouter[router] = true
		}
	}
	for _, id := range ids {
		node, known := a.sites.byID[id]
		if !known {
			return nil, fmt.Errorf("holds the unknown node %s", text.Quote(id))
		}
		alone := len(ids) == 1 && !slices.ContainsFunc(fibers, func(f network.FiberID) bool { return a.Fibers[f].Source != node && a.Fibers[f].Target != node })
		switch name := text.Quote(a.Nodes[node].Name); {
		case alone && a.NodeFailures:
			return nil, nil
		case alone && a.sites.isRouter[node]:
			return nil, fmt.Errorf("is the router %s, but either all nodes can fail or none; add --node-failures, or remove the group", name)
		case a.sites.isRouter[node]:
			return nil, fmt.Errorf("holds the router %s among other things, but a router can only fail alone; remove it from the group", name)
		}
		a.sites.members += len(a.sites.fibersAt[node])
		if a.sites.members > text.MaxCells {
			return nil, fmt.Errorf("takes the groups over the limit of %d members", text.MaxCells)
		}
		fibers = append(fibers, a.sites.fibersAt[node]...)
	}
	return fibers, nil
}
