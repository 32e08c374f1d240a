package layer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// AddColumn declares a column or an attribute of the edges. An unread one is an
// error if it looks like a misspelled key of ours.
func (g *Graph) AddColumn(heading string, m column.Meaning, at text.Place) (*column.Column, error) {
	c := g.Columns.Add(heading, m)
	if !c.IsUnread() {
		return c, nil
	}
	if m.Field == column.Outranked {
		g.Ignored = append(g.Ignored, heading)
		return c, nil
	}
	if err := g.Ignore(heading, OnEdge); err != nil {
		return c, g.Origin.Errorf(at, "the %s %w", column.Noun(g.Origin), err)
	}
	return c, nil
}

// AddRow adds an edge with what its cells say, unless a filter leaves it out.
func (g *Graph) AddRow(edge Edge, cells []column.Cell, numbers table.Numbers) error {
	passed, admitted, err := g.Columns.Admit(g.Origin, g.WithName(cells, Attribute{Key: "id", Value: edge.ID, At: edge.At}))
	if err != nil {
		return err
	}
	edge.passed, edge.excluded = passed, !admitted
	var best [column.FieldCount]*column.Cell
	for i := range cells {
		cell := &cells[i]
		if other := best[cell.Field]; other == nil || cell.Rank < other.Rank {
			best[cell.Field] = cell
		}
	}
	for i := range cells {
		cell := &cells[i]
		counts := cell.Field.IsList() || cell.Field == column.Reliability || cell == best[cell.Field] || cell.Field == column.Wavelengths && cell.Rank == best[cell.Field].Rank
		// A row that is left out keeps its id, so that groups and rules may still name it, and its diverse
		// groups, so that they may shrink.
		if !cell.Field.IsRead() || !counts || !admitted && cell.Field != column.ID && cell.Field != column.Diverse {
			continue
		}
		if err := g.set(&edge, cell, &best, numbers); err != nil && admitted {
			return cell.Fault(g.Origin, err)
		}
	}
	return g.AddEdge(edge)
}

// set gives a field of the edge that will be added next its value. The row has
// the best cell of each field.
func (g *Graph) set(edge *Edge, cell *column.Cell, row *[column.FieldCount]*column.Cell, numbers table.Numbers) (err error) {
	value, unit := cell.Value, row[column.Unit]
	switch cell.Field {
	case column.Route:
		edge.today().Path = *cell
		return nil
	case column.Channels:
		edge.today().Channels = *cell
		return nil
	case column.Reliability:
		edge.Reliability = g.figures.Add(edge.Reliability, *cell, numbers)
		return nil
	}
	if err := table.RefuseError(value); err != nil {
		return err
	}
	if slices.Contains(column.DiversityFields, cell.Field) {
		return g.setDiversity(edge, cell)
	}
	if cell.Field > column.Target && table.Missing(value) || cell.Field == column.Groups && table.NotKnown(value) {
		if cell.Field.IsList() {
			g.notePlaceholder(value)
		}
		return nil
	}
	switch cell.Field {
	case column.ID:
		edge.ID = value
	case column.Source:
		edge.Source = value
	case column.Target:
		edge.Target = value
	case column.Length:
		edge.Length, err = g.length(cell, unit, numbers)
	case column.Protected:
		edge.Protected, err = table.Flag(value)
	case column.MaxLength:
		rules := edge.Restrict()
		rules.MaxLength, rules.Unit, err = measure(cell, unit, numbers)
	case column.MaxHops:
		edge.Restrict().MaxHops, err = numbers.Count(value)
	case column.Wavelengths:
		err = edge.SetWavelengths(value, numbers)
	case column.Capacity:
		err = edge.setCapacity(cell, row, numbers)
	case column.Metric:
		if err = edge.SetMetric(value, numbers); err != nil {
			err = fmt.Errorf("%w; --ignore %s leaves it out", err, text.Quote(cell.Heading))
		}
	case column.Groups:
		var groups []Group
		groups, err = GroupsIn(*cell)
		for _, group := range groups {
			g.JoinGroup(group)
		}
	case column.Candidates:
		var paths [][]string
		paths, err = table.Lists(value)
		rules := edge.Restrict()
		if rules.Candidates != nil {
			paths = append(rules.Candidates, paths...)
		}
		rules.Candidates, rules.Spaced = paths, true
	case column.Avoid:
		var names []string
		names, err = table.List(value)
		rules := edge.Restrict()
		rules.Avoid, rules.Spaced = append(rules.Avoid, names...), true
	}
	return err
}

