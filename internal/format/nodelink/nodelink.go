// Package nodelink reads NetworkX's node-link JSON, and the instance file that
// holds two such layers.
package nodelink

import (
	"math"
	"strings"

	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// Read reads a file of one layer.
func Read(r *jsonread.Reader) (*layer.Document, error) {
	g := &layer.Graph{Origin: r.Origin, OpenNodes: true}
	reader{r, g}.layer("the file")
	return &layer.Document{Format: "node-link JSON", Name: g.Name, Physical: g}, r.Err()
}

// reader reads into one layer.
type reader struct {
	*jsonread.Reader
	g *layer.Graph
}

func (r reader) layer(what string) {
	at := r.Here()
	// Reserving room by a rough count halves the garbage of a large file.
	rest := r.Origin.Text[at:]
	edges := strings.Count(rest, `"source"`)
	r.g.Edges = make([]layer.Edge, 0, min(edges, text.MaxEdges))
	r.g.Nodes = make([]layer.Node, 0, min(max(strings.Count(rest, "{")-edges, 0), edges+1, text.MaxNodes))
	edgesKey, directed := "", false
	for key := range r.Object(what) {
		switch key {
		case "nodes":
			for at := range r.List(`"nodes"`) {
				r.Fail(r.g.AddNode(r.node(at)))
			}
		case "edges", "links":
			if edgesKey != "" {
				r.Failf(r.KeyPlace(), `a layer has either "edges" or "links", not both`)
			}
			edgesKey = key
			for at := range r.List(text.Quote(key)) {
				r.Fail(r.g.AddEdge(r.edge(at)))
			}
		case "directed":
			directed = r.Bool(`"directed"`)
		case "multigraph":
			r.Skip() // parallel edges stay, whatever it says
		case "physical", "logical":
			r.Failf(r.KeyPlace(), `%q cannot stand beside "nodes" or "edges", which belong inside it`, key)
		case "graph":
			r.graphAttributes()
		default:
			r.graphAttribute(key, layer.OnLayer)
		}
	}
	if edgesKey == "" {
		r.Failf(at, `%s has no "edges"`, what)
	}
	for i := range r.g.Edges {
		r.g.Edges[i].Arc = directed
	}
}

func (r reader) graphAttributes() {
	if r.Peek() != '{' {
		r.Skip() // NetworkX 1 wrote a list of pairs
		return
	}
	for key := range r.Object(`"graph"`) {
		r.graphAttribute(key, layer.OnGraph)
	}
}

func (r reader) graphAttribute(key string, on layer.Scope) {
	switch {
	case key == "name":
		r.g.Name = r.Label()
	case key == "srlgs" && r.g.Style != layer.Literal:
		r.groups()
	default:
		r.ignore(key, on)
	}
}

func (r reader) ignore(key string, on layer.Scope) {
	if err := r.g.Ignore(key, on); err != nil {
		r.Failf(r.KeyPlace(), "the key %w", err)
	}
	r.Skip()
}

func (r reader) node(at text.Place) layer.Node {
	if kind := r.Peek(); kind == '"' || kind == '0' {
		return layer.Node{ID: r.Name("a node"), At: at}
	}
	node := layer.NodeDraft{Node: layer.Node{At: at}}
	for key := range r.Object("a node") {
		switch key {
		case "id":
			node.ID = r.Name(`"id"`)
		case "pos":
			if r.g.Style == layer.Literal {
				node.Pos = r.position()
			} else {
				r.foreignPosition(&node)
			}
		default:
			if folded := text.Fold(key); layer.DescribesNode(folded) {
				node.Describe(folded, r.Label())
			} else {
				r.ignore(key, layer.OnNode)
			}
		}
	}
	return node.Done()
}

// foreignPosition takes what it can, since tools have their own ideas of "pos".
func (r reader) foreignPosition(node *layer.NodeDraft) {
	if r.Peek() != '[' {
		r.Skip()
		return
	}
	axes := []string{"x", "y"}
	for range r.List(`"pos"`) {
		if value := r.Label(); len(axes) > 0 {
			node.Describe(axes[0], value)
			axes = axes[1:]
		}
	}
}

func (r reader) position() *network.Position {
	at := r.Here()
	var xy [2]float64
	count := 0
	for range r.List(`"pos"`) {
		if number := r.Number(`an entry of "pos"`); count < len(xy) {
			xy[count] = number
		}
		count++
	}
	if count < len(xy) {
		r.Failf(at, `"pos" must hold two numbers`)
	}
	return &network.Position{X: xy[0], Y: xy[1]}
}

func (r reader) edge(at text.Place) layer.Edge {
	edge := layer.Edge{At: at}
	var otherLength *float64
	for key := range r.Object("an edge") {
		switch key {
		case "id":
			edge.ID = r.Name(`"id"`)
		case "source":
			edge.Source = r.Name(`"source"`)
		case "target":
			edge.Target = r.Name(`"target"`)
		case "length":
			edge.Length = new(r.Amount(`"length"`))
		case "protected":
			edge.Protected = r.Bool(`"protected"`)
		case "srlgs", "srlg":
			r.memberships(key, at)
		case "candidates":
			paths := [][]string{}
			for range r.List(`"candidates"`) {
				paths = append(paths, r.Names("a candidate"))
			}
			edge.Restrict().Candidates = paths
		case "avoid":
			edge.Restrict().Avoid = r.Names(`"avoid"`)
		case "max_length":
			edge.Restrict().MaxLength = new(r.Amount(`"max_length"`))
		case "max_hops":
			edge.Restrict().MaxHops = new(r.Int(`"max_hops"`, 0, math.MaxInt32))
		case "key":
			r.Skip() // NetworkX's number among parallel edges
		case "dist", "distance", "length_km", "km":
			otherLength = r.foreignLength(key)
		default:
			if strings.EqualFold(key, "id") {
				r.Failf(r.KeyPlace(), `the key %q is not known; did you mean "id"?`, key)
			}
			r.ignore(key, layer.OnEdge)
		}
	}
	if edge.Length == nil {
		edge.Length = otherLength
	}
	return edge
}

// foreignLength is nil unless the value reads as a number: the key is not ours.
func (r reader) foreignLength(key string) *float64 {
	if r.Peek() == '0' {
		return new(r.Amount(text.Quote(key)))
	}
	length, _ := table.PointNumbers.Amount(r.Label())
	return length
}

func (r reader) memberships(key string, at text.Place) {
	if r.Peek() != '[' {
		r.g.JoinGroup(r.Name(text.Quote(key)), at)
		return
	}
	for _, name := range r.Names(text.Quote(key)) {
		r.g.JoinGroup(name, at)
	}
}

func (r reader) groups() {
	seen := map[string]bool{}
	for at := range r.List(`"srlgs"`) {
		group := layer.Group{At: at}
		for key := range r.Object("a risk group") {
			switch key {
			case "id":
				group.Name = r.Name(`"id"`)
			case "fibers":
				group.Fibers = r.Names(`"fibers"`)
			case "nodes", "links", "edges":
				r.Failf(r.KeyPlace(), `a risk group holds only "fibers", not %q`, key)
			default:
				r.ignore(key, layer.OnGroup)
			}
		}
		switch {
		case group.Name == "":
			r.Failf(at, `a risk group has no "id"`)
		case group.Fibers == nil:
			r.Failf(at, `risk group %s has no "fibers"`, text.Quote(group.Name))
		case seen[group.Name]:
			r.Failf(at, "two risk groups have the id %s", text.Quote(group.Name))
		}
		seen[group.Name] = true
		r.g.Groups = append(r.g.Groups, group)
	}
}
