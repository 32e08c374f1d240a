package format

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

var (
	routerHeadings = []string{"logical", "router", "logicalname", "routername", "logicalnode", "alias", "from"}
	siteHeadings   = []string{"physical", "node", "site", "physicalname", "nodename", "physicalnode", "name", "to"}
)

// readAliases returns the physical node of each logical node that the alias file names.
func (l *loader) readAliases(logical *layer.Graph, nodes *directory) (map[network.NodeID]network.NodeID, error) {
	if l.Alias == "" {
		return nil, nil
	}
	t, err := l.readPairs(l.Alias, "aliases", routerHeadings, siteHeadings)
	if err != nil {
		return nil, err
	}
	routers := &directory{Graph: logical}
	aliases := map[network.NodeID]network.NodeID{}
	var unused []string
	for _, row := range t.rows {
		routerName, nodeName := row.Cell(t.left), row.Cell(t.right)
		if routerName == "" || nodeName == "" || t.bare && len(row.Cells) > 2 {
			return nil, t.Origin.Errorf(row.At, "an alias is two cells: a router, then its physical node")
		}
		router, _ := routers.find(routerName)
		node, _ := nodes.find(nodeName)
		switch {
		case len(router) == 0:
			unused = append(unused, routerName) // one list may serve many designs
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
	}
	if len(unused) > 0 {
		l.note(t.Origin.Name, "skipped "+text.Count(len(unused), "row")+" for routers that the logical layer lacks: "+text.Some(unused))
	}
	return aliases, nil
}

// pairTable is a table of which two columns matter.
type pairTable struct {
	*table.Table
	header      table.Row
	rows        []table.Row
	left, right int
	bare        bool // it has no header
}

func (l *loader) readPairs(path, sheet string, left, right []string) (pairTable, error) {
	c, err := l.open(path)
	if err != nil {
		return pairTable{}, err
	}
	isHeader := func(headings []string) bool { return table.HasAny(headings, left) && table.HasAny(headings, right) }
	t, err := c.table(isHeader, sheet)
	if err != nil {
		return pairTable{}, err
	}
	header := t.FindHeader(isHeader)
	rows, notes, err := t.Body(header)
	l.note(c.origin.Name, slices.Concat(c.notes, notes)...)
	pairs := pairTable{Table: t, rows: rows, left: 0, right: 1, bare: header < 0}
	if err != nil || pairs.bare {
		return pairs, err
	}
	pairs.header = t.Rows[header]
	if pairs.left, err = t.Column(pairs.header, left...); err == nil {
		pairs.right, err = t.Column(pairs.header, right...)
	}
	return pairs, err
}
