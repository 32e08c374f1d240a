// Package geo reads fiber maps with drawn routes: OFDS, the open standard for them, as
// JSON or GeoJSON, and plain GeoJSON. All three become one list of points and lines.
package geo

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Detect reports whether a JSON text is a map, and leaves the reader at its start.
func Detect(r *jsonread.Reader) (isMap bool) {
	defer r.Restart()
	if r.Peek() != '{' {
		return false
	}
	for key := range r.Object("the file") {
		switch key {
		case "edges", "physical", "logical", "elements":
			return false
		case "links": // in OFDS, to other documents
			if links := r.Raw(); strings.Contains(links, `"source"`) {
				return false
			}
		case "type":
			isMap = slices.Contains([]string{"FeatureCollection", "Feature"}, r.Label()) || isMap
		default:
			isMap = isMap || (key == "networks" || key == "spans" || key == "features") && r.Peek() == '['
			r.Skip()
		}
	}
	return isMap
}

const (
	packageFormat  = "OFDS JSON"
	standardFormat = "OFDS GeoJSON"
	plainFormat    = "GeoJSON"
)

// feature is a site or a span.
type feature struct {
	shape
	at         text.Place
	id, name   string
	defaultID  string // of a span
	nameKey    string // as the file spells it
	network    *owner
	standard   bool // it is from OFDS
	isNode     bool // the file says so, though it may not say where
	directed   bool
	ends       [2]*feature // those that it names; they may have only an id
	attributes []layer.Attribute
}

// owner is an OFDS network, which is the scope of its features' ids.
type owner struct {
	id, name string
	number   int // from 1
}

func (f *feature) String() string {
	kind := "span"
	switch {
	case f.isNode || f.isPoint():
		kind = "node"
	case !f.standard:
		kind = "line"
	}
	switch {
	case f.id != "" && f.name != "" && f.id != f.name:
		return kind + " " + text.Quote(f.id) + " (" + text.Quote(f.name) + ")"
	case f.id != "" || f.name != "" || f.defaultID != "":
		return kind + " " + text.Quote(cmp.Or(f.id, f.name, f.defaultID))
	}
	return "a " + kind
}

// parser gathers the features of a file.
type parser struct {
	*jsonread.Reader
	g           *layer.Graph
	format      string
	features    []*feature
	networks    []*owner
	networkByID map[string]*owner
}

func (p *parser) file() {
	keys := map[string]bool{}
	for key := range p.Object("a map") {
		keys[key] = true
		p.Skip()
	}
	p.Restart()
	p.format = packageFormat
	switch {
	case keys["networks"]:
		p.networkPackage()
	case keys["spans"]:
		p.network()
	case keys["features"]:
		p.collection()
	default:
		p.format = plainFormat
		p.geoFeature()
	}
}

func (p *parser) networkPackage() {
	for key := range p.Object("a map") {
		switch {
		case key == "networks":
			for range p.List(`"networks"`) {
				p.network()
			}
		case key == "links" && p.Peek() == '{':
			for link := range p.Object(`"links"`) {
				if p.Label() != "" && (link == "next" || link == "prev") {
					p.Failf(p.KeyPlace(), "this is one page of a longer package; put all its networks in one file")
				}
			}
		default:
			p.ignore(key)
		}
	}
}

func (p *parser) network() {
	network := &owner{number: len(p.networks) + 1}
	p.networks = append(p.networks, network)
	for key := range p.Object("a network") {
		switch key {
		case "id":
			network.id = p.Label()
		case "name":
			network.name = p.Label()
		case "nodes", "spans":
			for at := range p.List(text.Quote(key)) {
				f := &feature{at: at, network: network, standard: true, isNode: key == "nodes"}
				p.properties(f, `an entry of `+text.Quote(key))
				p.features = append(p.features, f)
			}
		default:
			p.ignore(key)
		}
	}
}

func (p *parser) collection() {
	for key := range p.Object("a map") {
		switch key {
		case "features":
			for range p.List(`"features"`) {
				p.geoFeature()
			}
		case "name":
			p.g.Name = p.Label()
		default:
			p.ignore(key)
		}
	}
	p.format = plainFormat
	if slices.ContainsFunc(p.features, func(f *feature) bool { return f.standard }) {
		p.format = standardFormat
	}
}

// ignore passes over a key of the whole map, unless it may hold risk groups.
func (p *parser) ignore(key string) {
	if column.SpeaksOfRisks(key) {
		p.Fail(p.g.DescribeGraph(layer.Attribute{Key: key, At: p.KeyPlace()}))
	}
	p.Skip()
}

