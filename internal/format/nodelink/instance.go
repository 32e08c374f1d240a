package nodelink

import (
	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Version is the newest version of the instance format.
const Version = 3

// ReadInstance reads a file of two layers.
func ReadInstance(json *jsonread.Reader, options layer.Options) (*layer.Document, error) {
	doc, err := readInstance(json, options)
	if err != nil {
		// A newer version explains any other fault, wherever in the file it is stated.
		if newer := jsonread.RequireVersion(json.Origin, Version); newer != nil {
			return nil, newer
		}
		return nil, err
	}
	return doc, nil
}

func readInstance(json *jsonread.Reader, options layer.Options) (*layer.Document, error) {
	version := statedVersion(json)
	if version >= 2 {
		options.Choices = options.Choices.Asking(column.Wavelengths)
	}
	if version >= trafficVersion {
		options.Choices = options.Choices.Asking(column.TrafficFields...)
	}
	newLayer := func(file column.File) *layer.Graph {
		g := options.For(file).NewGraph(json.Origin, layer.Literal)
		g.OpenNodes, g.Version = true, version
		return g
	}
	doc := &layer.Document{Format: "instance JSON", Physical: newLayer(column.Physical), Logical: newLayer(column.Logical)}
	r := &reader{Reader: json, doc: doc, g: doc.Physical}
	hasPhysical, hasLogical := false, false
	for key := range r.Object("an instance") {
		switch key {
		case "version":
			r.Skip()
		case "continuity":
			r.since(2, key, func() { doc.Continuity = r.Bool(`"continuity"`) })
		case "router_failures":
			r.since(2, key, func() { doc.RouterFailures = r.Bool(`"router_failures"`) })
		case "diverse":
			r.since(planningVersion, key, r.diverse)
		case "accepted":
			r.since(planningVersion, key, r.accepted)
		case "accept_unavoidable":
			r.since(planningVersion, key, func() { doc.AcceptUnavoidable = r.Bool(`"accept_unavoidable"`) })
		case "max_utilization", "routing":
			r.trafficKey(key)
		case "name":
			doc.Name = r.Label()
		case "k":
			doc.K = new(r.Int("k", 0, text.MaxK))
		case "node_failures":
			doc.NodeFailures = r.Bool(`"node_failures"`)
		case "srlgs":
			r.groups()
		case "physical":
			hasPhysical = true
			r.layer(`"physical"`)
		case "logical":
			hasLogical = true
			(&reader{Reader: json, doc: doc, g: doc.Logical}).layer(`"logical"`)
		case "nodes", "edges", "links", "directed":
			r.Failf(r.KeyPlace(), `the key %q has no effect here; it belongs inside "physical" or "logical"`, key)
		case "notes":
			r.savedNotes(doc)
		case "description", "comment", "$schema":
			r.Skip()
		default:
			r.otherKey(key, layer.OnInstance)
		}
	}
	if !hasPhysical {
		r.Failf(0, `the instance has no "physical" layer`)
	}
	if !hasLogical {
		r.Failf(0, `the instance has no "logical" layer`)
	}
	if doc.Traffic != nil {
		doc.Traffic.Layer = doc.Logical
	}
	return doc, r.Err()
}

// statedVersion looks ahead, since the version says what the keys before it mean too.
func statedVersion(json *jsonread.Reader) int {
	defer json.Restart()
	for key := range json.Object("an instance") {
		if key == "version" {
			return json.Version(Version)
		}
		json.Skip()
	}
	return 1
}

// since reads a key that a version added at the top of an instance, and ignores it in an older file.
func (r *reader) since(version int, key string, read func()) {
	if r.g.Version < version || r.g.Columns.Ignores(key) {
		r.ignore(key, layer.OnInstance)
	} else {
		read()
	}
}

// savedNotes reads the notes on the files that a repaired instance was made from.
func (r *reader) savedNotes(doc *layer.Document) {
	if r.Peek() != '[' {
		r.ignore("notes", layer.OnInstance)
		return
	}
	for range r.List(`"notes"`) {
		if note := r.Label(); note != "" {
			doc.Notef("%s", text.Printable(note))
		}
	}
}
