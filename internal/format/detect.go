package format

import (
	"bytes"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/edgelist"
	"github.com/ksmart/ksmart/internal/format/gml"
	"github.com/ksmart/ksmart/internal/format/gnpy"
	"github.com/ksmart/ksmart/internal/format/graphml"
	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/net2plan"
	"github.com/ksmart/ksmart/internal/format/nodelink"
	"github.com/ksmart/ksmart/internal/format/sndlib"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/xmlread"
)

type syntax string

const (
	tableSyntax    syntax = "a table"
	workbookSyntax syntax = "a workbook"
	jsonSyntax     syntax = "JSON"
	xmlSyntax      syntax = "XML"
	gmlSyntax      syntax = "GML"
	sndlibSyntax   syntax = "an SNDlib network"
)

// content is a file whose syntax is known.
type content struct {
	syntax syntax
	origin text.Origin
	sheets []*table.Table // of a workbook
	notes  []string       // they grow as the content is read
}

// unreadable lists files that people try, by their first bytes.
var unreadable = [...]struct{ magic, advice string }{
	{"\xD0\xCF\x11\xE0", "this is an old binary .xls workbook, or one with a password; save it as xlsx, without a password"},
	{"\x1F\x8B", "the file is compressed with gzip; unpack it first"},
	{"%PDF-", "this is a PDF document, not a topology or a table"},
}

func open(name string, data []byte) (c *content, err error) {
	c = &content{origin: text.Origin{Name: name}}
	for _, kind := range unreadable {
		if bytes.HasPrefix(data, []byte(kind.magic)) {
			return nil, c.origin.Errorf(text.Nowhere, "%s", kind.advice)
		}
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		c.syntax = workbookSyntax
		c.sheets, c.notes, err = table.ReadWorkbook(name, data)
		return c, err
	}
	if c.origin, c.notes, err = text.Decode(name, data); err != nil {
		return nil, err
	}
	c.syntax = syntaxOf(c.origin)
	return c, nil
}

func syntaxOf(origin text.Origin) syntax {
	switch start := strings.TrimSpace(origin.Text); {
	case start[0] == '{' || start[0] == '[':
		return jsonSyntax
	case (strings.HasPrefix(start, "//") || strings.HasPrefix(start, "/*")) && strings.ContainsAny(start[len(start)-1:], "}]"):
		return jsonSyntax // to be refused for its comment
	case start[0] == '<':
		return xmlSyntax
	case sndlib.Detect(origin):
		return sndlibSyntax
	case gml.Detect(origin):
		return gmlSyntax
	}
	return tableSyntax
}

// document reads a topology. The role only picks among the sheets of a workbook.
func (c *content) document(role layer.Role) (*layer.Document, error) {
	switch c.syntax {
	case jsonSyntax:
		return jsonDocument(c.origin)
	case xmlSyntax:
		return xmlDocument(c.origin)
	case gmlSyntax:
		return gml.Read(c.origin)
	case sndlibSyntax:
		return sndlib.ReadNative(c.origin)
	case workbookSyntax:
		if doc, err := gnpy.ReadWorkbook(c.sheets); doc != nil || err != nil {
			return doc, err
		}
	}
	sheetNames := [...][]string{
		layer.Physical: {"physical", "fibers", "spans", "wdm"},
		layer.Logical:  {"logical", "iplinks", "ip", "links"},
	}
	t, err := c.table(edgelist.IsHeader, sheetNames[role]...)
	if err != nil {
		return nil, err
	}
	return edgelist.Read(t)
}

// jsonDocument goes by the first key that tells the formats apart.
func jsonDocument(origin text.Origin) (*layer.Document, error) {
	r := jsonread.New(origin)
	var keys []string
	for key := range r.Object("an instance or a layer") {
		switch key {
		case "nodes", "edges", "links":
			return nodelink.Read(r.Restart())
		case "physical", "logical":
			return nodelink.ReadInstance(r.Restart())
		case "elements", "connections":
			return gnpy.ReadJSON(r.Restart())
		case "path-request":
			return nil, origin.Errorf(text.Nowhere, "this is GNPy's list of services, not a topology")
		case "verdict":
			return nil, origin.Errorf(text.Nowhere, "this is a saved result, not an instance or a layer")
		}
		keys = append(keys, key)
		r.Skip()
	}
	if err := jsonread.RequireVersion(origin, nodelink.Version); err != nil {
		return nil, err
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(keys, func(key string) bool { return new(layer.Graph).Ignore(key, layer.OnInstance) != nil }) {
		return nodelink.ReadInstance(r.Restart()) // which names the misspelled key
	}
	has := "no keys"
	if len(keys) > 0 {
		has = "only " + text.Some(keys)
	}
	return nil, origin.Errorf(text.Nowhere, `an instance needs "physical" and "logical", and a layer "edges", but this JSON has %s`, has)
}

func xmlDocument(origin text.Origin) (*layer.Document, error) {
	r, root := xmlread.Open(origin)
	switch {
	case r.Err() != nil:
		return nil, r.Err()
	case root.Name == "graphml":
		return graphml.Read(r)
	case root.Name != "network":
		return nil, origin.Errorf(root.At, "the XML starts with the element %s, so it is none of GraphML, SNDlib and Net2Plan", text.Quote(root.Name))
	}
	// SNDlib and Net2Plan share the name of the root.
	for first := range r.Children() {
		if r, _ = xmlread.Open(origin); first.Name == "meta" || first.Name == "networkStructure" {
			return sndlib.ReadXML(r)
		}
		break
	}
	return net2plan.Read(r, root)
}

// table returns the text as a table, or the sheet that has the right header. If
// several have, it takes the one with a preferred name.
func (c *content) table(isHeader func([]string) bool, preferred ...string) (*table.Table, error) {
	if c.syntax == tableSyntax {
		return table.Parse(c.origin, isHeader)
	}
	if c.syntax != workbookSyntax {
		return nil, c.origin.Errorf(text.Nowhere, "the file must be a table (CSV, TSV or xlsx), not %s", c.syntax)
	}
	fitting := slices.DeleteFunc(slices.Clone(c.sheets), func(t *table.Table) bool { return t.FindHeader(isHeader) < 0 })
	if len(fitting) == 0 {
		fitting = c.sheets[:1]
	}
	for _, name := range preferred {
		if i := slices.IndexFunc(fitting, func(t *table.Table) bool { return table.Heading(t.Sheet) == name }); i >= 0 {
			fitting = fitting[i : i+1]
		}
	}
	if len(fitting) > 1 {
		return nil, c.origin.Errorf(text.Nowhere, "the sheets %s all fit; name the right one %q, or save it alone", text.Some(sheetNames(fitting, nil)), preferred[0])
	}
	if others := sheetNames(c.sheets, fitting[0]); len(others) > 0 {
		c.notes = append(c.notes, "read the sheet "+text.Quote(fitting[0].Sheet)+", not "+text.Some(others))
	}
	return fitting[0], nil
}

func sheetNames(sheets []*table.Table, except *table.Table) (names []string) {
	for _, t := range sheets {
		if t != except {
			names = append(names, t.Sheet)
		}
	}
	return names
}
