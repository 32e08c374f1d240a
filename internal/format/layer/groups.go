package layer

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/reliability"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// A risk group that is split in two by its spelling hides a shared risk, and so can
// make an infeasible design look feasible.

// Group is a shared-risk group.
type Group struct {
	Name        string
	Fibers      []string
	Spaced      bool // as in Rules
	Equipment   Equipment
	Extent      *network.Extent
	Reliability *reliability.Figures
	// OfLinks says that a group in the logical layer is known to fail its links. Otherwise it may
	// only list the risks that their present routes run.
	OfLinks bool

	Described bool // this mention only gives its reliability, and must not be the only one
	Declared  bool // the file lists it as a thing of its own, so its name is exact
	FreeText  bool // its name was typed, and may be several
	Kind      column.Kind
	Heading   string       // of the column that named it
	Origin    *text.Origin // nil for the layer's own
	At        text.Place

	edges []int // more members, as indexes into Edges; Clean moves them to Fibers
}

// Equipment is what a group holds beside fibers. It is looked up once both layers are known.
type Equipment []Member

// Member is a node, a router or a link, as a file names it.
type Member struct {
	Kind   MemberKind
	Name   string
	Typed  bool         // in a table, where spaces may separate names too
	Origin *text.Origin // nil for the layer's own
	At     text.Place
}

// MemberKind is what messages call a member.
type MemberKind string

// The kinds of member.
const (
	NodeMember   MemberKind = "node"
	RouterMember MemberKind = "router"
	LinkMember   MemberKind = "link"
	// NodeByID is a node of a design whose layers share their nodes.
	NodeByID MemberKind = "node with the id"
)

type groupKey struct {
	name string
	kind column.Kind
}

// JoinGroup puts the edge that will be added next in a risk group.
func (g *Graph) JoinGroup(group Group) {
	index, known := g.groupIndex[groupKey{group.Name, group.Kind}]
	if !known {
		if g.groupIndex == nil {
			g.groupIndex = map[groupKey]int{}
		}
		index = len(g.Groups)
		g.groupIndex[groupKey{group.Name, group.Kind}] = index
		g.Groups = append(g.Groups, group)
	}
	g.Groups[index].edges = append(g.Groups[index].edges, len(g.Edges))
}

// GroupErrorf returns an error at the place that named a group.
func (g *Graph) GroupErrorf(group *Group, format string, args ...any) error {
	return cmp.Or(group.Origin, &g.Origin).Errorf(group.At, format, args...)
}

// SettleGroups leaves one group of each name, whose Fibers are the ids of distinct
// edges. Call it on a clean layer, once all tables have added their groups.
func (g *Graph) SettleGroups() error {
	for i := range g.Groups {
		group := &g.Groups[i]
		edges, err := g.EdgesNamed(group.Fibers, group.Spaced)
		if err != nil {
			return g.GroupErrorf(group, "risk group %s holds %w", text.Quote(group.Name), err)
		}
		group.Fibers = make([]string, len(edges))
		for j, edge := range edges {
			group.Fibers[j] = g.Edges[edge].ID
		}
	}
	if err := g.joinGroups(); err != nil {
		return err
	}
	if err := g.requireMembers(); err != nil {
		return err
	}
	if err := g.requireDistinctGroups(); err != nil {
		return err
	}
	g.Groups = slices.DeleteFunc(g.Groups, func(group Group) bool {
		return group.Kind == column.Cable && len(group.Fibers)+len(group.Equipment) < 2
	})
	var cables []string
	for _, group := range g.Groups {
		if group.Kind == column.Cable {
			cables = append(cables, group.Name)
		}
	}
	if len(cables) > 0 {
		g.Notef("each cable that several fibers share is a risk group: %s", text.Some(cables))
	}
	g.noteSpacedGroups()
	return nil
}

// requireMembers refuses figures for a group that nothing is in, unless a filter may have emptied it.
func (g *Graph) requireMembers() error {
	isEmpty := func(group Group) bool { return group.Described }
	i := slices.IndexFunc(g.Groups, isEmpty)
	if i < 0 {
		return nil
	}
	empty := g.Groups[i]
	g.Groups = slices.DeleteFunc(g.Groups, isEmpty)
	if g.Tally.Filtered > 0 {
		g.Guessf("skipped the figures of risk groups that no fiber is in, such as %s", text.Quote(empty.Name))
		return nil
	}
	names := make([]string, len(g.Groups))
	for i := range names {
		names[i] = g.Groups[i].Name
	}
	return g.GroupErrorf(&empty, "no fiber is in the risk group %s%s", text.Quote(empty.Name), text.NewSpeller(names).Hint(empty.Name))
}

