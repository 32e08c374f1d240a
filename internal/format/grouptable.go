package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/reliability"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

var (
	// In a table of groups these name one too, and otherGroupHeadings do if nothing else does.
	groupHeadings      = []string{"group", "groups", "groupid", "groupname", "cable"}
	otherGroupHeadings = []string{"risk", "id", "name"}
	memberHeadings     = slices.Concat(fibersHeadings, []string{"members", "member", "spans", "span", "spanids", "spanid"})
)

// equipmentHeadings list what else a group may hold. Beside a column of fibers, a singular such
// as "node" more likely says where the group is, so it only counts without one.
var equipmentHeadings = [...]layer.MemberKind{layer.NodeMember, layer.RouterMember, layer.LinkMember}

func headingsOf(kind layer.MemberKind, headings []string) []string {
	if table.HasAny(headings, memberHeadings) {
		return []string{string(kind) + "s"}
	}
	return []string{string(kind) + "s", string(kind)}
}

func namesGroup(heading string) bool {
	return slices.Contains(groupHeadings, heading) || column.Classify(heading).Field == column.Groups
}

func isGroupsHeader(headings []string) bool {
	if slices.ContainsFunc(equipmentHeadings[:], func(kind layer.MemberKind) bool { return table.HasAny(headings, headingsOf(kind, headings)) }) &&
		slices.ContainsFunc(headings, namesGroup) {
		return true
	}
	if slices.ContainsFunc(headings, namesGroup) && slices.ContainsFunc(headings, isFigureHeading) {
		return true
	}
	return table.HasAny(headings, memberHeadings) &&
		(len(headings) == 1 || slices.ContainsFunc(headings, namesGroup) || table.HasAny(headings, otherGroupHeadings))
}

// groupTable has a row for each group, each fiber, or each pair of the two.
type groupTable struct {
	*sideTable
	physical  *layer.Graph
	names     []int                       // none if each row is a group with no name
	members   int                         // the column of fibers, or -1
	equipment [len(equipmentHeadings)]int // the column of each, or -1
	figures   figureColumns
	spills    bool // the members run on to the end of the row

	placeholders []string // words taken for an empty cell
}

// readGroups adds the groups of a table to a clean physical layer.
func (l *loader) readGroups(c *content, from *table.Table, physical *layer.Graph) error {
	side, err := l.sideTable(c, from, isGroupsHeader)
	if err != nil {
		return err
	}
	t := &groupTable{sideTable: side, physical: physical}
	if err := t.findColumns(); err != nil {
		return err
	}
	before := len(physical.Groups)
	figures, err := t.figures.read(t.Table, t.rows, &c.Notes, &l.ledger)
	if err != nil {
		return err
	}
	for i, row := range t.rows {
		if err := t.addRow(row, figures[i]); err != nil {
			return t.Origin.Errorf(row.At, "%w", err)
		}
	}
	if len(physical.Groups) == before {
		c.Notef("the table holds no risk groups")
	}
	return nil
}

func (t *groupTable) findColumns() (err error) {
	headings := t.Headings(t.header)
	for i, heading := range headings {
		if namesGroup(heading) {
			t.names = append(t.names, i)
		}
	}
	t.members, err = t.Column(t.header, memberHeadings...)
	if err != nil {
		return err
	}
	for i, kind := range equipmentHeadings {
		t.equipment[i], err = t.Column(t.header, headingsOf(kind, headings)...)
		if err != nil {
			return err
		}
		if t.equipment[i] >= 0 {
			t.file.Notef("read the column %s as %ss that fail with their groups", text.Quote(t.header.Cells[t.equipment[i]]), kind)
		}
	}
	hasEquipment := slices.Max(t.equipment[:]) >= 0
	other, err := t.Column(t.header, otherGroupHeadings...)
	switch {
	case len(t.names) > 0:
	case err != nil:
		return err
	case other >= 0:
		t.names = []int{other}
	case t.members >= 0:
	case len(t.rows) > 0 && !slices.ContainsFunc(t.rows, func(row table.Row) bool { return !t.startsWithFiber(row) }):
		return t.Origin.Errorf(t.rows[0].At, `each row starts with a fiber, which may or may not be its group's name; add the header "srlg,fibers" or "fibers", or --column %s or --column %s`,
			text.Quote("srlg=srlgs:"+t.Numbered(0)), text.Quote("fibers=srlgs:"+t.Numbered(0)))
	default:
		t.names = []int{0}
	}
	t.findFigures()
	if t.members < 0 && !hasEquipment && !t.onlyDescribes() {
		t.members = t.names[len(t.names)-1] + 1
	}
	spill := -1
	t.spills = t.bare && (len(t.names) == 0 || t.names[len(t.names)-1] < t.members) || t.members == len(headings)-1
	if t.spills {
		spill = t.members
	} else if err := t.RequireWidth(t.rows, t.header); err != nil {
		return err
	}
	unread, err := t.settle(slices.Concat([]int{t.members}, t.names, t.equipment[:]), spill)
	t.noteUnread(unread)
	return err
}

