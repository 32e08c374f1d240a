package layer

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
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
	if !g.Columns.Ignores(a.Key) && node.Describe(text.Fold(a.Key), a.Value) {
		return nil
	}
	if g.Columns.File == column.Logical {
		if read, err := g.describeRouter(&node.Node, a); read {
			return err
		}
	}
	if g.Columns.Filters(a.Key) {
		node.excluded = node.excluded || g.Columns.Rejects(a.Key, a.Value)
		return nil
	}
	if g.describeFigure(&node.Node, a) {
		return nil
	}
	if column.IsOutOfService(a.Value) && g.Style != Literal && g.Meaning(a.Key).Field == column.Status {
		return g.Origin.Errorf(a.At, "the %s %s marks a node as %s; choose nodes with --where %s",
			column.Noun(g.Origin), text.Quote(a.Key), text.Quote(a.Value), text.Quote(a.Key+"="+column.Built))
	}
	return g.ignoreAttribute(a, OnNode)
}

// describeRouter reports whether it read the attribute. Other tools' files may use these
// words in their own way, so they change no answer unless the user names them.
func (g *Graph) describeRouter(router *Node, a Attribute) (read bool, err error) {
	key, chosen := g.Columns.Rename(a.Key)
	if !chosen && g.Style != Literal {
		key = text.Fold(a.Key)
	}
	switch {
	case key == "site":
		router.Site, router.SiteIsFirm = text.Trim(a.Value), chosen
		return !g.Columns.Filters(a.Key), nil
	case key == "optional" && chosen:
		router.Optional, err = table.Flag(text.Trim(a.Value))
		if err != nil {
			err = g.Origin.Errorf(a.At, "%s %s: %w", column.Noun(g.Origin), text.Quote(a.Key), err)
		}
		return true, err
	case key == "optional" && !slices.Contains(g.Ignored, a.Key):
		g.Guessf("the %s %s has no effect without --column %s", column.Noun(g.Origin), text.Quote(a.Key), text.Quote("optional="+a.Key))
	}
	return false, nil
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
// skipped, as inside a nested object: it tells of a risk, a status or a limit, or the user named it.
func (g *Graph) BearsOnRisk(key string) bool {
	bears, known := g.bearsOnRisk[key]
	if !known {
		if g.bearsOnRisk == nil {
			g.bearsOnRisk = map[string]bool{}
		}
		m := g.Meaning(key)
		bears = m.Chosen || g.Columns.Filters(key) || slices.Contains([]column.Field{column.Groups, column.Risky, column.MaybeShared, column.Status}, m.Field) ||
			slices.Contains(column.DiversityFields, m.Field) ||
			column.Classify(key).Field == column.Wavelengths
		g.bearsOnRisk[key] = bears
	}
	return bears
}

// Matters is like [Graph.BearsOnRisk], and also holds where the value calls the edge unbuilt.
func (g *Graph) Matters(key, value string) bool {
	return g.BearsOnRisk(key) || column.SaysUnbuilt(value)
}

// WithName adds a cell for an edge's name or id that its format keeps apart from the
// attributes, if it calls the edge unbuilt or a filter asks for it. The cell sets nothing.
func (g *Graph) WithName(cells []column.Cell, name Attribute) []column.Cell {
	isFiltered := g.Columns.Filters(name.Key)
	if name.Value == "" || !isFiltered && !column.SaysUnbuilt(name.Value) {
		return cells
	}
	for _, cell := range cells {
		if cell.Value == name.Value && (!isFiltered || text.Fold(cell.Heading) == name.Key) {
			return cells
		}
	}
	if g.names[name.Key] == nil {
		if g.names == nil {
			g.names = map[string]*column.Column{}
		}
		g.names[name.Key] = g.Columns.Add(name.Key, column.Meaning{Field: column.Name})
	}
	return append(slices.Clip(cells), column.Cell{Column: g.names[name.Key], Value: name.Value, At: name.At})
}

// AddWithRisks is like [Graph.AddWithAttributes], but takes only those that matter.
func (g *Graph) AddWithRisks(edge Edge, attributes []Attribute) error {
	var mattering []Attribute
	for _, a := range attributes {
		if g.Matters(a.Key, a.Value) {
			mattering = append(mattering, a)
		} else if a.Value != "" {
			g.PassOver(a.Key)
		}
	}
	return g.AddWithAttributes(edge, mattering)
}

// AddWithAttributes is [Graph.AddRow] for an edge whose attributes are plain text.
func (g *Graph) AddWithAttributes(edge Edge, attributes []Attribute) (err error) {
	cells := make([]column.Cell, len(attributes))
	for i, a := range attributes {
		cells[i], err = g.Cell(a)
		if err != nil {
			return err
		}
	}
	return g.AddRow(edge, cells, table.Numbers{})
}

func (g *Graph) ignoreAttribute(a Attribute, on Scope) error {
	if err := g.Ignore(a.Key, on); err != nil {
		return g.Origin.Errorf(a.At, "the %s %w", column.Noun(g.Origin), err)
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
