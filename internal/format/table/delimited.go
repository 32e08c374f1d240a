package table

import (
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/text"
)

// Parse splits text into a table. The delimiter is the one that reveals a header
// or, failing that, the one that splits the most rows, or else white space.
func Parse(origin text.Origin, isHeader func(headings []string) bool) (*Table, error) {
	return ParseRenamed(origin, isHeader, nil)
}

// ParseRenamed is [Parse] for a table whose headings the user may have renamed.
func ParseRenamed(origin text.Origin, isHeader func(headings []string) bool, rename Rename) (*Table, error) {
	body, delimiter := statedDelimiter(origin.Text)
	if delimiter == 0 {
		delimiter = findDelimiter(body, isHeader, rename)
	}
	t, err := split(origin.Name, body, delimiter, text.MaxEdges+MaxTitleRows)
	t.Rename = rename
	return t, err
}

// statedDelimiter reads a first line such as "sep=;", which exporters write for Excel.
func statedDelimiter(content string) (body string, delimiter byte) {
	if rest, found := strings.CutPrefix(content, "sep="); found && len(rest) > 1 && strings.Contains(delimiters, rest[:1]) {
		if body := strings.TrimLeft(rest[1:], delimiters); body == "" || body[0] == '\r' || body[0] == '\n' {
			return body, rest[0]
		}
	}
	return content, 0
}

// delimiters is in order of preference: a comma may be a decimal mark, and a
// space part of a name.
const delimiters = "\t;,| "

func findDelimiter(content string, isHeader func([]string) bool, rename Rename) byte {
	head := content[:min(len(content), 64<<10)]
	best, mostSplit, earliest := byte(' '), 0, 0
	samples := map[byte]*Table{}
	for _, delimiter := range []byte(delimiters) {
		if strings.IndexByte(head, delimiter) < 0 {
			continue
		}
		sample, _ := split("", head, delimiter, 2*MaxTitleRows) // a fault shows again in the full reading
		sample.Rename, samples[delimiter] = rename, sample
		if sample.FindHeader(isHeader) >= 0 {
			return delimiter
		}
		// On a tie the first in the row wins: the others are inside later cells.
		rows, splitRows, position := 0, 0, 0
		for _, row := range sample.Rows {
			if row.Hash {
				continue
			}
			rows++
			if len(row.Cells) > 1 && !strings.Contains(row.Cells[0], " {") {
				splitRows++
				position += len(row.Cells[0])
			}
		}
		if delimiter != ' ' && 2*splitRows > rows && (splitRows > mostSplit || splitRows == mostSplit && position < earliest && best != '\t') {
			best, mostSplit, earliest = delimiter, splitRows, position
		}
	}
	if best == ' ' && !strings.ContainsAny(head, " \t") {
		return ','
	}
	// Names such as "Paris,+France" split well at their commas, but then join nothing.
	if spaced := samples[' ']; spaced != nil && best != '\t' && spaced.sharesNames(0, 1) && !samples[best].sharesNames(0, 1) && !samples[best].sharesNames(1, 2) {
		return ' '
	}
	return best
}

// sharesNames reports whether some value occurs in both columns, as the ends of edges do.
func (t *Table) sharesNames(a, b int) bool {
	seen := map[string]bool{}
	for _, row := range t.Rows {
		seen[row.Cell(a)] = !row.Hash && row.Cell(a) != ""
	}
	return slices.ContainsFunc(t.Rows, func(row Row) bool { return !row.Hash && seen[row.Cell(b)] })
}

// splitter exists because encoding/csv knows neither runs of spaces nor lone
// carriage returns, and is either too strict about quotes or misses an open one.
type splitter struct {
	rest      string
	delimiter byte
	line      text.Place
	cells     []string // storage that rows share
}

