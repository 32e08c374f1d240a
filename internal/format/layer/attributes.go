package layer

import (
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Attribute is a named value, as GML and GraphML have them.
type Attribute struct {
	Key, Value string
	At         text.Place
}

// DescribeGraph takes an attribute of the whole graph.
func (g *Graph) DescribeGraph(a Attribute) error {
	if key := text.Fold(a.Key); key == "name" || key == "label" {
		g.Name = a.Value
		return nil
	}
	return g.ignoreAttribute(a, OnGraph)
}

// DescribeNode takes an attribute of a node.
func (g *Graph) DescribeNode(node *NodeDraft, a Attribute) error {
	if node.Describe(text.Fold(a.Key), a.Value) {
		return nil
	}
	return g.ignoreAttribute(a, OnNode)
}

// DescribeEdge takes an attribute of the edge that will be added next.
func (g *Graph) DescribeEdge(edge *Edge, a Attribute) error {
	key := text.Fold(a.Key)
	field, ours := FieldNamed(key)
	switch {
	case key == "id":
		edge.ID = a.Value
	case !ours:
		return g.ignoreAttribute(a, OnEdge)
	case field == Length && edge.Length != nil && key != "length":
	default:
		if err := g.Set(edge, field, text.Trim(a.Value), table.Numbers{}); err != nil {
			return g.Origin.Errorf(a.At, "attribute %s: %w", text.Quote(a.Key), err)
		}
	}
	return nil
}

func (g *Graph) ignoreAttribute(a Attribute, on Scope) error {
	if err := g.Ignore(a.Key, on); err != nil {
		return g.Origin.Errorf(a.At, "the attribute %w", err)
	}
	return nil
}

// RefuseMisspelled returns an error if an unknown element is one slip away from
// "node" or "edge", since skipping it would change the graph.
func (g *Graph) RefuseMisspelled(element string, at text.Place) error {
	folded := text.Fold(element)
	for _, known := range [...]string{"node", "edge"} {
		if folded != "note" && text.Distance(folded, known) <= 1 {
			return g.Origin.Errorf(at, "%s is not known; did you mean %q?", text.Quote(element), known)
		}
	}
	return nil
}
