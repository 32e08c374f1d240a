// Package edgelist reads a table with one edge in each row.
package edgelist

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Read reads a layer from a table.
func Read(t *table.Table) (*layer.Document, error) {
	g := &layer.Graph{Origin: t.Origin, Style: layer.Listed, OpenNodes: true}
	if t.CutOff {
		return nil, t.Origin.Errorf(t.Rows[len(t.Rows)-1].At, "the last row is shorter than the others and has no line end; the file may be cut off")
	}
	header := t.FindHeader(IsHeader)
	rows, notes, err := t.Body(header)
	if err != nil {
		return nil, err
	}
	g.Notes = notes
	var columns layout
	if header >= 0 {
		columns, err = namedLayout(t, t.Rows[header], g)
		if err == nil {
			err = t.RequireWidth(rows, t.Rows[header])
		}
	} else {
		columns, rows, err = bareLayout(t, rows, g)
	}
	if err != nil {
		return nil, err
	}
	var numeric []int
	for _, column := range columns.fields {
		if column.field == layer.Length || column.field == layer.MaxLength {
			numeric = append(numeric, column.index)
		}
	}
	numbers := t.Numbers(rows, numeric...)
	g.Edges = slices.Grow(g.Edges, len(rows))
	for _, row := range rows {
		if err := columns.addEdge(g, row, numbers); err != nil {
			return nil, err
		}
	}
	unifySpellings(g)
	return &layer.Document{Format: "edge list (" + t.Format() + ")", Physical: g}, nil
}

// layout says which column holds what. A column that is absent is -1.
type layout struct {
	id, source, target int
	fields             []fieldColumn
}

type fieldColumn struct {
	field   layer.Field
	index   int
	heading string
}

func (l layout) addEdge(g *layer.Graph, row table.Row, numbers table.Numbers) error {
	edge := layer.Edge{ID: row.Cell(l.id), Source: row.Cell(l.source), Target: row.Cell(l.target), At: row.At}
	if edge.Source == "" || edge.Target == "" {
		return g.Origin.Errorf(row.At, "an edge needs a source and a target, but the row has only %s", text.Some(slices.DeleteFunc(slices.Clone(row.Cells), func(c string) bool { return c == "" })))
	}
	for _, name := range [...]string{edge.ID, edge.Source, edge.Target} {
		if err := table.RefuseError(name); err != nil {
			return g.Origin.Errorf(row.At, "%w", err)
		}
	}
	for _, column := range l.fields {
		if err := g.Set(&edge, column.field, row.Cell(column.index), numbers); err != nil {
			return g.Origin.Errorf(row.At, "column %s: %w", text.Quote(column.heading), err)
		}
	}
	return g.AddEdge(edge)
}
