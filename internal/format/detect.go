package format

import (
	"bytes"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/archive"
	"github.com/ksmart/ksmart/internal/format/edgelist"
	"github.com/ksmart/ksmart/internal/format/geo"
	"github.com/ksmart/ksmart/internal/format/geo/gdal"
	"github.com/ksmart/ksmart/internal/format/geo/kml"
	"github.com/ksmart/ksmart/internal/format/geo/ofds"
	"github.com/ksmart/ksmart/internal/format/gml"
	"github.com/ksmart/ksmart/internal/format/gnpy"
	"github.com/ksmart/ksmart/internal/format/graphml"
	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/net2plan"
	"github.com/ksmart/ksmart/internal/format/nodelink"
	"github.com/ksmart/ksmart/internal/format/pyntm"
	"github.com/ksmart/ksmart/internal/format/sndlib"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/xmlread"
)

type syntax string

const (
	tableSyntax    syntax = "a table"
	workbookSyntax syntax = "a workbook"
	mapSyntax      syntax = "a map"
	jsonSyntax     syntax = "JSON"
	xmlSyntax      syntax = "XML"
	gmlSyntax      syntax = "GML"
	pyntmSyntax    syntax = "a pyNTM model"
	sndlibSyntax   syntax = "an SNDlib network"
)

// content is a file whose syntax is known.
type content struct {
	syntax     syntax
	origin     text.Origin
	options    layer.Options
	strict     bool
	text.Notes       // they grow as the content is read
	typo       error // the first unknown name in a table of routes

	// Of a map that is not text.
	readMap func(layer.Options) (*layer.Document, error)

	// Of a workbook.
	sheets, read []*table.Table
	hidden       []string
}

// unreadable lists files that people try, by their first bytes.
var unreadable = [...]struct{ magic, advice string }{
	{"\xD0\xCF\x11\xE0", "this is an old binary .xls workbook, or one with a password; save it as xlsx, without a password"},
	{"\x1F\x8B", "the file is compressed with gzip; unpack it first"},
	{"%PDF-", "this is a PDF document, not a topology or a table"},
}

func (c *content) detect(data []byte) error {
	for _, kind := range unreadable {
		if bytes.HasPrefix(data, []byte(kind.magic)) {
			return c.origin.Errorf(text.Nowhere, "%s", kind.advice)
		}
	}
	if c.readMap = binaryMap(c.origin.Name, data); c.readMap != nil {
		c.syntax = mapSyntax
		return nil
	}
	if bytes.HasPrefix(data, []byte(archive.Magic)) {
		c.syntax = workbookSyntax
		return c.openWorkbook(data)
	}
	origin, guesses, err := text.Decode(c.origin.Name, data)
	if err != nil {
		return err
	}
	c.origin, c.syntax = origin, syntaxOf(origin)
	c.Guessed(guesses...)
	return nil
}

// binaryMap returns the reader of a map that is an archive or in a GIS program's format, or nil.
func binaryMap(name string, data []byte) func(layer.Options) (*layer.Document, error) {
	if gdal.Detect(data) {
		return func(options layer.Options) (*layer.Document, error) { return gdal.Read(name, data, options) }
	}
	packed := archive.Open(name, data)
	var read func(*archive.Archive, layer.Options) (*layer.Document, error)
	switch {
	case packed == nil || packed.IsOfficeDocument():
		return nil
	case gdal.DetectIn(packed):
		read = gdal.ReadArchive
	case kml.DetectIn(packed):
		read = kml.ReadArchive
	case ofds.DetectIn(packed):
		read = ofds.ReadArchive
	default:
		return nil
	}
	return func(options layer.Options) (*layer.Document, error) { return read(packed, options) }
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
	case pyntm.Detect(origin):
		return pyntmSyntax
	}
	return tableSyntax
}

// document reads a topology. The role only picks among the sheets of a workbook.
func (c *content) document(role layer.Role) (*layer.Document, error) {
	switch c.syntax {
	case mapSyntax:
		return c.readMap(c.options)
	case jsonSyntax:
		return jsonDocument(c.origin, c.options)
	case xmlSyntax:
		return xmlDocument(c.origin, c.options)
	case gmlSyntax:
		return gml.Read(c.origin, c.options)
	case sndlibSyntax:
		return sndlib.ReadNative(c.origin, c.options)
	case pyntmSyntax:
		return pyntm.Read(c.origin, c.options)
	case tableSyntax:
		if doc, err := ofds.ReadText(c.origin, c.options, c.fileBeside); doc != nil || err != nil {
			return doc, err
		}
	case workbookSyntax:
		if doc, read, err := ofds.ReadSheets(c.sheets, c.options); doc != nil || err != nil {
			c.read = read
			return doc, err
		}
		if doc, err := gnpy.ReadWorkbook(c.sheets, c.options); doc != nil || err != nil {
			c.read = keep(c.sheets, gnpy.IsOwnSheet)
			return doc, err
		}
	}
	t, err := c.table(edgelist.IsHeader, layerSheets[role]...)
	if err != nil {
		return nil, err
	}
	return edgelist.Read(t, c.options)
}

// jsonDocument goes by the first key that tells the formats apart.
func jsonDocument(origin text.Origin, options layer.Options) (*layer.Document, error) {
	r := jsonread.New(origin)
	if geo.Detect(r) {
		return geo.Read(r, options)
	}
	var keys []string
	for key := range r.Object("an instance or a layer") {
		switch key {
		case "nodes", "edges", "links":
			return nodelink.Read(r.Restart(), options)
		case "physical", "logical":
			return nodelink.ReadInstance(r.Restart(), options)
		case "elements", "connections", gnpy.YANGKey:
			return gnpy.ReadJSON(r.Restart(), options)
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
	if slices.ContainsFunc(keys, func(key string) bool { return layer.Resembles(key, layer.OnInstance) }) {
		return nodelink.ReadInstance(r.Restart(), options) // which names the misspelled key
	}
	has := "no keys"
	if len(keys) > 0 {
		has = "only " + text.Some(keys)
	}
	return nil, origin.Errorf(text.Nowhere, `an instance needs "physical" and "logical", and a layer "edges", but this JSON has %s`, has)
}

func xmlDocument(origin text.Origin, options layer.Options) (*layer.Document, error) {
	r, root := xmlread.Open(origin)
	switch {
	case r.Err() != nil:
		return nil, r.Err()
	case root.Name == "graphml":
		return graphml.Read(r, options)
	case kml.IsRoot(root):
		return kml.Read(r, root, options)
	case root.Name != "network":
		return nil, origin.Errorf(root.At, "the XML starts with the element %s, so it is none of GraphML, KML, SNDlib and Net2Plan", text.Quote(root.Name))
	}
	// SNDlib and Net2Plan share the name of the root.
	for first := range r.Children() {
		r, _ = xmlread.Open(origin)
		if first.Name == "meta" || first.Name == "networkStructure" || first.Name == "demands" {
			return sndlib.ReadXML(r, options)
		}
		break
	}
	return net2plan.Read(r, root, options)
}
