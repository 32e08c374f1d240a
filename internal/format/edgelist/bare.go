package edgelist

import (
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

const addHeader = `start the table with a header such as "source,target"`

// doubtfulHeaders could as well be the names of two nodes.
var doubtfulHeaders = [...][2]string{
	{"a", "z"}, {"u", "v"}, {"node1", "node2"}, {"site1", "site2"}, {"end1", "end2"}, {"router1", "router2"}, {"city1", "city2"}, {"endpoint1", "endpoint2"},
}

// bareLayout reads the layout from the data, and refuses where two readings are
// plausible. It returns the rows that are edges.
func bareLayout(t *table.Table, rows []table.Row, g *layer.Graph) (layout, []table.Row, error) {
	if len(rows) == 0 || len(rows[0].Cells) < 2 {
		return layout{}, nil, t.Origin.Errorf(text.Nowhere, "the file is in no known topology format, and has no rows with a source and a target")
	}
	first := rows[0]
	headings := first.Headings()
	for _, ends := range doubtfulHeaders {
		source, target := slices.Index(headings, ends[0]), slices.Index(headings, ends[1])
		if source >= 0 && target >= 0 && standsApart(rows, source, target) {
			g.Notef("took row %d for the header", first.At)
			l, err := layoutWithEnds(t, first, ends, g)
			if err == nil {
				err = t.RequireWidth(rows, first)
			}
			return l, rows[1:], err
		}
	}
	l := layout{id: -1, source: 0, target: 1}
	if startsWithIDs(rows) {
		if numeric(t, rows, 2) {
			return l, nil, t.Origin.Errorf(first.At, `the columns may be "id,source,target" or "source,target,length"; add a header that says which`)
		}
		l = layout{id: 0, source: 1, target: 2}
	}
	if standsApart(rows, l.source, l.target) {
		return l, nil, t.Origin.Errorf(first.At, "%s and %s occur in no other row, so they look like a title or unknown headings; %s",
			text.Quote(first.Cell(l.source)), text.Quote(first.Cell(l.target)), addHeader)
	}
	return l, rows, l.readRest(t, rows, g)
}

// readRest deals with the columns after the target.
func (l *layout) readRest(t *table.Table, rows []table.Row, g *layer.Graph) error {
	meaning, next := "source, target", l.target+1
	if l.id == 0 {
		meaning = "id, " + meaning
	}
	if numeric(t, rows, next) {
		l.fields = []fieldColumn{{layer.Length, next, "length"}}
		meaning += ", length"
		next++
	}
	rest := false
	for _, row := range rows {
		if len(row.Cells) <= next || row.Cells[next] == "{}" {
			continue
		}
		rest = true
		// NetworkX ends each row with a Python dictionary.
		if !strings.HasPrefix(row.Cells[next], "{") {
			if t.Delimiter == ' ' {
				return t.Origin.Errorf(row.At, "the row has more words than %s; quote names that hold spaces, or %s", meaning, addHeader)
			}
			continue
		}
		for _, word := range row.Cells[next:] {
			if field, ours := layer.FieldNamed(text.Fold(word)); ours && field != layer.Length && strings.HasSuffix(word, ":") {
				return t.Origin.Errorf(row.At, "%s is inside a Python dictionary, which is not read; save the graph as node-link JSON", text.Quote(text.Fold(word)))
			}
		}
	}
	if rest {
		meaning += "; the rest were ignored"
	}
	if rest || next > 2 {
		g.Notef("there is no header, so the columns were read as %s", meaning)
	}
	return nil
}

// standsApart reports whether the first row's ends occur in no other row.
func standsApart(rows []table.Row, source, target int) bool {
	ends := []string{text.Loose(rows[0].Cell(source)), text.Loose(rows[0].Cell(target))}
	return len(rows) > 1 && !slices.ContainsFunc(rows[1:], func(row table.Row) bool {
		return slices.Contains(ends, text.Loose(row.Cell(source))) || slices.Contains(ends, text.Loose(row.Cell(target)))
	})
}

// startsWithIDs reports whether the first column never repeats, and the second
// column shares more of its values with the third than with the first.
func startsWithIDs(rows []table.Row) bool {
	firsts, thirds := map[string]bool{}, map[string]bool{}
	for _, row := range rows {
		if len(row.Cells) < 3 || firsts[row.Cells[0]] {
			return false
		}
		firsts[row.Cells[0]], thirds[row.Cells[2]] = true, true
	}
	inFirst, inThird := 0, 0
	for _, row := range rows {
		if firsts[row.Cells[1]] {
			inFirst++
		}
		if thirds[row.Cells[1]] {
			inThird++
		}
	}
	return inThird > inFirst || 2*inThird > len(rows)
}

// numeric reports whether most of a column's values are numbers, so that
// a slip in one of them is reported and does not change the layout.
func numeric(t *table.Table, rows []table.Row, column int) bool {
	balance := 0
	numbers := t.Numbers(rows, column)
	for _, row := range rows {
		cell := row.Cell(column)
		if _, err := numbers.Amount(cell); err != nil && strings.Trim(cell, "-0123456789.,") != "" {
			balance--
		} else if !table.Missing(cell) {
			balance++
		}
	}
	return balance > 0
}
