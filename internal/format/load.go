// Package format reads and writes the files that users have: instances, single
// layers in many formats, risk groups, mappings and saved results. A format is
// found from a file's content. Each error is one line that names the file, the
// place and the cause, and whatever is merged, dropped or guessed gets a note.
package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/unused"
)

// loader reads the files of one command, and gathers their notes.
type loader struct {
	Source
	options                 layer.Options
	files                   []*content
	groupSheets             []*table.Table // beside the fibers, in the first file
	siteSheets              []*table.Table // likewise
	routerSheet, routeSheet *table.Table   // likewise, or nil
	aliasFile               *content
	demandSheet             *demandTable // in the workbook of a layer, or nil
	ledger                  ledger
	notes                   []string
	guess                   string // the first note that is one
	summarizing             bool   // there is one file, so notes need not name it
}

func newLoader(src Source) (*loader, error) {
	options, err := src.options()
	return &loader{Source: src, options: options}, err
}

// take moves notes on a file to the loader's own.
func (l *loader) take(file, prefix string, notes *text.Notes) {
	for _, note := range *notes {
		named := text.Printable(file) + ": " + prefix + note.Text
		if note.Guess {
			l.guess = cmp.Or(l.guess, named)
		}
		if l.summarizing {
			named = prefix + note.Text
		}
		l.notes = append(l.notes, named)
	}
	*notes = nil
}

// finish takes the last notes, and under strict reading refuses any guess and any
// sheet that nothing was read from.
func (l *loader) finish() error {
	read := map[string]bool{} // one workbook may serve as several files
	for _, c := range l.files {
		l.take(c.origin.Name, "", &c.Notes)
		l.ledger.addSheets(c)
		for _, t := range c.read {
			read[t.Origin.Name] = true
		}
	}
	l.noteUnusedTraffic()
	for _, c := range l.files {
		if unread := keep(c.sheets, func(t *table.Table) bool { return !read[t.Origin.Name] }); len(unread) > 0 {
			l.guess = cmp.Or(l.guess, text.Printable(c.origin.Name)+": ignored "+text.Count(len(unread), "sheet")+": "+text.Some(sheetNames(unread)))
		}
	}
	if l.Strict && l.guess != "" {
		return fmt.Errorf("%s (--strict allows no guess, and nothing unread without --ignore)", l.guess)
	}
	return nil
}

var errOneLayer = errors.New("this is one layer")

func (l *loader) readLayers() (*layer.Document, error) {
	if l.Instance != "" {
		doc, err := l.readWhole()
		if err == nil && doc.Logical == nil {
			err = doc.Physical.Origin.Errorf(text.Nowhere, "%w (%s), not a whole instance; give two layers with --physical and --logical", errOneLayer, doc.Format)
		}
		return doc, err
	}
	if l.logicalAlone() {
		return l.readAlone()
	}
	physical, err := l.readDocument(l.Physical, layer.Physical)
	if err != nil {
		return nil, err
	}
	logical, err := l.readDocument(l.Logical, layer.Logical)
	if err != nil {
		return nil, err
	}
	l.noteHalf(physical, "physical")
	l.noteHalf(logical, "logical")
	doc := &layer.Document{
		Name: physical.Name, Physical: physical.Physical, Logical: cmp.Or(logical.Logical, logical.Physical), Lightpaths: logical.Lightpaths,
		Traffic: logical.Traffic, MaxUtilization: logical.MaxUtilization, Routing: logical.Routing,
	}
	if l.Traffic.OwnDemands && l.demandSheet == nil {
		doc.Traffic = cmp.Or(doc.Traffic, physical.Traffic)
	}
	return doc, nil
}

// noteHalf says what is lost when a whole instance serves as one layer.
func (l *loader) noteHalf(doc *layer.Document, role string) {
	if doc.Logical == nil {
		return
	}
	file := doc.Physical.Origin.Name
	l.ledger.use(file, role)
	l.ledger.leave(file, unused.Item{Kind: unused.Layer, Name: "physical"}, unused.Item{Kind: unused.Layer, Name: "logical"})
	note := "the file holds two layers, and only the " + role + " one was read"
	if doc.K != nil || doc.NodeFailures {
		note += "; its k and node_failures do not apply"
	}
	if doc.Continuity || doc.RouterFailures {
		note += "; its continuity and router_failures do not apply"
	}
	if len(doc.Accepted) > 0 || doc.AcceptUnavoidable {
		note += "; its accepted failures do not apply"
	}
	if role == "physical" && (doc.MaxUtilization != nil || doc.Routing != nil) {
		note += "; its max_utilization and routing do not apply"
	}
	l.take(file, "", &text.Notes{{Text: note}})
}

