package format

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// sideTable is a table that is no layer: of risk groups, aliases or routes.
type sideTable struct {
	*table.Table
	file   *content
	ledger *ledger
	header table.Row // made of numbered headings if the table is bare
	rows   []table.Row
	bare   bool // it has no header
	// isName, if set, knows the names that only look like a spreadsheet's errors.
	isName func(string) bool
}

func (l *loader) sideTable(c *content, t *table.Table, isHeader func([]string) bool) (*sideTable, error) {
	return l.sideTableAt(c, t, t.FindHeader(isHeader))
}

// sideTableAt takes the index of the header, or -1.
func (l *loader) sideTableAt(c *content, t *table.Table, header int) (*sideTable, error) {
	rows, skipped, err := t.Body(header)
	c.Guessed(skipped...)
	side := &sideTable{Table: t, file: c, ledger: &l.ledger, rows: rows, bare: header < 0, header: t.NumberedHeader(rows)}
	if header >= 0 {
		side.header = t.Rows[header]
	}
	return side, err
}

// settle applies the filters, and refuses a spreadsheet's error in a column that is
// used and a status that sets some rows apart. A list may spill from one column to
// the end of the row; spill is -1 if none does. It returns the unread headings.
func (t *sideTable) settle(used []int, spill int) (unread []string, err error) {
	isUsed := func(index int) bool { return slices.Contains(used, index) || spill >= 0 && index >= spill }
	set := column.Set{Choices: t.file.options.Choices}
	columns := make([]*column.Column, len(t.header.Cells))
	for i, heading := range t.header.Cells {
		m := set.Meaning(heading)
		switch {
		case isUsed(i) || m.Field == column.Skipped || set.Filters(heading):
			t.ledger.use(t.Origin.Name, heading)
		case slices.ContainsFunc(t.rows, func(row table.Row) bool { return !table.Missing(row.Cell(i)) }):
			t.ledger.leave(t.Origin.Name, set.Unread(t.Origin, cmp.Or(heading, t.Numbered(i)))...)
		}
		servesLayer := m.Field.IsRead() || m.Field > column.Status && set.File != column.GroupsFile
		if isUsed(i) || heading == "" || servesLayer && m.Field != column.Reliability {
			m.Field = column.ID // or the column serves a layer in the same file
		}
		columns[i] = set.Add(heading, m)
	}
	var kept []table.Row
	for _, row := range t.rows {
		var cells []column.Cell
		for i, c := range columns[:min(len(columns), len(row.Cells))] {
			cells = append(cells, column.Cell{Column: c, Value: row.Cells[i], At: row.At})
		}
		_, admitted, err := set.Admit(t.Origin, cells)
		if err != nil {
			return nil, err
		}
		if !admitted {
			continue
		}
		for i, cell := range row.Cells {
			if err := table.RefuseError(cell); err != nil && isUsed(i) && (t.isName == nil || !t.isName(cell)) {
				return nil, t.Origin.Errorf(row.At, "%w", err)
			}
		}
		kept = append(kept, row)
	}
	if dropped := len(t.rows) - len(kept); dropped > 0 {
		t.file.Notef("--where left out %s", text.Count(dropped, "row"))
	}
	t.rows = kept
	if at, doubt := set.Doubt(t.Origin); doubt != "" {
		return nil, t.Origin.Errorf(at, "%s", doubt)
	}
	return set.Headings((*column.Column).IsUnread), nil
}

// noteUnread is silent about a table of aliases or routes, whose other columns can
// change nothing, unless the reading is strict.
func (t *sideTable) noteUnread(headings []string) {
	if len(headings) > 0 && (t.file.strict || t.file.options.Choices.File == column.GroupsFile || t.file.options.Choices.File == column.DemandsFile) {
		t.file.Guessf("ignored %s: %s", text.Count(len(headings), "column"), text.Some(headings))
	}
}
