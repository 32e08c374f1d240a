package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/text"
)

// Body returns the rows of data below the header, whose index is -1 if there is
// none. It leaves out titles, comments and repeats of the header, with notes.
func (t *Table) Body(header int) (rows []Row, notes []string, err error) {
	first := header + 1
	if header < 0 {
		first = max(0, slices.IndexFunc(t.Rows, func(r Row) bool { return len(r.Cells) > 1 && (!r.Hash || !t.isComment(r)) }))
	}
	var titles []string
	for i, row := range t.Rows[:first] {
		if i != header && !row.Hash {
			titles = append(titles, strings.TrimSpace(strings.Join(row.Cells, " ")))
		}
	}
	if len(titles) > 0 {
		notes = append(notes, fmt.Sprintf("skipped %s above the table: %s", text.Count(len(titles), "row"), text.Some(titles)))
	}
	if t.hiddenRows > 0 {
		notes = append(notes, fmt.Sprintf("read %s like any other", text.Count(t.hiddenRows, "hidden row")))
	}
	// Where every row starts with "#", as with ids such as #1, none is a comment.
	hashesAreData := t.Delimiter != ' ' && !slices.ContainsFunc(t.Rows[first:], func(r Row) bool { return !r.Hash })
	rows = make([]Row, 0, len(t.Rows)-first)
	for _, row := range t.Rows[first:] {
		switch {
		case row.Hash && t.isComment(row):
		case row.Hash && !hashesAreData:
			return nil, nil, t.Origin.Errorf(row.At, `%s may be a name or a comment; quote a name, or put a space after the "#" of a comment`, text.Quote(row.Cells[0]))
		case header >= 0 && slices.Equal(row.Cells, t.Rows[header].Cells):
		default:
			rows = append(rows, row)
		}
	}
	return rows, notes, nil
}

func (t *Table) isComment(row Row) bool {
	first := row.Cells[0]
	return t.Delimiter == ' ' || len(row.Cells) == 1 || first == "#" || strings.HasPrefix(first, "# ") || strings.HasPrefix(first, "##")
}

// RequireWidth refuses a row of text with more cells than the header has, which
// means that a delimiter inside a cell has shifted its neighbors.
func (t *Table) RequireWidth(rows []Row, header Row) error {
	if t.Delimiter == 0 {
		return nil
	}
	width := len(header.Cells) + header.Blank
	for _, row := range rows {
		cells := len(row.Cells)
		if row.padded && !header.padded { // as in "Washington, DC", which may push only an empty cell out
			cells += row.Blank
		}
		if cells > width {
			return t.Origin.Errorf(row.At, "the row has %d cells but the header has %d; name every column, and quote any cell that holds a %q", cells, width, t.Delimiter)
		}
	}
	return nil
}

// RequireHeadings is like [Table.RequireWidth], and does not count the empty cells that end the header.
func (t *Table) RequireHeadings(rows []Row, header Row) error {
	header.Blank = 0
	return t.RequireWidth(rows, header)
}

// Column returns the one column that has the first of these headings to occur, or -1.
// One that the user renamed comes before all others.
func (t *Table) Column(header Row, wanted ...string) (int, error) {
	for column, cell := range header.Cells {
		if heading, renamed := t.renamed(cell); renamed && slices.Contains(wanted, heading) {
			return column, nil
		}
	}
	headings := t.Headings(header)
	for _, heading := range wanted {
		column := slices.Index(headings, heading)
		if column < 0 {
			continue
		}
		if slices.Contains(headings[column+1:], heading) {
			return 0, t.Origin.Errorf(header.At, "two columns are headed %s", text.Quote(header.Cells[column]))
		}
		return column, nil
	}
	return -1, nil
}

// HasAny reports whether one of the wanted headings is among headings.
func HasAny(headings, wanted []string) bool {
	return slices.ContainsFunc(wanted, func(heading string) bool { return slices.Contains(headings, heading) })
}