// split returns the rows read so far even with an error.
func split(name, content string, delimiter byte, maxRows int) (*Table, error) {
	t := &Table{Origin: text.Origin{Name: name, ByRows: true}, Delimiter: delimiter}
	t.Rows = make([]Row, 0, min(strings.Count(content, "\n")+1, maxRows))
	s := splitter{rest: content, delimiter: delimiter, line: 1}
	cells, narrowest := 0, text.MaxCells
	for s.rest != "" {
		row, closed := s.row()
		width := len(row.Cells)
		cells += width
		switch {
		case !closed:
			return t, t.Origin.Errorf(row.At, "a quote is never closed; the file may be cut off")
		case cells > text.MaxCells || width > maxColumns:
			return t, t.Origin.Errorf(row.At, "the table is over the limit of %d columns or %d cells", maxColumns, text.MaxCells)
		case len(t.Rows) == maxRows:
			return t, t.Origin.Errorf(row.At, "there are more rows than the limit of %d", text.MaxEdges)
		}
		row.Cells = trimmed(row.Cells)
		if len(row.Cells) == 0 {
			continue
		}
		row.Blank = width - len(row.Cells)
		t.Rows = append(t.Rows, row)
		if s.rest == "" && !strings.ContainsAny(content[len(content)-1:], "\r\n") {
			t.CutOff = len(t.Rows) > 2 && width < narrowest && !row.Hash && delimiter != ' '
		} else if width > 1 && !row.Hash {
			narrowest = min(narrowest, width)
		}
	}
	t.dropMargin()
	return t, nil
}

// maxColumns is Excel's own limit.
const maxColumns = 16_384

func trimmed(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return slices.Clip(cells)
}

func (s *splitter) row() (row Row, closed bool) {
	s.skipSpaces()
	row = Row{At: s.line, Hash: strings.HasPrefix(s.rest, "#") && !s.atError()}
	if row.Hash && s.delimiter == ' ' {
		s.rest = s.rest[1:] // so that "# source target" lines up with the rows below
		s.skipSpaces()
	}
	if cap(s.cells) < 16 {
		s.cells = make([]string, 0, 256)
	}
	for len(s.cells) <= maxColumns {
		cell, closed := s.cell(row.Hash)
		if !closed {
			return row, false
		}
		s.cells = append(s.cells, s.tidy(cell))
		if s.rest == "" || s.skipLineEnd() {
			break
		}
		s.rest = s.rest[1:]
		row.padded = row.padded || strings.HasPrefix(s.rest, " ")
		s.skipSpaces()
		if s.delimiter == ' ' && strings.HasPrefix(s.rest, "# ") {
			s.rest = strings.TrimLeftFunc(s.rest, func(r rune) bool { return r != '\r' && r != '\n' })
		}
	}
	row.Cells, s.cells = s.cells, s.cells[len(s.cells):]
	return row, true
}

// atError tells a cell such as #N/A from a comment.
func (s *splitter) atError() bool {
	end := strings.IndexAny(s.rest, string(s.delimiter)+"\t\r\n")
	if end < 0 {
		end = len(s.rest)
	}
	return strings.Trim(s.rest[:end], "#") != "" && RefuseError(s.rest[:end]) != nil
}

// tidy undoes what spreadsheets do to a value on its way into text.
func (s *splitter) tidy(cell string) string {
	cell = text.Trim(unescape(cell))
	if guarded, found := strings.CutPrefix(cell, `="`); found && strings.Count(guarded, `"`) == 1 {
		return strings.TrimSuffix(guarded, `"`) // ="007" keeps its zeros in Excel
	}
	if whole, found := strings.CutSuffix(cell, ",0"); found && s.delimiter == ';' && whole != "" && digits(whole) {
		return whole // 7,0 is the number 7, and no list
	}
	return cell
}

func (s *splitter) cell(inComment bool) (cell string, closed bool) {
	if strings.HasPrefix(s.rest, `"`) && !inComment {
		end := 1
		for {
			next := strings.IndexByte(s.rest[end:], '"')
			if next < 0 {
				return "", false
			}
			end += next + 1
			if !strings.HasPrefix(s.rest[end:], `"`) {
				break
			}
			end++
		}
		cell = strings.ReplaceAll(s.rest[1:end-1], `""`, `"`)
		s.line += text.Place(strings.Count(cell, "\n"))
		s.rest = s.rest[end:]
	}
	end := 0
	for end < len(s.rest) && !s.endsCell(s.rest[end]) {
		end++
	}
	cell, s.rest = cell+s.rest[:end], s.rest[end:]
	return cell, true
}

func (s *splitter) endsCell(b byte) bool {
	return b == s.delimiter || b == '\n' || b == '\r' || b == '\t' && s.delimiter == ' '
}

func (s *splitter) skipSpaces() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.delimiter != '\t') {
		s.rest = s.rest[1:]
	}
}

func (s *splitter) skipLineEnd() bool {
	before := len(s.rest)
	s.rest = strings.TrimPrefix(strings.TrimPrefix(s.rest, "\r"), "\n")
	if len(s.rest) == before {
		return false
	}
	s.line++
	return true
}
