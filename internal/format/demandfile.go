package format

import (
	"errors"
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// readTraffic finds the demands that the instance takes. It returns nil if there are none.
func (l *loader) readTraffic(doc *layer.Document, routers *routerFinder) (*layer.Traffic, error) {
	switch {
	case l.Traffic.Demands != "":
		return l.readDemandsFile(routers)
	case l.demandSheet != nil && doc.Traffic == nil:
		return l.readDemandTable(*l.demandSheet, routers)
	case l.Traffic.OwnDemands && doc.Traffic == nil:
		return nil, doc.Logical.Origin.Errorf(text.Nowhere, "%w", errNoOwnDemands)
	case l.Traffic.OwnDemands || doc.Traffic != nil && doc.Traffic.Style == layer.Literal: // only version 3 has them unasked
		return doc.Traffic, nil
	}
	return nil, nil
}

var errNoOwnDemands = errors.New(`--demands file finds none; give their file with --demands FILE, or in a workbook name their sheet "Demands"`)

func (l *loader) readDemandsFile(routers *routerFinder) (*layer.Traffic, error) {
	c, err := l.open(l.Traffic.Demands, column.DemandsFile)
	if err != nil {
		return nil, err
	}
	var t *table.Table
	switch c.syntax {
	case tableSyntax:
		// A matrix goes first, since a corner such as "From \ To" splits into a list's header at its spaces.
		if t, err = c.table(func([]string) bool { return false }); err != nil || routers.findMatrixHeader(t) < 0 {
			t, err = c.table(isDemandsHeader)
		}
	case workbookSyntax:
		t, err = c.takeDemands()
		if t == nil && err == nil && len(c.sheets) > 1 {
			return nil, c.origin.Errorf(text.Nowhere, `none of the sheets %s is known to hold demands; name the right one "Demands"`, text.Some(sheetNames(c.sheets)))
		}
		if t == nil && err == nil {
			t, c.read = c.sheets[0], c.sheets
		}
		c.noteSheets()
	default:
		return c.demandsOfNetwork()
	}
	if err != nil {
		return nil, err
	}
	return l.readDemandTable(demandTable{c, t}, routers)
}

// demandsOfNetwork takes only the demands from a file in one of the topology formats.
func (c *content) demandsOfNetwork() (*layer.Traffic, error) {
	doc, err := c.document(layer.Logical)
	switch {
	case err != nil:
		return nil, err
	case doc.Traffic == nil:
		return nil, c.origin.Errorf(text.Nowhere, "this file (%s) has no demands", doc.Format)
	case doc.MaxUtilization != nil || doc.Routing != nil:
		doc.Traffic.Notef("only its demands were read; its max_utilization and routing do not apply")
	}
	return doc.Traffic, nil
}

// takeDemandSheet looks for the instance's own demands beside a layer. The links' workbook comes last, and wins.
func (l *loader) takeDemandSheet(c *content) error {
	if !l.Traffic.OwnDemands {
		return nil
	}
	t, err := c.takeDemands()
	if t != nil {
		l.demandSheet = &demandTable{c, t}
	}
	return err
}

// takeDemands returns the unread sheet that is named for demands or, failing that, headed as a list
// of them. A matrix needs the name, since it could as well hold distances.
func (c *content) takeDemands() (*table.Table, error) {
	fitting := keep(c.unreadSheets(), func(t *table.Table) bool { return column.SpeaksOfDemands(t.Sheet) })
	if len(fitting) == 0 {
		if fitting = keep(c.unreadSheets(), isPlainlyDemands); len(fitting) == 1 && len(c.sheets) > 1 {
			c.Guessf("took the sheet %s for the demands, by its header", text.Quote(fitting[0].Sheet))
		}
	}
	switch len(fitting) {
	case 0:
		return nil, nil
	case 1:
		c.read = append(c.read, fitting[0])
		return fitting[0], nil
	}
	return nil, c.origin.Errorf(text.Nowhere, "the sheets %s may each hold the demands; leave out all but one with --ignore SHEET", text.Some(sheetNames(fitting)))
}

// isPlainlyDemands tells a list of demands from one of links, which has ends and rates too.
func isPlainlyDemands(t *table.Table) bool {
	header := t.FindHeader(isDemandsHeader)
	if header < 0 {
		return false
	}
	_, isLayer := edgeSheet{t, header}.role()
	return !isLayer && slices.ContainsFunc(t.Rows[header].Cells, func(heading string) bool {
		return speaksOfRate(heading) && table.Heading(heading) != "capacity"
	})
}
