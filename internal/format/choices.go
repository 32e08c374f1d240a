package format

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/edgelist"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

var costHeadings = []string{"cost", "costs", "price"}

// Choices reads a table of fibers that could be added to the instance, and what
// each costs: 1, unless a column says otherwise. A fiber with no id has no name.
func (in *Input) Choices(path string) (fibers []network.Fiber, costs []float64, notes []string, err error) {
	src := in.source
	l, err := newLoader(src)
	if err != nil {
		return nil, nil, nil, err
	}
	c, err := l.open(path, column.ChoicesFile)
	if err != nil {
		return nil, nil, nil, err
	}
	t, err := c.table(edgelist.IsHeader, "choices")
	if err != nil {
		return nil, nil, nil, err
	}
	c.noteSheets()
	costAt, err := takeCosts(t)
	if err != nil {
		return nil, nil, nil, err
	}
	doc, err := edgelist.Read(t, c.options)
	if err == nil {
		err = doc.Physical.SettleColumns()
	}
	if err != nil {
		return nil, nil, nil, err
	}
	g := doc.Physical
	if src.LengthUnit == "" && g.Unit != 0 && g.Unit != table.Kilometer {
		return nil, nil, nil, g.Origin.Errorf(text.Nowhere, "the lengths are in %v; give the instance's unit with --length-unit", g.Unit)
	}
	fibers, err = placeChoices(g, in.Instance)
	if err != nil {
		return nil, nil, nil, err
	}
	for i, edge := range g.Edges {
		fibers[i].Wavelengths = cmp.Or(fibers[i].Wavelengths, src.Wavelengths)
		cost, priced := costAt[edge.At]
		if !priced {
			cost = 1
		}
		costs = append(costs, cost)
	}
	c.Notes = append(c.Notes, g.Notes...)
	l.leave(g.Origin.Name, g.Unused())
	err = l.finish()
	in.account(l.ledger)
	return fibers, costs, l.notes, err
}

func placeChoices(g *layer.Graph, in *network.Instance) ([]network.Fiber, error) {
	if len(g.Groups) > 0 {
		return nil, g.Origin.Errorf(g.Groups[0].At, "a choice cannot be in a risk group; --ignore %s leaves them out", text.Quote("choices:"+g.Groups[0].Heading))
	}
	sites := &layer.Graph{Nodes: make([]layer.Node, len(in.Nodes))}
	for id, node := range in.Nodes {
		sites.Nodes[id] = layer.Node{ID: node.Name, Name: node.Name}
	}
	nodes, taken := &directory{Graph: sites}, in.Index().Fibers
	fibers := make([]network.Fiber, len(g.Edges))
	for i, edge := range g.Edges {
		if edge.Rules != nil {
			return nil, g.Origin.Errorf(edge.At, "a choice is a fiber, and cannot have a link's rules")
		}
		if _, repeated := taken[edge.ID]; repeated {
			return nil, g.Origin.Errorf(edge.At, "the id %s is already a fiber's", text.Quote(edge.ID))
		} else if edge.ID != "" {
			taken[edge.ID] = network.FiberID(len(in.Fibers) + i)
		}
		var ends [2]network.NodeID
		for side, name := range [...]string{edge.Source, edge.Target} {
			fits, _ := nodes.find(name)
			if len(fits) != 1 {
				return nil, g.Origin.Errorf(edge.At, "no single physical node is named %s", nodes.explain(name, fits))
			}
			ends[side] = fits[0]
		}
		fibers[i] = network.Fiber{Name: edge.ID, Source: ends[0], Target: ends[1], Length: edge.Length, Protected: edge.Protected, Wavelengths: edge.Wavelengths}
	}
	return fibers, nil
}

// takeCosts reads the column of costs, if there is one, and takes it out of the
// table, which is then a plain edge list.
func takeCosts(t *table.Table) (map[text.Place]float64, error) {
	header := t.FindHeader(edgelist.IsHeader)
	if header < 0 {
		if at := slices.IndexFunc(t.Rows, func(row table.Row) bool { return row.Cell(2) != "" }); at >= 0 {
			return nil, t.Origin.Errorf(t.Rows[at].At, `the third column could be a cost or a length; add a header such as "source,target,cost"`)
		}
		return nil, nil
	}
	index, err := t.Column(t.Rows[header], costHeadings...)
	if err != nil || index < 0 {
		return nil, err
	}
	rows, _, err := t.Body(header)
	if err != nil {
		return nil, err
	}
	numbers, costAt := t.Numbers(rows, index), map[text.Place]float64{}
	for _, row := range rows {
		if costAt[row.At], err = costIn(t, row, numbers, index); err != nil {
			return nil, err
		}
	}
	for i := header; i < len(t.Rows); i++ {
		if cells := t.Rows[i].Cells; index < len(cells) {
			t.Rows[i].Cells = slices.Concat(cells[:index], cells[index+1:])
		}
	}
	return costAt, nil
}

func costIn(t *table.Table, row table.Row, numbers table.Numbers, index int) (float64, error) {
	cost, err := numbers.Amount(row.Cell(index))
	if err != nil {
		return 0, t.Origin.Errorf(row.At, "the cost: %w", err)
	}
	if cost == nil {
		return 0, t.Origin.Errorf(row.At, "the choice has no cost")
	}
	return *cost, nil
}
