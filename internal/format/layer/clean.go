package layer

import (
	"slices"
	"strconv"

	"github.com/ksmart/ksmart/internal/format/text"
)

// Role is the layer that a graph serves as.
type Role uint8

// The two roles.
const (
	Physical Role = iota
	Logical
)

// Options are the user's choices about cleaning.
type Options struct {
	KeepTwins    bool // opposite rows of a list are parallel edges
	DropExternal bool // leave out the nodes that stand for other networks
	UseIDs       bool // name nodes by id, even if they have labels
}

// Clean makes g an undirected graph whose nodes and edges have unique names, and
// notes all that it merges or drops.
func (g *Graph) Clean(role Role, options Options) error {
	if err := g.resolveEnds(role); err != nil {
		return err
	}
	if err := g.checkTypedGroups(); err != nil {
		return err
	}
	g.nameNodes(options.UseIDs)
	g.nameEdges(role)
	if g.Renamed == nil {
		g.Renamed = map[string]string{}
	}
	if options.DropExternal {
		g.dropExternal()
	}
	if g.Style != Literal {
		g.dropSelfLoops()
	}
	if g.Style != Literal || slices.ContainsFunc(g.Edges, func(e Edge) bool { return e.Arc }) {
		if err := g.mergeTwins(role, options.KeepTwins); err != nil {
			return err
		}
	}
	if first, second := g.repeatedID(); second != nil {
		return g.Origin.Errorf(second.At, "two edges have the id %s; the first is at %s", text.Quote(second.ID), g.Origin.Where(first.At))
	}
	return nil
}

func (g *Graph) resolveEnds(role Role) error {
	index := make(map[string]int32, len(g.Nodes))
	for i := range g.Nodes {
		node := &g.Nodes[i]
		if node.ID == "" {
			return g.Origin.Errorf(node.At, "a node has no id%s", g.hintAt("id"))
		}
		if first, repeated := index[node.ID]; repeated {
			return g.Origin.Errorf(node.At, "two nodes have the id %s; the first is at %s", text.Quote(node.ID), g.Origin.Where(g.Nodes[first].At))
		}
		index[node.ID] = int32(i)
	}
	// A logical layer need list only its idle routers: the physical layer vouches for the rest.
	open := g.OpenNodes && (len(g.Nodes) == 0 || role == Logical && !g.Labeled())
	for i := range g.Edges {
		edge := &g.Edges[i]
		for side, id := range [2]string{edge.Source, edge.Target} {
			end, known := index[id]
			switch {
			case known:
			case id == "":
				key := [2]string{"source", "target"}[side]
				return g.Origin.Errorf(edge.At, "an edge has no %s%s", key, g.hintAt(key))
			case !open:
				return g.Origin.Errorf(edge.At, "an edge ends at the unknown node %s%s", text.Quote(id), g.nodeSpeller().Hint(id))
			default:
				end = int32(len(g.Nodes))
				index[id] = end
				if err := g.AddNode(Node{ID: id, At: edge.At}); err != nil {
					return err
				}
			}
			edge.Ends[side] = end
		}
	}
	return nil
}

func (g *Graph) nodeSpeller() *text.Speller {
	ids := make([]string, len(g.Nodes))
	for i := range g.Nodes {
		ids[i] = g.Nodes[i].ID
	}
	return text.NewSpeller(ids)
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
	for i := range g.Groups {
		group := &g.Groups[i]
		for _, edge := range group.Edges {
			group.Fibers = append(group.Fibers, g.Edges[edge].ID)
		}
		group.Edges = nil
	}
}

func (g *Graph) repeatedID() (first, second *Edge) {
	seen := make(map[string]int32, len(g.Edges))
	for i := range g.Edges {
		if earlier, repeated := seen[g.Edges[i].ID]; repeated {
			return &g.Edges[earlier], &g.Edges[i]
		}
		seen[g.Edges[i].ID] = int32(i)
	}
	return nil, nil
}

// dropEdges removes the edges that are unwanted, and returns them.
func (g *Graph) dropEdges(unwanted func(*Edge) bool) (dropped []Edge) {
	kept := g.Edges[:0]
	for i := range g.Edges {
		if edge := &g.Edges[i]; unwanted(edge) {
			g.Renamed[edge.ID] = ""
			dropped = append(dropped, *edge)
		} else {
			kept = append(kept, *edge)
		}
	}
	g.Edges = kept
	return dropped
}

func (g *Graph) dropSelfLoops() {
	var places []string
	for _, loop := range g.dropEdges(func(e *Edge) bool { return e.Ends[0] == e.Ends[1] }) {
		places = append(places, g.Nodes[loop.Ends[0]].Name)
	}
	if g.Tally.SelfLoops = len(places); len(places) > 0 {
		g.Notef("dropped %s, at %s", text.Count(len(places), "self-loop"), text.Some(places))
	}
}

func (g *Graph) dropExternal() {
	edges := g.dropEdges(func(e *Edge) bool { return g.Nodes[e.Ends[0]].External || g.Nodes[e.Ends[1]].External })
	var names []string
	moved := make([]int32, len(g.Nodes))
	kept := g.Nodes[:0]
	for i, node := range g.Nodes {
		if node.External {
			names = append(names, node.Name)
			continue
		}
		moved[i] = int32(len(kept))
		kept = append(kept, node)
	}
	if len(names) == 0 {
		return
	}
	g.Nodes = kept
	for i := range g.Edges {
		ends := &g.Edges[i].Ends
		*ends = [2]int32{moved[ends[0]], moved[ends[1]]}
	}
	g.Tally.ExternalNodes, g.Tally.ExternalEdges = len(names), len(edges)
	g.Notef("dropped %s with %s: %s", text.Count(len(names), "external node"), text.Count(len(edges), "edge"), text.Some(names))
}
