// Package nodelink reads NetworkX's node-link JSON, and the instance file that
// holds two such layers.
package nodelink

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/geo"
	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// Read reads a file of one layer.
func Read(json *jsonread.Reader, options layer.Options) (*layer.Document, error) {
	g := options.NewGraph(json.Origin, layer.Declared)
	g.OpenNodes = true
	doc := &layer.Document{Format: "node-link JSON", Physical: g}
	r := &reader{Reader: json, doc: doc, g: g}
	r.layer("the file")
	r.identifyNodes()
	doc.Name = g.Name
	return doc, r.Err()
}

// reader reads into one layer.
type reader struct {
	*jsonread.Reader
	doc *layer.Document
	g   *layer.Graph
	// Of the present edge.
	cells       []column.Cell
	spareLength *float64 // under another key than "length"

	namedEnds bool // some edge gives an end as a string
	networkX1 bool // the file is laid out as only NetworkX 1 did
}

// identifyNodes follows D3 and old NetworkX, whose nodes need no ids, and whose edges
// count places in the list of nodes.
func (r *reader) identifyNodes() {
	g := r.g
	if !slices.ContainsFunc(g.Nodes, func(n layer.Node) bool { return n.ID != "" }) {
		for i := range g.Nodes {
			g.Nodes[i].ID = strconv.Itoa(i)
			if r.namedEnds {
				g.Nodes[i].ID = g.Nodes[i].Label
			}
		}
		return
	}
	if r.namedEnds {
		return
	}
	ids, numbered := make(map[string]bool, len(g.Nodes)), false
	for _, node := range g.Nodes {
		ids[node.ID], numbered = true, numbered || text.IsNumber(node.ID)
	}
	unknown := slices.ContainsFunc(g.Edges, func(e layer.Edge) bool { return !ids[e.Source] || !ids[e.Target] })
	// The links may name routers that their layer does not list.
	if numbered && g.Columns.File == column.Logical && !g.Labeled() {
		unknown = false
	}
	if (unknown || r.networkX1) && g.EndsArePlaces() {
		g.Guessf("read the ends of the edges as places in the list of nodes, counted from 0")
	}
}

func (r *reader) layer(what string) {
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
				r.edge(at)
			}
		case "directed":
			directed = r.Bool(`"directed"`)
		case "multigraph":
			if parallel, err := strconv.ParseBool(r.Label()); err == nil {
				r.g.Multigraph = &parallel
			}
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

func (r *reader) graphAttributes() {
	if r.Peek() != '{' {
		r.networkX1 = r.Peek() == '[' // a list of pairs
		r.Skip()
		return
	}
	for key := range r.Object(`"graph"`) {
		r.graphAttribute(key, layer.OnGraph)
	}
}

func (r *reader) graphAttribute(key string, on layer.Scope) {
	switch {
	case key == "name":
		r.g.Name = r.Label()
	case r.g.Style != layer.Literal && r.g.Meaning(key).Field == column.Groups:
		r.groups()
	default:
		if kind := r.Peek(); (kind == '{' || kind == '[') && text.Fold(key) != layer.DemandsKey { // more than a remark on the graph
			r.g.PassOver(key)
		}
		r.otherKey(key, on)
	}
}

// otherKey takes a key that gives neither nodes nor edges.
func (r *reader) otherKey(key string, on layer.Scope) {
	if text.Fold(key) == layer.DemandsKey {
		r.demands(key, on)
	} else {
		r.ignore(key, on)
	}
}

func (r *reader) ignore(key string, on layer.Scope) {
	if err := r.g.Ignore(key, on); err != nil {
		r.Failf(r.KeyPlace(), "the key %w", err)
	}
	r.Skip()
}

func (r *reader) node(at text.Place) layer.Node {
	if kind := r.Peek(); kind == '"' || kind == '0' {
		return layer.Node{ID: r.Name("a node"), At: at}
	}
	node := layer.NodeDraft{Node: layer.Node{At: at}}
	for key := range r.Object("a node") {
		switch {
		case key == "id":
			node.ID = r.Name(`"id"`)
		case r.g.Version >= 2 && (key == "site" || key == "optional") && !r.g.Columns.Ignores(key):
			r.routerKey(&node.Node, key)
		case key == layer.UnavailabilityKey && r.unavailability(&node.Reliability):
		case key == "pos":
			if r.g.Style == layer.Literal {
				node.Pos = r.position()
			} else {
				r.foreignPosition(&node)
			}
		default:
			r.Fail(r.g.DescribeNode(&node, layer.Attribute{Key: key, At: r.KeyPlace(), Value: r.Label()}))
		}
	}
	return node.Done()
}

func (r *reader) routerKey(router *layer.Node, key string) {
	switch {
	case r.g.Columns.File != column.Logical:
		r.Failf(r.KeyPlace(), `%q has no effect here; it belongs on a router, among the "nodes" of "logical"`, key)
	case key == "site":
		router.Site, router.SiteIsFirm = r.Name(`"site"`), true
	default:
		router.Optional = r.Bool(`"optional"`)
	}
}

// foreignPosition takes what it can, since tools have their own ideas of "pos".
func (r *reader) foreignPosition(node *layer.NodeDraft) {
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

func (r *reader) position() *network.Position {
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

func (r *reader) groups() {
	seen := map[string]bool{}
	for at := range r.List(`"srlgs"`) {
		group := layer.Group{At: at, Declared: true}
		for key := range r.Object("a risk group") {
			switch key {
			case "id":
				group.Name = r.Name(`"id"`)
			case "fibers":
				group.Fibers = r.Names(`"fibers"`)
			case "extent":
				group.Extent = geo.TakeExtent(r.Reader)
				if group.Extent == nil {
					r.ignore(key, layer.OnGroup)
				}
			case layer.UnavailabilityKey:
				if !r.unavailability(&group.Reliability) {
					r.ignore(key, layer.OnGroup)
				}
			case "nodes", "routers", "links", "edges":
				r.equipment(&group, key)
			default:
				r.ignore(key, layer.OnGroup)
			}
		}
		switch {
		case group.Name == "":
			r.Failf(at, `a risk group has no "id"`)
		case group.Fibers == nil && group.Equipment == nil:
			r.Failf(at, `risk group %s has no "fibers"`, text.Quote(group.Name))
		case seen[group.Name]:
			r.Failf(at, "two risk groups have the id %s", text.Quote(group.Name))
		}
		seen[group.Name] = true
		r.g.Groups = append(r.g.Groups, group)
	}
}

func (r *reader) equipment(group *layer.Group, key string) {
	switch {
	case key == "edges":
		r.Failf(r.KeyPlace(), `a risk group holds "fibers" or "links", not "edges"`)
	case r.g.Version >= 2:
		for at := range r.List(text.Quote(key)) {
			kind := layer.MemberKind(strings.TrimSuffix(key, "s"))
			group.Equipment = append(group.Equipment, layer.Member{Kind: kind, Name: r.Name("a " + string(kind)), At: at})
		}
	case key == "routers":
		r.ignore(key, layer.OnGroup)
	default:
		r.Failf(r.KeyPlace(), `a risk group holds only "fibers", not %q, unless it is in an instance with "version": 2`, key)
	}
}