// findFigures leaves out those of a table with a row for each fiber, where they may be the fiber's.
func (t *groupTable) findFigures() {
	t.figures = findFigures(t.header, t.file.options.Choices)
	isByFiber := t.members >= 0 && len(t.names) > 0 && t.members < t.names[0] && !strings.HasSuffix(t.Headings(t.header)[t.members], "s")
	if isByFiber && len(t.figures.columns) > 0 && !slices.ContainsFunc(t.figures.columns, func(c *column.Column) bool { return c.Chosen }) {
		t.file.Guessf("the column %s is not read, since it may be about the fibers; if it is about the groups, put their names first", text.Quote(t.figures.columns[0].Heading))
		t.figures = figureColumns{}
	}
}

// onlyDescribes reports whether the table gives figures to groups whose members are listed elsewhere.
func (t *groupTable) onlyDescribes() bool {
	return len(t.figures.columns) > 0 && t.members < 0 && slices.Max(t.equipment[:]) < 0
}

func (t *groupTable) startsWithFiber(row table.Row) bool {
	names, _ := table.List(row.Cells[0])
	names = table.SplitSpaced(names, t.physical.HasEdge)
	return len(names) > 0 && t.physical.HasEdge(names[0])
}

// maxRowMemberships keeps reading linear where a row lists both groups and fibers.
const maxRowMemberships = 1000

func (t *groupTable) addRow(row table.Row, figures *reliability.Figures) error {
	fibers, err := t.fibersIn(row)
	if err != nil {
		return err
	}
	equipment, err := t.equipmentIn(row)
	if err != nil {
		return err
	}
	groups, err := t.groupsIn(row)
	switch {
	case err != nil:
		return err
	case len(fibers)+len(equipment) == 0 && !t.onlyDescribes() || len(groups) == 0 && (t.names[0] < t.members || t.members < 0):
		return errors.New(`a row needs a risk group and its fibers, under a header such as "srlg,fibers"`)
	case len(groups)*(len(fibers)+len(equipment)) > maxRowMemberships && min(len(groups), len(fibers)+len(equipment)) > 1:
		return errors.New("the row lists many groups and many fibers; give each group its own row")
	}
	for _, group := range groups {
		group.Fibers, group.Equipment, group.Spaced, group.Origin = fibers, slices.Clip(equipment), true, &t.Origin
		group.Reliability, group.Described = figures, t.onlyDescribes()
		t.physical.Groups = append(t.physical.Groups, group)
	}
	return nil
}

func (t *groupTable) groupsIn(row table.Row) (groups []layer.Group, err error) {
	if len(t.names) == 0 {
		return []layer.Group{{Name: t.Origin.Where(row.At), Declared: true, At: row.At}}, nil
	}
	for _, index := range t.names {
		heading, cell := t.header.Cell(index), row.Cell(index)
		// Only a row for each fiber, or a further column, has reason to say that there is no group.
		if table.NotKnown(cell) && (0 <= t.members && t.members < index || index != t.names[0]) {
			if table.CouldBeName(cell) && !slices.Contains(t.placeholders, cell) {
				t.placeholders = append(t.placeholders, cell)
				t.file.Guessf("read %s as no risk group", text.Quote(cell))
			}
			continue
		}
		named := &column.Column{Heading: heading, Meaning: t.file.options.Choices.Meaning(heading)}
		more, err := layer.GroupsIn(column.Cell{Column: named, Value: cell, At: row.At})
		if err != nil {
			return nil, err
		}
		groups = append(groups, more...)
	}
	return groups, nil
}

func (t *groupTable) fibersIn(row table.Row) (fibers []string, err error) {
	if t.onlyDescribes() {
		return nil, nil
	}
	cells := []string{row.Cell(t.members)}
	if t.spills && t.members < len(row.Cells) {
		cells = row.Cells[t.members:]
	}
	for _, cell := range cells {
		if slices.Max(t.equipment[:]) >= 0 && table.Missing(cell) && !t.physical.HasEdge(cell) {
			continue
		}
		names := []string{cell}
		if !t.physical.HasEdge(cell) {
			names, err = table.List(cell)
			if err != nil {
				return nil, err
			}
		}
		fibers = append(fibers, names...)
	}
	return fibers, nil
}

func (t *groupTable) equipmentIn(row table.Row) (equipment layer.Equipment, err error) {
	for i, kind := range equipmentHeadings {
		cell := row.Cell(t.equipment[i])
		if table.Missing(cell) && !table.CouldBeName(cell) {
			continue
		}
		names, err := table.List(cell)
		if err != nil {
			return nil, err
		}
		// Many tools call a fiber a link.
		heading, choices := t.header.Cell(t.equipment[i]), t.file.options.Choices
		if kind == layer.LinkMember && !choices.Alone && !choices.Meaning(heading).Chosen && slices.ContainsFunc(table.SplitSpaced(names, t.physical.HasEdge), t.physical.HasEdge) {
			return nil, fmt.Errorf("the column %s names a fiber; say what it lists with --column %s or --column %s", text.Quote(heading), text.Quote("fibers="+heading), text.Quote("links="+heading))
		}
		for _, name := range names {
			equipment = append(equipment, layer.Member{Kind: kind, Name: name, Typed: true, Origin: &t.Origin, At: row.At})
		}
	}
	return equipment, nil
}
