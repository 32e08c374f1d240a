// Package manifest reads and writes the tables that list a suite's instances.
package manifest

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/bench/goal"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// Entry is one row of a manifest.
type Entry struct {
	Name     string
	Source   format.Source
	Expected certificate.Verdict // unknown if nobody knows
	// Best holds the optima that are known.
	Best map[ksmart.Metric]float64
	// From is the file of today's mapping, or empty.
	From   string
	origin text.Origin
	at     text.Place
}

// Load reads the entry's instance, and names it as the manifest does.
func (e Entry) Load() (in *network.Instance, notes []string, err error) {
	in, notes, err = format.Load(e.Source)
	if err != nil {
		return nil, nil, e.origin.Errorf(e.at, "%w", err)
	}
	in.Name = e.Name
	return in, notes, nil
}

// LoadWithToday also reads the mapping that moves are counted from.
func (e Entry) LoadWithToday() (in *network.Instance, today network.Mapping, notes []string, err error) {
	input, now, notes, err := format.OpenWithToday(e.Source, e.From)
	if errors.Is(err, format.ErrNoRoutes) {
		err = fmt.Errorf("the goal needs today's mapping, but the column %q names no file, and %w", fromColumn, err)
	}
	if err != nil {
		return nil, nil, nil, e.origin.Errorf(e.at, "%w", err)
	}
	input.Name = e.Name
	return input.Instance, now.Mapping, notes, nil
}

// AddContinuity makes the instance harder, and forgets the labels that may no longer hold.
func (e *Entry) AddContinuity(hasLimits bool) {
	e.Source.Continuity = true
	delete(e.Best, ksmart.Wavelengths)
	if hasLimits {
		clear(e.Best)
	}
	if hasLimits && e.Expected == certificate.Feasible {
		e.Expected = certificate.Unknown
	}
}

// Files lists the paths that the row names.
func (e Entry) Files() []string {
	if e.From == "" {
		return e.Source.Files()
	}
	return append(e.Source.Files(), e.From)
}

// The columns that are read, by their folded headings.
const (
	nameColumn         = "name"
	instanceColumn     = "instance"
	physicalColumn     = "physical"
	logicalColumn      = "logical"
	kColumn            = "k"
	expectedColumn     = "expected"
	groupsColumn       = "srlgs"
	aliasColumn        = "alias"
	nodeFailuresColumn = "nodefailures"
	maxLengthColumn    = "maxlength"
	maxHopsColumn      = "maxhops"
	fromColumn         = "from"
)

// bestHeading is the heading of a goal's labels, before it is folded.
func bestHeading(g goal.Goal) string { return "best_" + string(g.Name) }

func knownColumns() []string {
	columns := []string{
		nameColumn, instanceColumn, physicalColumn, logicalColumn, kColumn, expectedColumn,
		groupsColumn, aliasColumn, nodeFailuresColumn, maxLengthColumn, maxHopsColumn, fromColumn,
	}
	columns = append(columns, readingColumns()...)
	for _, g := range goal.All() {
		columns = append(columns, text.Fold(bestHeading(g)))
	}
	return columns
}

func isHeader(headings []string) bool {
	return table.HasAny(headings, []string{instanceColumn, physicalColumn, logicalColumn})
}

// Read reads a manifest. Its paths are relative to its own folder.
func Read(path string) (entries []Entry, notes []string, err error) {
	t, notes, err := readTable(path)
	if err != nil {
		return nil, nil, err
	}
	header := t.FindHeader(isHeader)
	if header < 0 {
		return nil, nil, t.Origin.Errorf(text.Nowhere, `this is no manifest: it needs a header with the column "instance", or "physical" and "logical"`)
	}
	rows, skipped, err := t.Body(header)
	if err != nil {
		return nil, nil, err
	}
	if t.Delimiter == ' ' && len(t.Rows[header].Cells) == 1 { // in a list of files, a space is part of the name
		for i := range rows {
			rows[i].Cells = []string{strings.Join(rows[i].Cells, " ")}
		}
	}
	r := reader{Table: t, folder: filepath.Dir(path), column: map[string]int{}, notes: append(notes, skipped...)}
	if err := r.readHeader(t.Rows[header], rows); err != nil {
		return nil, nil, err
	}
	named := map[string]bool{}
	for _, row := range rows {
		entry, err := r.entry(row)
		if err == nil && named[entry.Name] {
			err = fmt.Errorf("two rows are named %s", text.Quote(entry.Name))
		}
		if err != nil {
			return nil, nil, t.Origin.Errorf(row.At, "%w", err)
		}
		named[entry.Name], entries = true, append(entries, entry)
	}
	for i, note := range r.notes {
		r.notes[i] = text.Printable(path) + ": " + note
	}
	return entries, r.notes, nil
}

