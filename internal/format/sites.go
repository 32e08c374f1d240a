package format

import (
	"math"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/edgelist"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/reliability"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// siteNameHeadings may each hold what the fibers call a site.
var siteNameHeadings = []string{"site", "sitename", "siteid", "sitecode", "node", "nodename", "nodeid", "name", "id", "code", "city", "location", "pop"}

func hasPositions(headings []string) bool {
	var probe layer.NodeDraft
	for _, heading := range headings {
		probe.Describe(heading, "0")
	}
	return probe.Done().Pos != nil && table.HasAny(headings, siteNameHeadings) && !edgelist.IsHeader(headings)
}

// hasSiteFigures takes no plain "name" or "id", which may be those of any equipment.
func hasSiteFigures(headings []string) bool {
	namesSite := slices.ContainsFunc(headings, func(heading string) bool {
		return slices.Contains(siteNameHeadings, heading) && (strings.HasPrefix(heading, "site") || strings.HasPrefix(heading, "node"))
	})
	return namesSite && slices.ContainsFunc(headings, isFigureHeading) && !edgelist.IsHeader(headings) && !isRoutersHeader(headings)
}

func isSitesHeader(headings []string) bool { return hasPositions(headings) || hasSiteFigures(headings) }

// takeSiteSheets returns the sheet with the sites' coordinates, and any other with their reliability.
func (c *content) takeSiteSheets() []*table.Table {
	return keep([]*table.Table{c.takeSheet(hasPositions), c.takeSheet(hasSiteFigures)}, func(t *table.Table) bool { return t != nil })
}

// describeSites gives the nodes what the sheets of sites say. That changes no verdict, so a site
// that is unknown only gets a note.
func (l *loader) describeSites(physical *layer.Graph) error {
	for _, t := range l.siteSheets {
		var notes text.Notes
		header := t.FindHeader(isSitesHeader)
		headings, rows := t.Headings(t.Rows[header]), t.Rows[header+1:]
		columns := findFigures(t.Rows[header], l.options.Choices.For(column.Physical))
		figures, err := columns.read(t, rows, &notes, &l.ledger)
		if err != nil {
			return err
		}
		var unread []string
		for i, heading := range headings {
			if cell := t.Rows[header].Cells[i]; heading != "" && !layer.DescribesNode(heading) && !slices.Contains(siteNameHeadings, heading) {
				l.ledger.leave(t.Origin.Name, l.options.Choices.Unread(t.Origin, cell)...)
				if !slices.Contains(columns.indexes, i) {
					unread = append(unread, cell)
				}
			}
		}
		noteSome(notes.Guessf, "ignored %s: %s", "column", unread)
		nodes := &directory{Graph: physical, exactNames: l.ExactNames}
		noteSome(notes.Notef, "left out %s that no fiber reaches: %s", "site", nodes.describe(headings, rows, figures))
		if hasPositions(headings) {
			notePositions(&notes, physical, headings)
		}
		l.take(t.Origin.Name, "", &notes)
	}
	return nil
}

// describe gives each row's position and figures to its node, and returns the names of the rows that have none.
func (d *directory) describe(headings []string, rows []table.Row, figures []*reliability.Figures) (unknown []string) {
	places := hasPositions(headings)
	for r, row := range rows {
		var site layer.NodeDraft
		var node *layer.Node
		for i, heading := range headings {
			site.Describe(heading, row.Cell(i))
			if fits, _ := d.find(row.Cell(i)); len(fits) == 1 && node == nil && slices.Contains(siteNameHeadings, heading) {
				node = &d.Nodes[fits[0]]
			}
		}
		if node == nil {
			unknown = append(unknown, row.Cell(slices.IndexFunc(headings, func(h string) bool { return slices.Contains(siteNameHeadings, h) })))
			continue
		}
		if node.Reliability = reliability.Worse(node.Reliability, figures[r]); places {
			node.Pos = site.Done().Pos
		}
	}
	return unknown
}

func notePositions(notes *text.Notes, physical *layer.Graph, headings []string) {
	const pole = 90
	var swapped, unplaced []string
	for _, node := range physical.Nodes {
		switch {
		case node.Pos == nil:
			unplaced = append(unplaced, node.Name)
		case math.Abs(node.Pos.Y) > pole && table.HasAny(headings, []string{"lat", "latitude"}):
			swapped = append(swapped, node.Name)
		}
	}
	noteSome(notes.Notef, "there are no coordinates for %s: %s", "site", unplaced)
	noteSome(notes.Notef, "the latitude of %s is beyond a pole, so it may be swapped with the longitude: %s", "site", swapped)
}

func noteSome(add func(string, ...any), format, noun string, names []string) {
	if len(names) > 0 {
		add(format, text.Count(len(names), noun), text.Some(names))
	}
}
