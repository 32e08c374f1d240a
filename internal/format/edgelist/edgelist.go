// Package edgelist reads a table with one edge in each row.
package edgelist

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

type reader struct {
	*table.Table
	g       *layer.Graph
	rows    []table.Row      // the edges
	columns []*column.Column // nil where there is nothing to read
	ends    [2]int
}

// Read reads a layer from a table.
func Read(t *table.Table, options layer.Options) (*layer.Document, error) {
	r := &reader{Table: t, g: options.NewGraph(t.Origin, layer.Listed)}
	r.g.OpenNodes = true
	if t.CutOff {
		return nil, t.Origin.Errorf(t.Rows[len(t.Rows)-1].At, "the last row is shorter than the others and has no line end; the file may be cut off")
	}
	header := findHeader(t)
	rows, skipped, err := t.Body(header)
	if err != nil {
		return nil, err
	}
	r.rows = rows
	r.g.Guessed(skipped...)
	if header >= 0 && len(rows) == 0 {
		r.g.Guessf("the table has a header, but no rows")
	}
	if header >= 0 {
		err = r.useHeader(header, EndHeadings(t.Headings(t.Rows[header])))
	} else {
		err = r.useNoHeader()
	}
	if err == nil {
		err = r.requireOneTable(header)
	}
	if err == nil {
		err = r.addEdges()
	}
	return &layer.Document{Format: "edge list (" + t.Format() + ")", Physical: r.g}, err
}

func (r *reader) addEdges() error {
	var measured []int
	for i, c := range r.columns {
		if c != nil && (c.Field == column.Length || c.Field == column.MaxLength || c.Field == column.Capacity) {
			measured = append(measured, i)
		}
	}
	numbers := r.Numbers(r.rows, measured...)
	r.g.Edges = slices.Grow(r.g.Edges, len(r.rows))
	for _, row := range r.rows {
		r.g.Columns.AddPlace(row.Cell(r.ends[0]))
		r.g.Columns.AddPlace(row.Cell(r.ends[1]))
	}
	var cells []column.Cell
	for _, row := range r.rows {
		cells = cells[:0]
		for i, c := range r.columns[:min(len(r.columns), len(row.Cells))] {
			if c != nil && row.Cells[i] != "" {
				cells = append(cells, column.Cell{Column: c, Value: row.Cells[i], At: row.At})
			}
		}
		if err := r.addEdge(row, cells, numbers); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) addEdge(row table.Row, cells []column.Cell, numbers table.Numbers) error {
	for _, end := range r.ends {
		if isNoNode(row.Cell(end)) && r.g.Columns.KeepsRow(cells) {
			filled := slices.DeleteFunc(slices.Clone(row.Cells), isNoNode)
			if len(filled) == 0 { // a blank row, ruled with dashes
				return nil
			}
			return r.Origin.Errorf(row.At, "an edge needs a source and a target, but the row has only %s; --where %s leaves out such rows",
				text.Some(filled), text.Quote(r.columns[end].Heading+"=*"))
		}
	}
	return r.g.AddRow(layer.Edge{At: row.At}, cells, numbers)
}

// isNoNode keeps the rows that lack an end from meeting at a node named "-" or "n/a".
func isNoNode(cell string) bool {
	return len(cell) <= len("null") && table.Missing(cell) && (!table.CouldBeName(cell) || cell == "NULL" || cell == "null")
}
