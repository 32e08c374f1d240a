package certificate

import (
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// lookUpOne resolves a name. The kind of thing is for the error.
func lookUpOne[ID ~int32](kind string, index map[string]ID, name string) (ID, error) {
	id, known := index[name]
	if !known {
		return 0, fmt.Errorf("the instance has no %s %q", kind, name)
	}
	return id, nil
}

// lookUp resolves a list of names, and refuses one that is repeated. Rules count on that.
func lookUp[ID ~int32](kind string, index map[string]ID, names []string) ([]ID, error) {
	ids := make([]ID, len(names))
	seen := make(map[ID]bool, len(names))
	for i, name := range names {
		id, err := lookUpOne(kind, index, name)
		if err != nil {
			return nil, err
		}
		if seen[id] {
			return nil, fmt.Errorf("%s %q is listed twice", kind, name)
		}
		ids[i], seen[id] = id, true
	}
	return ids, nil
}

func (d *design) linksNamed(names []string) ([]network.LinkID, error) {
	return lookUp("link", d.index.Links, names)
}

func (d *design) fibersNamed(names []string) ([]network.FiberID, error) {
	return lookUp("fiber", d.index.Fibers, names)
}

func (d *design) risksNamed(names []string) ([]network.RiskID, error) {
	return lookUp("risk", d.riskIDs, names)
}

// routerNamed is for an instance with demands.
func (d *design) routerNamed(name string) (network.NodeID, error) {
	node, known := d.index.Nodes[name]
	if !known || !d.isRouter[node] {
		return 0, fmt.Errorf("the instance has no router %q", name)
	}
	return node, nil
}

func (d *design) routersNamed(names []string) ([]network.NodeID, error) {
	nodes, err := lookUp("router", d.index.Nodes, names)
	if err != nil {
		return nil, err
	}
	for i, node := range nodes {
		if !slices.Contains(d.Routers, node) {
			return nil, fmt.Errorf("node %q is not a router", names[i])
		}
	}
	return nodes, nil
}

func (d *design) riskNames(risks []network.RiskID) []string {
	names := make([]string, len(risks))
	for i, risk := range risks {
		names[i] = d.risks[risk].Name
	}
	return names
}

func (d *design) requiredRoutersNamed(names []string) ([]network.NodeID, error) {
	nodes, err := d.routersNamed(names)
	if err != nil {
		return nil, err
	}
	for i, node := range nodes {
		if d.Nodes[node].Optional {
			return nil, fmt.Errorf("router %q is optional", names[i])
		}
	}
	return nodes, nil
}

// setOf turns a list of ids below size into a membership table.
func setOf[ID ~int32](size int, ids []ID) []bool {
	set := make([]bool, size)
	for _, id := range ids {
		set[id] = true
	}
	return set
}
