package nodelink

import (
	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Version is the version of the instance format.
const Version = 1

// ReadInstance reads a file of two layers.
func ReadInstance(json *jsonread.Reader) (*layer.Document, error) {
	doc, err := readInstance(json)
	if err != nil {
		// A newer version explains any other fault, wherever in the file it is stated.
		if newer := jsonread.RequireVersion(json.Origin, Version); newer != nil {
			return nil, newer
		}
		return nil, err
	}
	return doc, nil
}

func readInstance(json *jsonread.Reader) (*layer.Document, error) {
	newLayer := func() *layer.Graph { return &layer.Graph{Origin: json.Origin, Style: layer.Literal, OpenNodes: true} }
	doc := &layer.Document{Format: "instance JSON", Physical: newLayer(), Logical: newLayer()}
	r := reader{json, doc.Physical}
	hasPhysical, hasLogical := false, false
	for key := range r.Object("an instance") {
		switch key {
		case "version":
			r.Version(Version)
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
			reader{r.Reader, doc.Logical}.layer(`"logical"`)
		case "nodes", "edges", "links", "directed":
			r.Failf(r.KeyPlace(), `the key %q has no effect here; it belongs inside "physical" or "logical"`, key)
		case "description", "comment", "$schema":
			r.Skip()
		default:
			r.ignore(key, layer.OnInstance)
		}
	}
	if !hasPhysical {
		r.Failf(0, `the instance has no "physical" layer`)
	}
	if !hasLogical {
		r.Failf(0, `the instance has no "logical" layer`)
	}
	return doc, r.Err()
}