func (l *loader) open(path string, file column.File) (*content, error) {
	data, err := readFile(path, l.Stdin, text.MaxFileSize)
	if err != nil {
		return nil, err
	}
	return l.openData(displayName(path), data, file)
}

func (l *loader) openData(name string, data []byte, file column.File) (*content, error) {
	c := &content{origin: text.Origin{Name: name}, options: l.options.For(file), strict: l.Strict}
	l.files = append(l.files, c)
	return c, c.detect(data)
}

func (l *loader) readDocument(path string, role layer.Role) (*layer.Document, error) {
	c, err := l.open(path, role.File())
	if err != nil {
		return nil, err
	}
	doc, err := c.document(role)
	if err != nil {
		return nil, err
	}
	return doc, l.readOtherSheets(c, doc, role)
}

// readWhole reads the one file that should hold both layers.
func (l *loader) readWhole() (*layer.Document, error) {
	c, err := l.open(l.Instance, column.Physical)
	if err != nil {
		return nil, err
	}
	doc, err := c.bothLayers()
	if doc == nil && err == nil {
		doc, err = c.document(layer.Physical)
	}
	if err != nil {
		return nil, err
	}
	return doc, l.readOtherSheets(c, doc, layer.Physical)
}

// readOtherSheets finds what stands beside a layer in a workbook, and takes the file's notes.
func (l *loader) readOtherSheets(c *content, doc *layer.Document, role layer.Role) (err error) {
	if err := l.takeDemandSheet(c); err != nil {
		return err
	}
	if role == layer.Physical || l.logicalAlone() {
		l.groupSheets, err = c.takeGroupSheets()
		if err != nil {
			return err
		}
		l.siteSheets = c.takeSiteSheets()
	}
	if l.Instance != "" && doc.Logical != nil && l.Alias == "" {
		l.routerSheet = c.takeSheet(isRoutersHeader)
	}
	if l.OwnRoutes && doc.Logical != nil && !hasRoutes(doc.Logical) {
		l.routeSheet = c.takeSheet(isMappingHeader)
	}
	c.noteSheets()
	l.take(c.origin.Name, "", &c.Notes)
	l.take(c.origin.Name, "", &doc.Notes)
	l.leave(c.origin.Name, doc.Unused)
	return nil
}

// clean cleans the document's one or two layers, and gathers the fibers' risk groups.
func (l *loader) clean(doc *layer.Document) error {
	for i, g := range [...]*layer.Graph{layer.Physical: doc.Physical, layer.Logical: doc.Logical} {
		if g == nil {
			continue
		}
		role := layer.Role(i)
		if role == layer.Logical {
			g.NameAsIn(doc.Physical)
		}
		err := g.Clean(role)
		if err == nil && (role == layer.Physical || l.logicalAlone()) {
			err = cmp.Or(l.describeSites(g), l.addGroupTables(g), l.Cuts.rateFibers(g))
		}
		if err == nil {
			err = g.SettleGroups()
		}
		if err == nil && (role == layer.Physical || l.logicalAlone()) {
			err = l.Map.AddSharedGroups(g)
		}
		if err != nil {
			return err
		}
		notePartialFigures(g)
		prefix := ""
		if doc.Logical != nil && doc.Physical != nil && doc.Logical.Origin.Name == doc.Physical.Origin.Name {
			prefix = string(role.File()) + " layer: "
		}
		if l.Strict && len(g.Ignored) > 0 { // those of the nodes and the graph otherwise get no note
			g.Guessf("ignored %s", text.Some(layer.Distinct(slices.Clone(g.Ignored))))
		}
		l.take(g.Origin.Name, prefix, &g.Notes)
		l.leave(g.Origin.Name, g.Unused())
		if g.Origin.ByRows {
			l.ledger.use(g.Origin.Name, g.Columns.Headings(func(c *column.Column) bool { return !c.IsUnread() })...)
		}
	}
	return nil
}

func (l *loader) addGroupTables(physical *layer.Graph) error {
	for _, sheet := range l.groupSheets {
		c := l.files[0]
		c.options = c.options.For(column.GroupsFile)
		if err := l.readGroups(c, sheet, physical); err != nil {
			return err
		}
	}
	if l.Groups == "" {
		return nil
	}
	c, err := l.open(l.Groups, column.GroupsFile)
	if err != nil {
		return err
	}
	t, err := c.table(isGroupsHeader, "srlgs")
	if err != nil {
		return err
	}
	c.noteSheets()
	return l.readGroups(c, t, physical)
}
