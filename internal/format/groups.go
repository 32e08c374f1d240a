package format

import (
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

var (
	groupHeadings  = slices.Concat(layer.Spellings[layer.Groups], []string{"group", "groups", "groupid", "duct", "conduit", "risk", "id", "name"})
	memberHeadings = slices.Concat(fibersHeadings, []string{"members", "member"})
)

// readGroups reads a table with a row for each group, each fiber, or each pair of the two.
func (l *loader) readGroups(a *assembly) (origin text.Origin, groups []layer.Group, err error) {
	t, err := l.readPairs(l.Groups, "srlgs", groupHeadings, memberHeadings)
	if err != nil {
		return origin, nil, err
	}
	spills := t.bare || t.right == len(t.header.Cells)-1
	if !spills {
		if err := t.RequireWidth(t.rows, t.header); err != nil {
			return origin, nil, err
		}
	}
	var placeholders []string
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
			// Only a row for each fiber has reason to say that there is no group.
			if table.Missing(name) && t.right < t.left {
				placeholders = append(placeholders, name)
			} else {
				groups = append(groups, layer.Group{Name: name, Fibers: fibers, Spaced: true, At: row.At})
			}
		}
	}
	if placeholders = slices.DeleteFunc(placeholders, func(cell string) bool { return !table.CouldBeName(cell) }); len(placeholders) > 0 {
		l.note(t.Origin.Name, "read as no risk group: "+text.Some(slices.Compact(placeholders)))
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

// addGroups joins groups of the same name, wherever they were declared.
func (a *assembly) addGroups(origin text.Origin, groups []layer.Group) error {
	index := make(map[string]int, len(a.Groups))
	for i, group := range a.Groups {
		index[group.Name] = i
	}
	for _, group := range groups {
		fibers, err := a.fibersNamed(group.Fibers, group.Spaced)
		if err != nil {
			return origin.Errorf(group.At, "risk group %s holds %w", text.Quote(group.Name), err)
		}
		if len(group.Nodes) > 0 {
			if fibers, err = a.withNodes(fibers, group.Nodes); err != nil {
				return origin.Errorf(group.At, "risk group %s %w", text.Quote(group.Name), err)
			}
			if fibers == nil {
				continue
			}
		}
		i, known := index[group.Name]
		if !known {
			i = len(a.Groups)
			index[group.Name] = i
			a.Groups = append(a.Groups, network.Group{Name: group.Name})
		}
		a.Groups[i].Fibers = append(a.Groups[i].Fibers, fibers...)
	}
	for i := range a.Groups {
		a.Groups[i].Fibers = distinct(a.Groups[i].Fibers)
	}
	return nil
}

// sites indexes the physical nodes for groups that hold some.
type sites struct {
	byID     map[string]network.NodeID
	fibersAt [][]network.FiberID
	isRouter []bool
	spread   int // fibers added to groups so far
}

// withNodes adds to a group the fibers at its nodes. A router cannot be replaced
// by its fibers, since it need not stay connected once it has failed. The result
// is nil if node failures cover the group already.
func (a *assembly) withNodes(fibers []network.FiberID, ids []string) ([]network.FiberID, error) {
	if a.sites == nil {
		a.sites = &sites{byID: nodesByID(a.physical), fibersAt: a.FibersAt(), isRouter: make([]bool, len(a.Nodes))}
		for _, router := range a.Routers {
			a.sites.isRouter[router] = true
		}
	}
	for _, id := range ids {
		node, known := a.sites.byID[id]
		if !known {
			return nil, fmt.Errorf("holds the unknown node %s", text.Quote(id))
		}
		alone := len(ids) == 1 && !slices.ContainsFunc(fibers, func(f network.FiberID) bool { return a.Fibers[f].Source != node && a.Fibers[f].Target != node })
		switch name := text.Quote(a.Nodes[node].Name); {
		case alone && a.NodeFailures:
			return nil, nil
		case alone && a.sites.isRouter[node]:
			return nil, fmt.Errorf("is the router %s, but either all nodes can fail or none; add --node-failures, or remove the group", name)
		case a.sites.isRouter[node]:
			return nil, fmt.Errorf("holds the router %s among other things, but a router can only fail alone; remove it from the group", name)
		}
		if a.sites.spread += len(a.sites.fibersAt[node]); a.sites.spread > text.MaxCells {
			return nil, fmt.Errorf("takes the groups over the limit of %d members", text.MaxCells)
		}
		fibers = append(fibers, a.sites.fibersAt[node]...)
	}
	return fibers, nil
}
