package network

import "fmt"

// Lightpath is a simple path of fibers, in order from its link's source. A
// link within one site has an empty one.
type Lightpath []FiberID

// Mapping gives each link a lightpath. It is indexed by [LinkID].
type Mapping []Lightpath

// Walk returns the nodes that path visits on behalf of link, or the reason why
// it is not a lightpath for that link.
func (in *Instance) Walk(link LinkID, path Lightpath) ([]NodeID, error) {
	l := &in.Links[link]
	at, target := in.Ends(link)
	nodes := append(make([]NodeID, 0, len(path)+1), at)
	var spare [512]int32
	visited := newIndexSet(len(path)+1, spare[:])
	isNew := func(index int) bool {
		const scatter = 0x9e3779b97f4a7c15 // Fibonacci hashing
		return visited.add(index, uint64(nodes[index])*scatter>>32, func(earlier int) bool { return nodes[earlier] == nodes[index] })
	}
	isNew(0)
	for _, id := range path {
		if id < 0 || int(id) >= len(in.Fibers) {
			return nil, fmt.Errorf("link %q uses fiber %d, which does not exist", l.Name, id)
		}
		fiber := &in.Fibers[id]
		if fiber.Source != at && fiber.Target != at {
			return nil, fmt.Errorf("the lightpath of link %q is broken: fiber %q does not touch %q", l.Name, fiber.Name, in.Nodes[at].Name)
		}
		at = fiber.Other(at)
		nodes = append(nodes, at)
		if !isNew(len(nodes) - 1) {
			return nil, fmt.Errorf("the lightpath of link %q visits %q twice", l.Name, in.Nodes[at].Name)
		}
	}
	if at != target {
		return nil, fmt.Errorf("the lightpath of link %q ends at %q, not at %q", l.Name, in.Nodes[at].Name, in.Nodes[target].Name)
	}
	return nodes, nil
}
