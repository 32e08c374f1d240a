package format

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/edgelist"
	"github.com/ksmart/ksmart/internal/format/gnpy"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// One workbook may hold both layers. Read the wrong way round they would be another
// instance, so a sheet only gets a role that nothing about it speaks against.

// layerWords tell a layer in a sheet's name or in a heading. "Links" may be either.
var layerWords = [...][]string{
	layer.Physical: {"physical", "fiber", "fibers", "span", "spans", "wdm", "dwdm", "cable", "cables"},
	layer.Logical:  {"logical", "ip", "circuit", "circuits", "router", "routers"},
}

// layerFields are the columns that only one layer has. A circuit may well have a length.
var layerFields = [...][]column.Field{
	layer.Physical: {column.Groups, column.Protected},
	layer.Logical:  {column.Route, column.Candidates, column.Avoid, column.MaxLength, column.MaxHops},
}

// edgeSheet is a sheet with an edge in each row.
type edgeSheet struct {
	*table.Table
	header int
}

// A clue reports whether a sheet looks like a layer.
type clue func(edgeSheet, layer.Role) bool

func (s edgeSheet) isNamedFor(role layer.Role) bool {
	return slices.ContainsFunc(text.Words(s.Sheet), func(word string) bool { return slices.Contains(layerWords[role], table.Heading(word)) })
}

func (s edgeSheet) isHeadedFor(role layer.Role) bool {
	return slices.ContainsFunc(s.Headings(s.Rows[s.header]), func(heading string) bool {
		if slices.ContainsFunc(layerWords[role], func(word string) bool { return heading == word+"id" }) {
			return true
		}
		return heading != "fibers" && slices.Contains(layerFields[role], column.Classify(heading).Field) // a cable has a number of fibers
	})
}

// role goes by the first clue that fits one layer and not the other.
func (s edgeSheet) role() (role layer.Role, known bool) {
	for _, fits := range [...]clue{edgeSheet.isNamedFor, edgeSheet.isHeadedFor} {
		if isPhysical := fits(s, layer.Physical); isPhysical != fits(s, layer.Logical) {
			if isPhysical {
				return layer.Physical, true
			}
			return layer.Logical, true
		}
	}
	return role, false
}

// hasMoreNodesThan reports whether s has all the other's nodes, and more.
func (s edgeSheet) hasMoreNodesThan(other edgeSheet) bool {
	own, others := s.nodes(), other.nodes()
	for node := range others {
		if !own[node] {
			return false
		}
	}
	return len(own) > len(others)
}

func (s edgeSheet) nodes() map[string]bool {
	nodes, headings := map[string]bool{}, s.Headings(s.Rows[s.header])
	for _, end := range edgelist.EndHeadings(headings)[0] {
		for _, row := range s.Rows[s.header+1:] {
			nodes[text.Loose(row.Cell(slices.Index(headings, end)))] = true
		}
	}
	return nodes
}

// bothLayers returns nil unless the content is a workbook with several sheets of edges.
func (c *content) bothLayers() (*layer.Document, error) {
	var sheets []edgeSheet
	for _, t := range c.sheets {
		if header := t.FindHeader(edgelist.IsHeader); header >= 0 && !column.SpeaksOfRisks(t.Sheet) {
			sheets = append(sheets, edgeSheet{t, header})
		}
	}
	// Demands have two ends too. They only serve as links where nobody asks for them, and nothing else could.
	if layers := keep(sheets, func(s edgeSheet) bool { return !column.SpeaksOfDemands(s.Sheet) }); len(layers) >= 2 || c.options.Choices.Asks(column.Capacity) {
		sheets = layers
	}
	if len(sheets) < 2 || gnpy.IsWorkbook(c.sheets) {
		return nil, nil
	}
	chosen, err := c.assignLayers(sheets)
	if err != nil {
		return nil, err
	}
	var docs [2]*layer.Document
	for role, t := range chosen {
		options := c.options.For(layer.Role(role).File())
		t.Rename, c.read = options.Choices.Rename, append(c.read, t)
		docs[role], err = edgelist.Read(t, options)
		if err != nil {
			return nil, err
		}
	}
	docs[layer.Physical].Logical = docs[layer.Logical].Physical
	return docs[layer.Physical], nil
}

func (c *content) assignLayers(sheets []edgeSheet) (chosen [2]*table.Table, err error) {
	var fitting [2][]edgeSheet
	var open []edgeSheet
	var names []string
	for _, s := range sheets {
		names = append(names, s.Sheet)
		if role, known := s.role(); known {
			fitting[role] = append(fitting[role], s)
		} else {
			open = append(open, s)
		}
	}
	note := c.Notef
	if len(sheets) == 2 && len(open) == 2 {
		for i, s := range open {
			if s.hasMoreNodesThan(open[1-i]) {
				fitting, note = [2][]edgeSheet{{s}, {open[1-i]}}, c.Guessf
			}
		}
	}
	for role := range fitting {
		if len(fitting[role]) == 0 {
			fitting[role] = open
		}
		if len(fitting[role]) != 1 {
			return chosen, c.origin.Errorf(text.Nowhere, `of the sheets %s, one must hold the fibers and one the links; name them "fibers" and "circuits", and leave out any other with --ignore SHEET`, text.Some(names))
		}
		chosen[role] = fitting[role][0].Table
	}
	note("the fibers are the sheet %s, and the links %s", text.Quote(chosen[layer.Physical].Sheet), text.Quote(chosen[layer.Logical].Sheet))
	return chosen, nil
}
