// Package table reads rows of cells as people save them: delimited text and workbooks.
package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/text"
)

// Row is a row that is not blank. Its cells are trimmed, and the last is not empty.
type Row struct {
	At     text.Place
	Cells  []string
	Blank  int  // how many empty cells follow
	Hash   bool // it starts with a "#" that is not quoted
	padded bool // a space follows one of its delimiters
}

// Cell returns a cell, or "" if the row or the table has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Rename gives the folded heading that the user wants a cell to stand for. A nil one renames nothing.
type Rename func(cell string) (heading string, renamed bool)

// Table is one sheet or text file.
type Table struct {
	Origin    text.Origin
	Sheet     string // its name in a workbook
	Delimiter byte   // 0 in a workbook, and ' ' for any run of white space
	Rows      []Row
	CutOff    bool // the text stops, with no line end, in a row shorter than all others
	Rename    Rename

	margin     int // the empty columns that were dropped on the left
	hiddenRows int
	merges     []merge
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

// Heading folds a column's heading, without any remark in brackets but a side, as in "Site (A)".
func Heading(cell string) string {
	if open := strings.IndexAny(cell, "(["); open > 0 && !slices.Contains([]string{"a", "b", "z", "from", "to"}, text.Fold(cell[open:])) {
		cell = cell[:open]
	}
	return strings.ReplaceAll(text.Fold(cell), "fibre", "fiber") //nolint:misspell // users write both
}

// MaxTitleRows is how far down a header is looked for.
const MaxTitleRows = 100

// FindHeader returns the index of the first row that isHeader accepts, or -1.
func (t *Table) FindHeader(isHeader func(headings []string) bool) int {
	for i, row := range t.Rows[:min(len(t.Rows), MaxTitleRows)] {
		if isHeader(t.Headings(row)) {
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

// Headings is like [Row.Headings], with the user's own renaming.
func (t *Table) Headings(row Row) []string {
	headings := row.Headings()
	for i, cell := range row.Cells {
		if heading, renamed := t.renamed(cell); renamed {
			headings[i] = heading
		}
	}
	return headings
}

func (t *Table) renamed(cell string) (heading string, renamed bool) {
	if t.Rename == nil {
		return "", false
	}
	return t.Rename(cell)
}

// Numbered is the heading by which messages and flags know a column that has none.
func (t *Table) Numbered(column int) string { return "column " + strconv.Itoa(t.margin+column+1) }

// NumberedHeader stands in for the header of rows that have none.
func (t *Table) NumberedHeader(rows []Row) Row {
	header := Row{At: text.Nowhere, Cells: make([]string, Width(rows))}
	for i := range header.Cells {
		header.Cells[i] = t.Numbered(i)
	}
	return header
}

// Width is the number of cells in the widest row.
func Width(rows []Row) (width int) {
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	return width
}

// dropMargin removes the empty columns to the left of a table.
func (t *Table) dropMargin() {
	margin := maxColumns
	for _, row := range t.Rows {
		margin = min(margin, slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" }))
	}
	t.margin = margin
	for i := range t.Rows {
		t.Rows[i].Cells = t.Rows[i].Cells[margin:]
	}
}
