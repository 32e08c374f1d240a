package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/reliability"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// CutOptions give an unavailability to the fibers that have none. Set both or neither.
type CutOptions struct {
	Rate       *float64 // cuts in a year for each 1,000 km
	RepairTime *time.Duration
}

const (
	badCutRate    = "--cut-rate is %v, but must be a number of cuts in a year for each 1,000 km, 0 or more"
	badRepairTime = "--repair-time is %v, but must be a time with its unit, such as 12h, 90min or 1.5d"
)

// ParseRate takes the text of --cut-rate.
func (o *CutOptions) ParseRate(value string) (err error) {
	if o.Rate, err = (table.Numbers{}).Amount(text.Trim(value)); err != nil || o.Rate == nil {
		return fmt.Errorf(badCutRate, text.Quote(value))
	}
	return nil
}

// ParseRepairTime takes the text of that flag.
func (o *CutOptions) ParseRepairTime(value string) error {
	hours, isTime := reliability.ParseTime(text.Trim(value), table.Numbers{})
	span := math.Round(float64(hours) * float64(time.Hour))
	if !isTime || span >= math.MaxInt64 {
		return fmt.Errorf(badRepairTime, text.Quote(value))
	}
	o.RepairTime = new(time.Duration(span))
	return nil
}

func (o CutOptions) validate() error {
	switch {
	case o.Rate == nil && o.RepairTime == nil:
	case o.Rate == nil:
		return errors.New("--repair-time needs --cut-rate too")
	case o.RepairTime == nil:
		return errors.New("--cut-rate needs --repair-time too, such as 12h")
	case !(0 <= *o.Rate && *o.Rate <= math.MaxFloat64):
		return fmt.Errorf(badCutRate, *o.Rate)
	case *o.RepairTime < 0:
		return fmt.Errorf(badRepairTime, *o.RepairTime)
	}
	return nil
}

// rateFibers completes the figures of the fibers that can fail alone, from the options and their lengths.
func (o CutOptions) rateFibers(g *layer.Graph) error {
	var filled, measured int
	for i := range g.Edges {
		fiber := &g.Edges[i]
		if fiber.Protected || fiber.Reliability.Share() != nil || fiber.Reliability == nil && o.Rate == nil {
			continue
		}
		figures, needs := *cmp.Or(fiber.Reliability, &reliability.Figures{}), "its rate of cuts"
		if o.Rate != nil && (figures.Repair == nil || figures.RatePerKm == nil) {
			filled++
			figures.Repair = cmp.Or(figures.Repair, new(table.Hours(o.RepairTime.Hours())))
			if figures.RatePerKm == nil {
				figures.RatePerKm, needs = new(*o.Rate/column.CutRateKm/float64(table.Year)), "--cut-rate"
			}
		}
		if figures.Rate == nil && figures.RatePerKm != nil && figures.Repair != nil {
			if fiber.Length == nil {
				return g.Origin.Errorf(fiber.At, "fiber %s has no length, which %s needs", text.Quote(fiber.ID), needs)
			}
			measured++
			figures.Rate, figures.Portion = new(*figures.RatePerKm*cmp.Or(g.Unit, table.Kilometer).Convert(*fiber.Length, table.Kilometer)), nil
		}
		fiber.Reliability = &figures
	}
	if o.Rate != nil && filled == 0 {
		g.Notef("--cut-rate and --repair-time have no effect, since each fiber that can fail has its own figures")
	}
	if measured > 0 && g.Unit == 0 {
		g.Guessf("the lengths state no unit, so the rate of cuts takes them as km; --length-unit says otherwise")
	}
	return nil
}

// notePartialFigures tells of the things whose figures give no unavailability.
func notePartialFigures(g *layer.Graph) {
	var names []string
	add := func(name string, figures *reliability.Figures) {
		if figures.IsPartial() {
			names = append(names, name)
		}
	}
	for i := range g.Edges {
		if !g.Edges[i].Protected {
			add(g.Edges[i].ID, g.Edges[i].Reliability)
		}
	}
	for i := range g.Nodes {
		add(g.Nodes[i].Name, g.Nodes[i].Reliability)
	}
	for i := range g.Groups {
		add(g.Groups[i].Name, g.Groups[i].Reliability)
	}
	noteAsPartial(&g.Notes, names)
}

func noteAsPartial(notes *text.Notes, names []string) {
	if len(names) > 0 {
		notes.Guessf("an unavailability takes both a rate of failure and a time to repair, so there is none for %s", text.Some(names))
	}
}

// noteIdleFigures tells of the things that have an unavailability, but are no risk.
func (a *assembly) noteIdleFigures() {
	if !a.NodeFailures && slices.ContainsFunc(a.Nodes, func(n network.Node) bool { return n.Unavailability != nil }) {
		a.physical.Notef("the nodes' unavailability counts only with --node-failures")
	}
	if !a.RouterFailures && slices.ContainsFunc(a.Nodes, func(n network.Node) bool { return n.RouterUnavailability != nil }) {
		a.logical.Notef("the routers' unavailability counts only with --router-failures")
	}
	if i := slices.IndexFunc(a.Fibers, func(f network.Fiber) bool { return f.Protected && f.Unavailability != nil && *f.Unavailability > 0 }); i >= 0 {
		a.physical.Notef("a protected fiber such as %s never fails alone, so its unavailability does not count", text.Quote(a.Fibers[i].Name))
	}
}

// figureColumns are those of reliability in a table that is no layer.
type figureColumns struct {
	indexes []int
	columns []*column.Column
}

func findFigures(header table.Row, choices column.Choices) (f figureColumns) {
	for i, heading := range header.Cells {
		if m, isFigure := choices.FigureOf(heading); isFigure {
			f.indexes, f.columns = append(f.indexes, i), append(f.columns, &column.Column{Heading: heading, Meaning: m})
		}
	}
	return f
}

func isFigureHeading(heading string) bool {
	return column.Classify(heading).Field == column.Reliability
}

// read returns the figures of each row, which are nil where it has none.
func (f figureColumns) read(t *table.Table, rows []table.Row, notes *text.Notes, record *ledger) ([]*reliability.Figures, error) {
	var reader reliability.Reader
	figures, numbers := make([]*reliability.Figures, len(rows)), t.Numbers(rows, f.indexes...)
	for i, row := range rows {
		for j, c := range f.columns {
			figures[i] = reader.Add(figures[i], column.Cell{Column: c, Value: row.Cell(f.indexes[j]), At: row.At}, numbers)
		}
	}
	unread, err := reader.Settle(t.Origin, notes)
	for _, c := range f.columns {
		if !slices.Contains(unread, c) {
			record.use(t.Origin.Name, c.Heading)
		}
	}
	return figures, err
}