// SetWavelengths keeps the least, since each span of a chain may give its own.
func (e *Edge) SetWavelengths(value string, numbers table.Numbers) error {
	amount, err := numbers.Amount(value)
	switch {
	case amount == nil:
	case *amount != math.Trunc(*amount) || *amount > network.MaxWavelengths:
		return fmt.Errorf("%s is not a whole number up to %d", text.Quote(value), network.MaxWavelengths)
	case e.Wavelengths == nil || int(*amount) < *e.Wavelengths:
		e.Wavelengths = new(int(*amount))
	}
	return err
}

// notePlaceholder tells of a word that was taken for an empty cell, but could be a name.
func (g *Graph) notePlaceholder(value string) {
	if table.CouldBeName(value) && !slices.Contains(g.placeholders, value) {
		g.placeholders = append(g.placeholders, value)
		g.Guessf("read %q as an empty cell; if it is a name, write it as a JSON list", value)
	}
}

// GroupsIn returns the groups that a cell names, without members.
func GroupsIn(cell column.Cell) (groups []Group, err error) {
	names := []string{cell.Value}
	if !cell.OneName {
		names, err = table.List(cell.Value)
		if err != nil {
			return nil, err
		}
	}
	// A spreadsheet may save 1001 as "1,001".
	if len(names) == 2 && len(names[0]) < 3 && len(names[1]) == 3 && names[1][0] == '0' && cell.Value == names[0]+","+names[1] && text.IsNumber(names[0]+names[1]) {
		return nil, fmt.Errorf(`%s may be one number or two risk groups; write it without the comma, or with ";"`, text.Quote(cell.Value))
	}
	isList := !cell.OneName && strings.HasPrefix(cell.Value, "[")
	for _, name := range names {
		if !isList && slices.Contains([]string{"yes", "no", "true", "false"}, strings.ToLower(name)) {
			return nil, fmt.Errorf("%s names no risk group; name each group, or add --ignore %s", text.Quote(name), text.Quote(cell.Heading))
		}
		group := Group{Name: name, At: cell.At, Heading: cell.Heading, Kind: cell.Kind, FreeText: !isList, OfLinks: cell.Chosen}
		if cell.Chosen && cell.Kind != "" && text.IsNumber(name) { // the user asked for a numbering of its own
			group.Name, group.FreeText = string(cell.Kind)+" "+text.Loose(name), false
		}
		groups = append(groups, group)
	}
	return groups, nil
}

// measure reads an amount, and its unit from the cell, a column of units or the heading.
func measure(cell, unitCell *column.Cell, numbers table.Numbers) (*float64, table.Unit, error) {
	number, unit := table.SplitUnit(cell.Value)
	if unit == 0 && unitCell != nil && !table.Missing(unitCell.Value) {
		unit = table.UnitNamed(unitCell.Value)
		// A plain "Unit" may be that of a rate or a cost.
		ofLength := unitCell.Chosen || len(text.Fold(unitCell.Heading)) > len("units")
		if err := table.RefuseError(unitCell.Value); err != nil {
			return nil, 0, err
		}
		if unit == 0 && ofLength {
			return nil, 0, fmt.Errorf("the unit %s is none of km, m, mi and ft", text.Quote(unitCell.Value))
		}
	}
	amount, err := numbers.Amount(number)
	return amount, cmp.Or(unit, cell.Unit), err
}

