package layer

import (
	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// describeFigure reports whether an attribute of a node is one of reliability, and takes it if so.
func (g *Graph) describeFigure(node *Node, a Attribute) bool {
	c, known := g.nodeFigures[a.Key]
	if !known {
		if m, isFigure := g.Columns.FigureOf(a.Key); isFigure && (g.Style != Literal || m.Chosen) {
			c = &column.Column{Heading: a.Key, Meaning: m}
		}
		if g.nodeFigures == nil {
			g.nodeFigures = map[string]*column.Column{}
		}
		g.nodeFigures[a.Key] = c
	}
	if c != nil {
		node.Reliability = g.figures.Add(node.Reliability, column.Cell{Column: c, Value: text.Trim(a.Value), At: a.At}, table.Numbers{})
	}
	return c != nil
}

// NoteUnreadShare tells of the first unavailability in an older instance file that is not read.
func (g *Graph) NoteUnreadShare(at text.Place) {
	if !g.hasUnreadShare {
		g.hasUnreadShare = true
		g.Guessf("the key %q at %s is not read, since it is no number from 0 to 1", UnavailabilityKey, g.Origin.Where(at))
	}
}

// settleFigures reads those of the edges and the nodes.
func (g *Graph) settleFigures() error {
	unread, err := g.figures.Settle(g.Origin, &g.Notes)
	for _, c := range unread {
		g.Ignored = append(g.Ignored, c.Heading)
		if g.nodeFigures[c.Heading] == c {
			g.PassOver(c.Heading)
		}
	}
	return err
}
