package format

import (
	"errors"
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// Upgrade is a link that may gain capacity.
type Upgrade struct {
	Link network.LinkID
	Cost float64  // of each Gbit/s
	Most *float64 // in Gbit/s; nil for any
}

var (
	upgradedHeadings = []string{"link", "id"}
	mostHeadings     = []string{"max", "most", "limit"}
)

// Upgrades reads a table of the links that may gain capacity. Each Gbit/s costs 1, unless a column says otherwise.
func (in *Input) Upgrades(path string) (upgrades []Upgrade, notes []string, err error) {
	l, err := newLoader(in.source)
	if err != nil {
		return nil, nil, err
	}
	c, err := l.open(path, column.ChoicesFile)
	if err != nil {
		return nil, nil, err
	}
	t, err := c.table(namesLinks, "choices")
	if err != nil {
		return nil, nil, err
	}
	c.noteSheets()
	if upgrades, err = readUpgrades(t, in.Index().Links); err != nil {
		return nil, nil, err
	}
	err = l.finish()
	in.account(l.ledger)
	return upgrades, l.notes, err
}

func namesLinks(headings []string) bool {
	return slices.ContainsFunc(headings, func(heading string) bool { return slices.Contains(upgradedHeadings, heading) })
}

func readUpgrades(t *table.Table, links map[string]network.LinkID) ([]Upgrade, error) {
	at := t.FindHeader(namesLinks)
	if at < 0 {
		return nil, t.Origin.Errorf(text.Nowhere, `choices of capacity need a header such as "link,cost,max"`)
	}
	header := t.Rows[at]
	linkAt, linkErr := t.Column(header, upgradedHeadings...)
	costAt, costErr := t.Column(header, costHeadings...)
	mostAt, mostErr := t.Column(header, mostHeadings...)
	rows, _, err := t.Body(at)
	if err = errors.Join(linkErr, costErr, mostErr, err); err != nil {
		return nil, err
	}
	for i, heading := range header.Cells {
		if heading != "" && i != linkAt && i != costAt && i != mostAt {
			return nil, t.Origin.Errorf(header.At, "choices of capacity have the columns link, cost and max, and not %s", text.Quote(heading))
		}
	}
	unit, _, err := table.RateUnitIn(header.Cell(mostAt))
	if err != nil {
		return nil, t.Origin.Errorf(header.At, "%w", err)
	}
	upgrades, costs, rates := []Upgrade{}, t.Numbers(rows, costAt), t.Numbers(rows, mostAt)
	for _, row := range rows {
		link, isKnown := links[row.Cell(linkAt)]
		if !isKnown {
			return nil, t.Origin.Errorf(row.At, "no link has the id %s", text.Quote(row.Cell(linkAt)))
		}
		u := Upgrade{Link: link, Cost: 1}
		if costAt >= 0 {
			if u.Cost, err = costIn(t, row, costs, costAt); err != nil {
				return nil, err
			}
		}
		if u.Most, err = rates.Rate(row.Cell(mostAt), unit); err != nil {
			return nil, t.Origin.Errorf(row.At, "the most to add: %w", err)
		}
		upgrades = append(upgrades, u)
	}
	return upgrades, nil
}
