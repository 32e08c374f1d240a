package layer

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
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
	if !g.Columns.Ignores(a.Key) && node.Describe(text.Fold(a.Key), a.Value) {
		return nil
	}
	return g.ignoreAttribute(a, OnNode)
}

// Meaning says what an attribute of the edges holds. In an instance file only the
// format's own keys mean anything, unless the user says otherwise.
func (g *Graph) Meaning(key string) column.Meaning {
	if c := g.attributes[key]; c != nil {
		return c.Meaning
	}
	m := g.Columns.Meaning(key)
	switch {
	case g.Style != Literal || m.Chosen || !m.Field.IsRead():
		return m
	case m.Field == column.Groups:
		return column.Meaning{Field: column.Risky}
	}
	return column.Meaning{}
}

// Cell makes an attribute of an edge ready for [Graph.AddRow].
func (g *Graph) Cell(a Attribute) (cell column.Cell, err error) {
	c := g.attributes[a.Key]
	if c == nil {
		if g.attributes == nil {
			g.attributes = map[string]*column.Column{}
		}
		c, err = g.AddColumn(a.Key, g.Meaning(a.Key), a.At)
		g.attributes[a.Key] = c
	}
	if c.Field != column.ID {
		a.Value = text.Trim(a.Value)
	}
	return column.Cell{Column: c, Value: a.Value, At: a.At}, err
}

// BearsOnRisk reports whether a key must be read even where a format's other keys are
// skipped, as inside a nested object: it tells of a risk or a status, or the user named it.
func (g *Graph) BearsOnRisk(key string) bool {
	bears, known := g.bearsOnRisk[key]
	if !known {
		if g.bearsOnRisk == nil {
			g.bearsOnRisk = map[string]bool{}
		}
		m := g.Meaning(key)
		bears = m.Chosen || g.Columns.Filters(key) || slices.Contains([]column.Field{column.Groups, column.Risky, column.MaybeShared, column.Status}, m.Field)
		g.bearsOnRisk[key] = bears
	}
	return bears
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
