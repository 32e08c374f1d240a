package format

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/edgelist"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// layerSheets are the names that pick a layer's sheet where several fit, best first.
var layerSheets = [...][]string{
	layer.Physical: {"physical", "fibers", "spans", "wdm", "fiber"},
	layer.Logical:  {"logical", "iplinks", "ip", "links", "circuits"},
}

// openWorkbook leaves out the sheets that the user said to ignore.
func (c *content) openWorkbook(data []byte) error {
	sheets, hidden, err := table.ReadWorkbook(c.origin.Name, data)
	if err != nil {
		return err
	}
	choices := c.options.Choices
	c.hidden = slices.DeleteFunc(hidden, choices.Ignores)
	c.Guessed(table.HiddenNotes(c.hidden)...)
	for _, t := range sheets {
		if choices.Ignores(t.Sheet) {
			c.Notef("--ignore left out the sheet %s", text.Quote(t.Sheet))
			continue
		}
		t.Rename = choices.Rename
		c.sheets = append(c.sheets, t)
	}
	if len(c.sheets) == 0 {
		return c.origin.Errorf(text.Nowhere, "--ignore leaves no sheet to read")
	}
	return nil
}

// table returns the text as a table, or the sheet that has the right header. If
// several have, it takes the one with a preferred name, or with such a word in its name.
func (c *content) table(isHeader func([]string) bool, preferred ...string) (*table.Table, error) {
	if c.syntax == tableSyntax {
		return table.ParseRenamed(c.origin, isHeader, c.options.Choices.Rename)
	}
	if c.syntax != workbookSyntax {
		return nil, c.origin.Errorf(text.Nowhere, "the file must be a table (CSV, TSV or xlsx), not %s", c.syntax)
	}
	fitting := keep(c.sheets, func(t *table.Table) bool { return t.FindHeader(isHeader) >= 0 })
	if len(fitting) == 0 {
		fitting = c.sheets[:1]
	}
	for _, whole := range [...]bool{true, false} {
		for _, name := range preferred {
			named := keep(fitting, func(t *table.Table) bool {
				return table.Heading(t.Sheet) == name || !whole && slices.Contains(text.Words(t.Sheet), name)
			})
			if len(named) > 0 {
				fitting = named
				break
			}
		}
	}
	if others := keep(fitting, func(t *table.Table) bool { return !column.SpeaksOfDemands(t.Sheet) }); len(others) == 1 {
		fitting = others
	}
	if len(fitting) > 1 {
		return nil, c.origin.Errorf(text.Nowhere, "the sheets %s all fit; name the right one %q, or leave out the others with --ignore %s",
			text.Some(sheetNames(fitting)), preferred[0], text.Quote(string(c.options.Choices.File)+":SHEET"))
	}
	c.read = append(c.read, fitting[0])
	return fitting[0], nil
}

// unreadSheets lists the visible sheets that nothing has been read from.
func (c *content) unreadSheets() []*table.Table {
	return keep(c.sheets, func(t *table.Table) bool { return !slices.Contains(c.read, t) })
}

// noteSheets says which sheets were read, if there was a choice.
func (c *content) noteSheets() {
	noun := "sheet"
	if len(c.read) > 1 {
		noun = "sheets"
	}
	if others := c.unreadSheets(); len(others) > 0 {
		c.Notef("read the %s %s, not %s", noun, text.Some(sheetNames(c.read)), text.Some(sheetNames(others)))
	}
}

// takeGroupSheets returns the sheets of risk groups that stand beside the fibers. It
// refuses a sheet that speaks of risks, but cannot be read.
func (c *content) takeGroupSheets() (sheets []*table.Table, err error) {
	if i := slices.IndexFunc(c.hidden, column.SpeaksOfRisks); i >= 0 {
		return nil, c.origin.Errorf(text.Nowhere, "the hidden sheet %s may hold risk groups; unhide it, or add --ignore %[1]s", text.Quote(c.hidden[i]))
	}
	namesGroups := func(headings []string) bool {
		return len(headings) > 1 && slices.ContainsFunc(headings, func(heading string) bool { return column.Classify(heading).Field == column.Groups })
	}
	for _, t := range c.unreadSheets() {
		named, listsEdges := column.SpeaksOfRisks(t.Sheet), t.FindHeader(edgelist.IsHeader) >= 0
		first := max(0, t.FindHeader(func(headings []string) bool { return len(headings) > 1 }))
		header := t.FindHeader(isGroupsHeader)
		switch {
		case listsEdges && !named:
		case header >= 0 && (named || namesGroups(t.Headings(t.Rows[header]))):
			sheets = append(sheets, t)
		case named || namesGroups(t.Headings(t.Rows[first])):
			return nil, t.Origin.Errorf(text.Nowhere, `the sheet may hold risk groups; give it a header such as "srlg,fibers", name its columns with --column, or add --ignore %s`, text.Quote(t.Sheet))
		}
	}
	if len(sheets) > 0 {
		c.Notef("read as risk groups: the sheet %s", text.Some(sheetNames(sheets)))
	}
	c.read = append(c.read, sheets...)
	return sheets, nil
}

func sheetNames(sheets []*table.Table) (names []string) {
	for _, t := range sheets {
		names = append(names, t.Sheet)
	}
	return names
}

// keep returns a copy of a list with only the entries that fit.
func keep[T any](list []T, fits func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(list), func(entry T) bool { return !fits(entry) })
}

// takeSheet returns the first unread sheet that has a header, or nil.
func (c *content) takeSheet(isHeader func([]string) bool) *table.Table {
	for _, t := range c.unreadSheets() {
		if t.FindHeader(isHeader) >= 0 {
			c.read = append(c.read, t)
			return t
		}
	}
	return nil
}
