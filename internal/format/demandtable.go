package format

import (
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// demandTable is a list or a matrix of demands, with its file.
type demandTable struct {
	file *content
	*table.Table
}

// demandReader holds what the two layouts share.
type demandReader struct {
	*sideTable
	traffic *layer.Traffic
	routers *routerFinder
	titles  []table.Row // above the header

	unknownRates []string // the cells of a matrix that say "n/a" or the like
}

// readDemandTable takes the layout whose header comes first, since a row of either may look like
// the other's header.
func (l *loader) readDemandTable(t demandTable, routers *routerFinder) (*layer.Traffic, error) {
	t.file.options = t.file.options.For(column.DemandsFile)
	t.Rename = demandRenaming(t.file.options.Choices)
	header, read := t.FindHeader(isDemandsHeader), (*demandReader).readList
	if matrix := routers.findMatrixHeader(t.Table); matrix >= 0 && (header < 0 || matrix <= header) {
		header, read = matrix, (*demandReader).readMatrix
	}
	side, err := l.sideTableAt(t.file, t.Table, header)
	if err != nil {
		return nil, err
	}
	traffic := &layer.Traffic{Faults: text.Faults{Origin: t.Origin}, Style: layer.Listed}
	return traffic, read(&demandReader{sideTable: side, traffic: traffic, routers: routers, titles: t.Rows[:max(header, 0)]})
}

// demandRenaming passes over --column for keys that demands do not have, so that a heading may
// be the links' capacity in one file and the rate in this one.
func demandRenaming(choices column.Choices) table.Rename {
	return func(cell string) (string, bool) {
		key, renamed := choices.Rename(cell)
		return key, renamed && slices.Contains([]string{"", "id", "source", "target", "unit", column.RateKey}, key)
	}
}

// statedUnit returns the unit of the bare numbers: that of their heading, or else one that a title
// or the sheet's name gives.
func (r *demandReader) statedUnit(heading string) (table.RateUnit, error) {
	unit, _, err := table.RateUnitIn(heading)
	if err != nil {
		return 0, r.Origin.Errorf(r.header.At, "%w", err)
	}
	if unit != 0 {
		return unit, nil
	}
	for _, row := range append(slices.Clone(r.titles), table.Row{At: text.Nowhere, Cells: []string{r.Sheet}}) {
		title := strings.TrimSpace(strings.Join(row.Cells, " "))
		unit, _, err := table.RateUnitIn(title)
		if err != nil {
			return 0, r.Origin.Errorf(row.At, "%w", err)
		}
		if unit != 0 && unit != table.Gigabit {
			r.traffic.Guessf("took the unit of the rates from the title %s", text.Quote(title))
		}
		if unit != 0 {
			return unit, nil
		}
	}
	return 0, nil
}

var totalWords = strings.Fields("total totals sum sums subtotal grandtotal all σ")

// isTotal holds for "Total", "Grand Total" and "Total out", unless a router has that name.
func (f *routerFinder) isTotal(label string) bool {
	words := text.Words(label)
	return (slices.Contains(totalWords, table.Heading(label)) || slices.Contains(words, "total") && len(words) == 2) && !f.knows(label)
}

func (r *demandReader) noteTotals(labels []string) {
	if len(labels) > 0 {
		r.traffic.Notef("skipped the totals: %s", text.Some(layer.Distinct(labels)))
	}
}
