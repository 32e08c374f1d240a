package layer

import (
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/text"
)

// Labeled reports whether any node has a label.
func (g *Graph) Labeled() bool {
	return slices.ContainsFunc(g.Nodes, func(n Node) bool { return n.Label != "" })
}

// nameNodes prefers labels to ids that merely count the nodes. It leaves
// LabelsFirst saying which it chose.
func (g *Graph) nameNodes() {
	for i := range g.Nodes {
		node := &g.Nodes[i]
		node.Name = node.ID
		if g.options.UseIDs || g.Style == Literal || text.Trim(node.Label) == "" {
			node.Label = ""
		}
	}
	g.LabelsFirst = g.Labeled() && (g.LabelsFirst || g.serialIDs())
	if !g.LabelsFirst {
		return
	}
	uses := make(map[string]int, len(g.Nodes))
	for i := range g.Nodes {
		uses[g.Nodes[i].Label]++
	}
	var renamed []string
	for i := range g.Nodes {
		node := &g.Nodes[i]
		if node.Label != "" && uses[node.Label] == 1 {
			node.Name = node.Label
			continue
		}
		if node.Label != "" {
			node.Name = node.Label + "#" + node.ID
		}
		for uses[node.Name] > 0 {
			node.Name += "#" + node.ID
		}
		uses[node.Name]++
		if node.Label != "" {
			renamed = append(renamed, node.Name)
		}
	}
	if len(renamed) > 0 {
		g.Notef("%d nodes share their label with another, so their names end in their ids: %s", len(renamed), text.Some(renamed))
	}
}

// serialIDs reports whether the ids are numbers after one common prefix, as in 0, 1 or n0, n1.
func (g *Graph) serialIDs() bool {
	prefixOf := func(id string) string { return strings.TrimRight(id, "-0123456789") }
	prefix := prefixOf(g.Nodes[0].ID)
	return !slices.ContainsFunc(g.Nodes, func(n Node) bool { return n.ID == prefix || prefixOf(n.ID) != prefix })
}

// noteAlikeNodes tells of two nodes that may be one. Where a table has no list of
// nodes, each slip in a name makes another, so it gets the wider comparison.
func (g *Graph) noteAlikeNodes() {
	names := make([]string, len(g.Nodes))
	for i := range g.Nodes {
		names[i] = g.Nodes[i].Name
	}
	key, note := text.Loose, g.Notef
	if g.Style == Listed && g.OpenNodes && !g.options.ExactNames {
		key, note = text.Skeleton, g.Guessf
	}
	if i, j, found := text.Alike(names, key); found {
		note("these names look alike, but were read as different nodes: %s", text.Some([]string{names[i], names[j]}))
	}
}