// length converts to the layer's unit. That is the heading's if it states one, or else km.
func (g *Graph) length(cell, unitCell *column.Cell, numbers table.Numbers) (*float64, error) {
	amount, unit, err := measure(cell, unitCell, numbers)
	switch {
	case amount == nil:
	case unit == 0:
		g.bareLengths++
	default:
		g.Unit = cmp.Or(g.Unit, cell.Unit, table.Kilometer)
		if unit != g.Unit {
			*amount = unit.Convert(*amount, g.Unit)
			g.convertedLengths++
		}
	}
	return amount, err
}

// LengthsAreIn says that the format fixes the unit of all the lengths that were read.
func (g *Graph) LengthsAreIn(unit table.Unit) {
	g.Unit = cmp.Or(g.Unit, unit)
	for i := range g.Edges {
		if length := g.Edges[i].Length; length != nil && unit != g.Unit {
			*length = unit.Convert(*length, g.Unit)
			g.convertedLengths++
		}
	}
}

// keeps reports whether the filters keep an edge.
func (g *Graph) keeps(e *Edge) bool { return !e.excluded && g.Columns.Keeps(e.passed) }

// SettleColumns drops the rows that the filters leave out, refuses an unread column
// on which the answer could depend, and notes what became of the others.
func (g *Graph) SettleColumns() error {
	dropped := len(g.dropEdges(func(e *Edge) bool { return !g.keeps(e) }))
	if dropped > 0 && len(g.Edges) == 0 {
		return g.Origin.Errorf(text.Nowhere, "--where keeps none of the %s", text.Count(dropped, "edge"))
	}
	g.Tally.Filtered = dropped
	if dropped > 0 {
		g.Notef("--where left out %s", text.Count(dropped, "edge"))
	}
	for _, heading := range g.Columns.SetAsideMaterials() {
		g.Groups = slices.DeleteFunc(g.Groups, func(group Group) bool { return group.Heading == heading })
		g.Ignored = append(g.Ignored, heading)
	}
	if err := g.settleFigures(); err != nil {
		return err
	}
	switch at, doubt := g.Columns.Doubt(g.Origin); {
	case doubt == "":
	case g.Style == Literal: // an instance file means what its own keys say
		g.Guessf("%s", doubt)
	default:
		return g.Origin.Errorf(at, "%s", doubt)
	}
	g.noteColumns()
	return nil
}

func (g *Graph) noteColumns() {
	noun := column.Noun(g.Origin)
	if kinds := g.Columns.Headings(func(c *column.Column) bool {
		return c.Field == column.Groups && c.Kind != "" && c.Kind != column.Cable && !c.Chosen
	}); len(kinds) > 0 {
		g.Notef("read as risk groups: %s", text.Some(kinds))
	}
	if skipped := append(g.Columns.Headings(func(c *column.Column) bool { return c.Field == column.Skipped }), g.skipped...); len(skipped) > 0 {
		g.Notef("--ignore left out %s", text.Some(skipped))
	}
	switch unread := g.Columns.Headings((*column.Column).IsUnread); {
	case g.Style == Literal && len(g.Ignored) > 0:
		g.Guessf("ignored %s: %s", text.Count(len(g.Ignored), "unknown key"), text.Some(g.Ignored))
	case len(unread) > 0:
		g.Guessf("ignored %s: %s", text.Count(len(unread), noun), text.Some(unread))
	}
	if limits := g.Columns.Headings(func(c *column.Column) bool {
		return c.IsUnread() && c.Field != column.Outranked && column.Classify(c.Heading).Field == column.Wavelengths
	}); len(limits) > 0 && !g.Columns.Reads(column.Wavelengths) {
		g.Guessf("the %s %s has no effect without --wavelengths file", noun, text.Quote(limits[0]))
	}
	g.noteTrafficColumns()
	g.noteDiversityColumns()
	if g.convertedLengths > 0 {
		g.Notef("converted %s to %v", text.Count(g.convertedLengths, "length"), g.Unit)
	} else if g.Unit != 0 && g.Unit != table.Kilometer {
		g.Notef("lengths are in %v", g.Unit)
	}
	if g.Unit != 0 && g.options.LengthUnit == 0 && g.bareLengths > 0 {
		g.Guessf("read %s with no unit as %v; --length-unit says otherwise", text.Count(g.bareLengths, "length"), g.Unit)
	}
}
