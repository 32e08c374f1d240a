package format

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// designMapping takes the routes out of a two-layer Net2Plan design.
func designMapping(c *content, in *network.Instance) ([]certificate.Route, error) {
	doc, err := xmlDocument(c.origin, c.options.For(layer.Physical.File()))
	if err != nil {
		return nil, err
	}
	if len(doc.Lightpaths) == 0 {
		return nil, c.origin.Errorf(text.Nowhere, "this %s file holds no mapping; that takes a Net2Plan design of two coupled layers with routes", doc.Format)
	}
	if err := new(loader).clean(doc); err != nil {
		return nil, err
	}
	routes := designRoutes(c, doc)
	finder := newLinkFinder(in, false)
	if finder.hasEdgesOf(doc) {
		return routes, nil
	}
	c.Guessf("the instance has other ids than this design, so routes were matched to links by their nodes")
	return routes, finder.reassign(routes, doc)
}

func designRoutes(c *content, doc *layer.Document) (routes []certificate.Route) {
	fibersOf := func(link string) []string {
		fibers := slices.Clone(doc.Lightpaths[link].Fibers)
		for i, id := range fibers {
			fibers[i] = cmp.Or(doc.Physical.Renamed[id], id)
		}
		return fibers
	}
	twins := map[string]string{}
	for twin, kept := range doc.Logical.Renamed {
		twins[kept] = twin
	}
	var asymmetric, protected []string
	for _, link := range doc.Logical.Edges {
		fibers, back := fibersOf(link.ID), fibersOf(twins[link.ID])
		slices.Reverse(back)
		if len(fibers) == 0 {
			fibers = back
		}
		route := certificate.Route{Link: link.ID, Fibers: fibers}
		if len(back) > 0 && !slices.Equal(fibers, back) {
			asymmetric, route.Return = append(asymmetric, link.ID), &certificate.Route{Fibers: back}
		}
		if doc.Lightpaths[link.ID].Alternatives > 0 {
			protected = append(protected, link.ID)
		}
		if len(fibers) > 0 {
			routes = append(routes, route)
		}
	}
	if len(asymmetric) > 0 {
		c.Notef("the two directions take different fibers on %s, which count as down when either is: %s", text.Count(len(asymmetric), "link"), text.Some(asymmetric))
	}
	if len(protected) > 0 {
		c.Notef("there are backup or further routes on %s, and only the first working route is checked: %s", text.Count(len(protected), "link"), text.Some(protected))
	}
	return routes
}

// hasEdgesOf reports whether the design's ids mean the same in the instance.
func (f *linkFinder) hasEdgesOf(doc *layer.Document) bool {
	nodes := doc.Physical.Nodes
	names := make(map[string]string, len(nodes))
	for _, node := range nodes {
		names[node.ID] = node.Name
	}
	sameEnds := func(edge layer.Edge, source, target network.NodeID) bool {
		return names[edge.Source] == f.in.Nodes[source].Name && names[edge.Target] == f.in.Nodes[target].Name ||
			edge.Source == f.in.Nodes[source].Name && edge.Target == f.in.Nodes[target].Name
	}
	return !slices.ContainsFunc(doc.Physical.Edges, func(edge layer.Edge) bool {
		id, known := f.index.Fibers[edge.ID]
		return !known || !sameEnds(edge, f.in.Fibers[id].Source, f.in.Fibers[id].Target)
	}) && !slices.ContainsFunc(doc.Logical.Edges, func(edge layer.Edge) bool {
		id, known := f.index.Links[edge.ID]
		return !known || !sameEnds(edge, f.in.Links[id].Source, f.in.Links[id].Target)
	})
}

// reassign respells routes as lists of nodes, for an instance from other files.
func (f *linkFinder) reassign(routes []certificate.Route, doc *layer.Document) error {
	byID := func(g *layer.Graph) map[string]layer.Edge {
		edges := make(map[string]layer.Edge, len(g.Edges))
		for _, edge := range g.Edges {
			edges[edge.ID] = edge
		}
		return edges
	}
	fibers, links := byID(doc.Physical), byID(doc.Logical)
	names := make(map[string]string, len(doc.Physical.Nodes))
	for _, node := range doc.Physical.Nodes {
		names[node.ID] = f.nodeName(node.Name)
	}
	byNodes := func(link layer.Edge, route *certificate.Route) error {
		at := link.Source
		route.Nodes = []string{names[at]}
		for _, id := range route.Fibers {
			switch fiber := fibers[id]; at {
			case fiber.Source:
				at = fiber.Target
			case fiber.Target:
				at = fiber.Source
			default:
				return doc.Logical.Origin.Errorf(link.At, "the route of link %s is not a path", text.Quote(link.ID))
			}
			route.Nodes = append(route.Nodes, names[at])
		}
		route.Link, route.Fibers = "", nil
		return nil
	}
	for i := range routes {
		link := links[routes[i].Link]
		for route := &routes[i]; route != nil; route = route.Return {
			if err := byNodes(link, route); err != nil {
				return err
			}
		}
		if from, to := names[link.Source], names[link.Target]; !f.assign(&routes[i], from, to) {
			return doc.Logical.Origin.Errorf(link.At, noLinkLeft, text.Quote(from), text.Quote(to))
		}
	}
	return nil
}
