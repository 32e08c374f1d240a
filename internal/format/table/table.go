// Package table reads rows of cells as people save them: delimited text and workbooks.
package table

import (
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/text"
)

// Row is a row that is not blank. Its cells are trimmed, and the last is not empty.
type Row struct {
	At    text.Place
	Cells []string
	Blank int  // how many empty cells follow
	Hash  bool // it starts with a "#" that is not quoted
}

// Cell returns a cell, or "" if the row or the table has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Table is one sheet or text file.
type Table struct {
	Origin    text.Origin
	Sheet     string // its name in a workbook
	Delimiter byte   // 0 in a workbook, and ' ' for any run of white space
	Rows      []Row
	CutOff    bool // the text stops, with no line end, in a row shorter than all others
}

// Format names the kind of table.
func (t *Table) Format() string {
	switch t.Delimiter {
	case 0:
		return "xlsx"
	case '\t':
		return "TSV"
	case ' ':
		return "whitespace text"
	}
	return "CSV"
}

// Heading folds a column's heading, without any unit in brackets.
func Heading(cell string) string {
	if open := strings.IndexAny(cell, "(["); open > 0 {
		cell = cell[:open]
	}
	return strings.ReplaceAll(text.Fold(cell), "fibre", "fiber") //nolint:misspell // users write both
}

// maxTitleRows is how far down a header is looked for.
const maxTitleRows = 100

// FindHeader returns the index of the first row that isHeader accepts, or -1.
func (t *Table) FindHeader(isHeader func(headings []string) bool) int {
	for i, row := range t.Rows[:min(len(t.Rows), maxTitleRows)] {
		if isHeader(row.Headings()) {
			return i
		}
	}
	return -1
}

// Headings folds each cell as [Heading] does.
func (r Row) Headings() []string {
	headings := make([]string, len(r.Cells))
	for i, cell := range r.Cells {
		headings[i] = Heading(cell)
	}
	return headings
}

// dropMargin removes the empty columns to the left of a table.
func (t *Table) dropMargin() {
	margin := maxColumns
	for _, row := range t.Rows {
		margin = min(margin, slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" }))
	}
	for i := range t.Rows {
		t.Rows[i].Cells = t.Rows[i].Cells[margin:]
	}
}
