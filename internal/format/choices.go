package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/edgelist"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

var costHeadings = []string{"cost", "costs", "price"}

// Choice is a fiber that could be added or, with nothing but its ends, a link. A fiber with no id has no name.
type Choice struct {
	network.Fiber
	IsLink bool
	Cost   float64
}

// Choices reads a table of what could be added to the instance. Each costs 1, unless a column says
// otherwise. A row that states no kind is a fiber, unless areLinks is set.
func (in *Input) Choices(path string, areLinks bool) (choices []Choice, notes []string, err error) {
	src := in.source
	l, err := newLoader(src)
	if err != nil {
		return nil, nil, err
	}
	c, err := l.open(path, column.ChoicesFile)
	if err != nil {
		return nil, nil, err
	}
	t, err := c.table(edgelist.IsHeader, "choices")
	if err != nil {
		return nil, nil, err
	}
	c.noteSheets()
	costAt, err := takeCosts(t)
	if err != nil {
		return nil, nil, err
	}
	isLinkAt, err := takeKinds(t)
	if err != nil {
		return nil, nil, err
	}
	doc, err := edgelist.Read(t, c.options)
	if err == nil {
		err = doc.Physical.SettleColumns()
	}
	if err != nil {
		return nil, nil, err
	}
	g := doc.Physical
	if src.LengthUnit == "" && g.Unit != 0 && g.Unit != table.Kilometer {
		return nil, nil, g.Origin.Errorf(text.Nowhere, "the lengths are in %v; give the instance's unit with --length-unit", g.Unit)
	}
	isLink := func(edge layer.Edge) bool {
		isLink, isStated := isLinkAt[edge.At]
		return isLink || !isStated && areLinks
	}
	links := slices.DeleteFunc(slices.Clone(g.Edges), func(edge layer.Edge) bool { return !isLink(edge) })
	if g.Edges = slices.DeleteFunc(g.Edges, isLink); len(g.Edges) > 0 {
		if err := src.Cuts.rateFibers(g); err != nil {
			return nil, nil, err
		}
		notePartialFigures(g)
	}
	g.Edges = append(g.Edges, links...)
	fibers, err := placeChoices(g, in.Instance)
	if err != nil {
		return nil, nil, err
	}
	for i, edge := range g.Edges {
		choice := Choice{Fiber: fibers[i], IsLink: isLink(edge), Cost: 1}
		if cost, isPriced := costAt[edge.At]; isPriced {
			choice.Cost = cost
		}
		if !choice.IsLink {
			choice.Wavelengths = cmp.Or(choice.Wavelengths, src.Wavelengths)
		} else if err := choice.checkLink(in.Instance); err != nil {
			return nil, nil, g.Origin.Errorf(edge.At, "%w", err)
		}
		choices = append(choices, choice)
	}
	c.Notes = append(c.Notes, g.Notes...)
	l.leave(g.Origin.Name, g.Unused())
	err = l.finish()
	in.account(l.ledger)
	return choices, l.notes, err
}

func (c *Choice) checkLink(in *network.Instance) error {
	for _, end := range []network.NodeID{c.Source, c.Target} {
		if !slices.Contains(in.Routers, end) {
			return fmt.Errorf("%s is no router, so no link can end there", text.Quote(in.Nodes[end].Name))
		}
	}
	if c.Name != "" || c.Length != nil || c.Protected || c.Wavelengths != nil || c.Unavailability != nil {
		return errors.New("a link among the choices has two ends and a cost, and its other cells must be empty")
	}
	return nil
}

// takeKinds reads the column of kinds, and takes it out of the table. One that names neither a link nor a
// fiber is about something else, and stays.
func takeKinds(t *table.Table) (isLinkAt map[text.Place]bool, err error) {
	header := t.FindHeader(edgelist.IsHeader)
	if header < 0 {
		return nil, nil
	}
	index, err := t.Column(t.Rows[header], "kind")
	if err != nil || index < 0 {
		return nil, err
	}
	rows, _, err := t.Body(header)
	isLinkAt = map[text.Place]bool{}
	for _, row := range rows {
		switch kind := strings.TrimSuffix(strings.ToLower(row.Cell(index)), "s"); kind {
		case "link", "fiber":
			isLinkAt[row.At] = kind == "link"
		case "":
		default:
			err = cmp.Or(err, t.Origin.Errorf(row.At, "the kind is %s, but must be link or fiber", text.Quote(row.Cell(index))))
		}
	}
	if len(isLinkAt) == 0 {
		return nil, nil
	}
	dropColumn(t, header, index)
	return isLinkAt, err
}

func dropColumn(t *table.Table, header, index int) {
	for i := header; i < len(t.Rows); i++ {
		if cells := t.Rows[i].Cells; index < len(cells) {
			t.Rows[i].Cells = slices.Concat(cells[:index], cells[index+1:])
		}
	}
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
		fibers[i] = network.Fiber{
			Name: edge.ID, Source: ends[0], Target: ends[1], Length: edge.Length, Protected: edge.Protected, Wavelengths: edge.Wavelengths,
			Unavailability: edge.Reliability.Share(),
		}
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
	dropColumn(t, header, index)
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
