package format

import (
	"errors"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/edgelist"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/sheet"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

var (
	linkHeadings   = []string{"link", "linkid", "linkname", "logicallink", "iplink", "id", "name", "circuitid", "circuit"}
	fibersHeadings = []string{"fibers", "fiberids", "fiberpath", "fiber", "fiberid"}
	nodesHeadings  = []string{"nodes", "nodepath", "sites", "node"}
	pathHeadings   = []string{"path", "route", "lightpath", "workingroute", "workingpath", "primaryroute", "primarypath"}
	hopHeadings    = []string{"hop", "seq", "sequence", "order", "step"}
)

func isMappingHeader(headings []string) bool {
	return (table.HasAny(headings, linkHeadings) || edgelist.IsHeader(headings)) &&
		table.HasAny(headings, slices.Concat(fibersHeadings, nodesHeadings, pathHeadings))
}

// routeTable reads routes from rows. A column that is absent is -1.
type routeTable struct {
	*sideTable
	finder *linkFinder

	link, source, target, fibers, nodes, path, hop, channels, protect int

	standbys map[network.LinkID]network.LinkID

	spill int  // the list column that runs on to the end of the row
	byHop bool // a route takes a row for each fiber or node
}

func (l *loader) tableMapping(c *content, in *network.Instance) ([]certificate.Route, error) {
	t, err := c.table(isMappingHeader, "mapping", "routes", "lightpaths")
	if err != nil {
		return nil, err
	}
	c.noteSheets()
	return l.readRoutes(c, t, in)
}

func (l *loader) readRoutes(c *content, t *table.Table, in *network.Instance) ([]certificate.Route, error) {
	side, err := l.sideTable(c, t, isMappingHeader)
	if err != nil {
		return nil, err
	}
	r := &routeTable{sideTable: side, finder: newLinkFinder(in, c.options.ExactNames), source: -1, target: -1, channels: -1, protect: -1}
	if r.bare {
		err = r.useNoHeader(r.rows)
	} else {
		err = r.useHeader(r.header, r.rows)
	}
	if err != nil {
		return nil, err
	}
	r.isName = r.finder.links.isExact
	r.unguard()
	unread, err := r.settle([]int{r.link, r.source, r.target, r.fibers, r.nodes, r.path, r.hop, r.channels, r.protect}, r.spill)
	if err != nil {
		return nil, err
	}
	r.noteUnread(unread)
	routes, err := r.routes(r.rows)
	r.finder.noteRespelled(&c.Notes)
	return routes, err
}

// unguard undoes what keeps names text in the CSV files of --tables.
func (r *routeTable) unguard() {
	for _, row := range r.rows {
		for i, cell := range row.Cells {
			if r.Delimiter != 0 && !r.finder.links.isExact(cell) && !r.finder.fibers.isExact(cell) {
				row.Cells[i] = sheet.Unguard(cell)
			}
		}
	}
}

func (r *routeTable) useHeader(header table.Row, rows []table.Row) (err error) {
	columns := map[*int][]string{&r.link: linkHeadings, &r.fibers: fibersHeadings, &r.nodes: nodesHeadings, &r.path: pathHeadings, &r.hop: hopHeadings}
	headings := r.Headings(header)
	if pairs := edgelist.EndHeadings(headings); len(pairs) > 0 {
		r.source, r.target = slices.Index(headings, pairs[0][0]), slices.Index(headings, pairs[0][1])
	}
	for _, column := range [...]*int{&r.link, &r.fibers, &r.nodes, &r.path, &r.hop} {
		*column, err = r.Column(header, columns[column]...)
		if err != nil {
			return err
		}
	}
	if r.finder.in.Continuity {
		r.channels, err = r.Column(header, "channels", "channel")
		if err != nil {
			return err
		}
	}
	if r.standbys = r.finder.in.Standbys(); len(r.standbys) > 0 {
		r.protect = slices.IndexFunc(headings, func(heading string) bool { return column.Classify(heading).Field == column.ProtectRoute })
	}
	// Circuits may have ids that the instance lacks, and their ends then find the links.
	if r.link >= 0 && r.source >= 0 && strings.HasPrefix(headings[r.link], "circuit") &&
		!slices.ContainsFunc(rows, func(row table.Row) bool { return r.finder.links.has(row.Cell(r.link)) }) {
		r.link = -1
	}
	if r.path >= 0 && r.file.options.Choices.Meaning(header.Cells[r.path]).Chosen {
		r.fibers, r.nodes = -1, -1
	} else if r.fibers >= 0 || r.nodes >= 0 {
		r.path = -1
	}
	list := max(r.fibers, r.nodes, r.path)
	r.byHop = r.link >= 0 && (r.hop >= 0 || slices.Contains([]string{"fiber", "fiberid", "node"}, headings[list]))
	if list == len(headings)-1 && min(r.fibers, r.nodes) < 0 {
		r.spill = list
		return nil
	}
	r.spill = -1
	return r.RequireWidth(rows, header)
}

func (r *routeTable) useNoHeader(rows []table.Row) error {
	if len(rows) == 0 {
		return r.Origin.Errorf(text.Nowhere, "the file holds no routes")
	}
	if !r.finder.links.has(rows[0].Cells[0]) {
		return r.Origin.Errorf(rows[0].At, `%s is neither a link nor a known heading; a mapping has the columns "link" and "fibers" or "nodes"`, text.Quote(rows[0].Cells[0]))
	}
	r.link, r.path, r.spill, r.fibers, r.nodes, r.hop = 0, 1, 1, -1, -1, -1
	return nil
}

func (r *routeTable) routes(rows []table.Row) ([]certificate.Route, error) {
	rows, err := r.inHopOrder(rows)
	if err != nil {
		return nil, err
	}
	if err := r.classifyPath(rows); err != nil {
		return nil, err
	}
	routes := make([]certificate.Route, 0, len(rows))
	started := map[string]int{}
	for _, row := range rows {
		route, err := r.route(row)
		if err != nil {
			return nil, err
		}
		if i, seen := started[route.Link]; seen && r.byHop {
			if route.Channels != nil && !slices.Equal(route.Channels, routes[i].Channels) {
				return nil, r.Origin.Errorf(row.At, "link %s changes its channels on the way, which continuity forbids", text.Quote(route.Link))
			}
			routes[i].Fibers = append(routes[i].Fibers, route.Fibers...)
			routes[i].Nodes = append(routes[i].Nodes, route.Nodes...)
			continue
		}
		started[route.Link] = len(routes)
		standby, err := r.standbyRoute(row, route)
		if err != nil {
			return nil, r.Origin.Errorf(row.At, "in the protect route of link %s, %w", text.Quote(route.Link), err)
		}
		routes = append(append(routes, route), standby...)
	}
	return routes, nil
}

// standbyRoute returns the protect route in the row of a working link, if it has one.
func (r *routeTable) standbyRoute(row table.Row, working certificate.Route) ([]certificate.Route, error) {
	link, known := r.finder.index.Links[working.Link]
	cell := row.Cell(r.protect)
	if !known || layer.SaysNone(cell) {
		return nil, nil
	}
	standby, isProtected := r.standbys[link]
	if !isProtected {
		return nil, errors.New("there is no standby to take it")
	}
	path, err := r.finder.lightpath(standby, cell)
	return []certificate.Route{{Link: r.finder.in.Links[standby].Name, Fibers: r.finder.in.FiberNames(path), Channels: working.Channels}}, err
}

func (r *routeTable) inHopOrder(rows []table.Row) ([]table.Row, error) {
	if r.hop < 0 {
		return rows, nil
	}
	hops := make(map[text.Place]int, len(rows))
	for _, row := range rows {
		hop, err := table.PointNumbers.Count(row.Cell(r.hop))
		if hop == nil || err != nil {
			return nil, r.Origin.Errorf(row.At, "the hop %s is not a whole number", text.Quote(row.Cell(r.hop)))
		}
		hops[row.At] = *hop
	}
	slices.SortStableFunc(rows, func(a, b table.Row) int { return hops[a.At] - hops[b.At] })
	return rows, nil
}

// classifyPath decides whether a column that does not say so lists fibers or nodes.
func (r *routeTable) classifyPath(rows []table.Row) error {
	if r.path < 0 {
		return nil
	}
	strangeFibers, strangeNodes, names := 0, 0, 0
	for _, row := range rows {
		fibers, err := r.list(row, r.path, r.finder.fibers.isExact)
		if err != nil {
			return err
		}
		nodes, _ := r.list(row, r.path, r.finder.nodes.has)
		names += len(fibers)
		strangeFibers += len(slices.DeleteFunc(fibers, r.finder.fibers.isExact))
		strangeNodes += len(slices.DeleteFunc(nodes, r.finder.nodes.has))
	}
	switch {
	case strangeFibers < strangeNodes || names == 0:
		r.fibers = r.path
	case strangeNodes < strangeFibers:
		r.nodes = r.path
	default:
		return r.Origin.Errorf(rows[0].At, `the routes may list fibers or nodes; head their column "fibers" or "nodes"`)
	}
	return nil
}

func (r *routeTable) route(row table.Row) (route certificate.Route, err error) {
	route.Fibers, err = r.list(row, r.fibers, r.finder.fibers.has)
	if err != nil {
		return route, err
	}
	route.Nodes, err = r.list(row, r.nodes, r.finder.nodes.has)
	if err != nil {
		return route, err
	}
	for i, name := range route.Nodes {
		route.Nodes[i] = r.respell(name, r.finder.nodes, row)
	}
	route.Nodes = r.finder.sitesOf(route.Nodes)
	for i, name := range route.Fibers {
		route.Fibers[i] = r.respell(name, r.finder.fibers, row)
	}
	route.Channels, err = parseChannels(row.Cell(r.channels))
	if err != nil {
		return route, r.Origin.Errorf(row.At, "%w", err)
	}
	route.Link = r.respell(r.linkName(row), r.finder.links, row)
	if route.Link != "" {
		return route, nil
	}
	if r.source < 0 || r.link >= 0 {
		return route, r.Origin.Errorf(row.At, "the row names no link")
	}
	if from, to := row.Cell(r.source), row.Cell(r.target); !r.finder.assign(&route, from, to) {
		return route, r.Origin.Errorf(row.At, noLinkLeft, text.Quote(from), text.Quote(to))
	}
	return route, nil
}

// linkName reads a JSON list of one too, which is how a cell keeps the white space around a name.
func (r *routeTable) linkName(row table.Row) string {
	cell := row.Cell(r.link)
	if strings.HasPrefix(cell, `["`) && !r.finder.links.isExact(cell) {
		if names, err := table.List(cell); err == nil && len(names) == 1 {
			return names[0]
		}
	}
	return cell
}

// respell keeps an unknown name, and records the first as a typo.
func (r *routeTable) respell(name string, in *spellings, row table.Row) string {
	own, known := in.own(name)
	if !known && name != "" && r.file.typo == nil {
		r.file.typo = r.Origin.Errorf(row.At, "%w", in.unknown(name))
	}
	return own
}

// list is nil if the row has nothing in the column.
func (r *routeTable) list(row table.Row, column int, known func(string) bool) (names []string, err error) {
	if column < 0 || column >= len(row.Cells) {
		return nil, nil
	}
	cells := row.Cells[column : column+1]
	if column == r.spill {
		cells = row.Cells[column:]
	}
	for _, cell := range cells {
		if table.Missing(cell) && !known(cell) {
			continue
		}
		more, err := splitPath(cell, known)
		if err != nil {
			return nil, r.Origin.Errorf(row.At, "%w", err)
		}
		names = append(names, more...)
	}
	return names, nil
}