func (p *parser) geoFeature() {
	f := &feature{at: p.Here()}
	outerID := ""
	for key := range p.Object("a feature") {
		switch key {
		case "id":
			outerID = p.Label()
		case "geometry":
			f.shape = readShape(p.Reader)
		case "properties":
			p.properties(f, `"properties"`)
		default:
			p.nested(f, key)
		}
	}
	f.id = cmp.Or(f.id, outerID)
	p.features = append(p.features, f)
}

func (p *parser) properties(f *feature, what string) {
	for key := range p.Object(what) {
		value := *p.Reader
		_, renamed := p.g.Columns.Rename(key)
		switch {
		case strings.EqualFold(key, "name"):
			f.nameKey, f.name = key, text.Trim(p.Label())
		case renamed || !p.ownKey(f, key):
			p.attribute(f, key)
		case p.g.Columns.Filters(key) && key != networkKey:
			f.attributes = append(f.attributes, layer.Attribute{Key: key, Value: summary(&value), At: f.at})
		}
	}
}

const networkKey = "network"

// ownKey reads a key that says what a feature is or where it ends, and reports whether it is one.
func (p *parser) ownKey(f *feature, key string) bool {
	isObject := p.Peek() == '{'
	switch {
	case strings.EqualFold(key, "id"):
		f.id = p.Label()
	case key == "featureType":
		kind := p.Label()
		f.isNode = f.isNode || kind == "node"
		f.standard = f.standard || kind == "node" || kind == "span"
	case key == "directed":
		f.directed = p.Bool(`"directed"`)
	case (key == "route" || key == "location") && isObject && f.standard && f.kind == "":
		f.shape = readShape(p.Reader)
	case key == networkKey && isObject:
		f.standard, f.network = true, p.embeddedNetwork()
	case (key == "start" || key == "end") && isObject:
		end := &feature{at: p.Here(), standard: true, isNode: true}
		p.properties(end, text.Quote(key))
		f.standard, f.ends[slices.Index(standardEnds[:], key)] = true, end
	default:
		return false
	}
	return true
}

var standardEnds = [2]string{"start", "end"}

func (p *parser) embeddedNetwork() *owner {
	network := &owner{number: len(p.networks) + 1}
	network.id, network.name = idAndName(p.Reader)
	key := cmp.Or(network.id, network.name)
	if p.networkByID[key] == nil {
		p.networkByID[key], p.networks = network, append(p.networks, network)
	}
	return p.networkByID[key]
}

func idAndName(r *jsonread.Reader) (id, name string) {
	for key := range r.Object("an object") {
		switch value := r.Label(); key {
		case "id":
			id = value
		case "name":
			name = value
		}
	}
	return id, name
}

// summary reads any value as text that --where can match: an object by its name, and a list by its entries.
func summary(r *jsonread.Reader) string {
	switch r.Peek() {
	case '{':
		id, name := idAndName(r)
		return cmp.Or(name, id)
	case '[':
		var entries []string
		for range r.List("a list") {
			if r.Peek() == '[' {
				entries = append(entries, r.Raw())
			} else {
				entries = append(entries, summary(r))
			}
		}
		return strings.Join(entries, ";")
	}
	return r.Label()
}

func (p *parser) attribute(f *feature, key string) {
	a := layer.Attribute{Key: key, At: p.KeyPlace()}
	value := *p.Reader
	switch kind, field := p.Peek(), p.g.Meaning(key).Field; {
	case kind == '[' && field.IsList():
		a.Value = p.Raw()
	case kind == '{' && field.IsList():
		p.Mismatch(text.Quote(key), "a name or a list")
	case kind == '{':
		a.Value = summary(&value)
		for inner := range p.Object("an object") {
			// The status of a phase or an owner is not the feature's.
			if p.g.Meaning(inner).Field == column.Status && f.standard || p.g.Columns.Filters(inner) {
				p.Skip()
			} else {
				p.nested(f, inner)
			}
		}
		a.Value = cmp.Or(a.Value, placeholderFor(field))
	default:
		a.Value = summary(p.Reader)
	}
	f.attributes = append(f.attributes, a)
}

// placeholderFor keeps an object with no name from passing for an empty cell, where it may hold a risk.
func placeholderFor(field column.Field) string {
	if field == column.Risky {
		return "{...}"
	}
	return ""
}

// nested reads a key outside the properties themselves only if it bears on risks.
func (p *parser) nested(f *feature, key string) {
	if p.g.BearsOnRisk(key) && !strings.EqualFold(key, "id") && !strings.EqualFold(key, "name") {
		p.attribute(f, key)
	} else {
		p.Skip()
	}
}

// scoped makes an id unique in a file of several networks.
func (p *parser) scoped(f *feature, id string) string {
	if id == "" || len(p.networks) < 2 || f.network == nil {
		return id
	}
	return strconv.Itoa(f.network.number) + ":" + id
}