func readTable(path string) (*table.Table, []string, error) {
	data, err := format.ReadFile(path)
	if err != nil {
		return nil, nil, err
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		sheets, hidden, err := table.ReadWorkbook(path, data)
		if err != nil {
			return nil, nil, err
		}
		sheets = slices.DeleteFunc(sheets, func(t *table.Table) bool { return t.FindHeader(isHeader) < 0 })
		if len(sheets) != 1 {
			return nil, nil, text.Origin{Name: path}.Errorf(text.Nowhere, "%d sheets have a manifest's header, and exactly one must", len(sheets))
		}
		return sheets[0], table.HiddenNotes(hidden), nil
	}
	origin, notes, err := text.Decode(path, data)
	if err != nil {
		return nil, nil, err
	}
	if strings.HasPrefix(strings.TrimSpace(origin.Text), "{") {
		return nil, nil, origin.Errorf(text.Nowhere, `this is JSON, not a manifest; list instance files in a table under the heading "instance"`)
	}
	t, err := table.Parse(origin, isHeader)
	return t, notes, err
}

type reader struct {
	*table.Table
	folder  string
	column  map[string]int
	numbers table.Numbers
	notes   []string
}

func (r *reader) readHeader(header table.Row, rows []table.Row) (err error) {
	columns := knownColumns()
	for _, heading := range columns {
		r.column[heading], err = r.Column(header, heading)
		if err != nil {
			return err
		}
	}
	var ignored []string
	for i, heading := range header.Headings() {
		if heading == "" || heading == "evidence" || slices.Contains(columns, heading) {
			continue
		}
		// A misspelled column would drop a label or a rule.
		for _, known := range columns {
			if len(known) > len(nameColumn) && r.column[known] < 0 && text.Distance(heading, known) <= 1 {
				return r.Origin.Errorf(header.At, "the column %s is not known; did you mean %q?", text.Quote(header.Cells[i]), known)
			}
		}
		ignored = append(ignored, header.Cells[i])
	}
	if len(ignored) > 0 {
		r.notes = append(r.notes, fmt.Sprintf("ignored %s: %s", text.Count(len(ignored), "column"), text.Some(ignored)))
	}
	switch {
	case len(rows) == 0:
		return r.Origin.Errorf(text.Nowhere, "the manifest lists no instance")
	case r.CutOff:
		return r.Origin.Errorf(rows[len(rows)-1].At, "the file seems cut off: its last row is short and has no line end")
	}
	numeric := []int{r.column[kColumn], r.column[maxLengthColumn], r.column[maxHopsColumn]}
	for _, g := range goal.All() {
		numeric = append(numeric, r.column[text.Fold(bestHeading(g))])
	}
	r.numbers = r.Numbers(rows, numeric...)
	return r.RequireWidth(rows, header)
}

func (r *reader) entry(row table.Row) (Entry, error) {
	cell := func(heading string) string { return row.Cell(r.column[heading]) }
	file := func(heading string) string { return r.path(cell(heading)) }
	e := Entry{Name: cell(nameColumn), From: file(fromColumn), Best: map[ksmart.Metric]float64{}, origin: r.Origin, at: row.At, Source: format.Source{
		Instance: file(instanceColumn), Physical: file(physicalColumn), Logical: file(logicalColumn),
		Groups: file(groupsColumn), Alias: file(aliasColumn),
	}}
	src := &e.Source
	src.Traffic.SetDemands(cell(demandsColumn))
	src.Traffic.Demands = r.path(src.Traffic.Demands)
	// Beside a column of physical files, an empty cell is more likely a slip than a logical layer alone.
	lacksPhysical := r.column[physicalColumn] >= 0 && cell(physicalColumn) == ""
	if whole := src.Instance != ""; whole == (src.Logical != "") || whole && src.Physical != "" || !whole && lacksPhysical {
		return e, errors.New("a row needs either an instance file, or a physical and a logical one")
	}
	if e.Name == "" {
		base := filepath.Base(cmp.Or(src.Instance, src.Logical))
		e.Name = strings.TrimSuffix(base, filepath.Ext(base))
	}
	var first error
	check := func(heading string, err error) {
		if err != nil && first == nil {
			first = fmt.Errorf("in the column %q, %w", heading, err)
		}
	}
	var err error
	check(nameColumn, table.RefuseError(e.Name))
	src.K, err = r.numbers.Count(cell(kColumn))
	check(kColumn, err)
	src.MaxHops, err = r.numbers.Count(cell(maxHopsColumn))
	check("max_hops", err)
	src.MaxLength, err = r.numbers.Amount(cell(maxLengthColumn))
	check("max_length", err)
	src.NodeFailures, err = table.Flag(cell(nodeFailuresColumn))
	check("node_failures", err)
	setReadingOptions(src, cell, check)
	if label := cell(expectedColumn); !table.Missing(label) {
		check(expectedColumn, e.Expected.UnmarshalText([]byte(strings.ToLower(label))))
	}
	for _, g := range goal.All() {
		best, err := r.numbers.Amount(cell(text.Fold(bestHeading(g))))
		check(bestHeading(g), err)
		if best != nil {
			e.Best[g.Name] = *best
		}
	}
	return e, first
}

// path takes either kind of slash, so that a manifest works on every system.
func (r *reader) path(cell string) string {
	if table.Missing(cell) {
		return ""
	}
	path := filepath.FromSlash(strings.ReplaceAll(cell, `\`, "/"))
	if filepath.IsAbs(path) {
		return path
	}
	if r.folder == "." {
		return path
	}
	return r.folder + string(filepath.Separator) + path // not cleaned: ".." after a linked folder is not lexical
}
