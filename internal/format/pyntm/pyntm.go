// Package pyntm reads the model files of pyNTM, the Network Traffic Modeler: tables of
// interfaces, nodes, demands and RSVP LSPs in one text, each under a title.
package pyntm

import (
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/unused"
)

// The titles of the tables.
const (
	interfacesTitle = "INTERFACES_TABLE"
	nodesTitle      = "NODES_TABLE"
	demandsTitle    = "DEMANDS_TABLE"
	lspsTitle       = "RSVP_LSP_TABLE"
)

// Detect reports whether a text has the title of the interfaces on a line by itself.
func Detect(origin text.Origin) bool {
	before, after, found := strings.Cut(origin.Text, interfacesTitle)
	const padding = " \t,;\"" // which a spreadsheet adds
	before, after = strings.TrimRight(before, padding), strings.TrimLeft(after, padding)
	return found && (before == "" || isLineEnd(before[len(before)-1])) && (after == "" || isLineEnd(after[0]))
}

func isLineEnd(b byte) bool { return b == '\n' || b == '\r' }

// section is one of the tables.
type section struct {
	title  table.Row
	header table.Row
	rows   []table.Row
}

type reader struct {
	*table.Table
	g *layer.Graph
}

// Read reads a model as one layer, whose interfaces are arcs.
func Read(origin text.Origin, options layer.Options) (*layer.Document, error) {
	t, err := table.Parse(origin, func(headings []string) bool { return slices.Contains(headings, "remotenodeobjectname") })
	if err != nil {
		return nil, err
	}
	r := reader{t, options.NewGraph(t.Origin, layer.Declared)}
	sections, err := r.sections()
	if err != nil {
		return nil, err
	}
	doc := &layer.Document{Format: "pyNTM", Physical: r.g}
	for _, s := range sections {
		switch title := s.title.Cells[0]; {
		case len(s.rows) == 0:
		case title == interfacesTitle:
			err = r.addInterfaces(s)
		case title == nodesTitle:
			err = r.addNodes(s)
		case title == demandsTitle:
			r.g.LeaveDemands(layer.DemandsKey, len(s.rows))
			if r.g.WantsDemands() {
				doc.Traffic = r.traffic(s)
			}
		case title == lspsTitle:
			r.g.Leave(unused.Item{Kind: unused.Part, Name: text.Count(len(s.rows), "RSVP LSP")})
		default:
			r.g.Leave(unused.Item{Kind: unused.Part, Name: "the table " + text.Quote(title)})
		}
		if err != nil {
			return nil, err
		}
	}
	return doc, r.addImpliedNodes()
}

// sections splits the rows at their titles.
func (r reader) sections() (all []section, err error) {
	var above []string
	seen := map[string]bool{}
	for _, row := range r.Rows {
		first := row.Cells[0]
		switch {
		case first == interfacesTitle, first == nodesTitle, first == demandsTitle, first == lspsTitle,
			len(row.Cells) == 1 && strings.HasSuffix(first, "_TABLE"):
			if seen[first] {
				return nil, r.Origin.Errorf(row.At, "the file has a second %s", text.Quote(first))
			}
			all, seen[first] = append(all, section{title: row}), true
		case row.Hash && len(row.Cells) == 1:
		case len(all) == 0:
			above = append(above, strings.Join(row.Cells, " "))
		case all[len(all)-1].header.Cells == nil:
			all[len(all)-1].header = row
		default:
			all[len(all)-1].rows = append(all[len(all)-1].rows, row)
		}
	}
	if !seen[interfacesTitle] {
		return nil, r.Origin.Errorf(text.Nowhere, "%s must stand in the first column", interfacesTitle)
	}
	if len(above) > 0 {
		r.g.Guessf("skipped %s above the tables: %s", text.Count(len(above), "row"), text.Some(above))
	}
	return all, nil
}

// columns finds the headings that a table must have.
func (r reader) columns(s section, required ...string) (indexes []int, err error) {
	for _, heading := range required {
		index, err := r.Column(s.header, text.Fold(heading))
		if err != nil {
			return nil, err
		}
		if index < 0 {
			return nil, r.Origin.Errorf(s.header.At, "the header of %s has no column %q", s.title.Cells[0], heading)
		}
		indexes = append(indexes, index)
	}
	return indexes, r.RequireHeadings(s.rows, s.header)
}

// withoutRepeats drops each row that has the key of an earlier one, as pyNTM does.
func withoutRepeats(s section, notes *text.Notes, noun string, key ...int) []table.Row {
	seen := map[string]bool{}
	rows := slices.DeleteFunc(slices.Clone(s.rows), func(row table.Row) bool {
		var cells []string
		for _, index := range key {
			cells = append(cells, row.Cell(index))
		}
		joined := strings.Join(cells, "\x00")
		repeated := seen[joined]
		seen[joined] = true
		return repeated
	})
	if dropped := len(s.rows) - len(rows); dropped > 0 {
		notes.Guessf("dropped %s with the ends and the name of an earlier one, as pyNTM does", text.Count(dropped, noun))
	}
	return rows
}

