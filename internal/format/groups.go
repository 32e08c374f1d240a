package format

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

var (
	groupHeadings  = slices.Concat(layer.Spellings[layer.Groups], []string{"group", "groups", "groupid", "duct", "conduit", "risk", "id", "name"})
	memberHeadings = slices.Concat(fibersHeadings, []string{"members", "member"})
)

// readGroups reads a table with a row for each group, each fiber, or each pair of the two.
func (l *loader) readGroups(a *assembly) (origin text.Origin, groups []layer.Group, err error) {
	t, err := l.readPairs(l.Groups, groupHeadings, memberHeadings)
	if err != nil {
		return origin, nil, err
	}
	spills := t.bare || t.right == len(t.header.Cells)-1
	if !spills {
		if err := t.RequireWidth(t.rows, t.header); err != nil {
			return origin, nil, err
		}
	}
	for _, row := range t.rows {
		names, err := table.List(row.Cell(t.left))
		if err != nil {
			return origin, nil, t.Origin.Errorf(row.At, "%w", err)
		}
		cells := []string{row.Cell(t.right)}
		if spills && t.right < len(row.Cells) {
			cells = row.Cells[t.right:]
		}
		fibers, err := a.listedFibers(cells)
		if err != nil {
			return origin, nil, t.Origin.Errorf(row.At, "%w", err)
		}
		if len(names) == 0 && t.left < t.right || len(fibers) == 0 {
			return origin, nil, t.Origin.Errorf(row.At, `a row needs a risk group and its fibers, under a header such as "srlg,fibers"`)
		}
		if len(names)*len(fibers) > maxRowMemberships && min(len(names), len(fibers)) > 1 {
			return origin, nil, t.Origin.Errorf(row.At, "the row lists many groups and many fibers; give each group its own row")
		}
		for _, name := range names {
			if !table.Missing(name) {
				groups = append(groups, layer.Group{Name: name, Fibers: fibers, Spaced: true, At: row.At})
			}
		}
	}
	if len(groups) == 0 {
		l.note(t.Origin.Name, "the file holds no risk groups")
	}
	return t.Origin, groups, nil
}

// maxRowMemberships keeps reading linear where a row lists both groups and fibers.
const maxRowMemberships = 1000

func (a *assembly) listedFibers(cells []string) (fibers []string, err error) {
	for _, cell := range cells {
		names := []string{cell}
		if !a.isFiber(cell) {
			if names, err = table.List(cell); err != nil {
				return nil, err
			}
		}
		fibers = append(fibers, names...)
	}
	return fibers, nil
}
