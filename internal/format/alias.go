package format

import (
	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/reliability"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

var (
	routerHeadings = []string{"logical", "router", "logicalname", "routername", "logicalnode", "alias", "from"}
	siteHeadings   = []string{"physical", "node", "site", "physicalname", "nodename", "physicalnode", "name", "to"}
)

// readAliases returns the physical node of each logical node that the alias file names.
func (l *loader) readAliases(a *assembly) (map[network.NodeID]network.NodeID, error) {
	if l.Alias == "" && l.routerSheet == nil {
		return nil, nil
	}
	t, err := l.openAliases()
	if err != nil {
		return nil, err
	}
	routers, nodes := a.routers, a.nodes
	aliases := map[network.NodeID]network.NodeID{}
	l.aliasFile = t.file
	figures, err := findFigures(t.header, t.file.options.Choices).read(t.Table, t.rows, &t.file.Notes, &l.ledger)
	if err != nil {
		return nil, err
	}
	var partial []string
	for i, row := range t.rows {
		routerName, nodeName := row.Cell(t.router), row.Cell(t.site)
		if routerName == "" || nodeName == "" || t.bare && len(row.Cells) > 2 {
			return nil, t.Origin.Errorf(row.At, "an alias is two cells: a router, then its physical node")
		}
		router, _ := routers.find(routerName)
		node, _ := nodes.find(nodeName)
		switch {
		case len(router) == 0:
			a.spareAliases = append(a.spareAliases, alias{name: routerName, site: nodeName}) // one list may serve many designs
			continue
		case len(router) > 1:
			return nil, t.Origin.Errorf(row.At, "no single router is named %s", routers.explain(routerName, router))
		case len(node) != 1:
			return nil, t.Origin.Errorf(row.At, "no single physical node is named %s", nodes.explain(nodeName, node))
		}
		if earlier, repeated := aliases[router[0]]; repeated && earlier != node[0] {
			return nil, t.Origin.Errorf(row.At, "router %s is paired with both %s and %s", text.Quote(routerName), text.Quote(nodes.Nodes[earlier].Name), text.Quote(nodeName))
		}
		aliases[router[0]] = node[0]
		optional, err := table.Flag(row.Cell(t.optional))
		if err != nil {
			return nil, t.Origin.Errorf(row.At, `in the column "optional", %w`, err)
		}
		own := &routers.Nodes[router[0]]
		own.Optional, own.Reliability = own.Optional || optional, reliability.Worse(own.Reliability, figures[i])
		if figures[i] != nil && own.Reliability.IsPartial() {
			partial = append(partial, routerName)
		}
	}
	noteAsPartial(&t.file.Notes, partial)
	return aliases, nil
}

// alias is a row whose name no router has. The demands may still use it.
type alias struct {
	name, site string
	used       bool
}

func (l *loader) noteSpareAliases(a *assembly) {
	var skipped []string
	for _, row := range a.spareAliases {
		if !row.used {
			skipped = append(skipped, row.name)
		}
	}
	if len(skipped) > 0 {
		l.aliasFile.Notef("skipped %s for routers that the logical layer lacks: %s", text.Count(len(skipped), "row"), text.Some(skipped))
	}
}

// aliasTable has a column of routers and one of their sites.
type aliasTable struct {
	*sideTable
	router, site, optional int
}

func isAliasHeader(headings []string) bool {
	return table.HasAny(headings, routerHeadings) && table.HasAny(headings, siteHeadings)
}

// isRoutersHeader is stricter, since it finds a sheet that nobody pointed to.
func isRoutersHeader(headings []string) bool {
	return table.HasAny(headings, []string{"router", "routername"}) && table.HasAny(headings, []string{"site", "node", "nodename"})
}

func (l *loader) aliasSheet() (*content, *table.Table, error) {
	if l.Alias == "" {
		return l.files[0], l.routerSheet, nil
	}
	c, err := l.open(l.Alias, column.AliasFile)
	if err != nil {
		return nil, nil, err
	}
	sheet, err := c.table(isAliasHeader, "aliases", "routers")
	c.noteSheets()
	return c, sheet, err
}

func (l *loader) openAliases() (t aliasTable, err error) {
	c, sheet, err := l.aliasSheet()
	if err != nil {
		return t, err
	}
	t.sideTable, err = l.sideTable(c, sheet, isAliasHeader)
	if err != nil {
		return t, err
	}
	t.router, t.site = 0, 1
	if !t.bare {
		t.router, err = t.Column(t.header, routerHeadings...)
		if err != nil {
			return t, err
		}
		t.site, err = t.Column(t.header, siteHeadings...)
		if err != nil {
			return t, err
		}
	}
	t.optional, err = t.Column(t.header, "optional")
	if err != nil {
		return t, err
	}
	unread, err := t.settle([]int{t.router, t.site, t.optional}, -1)
	t.noteUnread(unread)
	return t, err
}