func (r reader) addInterfaces(s section) error {
	at, err := r.columns(s, "node_object_name", "remote_node_object_name", "name")
	if err != nil {
		return err
	}
	source, target, name := at[0], at[1], at[2]
	circuit := slices.Index(s.header.Headings(), "circuitid")
	rows := withoutRepeats(s, &r.g.Notes, "interface", source, target, name)
	if err := r.requireCircuits(rows, source, target, circuit); err != nil {
		return err
	}
	own := map[int]column.Field{source: column.Source, target: column.Target, name: column.Name, circuit: column.ID}
	columns := make([]*column.Column, len(s.header.Cells))
	var numeric []int
	for i, heading := range s.header.Cells {
		m := r.g.Columns.Meaning(heading)
		m.Vague = false // here a cost is a metric
		if field, isOwn := own[i]; isOwn {
			m = column.Meaning{Field: field}
		}
		if m.Field == column.Capacity {
			numeric = append(numeric, i)
		}
		if columns[i], err = r.g.AddColumn(heading, m, s.header.At); err != nil {
			return err
		}
	}
	numbers := r.Numbers(s.rows, numeric...)
	for _, row := range rows {
		var cells []column.Cell
		for i, value := range row.Cells {
			if value != "" {
				cells = append(cells, column.Cell{Column: columns[i], Value: value, At: row.At})
			}
		}
		if err := r.g.AddRow(layer.Edge{Arc: true, At: row.At}, cells, numbers); err != nil {
			return err
		}
	}
	return nil
}

// requireCircuits refuses an interface with no opposite, as pyNTM does. A slip in a name would
// otherwise make two links of one.
func (r reader) requireCircuits(rows []table.Row, source, target, circuit int) error {
	surplus := make(map[[3]string]int, len(rows))
	for _, row := range rows {
		surplus[[3]string{row.Cell(source), row.Cell(target), row.Cell(circuit)}]++
		surplus[[3]string{row.Cell(target), row.Cell(source), row.Cell(circuit)}]--
	}
	for _, row := range rows {
		if from, to := row.Cell(source), row.Cell(target); surplus[[3]string{from, to, row.Cell(circuit)}] > 0 {
			return r.Origin.Errorf(row.At, "the interface from %s to %s has no opposite one in its circuit", text.Quote(from), text.Quote(to))
		}
	}
	return nil
}

func (r reader) addNodes(s section) error {
	at, err := r.columns(s, "name")
	if err != nil {
		return err
	}
	for _, row := range withoutRepeats(s, new(text.Notes), "node", at[0]) {
		node := layer.NodeDraft{Node: layer.Node{ID: row.Cell(at[0]), At: row.At}}
		for i, value := range row.Cells {
			if i == at[0] || value == "" {
				continue
			}
			if err := r.g.DescribeNode(&node, layer.Attribute{Key: s.header.Cells[i], Value: value, At: row.At}); err != nil {
				return err
			}
		}
		if err := r.g.AddNode(node.Done()); err != nil {
			return err
		}
	}
	return nil
}

// addImpliedNodes adds the nodes that only their interfaces name.
func (r reader) addImpliedNodes() error {
	known := map[string]bool{"": true}
	for _, node := range r.g.Nodes {
		known[node.ID] = true
	}
	for _, edge := range r.g.Edges {
		for _, id := range [...]string{edge.Source, edge.Target} {
			if known[id] {
				continue
			}
			known[id] = true
			if err := r.g.AddNode(layer.Node{ID: id, At: edge.At}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r reader) traffic(s section) *layer.Traffic {
	t := r.g.NewTraffic()
	at, err := r.columns(s, "source", "dest", "traffic", "name")
	if err != nil {
		t.Fail(err)
		return t
	}
	source, target, rate, name := at[0], at[1], at[2], at[3]
	unit, _, err := table.RateUnitIn(s.header.Cells[rate])
	if err != nil {
		t.Failf(s.header.At, "%w", err)
	}
	for i, heading := range s.header.Cells {
		if !slices.Contains(at, i) {
			t.Unused = append(t.Unused, r.g.Columns.Unread(r.Origin, heading)...)
		}
	}
	numbers := r.Numbers(s.rows, rate)
	for _, row := range withoutRepeats(s, &t.Notes, "demand", source, target, name) {
		t.AddWritten(layer.Demand{ID: row.Cell(name), Source: row.Cell(source), Target: row.Cell(target), At: row.At}, row.Cell(rate), numbers, unit)
	}
	return t
}
