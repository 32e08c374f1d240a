package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// directory finds the nodes of a layer by what another file calls them. Its
// indexes are built on first use.
type directory struct {
	*layer.Graph
	exactNames    bool
	exact         map[string]network.NodeID
	others, loose map[string][]network.NodeID
	speller       *text.Speller
	respelled     []string
}

// findOne notes a name that only matches loosely.
func (d *directory) findOne(noun, name string) (network.NodeID, error) {
	fits, loosely := d.find(name)
	if len(fits) != 1 {
		return 0, fmt.Errorf("the unknown %s %s", noun, d.explain(name, fits))
	}
	if loosely {
		d.respelled = append(d.respelled, name)
	}
	return fits[0], nil
}

// find returns all the nodes that fit a name equally well.
func (d *directory) find(name string) (fits []network.NodeID, loosely bool) {
	if node, known := d.NodeWithID(name); known && d.Nodes[node].Name == name {
		return []network.NodeID{network.NodeID(node)}, false
	}
	if d.exact == nil {
		d.exact = make(map[string]network.NodeID, len(d.Nodes))
		for i := range d.Nodes {
			d.exact[d.Nodes[i].Name] = network.NodeID(i)
		}
	}
	if id, known := d.exact[name]; known {
		return []network.NodeID{id}, false
	}
	if d.others == nil {
		d.indexOtherNames()
	}
	if fits := d.others[name]; fits != nil || d.exactNames {
		return fits, false
	}
	return d.loose[text.Loose(name)], true
}

func (d *directory) indexOtherNames() {
	d.others, d.loose = map[string][]network.NodeID{}, map[string][]network.NodeID{}
	add := func(index map[string][]network.NodeID, key string, id network.NodeID) {
		if fits := index[key]; len(fits) == 0 || fits[len(fits)-1] != id {
			index[key] = append(fits, id)
		}
	}
	for i, node := range d.Nodes {
		names := []string{node.Name, node.Label}
		if !isNumber(node.ID) { // another file's numbers say nothing about this file's
			names = append(names, node.ID)
		}
		for _, name := range names {
			if name != "" {
				add(d.others, name, network.NodeID(i))
				add(d.loose, text.Loose(name), network.NodeID(i))
			}
		}
	}
}

func isNumber(id string) bool { return strings.Trim(id, "-.0123456789") == "" }

// explain says why a name fits no node or several.
func (d *directory) explain(name string, fits []network.NodeID) string {
	if len(fits) > 0 {
		const shown = 8
		var names []string
		for _, id := range fits[:min(len(fits), shown)] {
			names = append(names, text.Quote(d.Nodes[id].Name))
		}
		if len(fits) > shown {
			names = append(names, fmt.Sprintf("%d more", len(fits)-shown))
		}
		return text.Quote(name) + " (ambiguous: " + strings.Join(names, " or ") + ")"
	}
	if found, _ := d.find(name); len(found) == 1 && isNumber(name) {
		return text.Quote(name) + " (it has no label, only a number)"
	}
	if d.speller == nil {
		names := make([]string, len(d.Nodes))
		for i := range names {
			names[i] = d.Nodes[i].Name
		}
		d.speller = text.NewSpeller(names)
	}
	return text.Quote(name) + d.speller.Hint(name)
}

// layersShareNodes reports whether an id means the same in both layers.
func (l *loader) layersShareNodes(doc *layer.Document) bool {
	if l.Instance != "" && doc.Physical.Style != layer.Listed || l.logicalAlone() || l.Physical != "" && l.Physical == l.Logical && doc.Physical.Style != layer.Listed {
		return true
	}
	return doc.Physical.LabelsFirst && doc.Logical.LabelsFirst && slices.EqualFunc(doc.Physical.Nodes, doc.Logical.Nodes, func(a, b layer.Node) bool {
		return a.ID == b.ID && cmp.Or(a.Label, a.ID) == cmp.Or(b.Label, b.ID)
	})
}

// match returns the name that it looked for, and what it found.
func (d *directory) match(router *layer.Node, logical *layer.Graph) (name string, fits []network.NodeID, loosely bool) {
	switch {
	case logical.LabelsFirst && router.Label != "":
		fits, loosely = d.find(router.Label)
		return router.Label, fits, loosely
	case logical.LabelsFirst && isNumber(router.ID):
		return router.Name, nil, false
	}
	fits, loosely = d.find(router.ID)
	if len(fits) == 0 && router.Label != "" {
		fits, loosely = d.find(router.Label)
	}
	return router.Name, fits, loosely
}

func (l *loader) unmatched(doc *layer.Document, lost []*layer.Node, reasons []string) error {
	origin, list := doc.Logical.Origin, strings.Join(reasons, ", ")
	if l.Instance != "" && doc.Physical.Style != layer.Listed {
		return origin.Errorf(lost[0].At, "the logical layer has %s that the physical layer lacks: %s", text.Count(len(lost), "unknown node"), list)
	}
	advice := "pair them up with --alias FILE"
	if slices.ContainsFunc(lost, func(n *layer.Node) bool { return n.External }) {
		advice += ", or leave out other networks' nodes with --drop-external"
	}
	if doc.Physical.LabelsFirst != doc.Logical.LabelsFirst && hasAllIDs(doc.Physical, doc.Logical) {
		advice += ", or, if both files number their nodes alike, add --use-ids"
	}
	return origin.Errorf(lost[0].At, "%s with no single match among the nodes of %s: %s; %s",
		text.Count(len(lost), "router"), text.Printable(doc.Physical.Origin.Name), list, advice)
}

func hasAllIDs(physical, logical *layer.Graph) bool {
	return !slices.ContainsFunc(logical.Nodes, func(n layer.Node) bool {
		_, known := physical.NodeWithID(n.ID)
		return !known
	})
}
