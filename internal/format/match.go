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
}

func nodesByID(g *layer.Graph) map[string]network.NodeID {
	return indexNodes(g, func(n *layer.Node) string { return n.ID })
}

func indexNodes(g *layer.Graph, key func(*layer.Node) string) map[string]network.NodeID {
	index := make(map[string]network.NodeID, len(g.Nodes))
	for i := range g.Nodes {
		index[key(&g.Nodes[i])] = network.NodeID(i)
	}
	return index
}

// find returns all the nodes that fit a name equally well.
func (d *directory) find(name string) (fits []network.NodeID, loosely bool) {
	if d.exact == nil {
		d.exact = indexNodes(d.Graph, func(n *layer.Node) string { return n.Name })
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

// placeRouters finds the physical node of each logical one.
func (l *loader) placeRouters(doc *layer.Document) ([]network.NodeID, error) {
	nodes, logical := &directory{Graph: doc.Physical, exactNames: l.ExactNames}, doc.Logical
	aliases, err := l.readAliases(logical, nodes)
	if err != nil {
		return nil, err
	}
	var sameID map[string]network.NodeID
	if l.layersShareNodes(doc) {
		sameID = nodesByID(doc.Physical)
	}
	routers := make([]network.NodeID, len(logical.Nodes))
	var lost []*layer.Node
	var reasons, respelled []string
	for i := range logical.Nodes {
		router := &logical.Nodes[i]
		if node, aliased := aliases[network.NodeID(i)]; aliased {
			routers[i] = node
			continue
		}
		if node, known := sameID[router.ID]; known {
			routers[i] = node
			continue
		}
		name, fits, loosely := router.Name, []network.NodeID(nil), false
		if sameID == nil {
			name, fits, loosely = nodes.match(router, logical)
		}
		if len(fits) != 1 {
			lost, reasons = append(lost, router), append(reasons, nodes.explain(name, fits))
			continue
		}
		routers[i] = fits[0]
		if loosely {
			respelled = append(respelled, name)
		}
	}
	if len(lost) > 0 {
		return nil, l.unmatched(doc, lost, reasons)
	}
	if len(respelled) > 0 {
		logical.Guessf("matched %s %s: %s", text.Count(len(respelled), "router"), text.LooseRule, text.Some(respelled))
		l.take(logical.Origin.Name, "", &logical.Notes)
	}
	return routers, requireOneRouterPerNode(doc, routers)
}

// layersShareNodes reports whether an id means the same in both layers.
func (l *loader) layersShareNodes(doc *layer.Document) bool {
	if l.Instance != "" || l.Physical == l.Logical && doc.Physical.Style != layer.Listed {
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
	if l.Instance != "" {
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
	ids := nodesByID(physical)
	return !slices.ContainsFunc(logical.Nodes, func(n layer.Node) bool {
		_, known := ids[n.ID]
		return !known
	})
}

// requireOneRouterPerNode refuses to merge routers, which would hide the cuts between them.
func requireOneRouterPerNode(doc *layer.Document, routers []network.NodeID) error {
	routerAt := make([]*layer.Node, len(doc.Physical.Nodes))
	for i, node := range routers {
		router := &doc.Logical.Nodes[i]
		if first := routerAt[node]; first != nil {
			return doc.Logical.Origin.Errorf(router.At, "the routers %s and %s both match the node %s, but a node holds one router; spell them alike if they are one, or give each its own node",
				text.Quote(first.Name), text.Quote(router.Name), text.Quote(doc.Physical.Nodes[node].Name))
		}
		routerAt[node] = router
	}
	return nil
}
