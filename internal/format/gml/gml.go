// Package gml reads the GML graph format, as the Internet Topology Zoo,
// TopoHub and NetworkX write it.
package gml

import (
	"strings"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Detect reports whether a text opens a graph within its first few keys.
func Detect(origin text.Origin) bool {
	s := scanner{Faults: text.Faults{Origin: origin}}
	for range 10 {
		if e, found := s.next(); !found || e.isList {
			return found && strings.EqualFold(e.Key, "graph")
		}
	}
	return false
}

// Read reads the one graph of a file.
func Read(origin text.Origin) (*layer.Document, error) {
	r := reader{&scanner{Faults: text.Faults{Origin: origin}}, &layer.Graph{Origin: origin, LabelsFirst: true, LooseIDs: true}}
	graphs := 0
	for e := range r.entries() {
		switch {
		case !e.isList:
		case !strings.EqualFold(e.Key, "graph"):
			r.Failf(e.At, "%s lies outside the graph; check the brackets", text.Quote(e.Key))
		case graphs > 0:
			r.Failf(e.At, "the file holds more than one graph")
		default:
			graphs++
			r.graph()
		}
	}
	return &layer.Document{Format: "GML", Name: r.g.Name, Physical: r.g}, r.Err()
}

type reader struct {
	*scanner
	g *layer.Graph
}

func (r reader) graph() {
	directed := false
	for e := range r.entries() {
		switch key := strings.ToLower(e.Key); {
		case key == "node" && e.isList:
			r.Fail(r.g.AddNode(r.node(e.At)))
		case key == "edge" && e.isList:
			r.Fail(r.g.AddEdge(r.edge(e.At)))
		case key == "directed":
			if directed = e.Value == "1"; !directed && e.Value != "0" {
				r.Failf(e.At, `"directed" must be 0 or 1, not %s`, text.Quote(e.Value))
			}
		case key == "multigraph":
		case e.isList:
			r.Fail(r.g.RefuseMisspelled(e.Key, e.At))
			fallthrough
		default:
			r.Fail(r.g.DescribeGraph(e.Attribute))
		}
	}
	for i := range r.g.Edges {
		r.g.Edges[i].Arc = directed
	}
}

// listMarker is how NetworkX tells a list of one entry from a single value.
const listMarker = "_networkx_list_start"

func (r reader) node(at text.Place) layer.Node {
	node := layer.NodeDraft{Node: layer.Node{At: at}}
	axis := "x"
	for e := range r.entries() {
		switch key := strings.ToLower(e.Key); {
		case key == "id":
			r.setOnce(&node.ID, e)
		case key == "pos": // NetworkX repeats the key for each entry of a list
			node.Describe(axis, e.Value)
			axis = map[string]string{"x": "y"}[axis]
		case key == "graphics" && e.isList:
			for inner := range r.entries() {
				if inner.Key == "x" || inner.Key == "y" {
					node.Describe(inner.Key, inner.Value)
				}
			}
		default:
			r.refuseNesting(e)
			r.Fail(r.g.DescribeNode(&node, e.Attribute))
		}
	}
	return node.Done()
}

func (r reader) edge(at text.Place) layer.Edge {
	edge := layer.Edge{At: at}
	for e := range r.entries() {
		_, ours := layer.FieldNamed(text.Fold(e.Key))
		switch key := strings.ToLower(e.Key); {
		case key == "source":
			r.setOnce(&edge.Source, e)
		case key == "target":
			r.setOnce(&edge.Target, e)
		case ours && e.isList:
			r.Failf(e.At, "%s must be a number or a string, not a list", text.Quote(e.Key))
		case e.Value != listMarker:
			r.refuseNesting(e)
			r.Fail(r.g.DescribeEdge(&edge, e.Attribute))
		}
	}
	return edge
}

func (r reader) setOnce(field *string, e entry) {
	if *field != "" {
		r.Failf(e.At, "the key %s appears twice in one list", text.Quote(e.Key))
	}
	*field = e.Value
}

// refuseNesting catches a misplaced bracket, which would swallow nodes or edges.
func (r reader) refuseNesting(e entry) {
	if e.isList && (e.Key == "node" || e.Key == "edge" || e.Key == "graph") {
		r.Failf(e.At, "%q lies inside a node or an edge; check the brackets", e.Key)
	}
}
