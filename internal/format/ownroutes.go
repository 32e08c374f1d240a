package format

import (
	"errors"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// ErrNoRoutes says that the files of an instance hold no mapping.
var ErrNoRoutes = errors.New("the links have no routes")

func hasRoutes(logical *layer.Graph) bool {
	return slices.ContainsFunc(logical.Edges, func(e layer.Edge) bool { return e.Today != nil && (e.Today.Path.Value != "" || e.Today.Return != nil) })
}

// ownRoutes reads the mapping that came with the links: as a column, as another sheet
// of their workbook, or as the routes of their design.
func (l *loader) ownRoutes(doc *layer.Document, in *network.Instance) (file mappingFile, err error) {
	c := &content{origin: doc.Logical.Origin, options: l.options.For(layer.Logical.File()), strict: l.Strict}
	later := &loader{Source: l.Source, files: []*content{c}}
	switch {
	case l.logicalAlone():
		for id, link := range in.Links {
			if !ridesNoFiber(in, network.LinkID(id)) {
				file.routes = append(file.routes, certificate.Route{Link: link.Name, Fibers: []string{link.Name}})
			}
		}
	case hasRoutes(doc.Logical):
		file.routes, err = c.columnRoutes(doc.Logical, in, func(e *layer.Edge) *layer.Route { return e.Today })
	case l.routeSheet != nil:
		file.routes, err = later.readRoutes(c, l.routeSheet, in)
	case len(doc.Lightpaths) > 0:
		c.options = l.options
		file.routes, err = designMapping(c, in)
	default:
		err = ErrNoRoutes
	}
	if err != nil {
		return file, err
	}
	err = later.finish()
	return mappingFile{c.origin.Name, file.routes, later.notes, later.ledger, c.typo}, err
}

// protectRoutes reads today's routes of the standbys that such routes made. They are read for any
// command, since a cell that is no route must not make a link.
func (l *loader) protectRoutes(logical *layer.Graph, in *network.Instance) ([]certificate.Route, error) {
	if !slices.ContainsFunc(logical.Edges, func(e layer.Edge) bool { return e.ProtectRoute != nil }) {
		return nil, nil
	}
	c := &content{origin: logical.Origin, options: l.options}
	routes, err := c.columnRoutes(logical, in, func(e *layer.Edge) *layer.Route { return e.ProtectRoute })
	l.take(c.origin.Name, "", &c.Notes)
	return routes, err
}

// addProtectRoutes gives a mapping those of the standbys that it does not speak of.
func (in *Input) addProtectRoutes(file *mappingFile) (added []string) {
	routed := map[string]bool{}
	for _, route := range file.routes {
		routed[route.Link] = true
	}
	for _, route := range in.protectRoutes {
		if !routed[route.Link] {
			file.routes, added = append(file.routes, route), append(added, route.Link)
		}
	}
	return added
}

func (c *content) columnRoutes(logical *layer.Graph, in *network.Instance, routeOf func(*layer.Edge) *layer.Route) (routes []certificate.Route, err error) {
	finder := newLinkFinder(in, c.options.ExactNames)
	for i, edge := range logical.Edges {
		var route *certificate.Route
		for typed := routeOf(&edge); typed != nil; typed = typed.Return {
			if table.Missing(typed.Path.Value) {
				continue
			}
			path, err := finder.lightpath(network.LinkID(i), typed.Path.Value)
			if fibers, listErr := table.List(typed.Path.Value); typed.ListsFibers && listErr == nil {
				path, err = finder.alongFibers(network.LinkID(i), fibers)
			}
			if err != nil {
				return nil, c.origin.Errorf(typed.Path.At, "in the route of link %s, %w", text.Quote(edge.ID), err)
			}
			channels, err := parseChannels(typed.Channels.Value)
			if err != nil {
				return nil, typed.Channels.Fault(c.origin, err)
			}
			switch next := (&certificate.Route{Link: edge.ID, Fibers: in.FiberNames(path), Channels: channels}); {
			case route == nil:
				route = next
			case !slices.Equal(route.Channels, channels) || route.Return != nil:
				return nil, c.origin.Errorf(typed.Path.At, "the merged rows of link %s differ in their channels or routes", text.Quote(edge.ID))
			case !slices.Equal(route.Fibers, next.Fibers):
				route.Return = next
				c.Notef("the two directions of link %s take different fibers, so it is down when either is", text.Quote(edge.ID))
			}
		}
		if route != nil {
			routes = append(routes, *route)
		}
	}
	finder.noteRespelled(&c.Notes)
	return routes, nil
}