// joinGroups joins the groups whose names are one by [text.Loose].
func (g *Graph) joinGroups() error {
	var joined []Group
	var respelled, unequal []string
	exact, loose := map[string]int{}, map[string]int{}
	// A declared name is exact, wherever in the file it is declared.
	declared := map[string]bool{}
	for _, group := range g.Groups {
		declared[group.Name] = declared[group.Name] || group.Declared
	}
	for _, group := range g.Groups {
		key := text.Loose(group.Name)
		i, known := exact[group.Name]
		if !known && !g.options.ExactNames {
			i, known = loose[key]
			known = known && (!declared[group.Name] || !declared[joined[i].Name])
			if known {
				respelled = append(respelled, joined[i].Name, group.Name)
			}
		}
		if !known {
			exact[group.Name] = len(joined)
			if _, taken := loose[key]; !taken {
				loose[key] = len(joined)
			}
			joined = append(joined, group)
			continue
		}
		first := &joined[i]
		if first.Kind != group.Kind && !group.Described && text.IsNumber(key) && !slices.Equal(first.Fibers, group.Fibers) {
			return g.refuseTwoNumberings(first, &group)
		}
		if first.Kind == column.Cable {
			first.Kind = group.Kind
		}
		if declared[group.Name] {
			first.Name = group.Name
		}
		exact[group.Name], first.Extent = i, cmp.Or(first.Extent, group.Extent)
		if own, other := first.Reliability, group.Reliability; own != nil && other != nil && !reflect.DeepEqual(own, other) {
			unequal = append(unequal, first.Name)
		}
		first.Described = first.Described && group.Described
		first.Reliability = reliability.Worse(first.Reliability, group.Reliability)
		first.Fibers, first.Equipment = append(first.Fibers, group.Fibers...), append(first.Equipment, group.Equipment...)
	}
	for i := range joined {
		joined[i].Fibers = Distinct(joined[i].Fibers)
	}
	g.Groups = joined
	if len(unequal) > 0 {
		g.Guessf("kept the worse of the figures that different rows give to one risk group: %s", text.Some(Distinct(unequal)))
	}
	if len(respelled) > 0 {
		g.Guessf("joined risk groups %s: %s; --exact-names keeps them apart", text.LooseRule, text.Some(Distinct(respelled)))
	}
	return nil
}

func (g *Graph) refuseTwoNumberings(a, b *Group) error {
	if b.Kind == "" {
		a, b = b, a
	}
	same := "--column " + text.Quote("srlg="+b.Heading)
	if a.Kind != "" {
		same += " --column " + text.Quote("srlg="+a.Heading)
	}
	return g.GroupErrorf(b, "%s %s may or may not be %s %[2]s; add %[4]s if it is, or --column %s if it is not",
		b.Kind, text.Loose(b.Name), cmp.Or(string(a.Kind), "risk group"), same, text.Quote(string(b.Kind)+"="+b.Heading))
}

// requireDistinctGroups refuses names that look alike, and names that look like lists.
// Where names are exact, it only notes them.
func (g *Graph) requireDistinctGroups() error {
	names := make([]string, len(g.Groups))
	for i, group := range g.Groups {
		names[i] = group.Name
	}
	if i, j, found := text.Alike(names, text.Skeleton); found {
		if !g.options.ExactNames && (!g.Groups[i].Declared || !g.Groups[j].Declared) {
			return g.GroupErrorf(&g.Groups[j], "%s and %s may be one risk group or two; spell them alike, or add --exact-names", text.Quote(names[i]), text.Quote(names[j]))
		}
		g.Notef("these names look alike, but are different risk groups: %s", text.Some([]string{names[i], names[j]}))
	}
	if g.options.ExactNames {
		return nil
	}
	switch group, part := g.findList(); {
	case group == nil:
	case group.Declared:
		g.Guessf("%s is one risk group, though %s occurs in another too", text.Quote(group.Name), text.Quote(part))
	default:
		return g.GroupErrorf(group, `%s may be one risk group or several, since %s occurs in another too; separate groups with ";" or in a JSON list, or add --exact-names`, text.Quote(group.Name), text.Quote(part))
	}
	return nil
}

func (g *Graph) noteSpacedGroups() {
	var spaced []string
	for _, group := range g.Groups {
		if group.FreeText && !group.Declared && strings.Contains(group.Name, " ") && !g.options.ExactNames {
			spaced = append(spaced, group.Name)
		}
	}
	if len(spaced) > 0 {
		g.Notef(`a name with spaces is one risk group, as in %s; separate several with ";"`, text.Some(spaced))
	}
}

// Distinct drops the repeats from a list, in place.
func Distinct[T comparable](list []T) []T {
	if len(list) < 2 {
		return list
	}
	seen := make(map[T]bool, len(list))
	return slices.DeleteFunc(list, func(entry T) bool {
		repeated := seen[entry]
		seen[entry] = true
		return repeated
	})
}
