package nodelink

import (
	"cmp"
	"math"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/geo"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

func (r *reader) edge(at text.Place) {
	edge := layer.Edge{At: at}
	r.cells, r.spareLength = r.cells[:0], nil
	for key := range r.Object("an edge") {
		_, renamed := r.g.Columns.Rename(key)
		if value := *r.Reader; !renamed && r.ownKey(&edge, key) {
			if r.g.Columns.Filters(key) {
				r.addCell(key, value.Label())
			}
			continue
		}
		r.attribute(key)
	}
	edge.Length = cmp.Or(edge.Length, r.spareLength)
	r.Fail(r.g.AddRow(edge, r.cells, table.Numbers{}))
}

// ownKey reads a key whose value has a type of its own, and reports whether it is one.
func (r *reader) ownKey(edge *layer.Edge, key string) bool {
	switch key {
	case "id":
		edge.ID = r.Name(`"id"`)
	case "source":
		edge.Source = r.end(`"source"`)
	case "target":
		edge.Target = r.end(`"target"`)
	case "candidates":
		paths := [][]string{}
		for range r.List(`"candidates"`) {
			paths = append(paths, r.Names("a candidate"))
		}
		edge.Restrict().Candidates = paths
	case "avoid":
		edge.Restrict().Avoid = r.Names(`"avoid"`)
	case "max_hops":
		edge.Restrict().MaxHops = new(r.Int(`"max_hops"`, 0, math.MaxInt32))
	case "geometry":
		edge.Drawn = geo.TakeRoute(r.Reader)
		return edge.Drawn != nil
	case "key":
		r.Skip() // NetworkX's number among parallel edges
	default:
		return r.g.Style == layer.Literal && r.instanceKey(edge, key)
	}
	return true
}

func (r *reader) end(what string) string {
	r.namedEnds = r.namedEnds || r.Peek() != '0'
	return r.Name(what)
}

// instanceKey reads the keys that a layer by itself may spell in many ways.
func (r *reader) instanceKey(edge *layer.Edge, key string) bool {
	switch key {
	case "length":
		edge.Length = new(r.Amount(`"length"`))
	case "dist", "distance", "length_km", "km":
		r.otherLength(key)
	case "protected":
		edge.Protected = r.Bool(`"protected"`)
	case "max_length":
		edge.Restrict().MaxLength = new(r.Amount(`"max_length"`))
	case "wavelengths":
		if !r.g.Columns.Reads(column.Wavelengths) {
			return false
		}
		edge.Wavelengths = new(r.Int(`"wavelengths"`, 0, network.MaxWavelengths))
	case "capacity", "metric":
		return r.linkKey(edge, key)
	case "protects":
		r.protects(key)
	case "route", "channels":
		return r.today(edge, key)
	case layer.UnavailabilityKey:
		return r.fiberUnavailability(edge, key)
	case "srlgs", "srlg":
		r.memberships(key, edge.At)
	default:
		if strings.EqualFold(key, "id") {
			r.Failf(r.KeyPlace(), `the key %q is not known; did you mean "id"?`, key)
		}
		return false
	}
	return true
}

// today reads a link's route or channels of today, if the command asks for those. Any other value than a list stays unread.
func (r *reader) today(edge *layer.Edge, key string) bool {
	isAsked := r.g.Columns.Reads(column.Route) && (key == "route" || r.doc.Continuity || r.g.Columns.Reads(column.Channels))
	if !isAsked || r.g.Columns.File != column.Logical || r.g.Columns.Ignores(key) || r.Peek() != '[' {
		return false
	}
	edge.Today = cmp.Or(edge.Today, &layer.Route{})
	cell := column.Cell{Column: &column.Column{Heading: key}, At: r.KeyPlace(), Value: r.Raw()}
	if key == "route" {
		edge.Today.Path, edge.Today.ListsFibers = cell, true
	} else {
		edge.Today.Channels = cell
	}
	return true
}

// otherLength reads a key that is not ours, so its value may be no number.
func (r *reader) otherLength(key string) {
	if r.Peek() == '0' {
		r.spareLength = new(r.Amount(text.Quote(key)))
	} else {
		r.spareLength, _ = table.PointNumbers.Amount(r.Label())
	}
}

func (r *reader) memberships(key string, at text.Place) {
	if r.Peek() != '[' {
		r.g.JoinGroup(layer.Group{Name: r.Name(text.Quote(key)), At: at, Declared: true, FreeText: true, OfLinks: r.g.Version >= 2})
		return
	}
	for _, name := range r.Names(text.Quote(key)) {
		r.g.JoinGroup(layer.Group{Name: name, At: at, Declared: true, OfLinks: r.g.Version >= 2})
	}
}

// attribute reads a key by the table of spellings. Inside an object that is not read,
// it looks for what bears on risks.
func (r *reader) attribute(key string) {
	field, kind := r.g.Meaning(key).Field, r.Peek()
	switch {
	case kind == '{' && (field == column.Unread || field == column.Reliability) && r.g.Style != layer.Literal:
		r.addCell(key, "")
		for inner := range r.Object("an object") {
			if value := *r.Reader; r.g.BearsOnRisk(inner) || r.Peek() == '"' && column.SaysUnbuilt(value.Label()) {
				r.attribute(inner)
			} else {
				r.Skip()
			}
		}
	case kind == '{' && field.IsList():
		r.Mismatch(text.Quote(key), "a name or a list")
	case field == column.Length && key != "length" && kind != '0':
		value := r.Label()
		number, _ := table.SplitUnit(value)
		if _, err := (table.Numbers{}).Amount(number); err == nil { // or else the key is another tool's
			r.addCell(key, value)
		}
	case kind == '{' || kind == '[':
		r.addCell(key, r.Raw())
	default:
		r.addCell(key, r.Label())
		r.cells[len(r.cells)-1].OneName = true
	}
}

func (r *reader) addCell(key, value string) {
	cell, err := r.g.Cell(layer.Attribute{Key: key, Value: value, At: r.KeyPlace()})
	r.Fail(err)
	r.cells = append(r.cells, cell)
}
