package layer

import (
	"slices"
	"strconv"

	"github.com/ksmart/ksmart/internal/format/text"
)

// Clean makes g an undirected graph whose nodes and edges have unique names, and
// notes all that it merges or drops.
func (g *Graph) Clean(role Role) error {
	g.role = role
	g.nameEdges(role)
	if err := g.SettleColumns(); err != nil {
		return err
	}
	if err := g.resolveEnds(role); err != nil {
		return err
	}
	g.nameNodes()
	g.noteAlikeNodes()
	if names, edges := g.dropNodes(func(n *Node) bool { return n.excluded }); len(names) > 0 {
		g.Tally.Filtered += edges
		g.Notef("--where left out %s with %s: %s", text.Count(len(names), "node"), text.Count(edges, "edge"), text.Some(names))
	}
	if g.options.DropExternal {
		g.dropExternal()
	}
	if g.Style != Literal {
		g.dropSelfLoops()
	}
	if err := g.settleTwins(role); err != nil {
		return err
	}
	if g.unequalWavelengths > 0 {
		g.Notef("merged edges differ in wavelengths in %s; a fiber keeps the smaller number, and a link the larger", text.Count(g.unequalWavelengths, "pair"))
	}
	g.addStandbys()
	if first, second := g.repeatedID(); second != nil {
		return g.Origin.Errorf(second.At, "two edges have the id %s; the first is at %s", text.Quote(second.ID), g.Origin.Where(first.At))
	}
	return g.joinDiverse()
}

// nameEdges numbers edges by their place in the file, so that a name does not
// depend on what is dropped.
func (g *Graph) nameEdges(role Role) {
	prefix := [...]string{Physical: "f", Logical: "l"}[role]
	number := func(all bool) {
		for i := range g.Edges {
			if all || g.Edges[i].ID == "" {
				g.Edges[i].ID = prefix + strconv.Itoa(i)
			}
		}
	}
	number(false)
	if g.LooseIDs {
		if _, second := g.repeatedID(); second != nil {
			g.Notef("edge ids such as %s repeat, so the edges are named %s0, %[2]s1 and so on", text.Quote(second.ID), prefix)
			number(true)
		}
	}
	g.nameMembers()
}

// Remove takes out edges that have their ids already, and returns how many.
func (g *Graph) Remove(unwanted func(Edge) bool) int {
	g.nameMembers()
	before := len(g.Edges)
	g.Edges = slices.DeleteFunc(g.Edges, unwanted)
	return before - len(g.Edges)
}

// nameMembers frees the groups and pairs from the places of their edges.
func (g *Graph) nameMembers() {
	g.nameTies()
	for i := range g.Groups {
		group := &g.Groups[i]
		for _, edge := range group.edges {
			group.Fibers = append(group.Fibers, g.Edges[edge].ID)
		}
		group.edges = nil
	}
}

func (g *Graph) repeatedID() (first, second *Edge) {
	seen := make(map[string]int32, len(g.Edges))
	for i := range g.Edges {
		if g.Edges[i].excluded {
			continue
		}
		if earlier, repeated := seen[g.Edges[i].ID]; repeated {
			return &g.Edges[earlier], &g.Edges[i]
		}
		seen[g.Edges[i].ID] = int32(i)
	}
	return nil, nil
}

// dropEdges removes the edges that are unwanted, and returns them.
func (g *Graph) dropEdges(unwanted func(*Edge) bool) (dropped []Edge) {
	for i := range g.Edges {
		if edge := &g.Edges[i]; unwanted(edge) {
			g.Renamed[edge.ID] = ""
			dropped = append(dropped, *edge)
		} else if len(dropped) > 0 {
			g.Edges[i-len(dropped)] = *edge
		}
	}
	g.Edges = g.Edges[:len(g.Edges)-len(dropped)]
	return dropped
}

func (g *Graph) dropSelfLoops() {
	var places []string
	for _, loop := range g.dropEdges(func(e *Edge) bool { return e.Ends[0] == e.Ends[1] }) {
		places = append(places, g.Nodes[loop.Ends[0]].Name)
	}
	g.Tally.SelfLoops = len(places)
	if len(places) > 0 {
		g.Notef("dropped %s, at %s", text.Count(len(places), "self-loop"), text.Some(places))
	}
}

func (g *Graph) dropExternal() {
	names, edges := g.dropNodes(func(n *Node) bool { return n.External })
	g.Tally.ExternalNodes, g.Tally.ExternalEdges = len(names), edges
	if len(names) > 0 {
		g.Notef("dropped %s with %s: %s", text.Count(len(names), "external node"), text.Count(edges, "edge"), text.Some(names))
	}
}

// dropNodes removes the nodes that are unwanted, with their edges.
func (g *Graph) dropNodes(unwanted func(*Node) bool) (names []string, edges int) {
	edges = len(g.dropEdges(func(e *Edge) bool { return unwanted(&g.Nodes[e.Ends[0]]) || unwanted(&g.Nodes[e.Ends[1]]) }))
	moved := make([]int32, len(g.Nodes))
	kept := g.Nodes[:0]
	for i := range g.Nodes {
		if node := &g.Nodes[i]; unwanted(node) {
			names = append(names, node.Name)
		} else {
			moved[i] = int32(len(kept))
			kept = append(kept, *node)
		}
	}
	g.Nodes = kept
	if len(names) == 0 {
		return nil, 0
	}
	clear(g.nodeIndex)
	for i := range g.Nodes {
		g.nodeIndex[g.Nodes[i].ID] = int32(i)
	}
	for i := range g.Edges {
		ends := &g.Edges[i].Ends
		*ends = [2]int32{moved[ends[0]], moved[ends[1]]}
	}
	return names, edges
}
