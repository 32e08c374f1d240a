package layer

import (
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"

	"github.com/ksmart/ksmart/internal/format/text"
)

// resolveEnds finds the nodes that each edge names, and adds them where the file
// has no list of its own.
func (g *Graph) resolveEnds(role Role) error {
	if len(g.Nodes) == 0 { // maps are sparse, so there are nearly as many nodes as edges
		g.Nodes = make([]Node, 0, min(len(g.Edges)+1, text.MaxNodes))
	}
	index := make(map[string]int32, max(len(g.Nodes), min(cap(g.Nodes), len(g.Edges))))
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
	others := otherSpellings{Graph: g}
	for i := range g.Edges {
		edge := &g.Edges[i]
		for side, id := range [2]*string{&edge.Source, &edge.Target} {
			end, known := index[*id]
			if !known && *id != "" && g.Style != Literal {
				end, known = others.find(*id)
				index[*id] = end
			}
			switch {
			case known:
				*id = g.Nodes[end].ID
			case *id == "":
				key := [2]string{"source", "target"}[side]
				return g.Origin.Errorf(edge.At, "an edge has no %s%s", key, g.hintAt(key))
			case !open:
				return g.Origin.Errorf(edge.At, "an edge ends at the unknown node %s%s", text.Quote(*id), text.NewSpeller(g.nodeIDs()).Hint(*id))
			default:
				end = int32(len(g.Nodes))
				index[*id] = end
				if err := g.AddNode(Node{ID: *id, At: edge.At}); err != nil {
					return err
				}
			}
			edge.Ends[side] = end
		}
	}
	g.nodeIndex = index
	if len(others.matched) > 0 {
		g.Guessf("joined nodes %s: %s; --exact-names keeps them apart", text.LooseRule, text.Some(Distinct(others.matched)))
	}
	return nil
}

// otherSpellings finds a node by a name that is not its id letter for letter.
type otherSpellings struct {
	*Graph
	key     func(string) string
	byKey   map[string]int32 // noNode where several fit
	indexed int
	matched []string
}

const noNode = -1

func (o *otherSpellings) find(name string) (node int32, found bool) {
	if o.key == nil {
		o.key, o.byKey = text.Loose, make(map[string]int32, len(o.Edges))
	}
	for ; o.indexed < len(o.Nodes); o.indexed++ {
		key, node := o.key(o.Nodes[o.indexed].ID), int32(o.indexed)
		if _, taken := o.byKey[key]; taken {
			node = noNode
		}
		o.byKey[key] = node
	}
	node, found = o.byKey[o.key(name)]
	if !found || node == noNode {
		return noNode, false
	}
	id := o.Nodes[node].ID
	if norm.NFC.String(id) == norm.NFC.String(name) {
		return node, true
	}
	if o.matched == nil && o.tellsSpellingsApart() {
		o.key, o.byKey, o.indexed = norm.NFC.String, map[string]int32{}, 0
		return o.find(name)
	}
	o.matched = append(o.matched, id, name)
	return node, true
}

// tellsSpellingsApart holds if the user says so, or if an edge joins "a" to "A".
func (g *Graph) tellsSpellingsApart() bool {
	return g.options.ExactNames || slices.ContainsFunc(g.Edges, func(e Edge) bool {
		return text.Loose(e.Source) == text.Loose(e.Target) && norm.NFC.String(e.Source) != norm.NFC.String(e.Target)
	})
}

func (g *Graph) nodeIDs() []string {
	ids := make([]string, len(g.Nodes))
	for i := range g.Nodes {
		ids[i] = g.Nodes[i].ID
	}
	return ids
}

// EndsArePlaces gives each edge the ids of the nodes at the places that its ends
// count, from 0. It reports whether all ends are such places, and changes nothing if not.
func (g *Graph) EndsArePlaces() bool {
	ends := make([]string, 0, 2*len(g.Edges))
	for i := range g.Edges {
		for _, end := range [...]string{g.Edges[i].Source, g.Edges[i].Target} {
			place, err := strconv.Atoi(end)
			if !g.Edges[i].excluded && (err != nil || place < 0 || place >= len(g.Nodes)) {
				return false
			}
			if !g.Edges[i].excluded {
				end = g.Nodes[place].ID
			}
			ends = append(ends, end)
		}
	}
	for i := range g.Edges {
		g.Edges[i].Source, g.Edges[i].Target = ends[2*i], ends[2*i+1]
	}
	return true
}
