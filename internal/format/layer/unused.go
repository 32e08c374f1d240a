package layer

import (
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/unused"
)

// Leave records something that the file holds and its reader has no use for.
func (g *Graph) Leave(item unused.Item) {
	if g.isLeft[item] {
		return
	}
	if g.isLeft == nil {
		g.isLeft = map[unused.Item]bool{}
	}
	g.isLeft[item] = true
	if !g.Columns.Ignores(item.Name) && (item.Kind < unused.Column || !column.IsDrawing(item.Name)) {
		g.left = append(g.left, item)
	}
}

// PassOver is [Graph.Leave] for a column, a key or an attribute.
func (g *Graph) PassOver(name string) {
	g.Leave(unused.Item{Kind: column.KindOfUnread(g.Origin), Name: name})
}

// LeaveDemands records the demands under a key, which is then not listed by its name.
func (g *Graph) LeaveDemands(key string, count int) {
	g.Leave(unused.Item{Kind: unused.Demands, Name: DemandsKey, Count: count})
	g.isLeft[unused.Item{Kind: column.KindOfUnread(g.Origin), Name: key}] = true
}

// Unused lists what the layer's file holds and the instance does not.
func (g *Graph) Unused() unused.List { return append(g.Columns.Unused(g.Origin), g.left...) }

// mayBindDesign tells an attribute of a whole graph, such as "capacity", from the many that
// say who drew it and when.
func mayBindDesign(name string) bool {
	folded := text.Fold(name)
	return slices.ContainsFunc(strings.Fields("demand traffic capacit wavelength lambda channel limit reach protect divers fail"),
		func(word string) bool { return strings.Contains(folded, word) })
}
