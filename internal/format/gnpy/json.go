// Package gnpy reads GNPy's topologies, as JSON and as workbooks. The nodes are
// the ROADMs, and all that lies between two of them is one fiber.
package gnpy

import (
	"cmp"
	"strings"

	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
)

// element is a device or a span. It carries light in one direction.
type element struct {
	layer.NodeDraft
	kind    string
	length  *float64 // in km
	next    []*element
	visited bool
}

func (e *element) isROADM() bool       { return e.kind == "Roadm" }
func (e *element) isTransceiver() bool { return e.kind == "Transceiver" }
func (e *element) isSpan() bool        { return strings.HasSuffix(e.kind, "Fiber") }

type connection struct {
	from, to string
	at       text.Place
}

// ReadJSON reads a list of elements and their connections.
func ReadJSON(r *jsonread.Reader) (*layer.Document, error) {
	origin := r.Origin
	g := &layer.Graph{Origin: origin, LabelsFirst: true, Renamed: map[string]string{}}
	var elements []*element
	var connections []connection
	for key := range r.Object("the file") {
		switch key {
		case "network_name":
			g.Name = r.Label()
		case "elements":
			if r.Peek() != '[' {
				r.Failf(r.KeyPlace(), `this is not GNPy's JSON, where "elements" is a list`)
			}
			for at := range r.List(`"elements"`) {
				if elements = append(elements, readElement(r, at)); len(elements) > text.MaxEdges {
					r.Failf(at, "there are more elements than the limit of %d", text.MaxEdges)
				}
			}
		case "connections":
			for at := range r.List(`"connections"`) {
				connections = append(connections, readConnection(r, at))
			}
		default:
			if err := g.Ignore(key, layer.OnGraph); err != nil {
				r.Failf(r.KeyPlace(), "the key %w", err)
			}
			r.Skip()
		}
	}
	if connections == nil {
		r.Failf(text.Nowhere, `this GNPy file has no "connections"`)
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	if err := connect(origin, elements, connections); err != nil {
		return nil, err
	}
	return &layer.Document{Format: "GNPy JSON", Name: g.Name, Physical: g}, addChains(g, elements)
}

func readElement(r *jsonread.Reader, at text.Place) *element {
	e := &element{NodeDraft: layer.NodeDraft{Node: layer.Node{At: at}}}
	for key := range r.Object("an element") {
		switch key {
		case "uid":
			e.ID = r.Name(`"uid"`)
		case "type":
			e.kind = r.String(`"type"`)
		case "params":
			e.length = readLength(r)
		case "metadata":
			e.readLocation(r)
		default:
			r.Skip()
		}
	}
	if e.ID == "" || e.kind == "" {
		r.Failf(at, `a GNPy element needs a "uid" and a "type"`)
	}
	return e
}

// readLocation takes the location from "metadata" itself too, where old files have it.
func (e *element) readLocation(r *jsonread.Reader) {
	for key := range r.Object("a location") {
		switch key {
		case "location":
			e.readLocation(r)
		case "city":
			e.Label = r.Label()
		case "latitude", "longitude":
			e.Describe(key, r.Label())
		default:
			r.Skip()
		}
	}
}

func readLength(r *jsonread.Reader) (length *float64) {
	perKilometer := 1.0
	for key := range r.Object(`"params"`) {
		switch key {
		case "length":
			length = new(r.Amount(`"length"`))
		case "length_units":
			at := r.Here()
			if unit := r.String(`"length_units"`); unit == "m" {
				perKilometer = 1000
			} else if unit != "km" {
				r.Failf(at, `"length_units" must be "km" or "m", not %s`, text.Quote(unit))
			}
		default:
			r.Skip()
		}
	}
	if length != nil {
		*length /= perKilometer
	}
	return length
}

func readConnection(r *jsonread.Reader, at text.Place) connection {
	c := connection{at: at}
	for key := range r.Object("a connection") {
		switch key {
		case "from_node":
			c.from = r.Name(`"from_node"`)
		case "to_node":
			c.to = r.Name(`"to_node"`)
		default:
			r.Skip()
		}
	}
	if c.from == "" || c.to == "" {
		r.Failf(at, `a connection needs a "from_node" and a "to_node"`)
	}
	return c
}

func connect(origin text.Origin, elements []*element, connections []connection) error {
	byUID := make(map[string]*element, len(elements))
	for _, e := range elements {
		if byUID[e.ID] != nil {
			return origin.Errorf(e.At, "two elements have the uid %s", text.Quote(e.ID))
		}
		byUID[e.ID] = e
	}
	seen := make(map[[2]*element]bool, len(connections))
	for _, c := range connections {
		for _, uid := range [...]string{c.from, c.to} {
			if byUID[uid] == nil {
				return origin.Errorf(c.at, "a connection ends at the unknown element %s", text.Quote(uid))
			}
		}
		if from, to := byUID[c.from], byUID[c.to]; !seen[[2]*element{from, to}] {
			seen[[2]*element{from, to}] = true
			from.next = append(from.next, to)
		}
	}
	return nil
}

// siteName is what GNPy's workbook calls a ROADM, so that both forms meet.
func (e *element) siteName() string {
	const prefix = "roadm"
	if len(e.ID) > len(prefix)+1 && strings.EqualFold(e.ID[:len(prefix)], prefix) && strings.ContainsRune(" _-", rune(e.ID[len(prefix)])) {
		return e.ID[len(prefix)+1:]
	}
	return cmp.Or(e.Label, e.ID)
}
