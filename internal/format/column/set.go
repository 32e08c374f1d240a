package column

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Column is a heading with its meaning.
type Column struct {
	Heading string
	Meaning
	filters Passed

	// What the rows showed, if the column is unread.
	filled  int
	values  []string // the first few that differ
	seen    map[string]bool
	suspect *Cell // the first value that suggests that the column matters
}

// Cell is a value under a heading.
type Cell struct {
	*Column
	Value   string
	At      text.Place
	OneName bool // the format has real lists, so the value is not split
}

// Passed has a bit for each filter that a row met.
type Passed uint64

// Set is the columns of one table or layer.
type Set struct {
	Choices
	all     []*Column
	rows    int    // that no filter dropped
	filters Passed // those whose heading occurs
}

// Add returns a new column.
func (s *Set) Add(heading string, m Meaning) *Column {
	c := &Column{Heading: heading, Meaning: m, filters: s.filtersOn(heading)}
	s.all, s.filters = append(s.all, c), s.filters|c.filters
	return c
}

// IsUnread reports whether neither a field nor the user's choices account for the column.
func (c *Column) IsUnread() bool {
	return !c.Field.IsRead() && c.Field != Skipped && !c.Chosen && c.filters == 0
}

// Headings lists the columns that fit.
func (s *Set) Headings(fits func(*Column) bool) (headings []string) {
	for _, c := range s.all {
		if fits(c) {
			headings = append(headings, c.Heading)
		}
	}
	return slices.Compact(headings)
}

// Admit applies the filters to a row, and watches its unread cells if it is kept. Outside
// a table the columns are only known at the end, when [Set.Keeps] must judge the row again.
func (s *Set) Admit(origin text.Origin, cells []Cell) (passed Passed, admitted bool, err error) {
	for _, cell := range cells {
		if cell.filters == 0 {
			continue
		}
		if err := table.RefuseError(cell.Value); err != nil {
			return 0, false, cell.Fault(origin, err)
		}
	}
	passed, admitted = s.apply(cells)
	if !admitted || origin.ByRows && !s.Keeps(passed) {
		return 0, false, nil
	}
	s.rows++
	for _, cell := range cells {
		if cell.IsUnread() && !table.Missing(cell.Value) && cell.Value != "[]" {
			cell.watch(cell)
		}
	}
	return passed, true, nil
}

func (s *Set) apply(cells []Cell) (passed Passed, admitted bool) {
	for i := range s.Choices.filters {
		for _, cell := range cells {
			if cell.filters&(1<<i) != 0 && !s.Choices.filters[i].keeps(cell.Value) {
				return 0, false
			}
			passed |= cell.filters
		}
	}
	return passed, true
}

// KeepsRow reports whether the filters keep a row of a table.
func (s *Set) KeepsRow(cells []Cell) bool {
	passed, admitted := s.apply(cells)
	return admitted && s.Keeps(passed)
}

// Keeps reports whether an admitted row stays. A cell that it lacks counts as empty.
func (s *Set) Keeps(passed Passed) bool {
	for i := range s.Choices.filters {
		if (s.filters&^passed)&(1<<i) != 0 && !s.Choices.filters[i].keeps("") {
			return false
		}
	}
	return true
}

// Fault names the cell's place and column in an error.
func (c Cell) Fault(origin text.Origin, err error) error {
	return origin.Errorf(c.At, "%s %s: %w", Noun(origin), text.Quote(c.Heading), err)
}

// Noun is what a file calls its columns.
func Noun(origin text.Origin) string {
	switch {
	case origin.ByRows:
		return "column"
	case strings.HasPrefix(strings.TrimSpace(origin.Text), "{"):
		return "key"
	}
	return "attribute"
}

// The folded values that say whether a row is in service.
var (
	liveWords = strings.Fields("active live inservice inuse up operational connected installed built existing lit production ok")
	deadWords = strings.Fields(`planned proposed underconstruction decommissioned decommissioning deprovisioning
		retired abandoned ceased canceled cancelled inactive disconnected outofservice notinservice`)  //nolint:misspell // users write both
	ratings = strings.Fields("low medium high critical")
)

func isOneOf(words []string, value string) bool {
	const longestWord = 32
	return len(value) <= longestWord && !text.IsNumber(value) && slices.Contains(words, strings.TrimRight(text.Fold(value), "0123456789")) // without a date
}

// IsOutOfService reports whether a value is a word such as "planned" or "retired".
func IsOutOfService(value string) bool { return isOneOf(deadWords, value) }

func (c *Column) watch(cell Cell) {
	const valuesShown = 6
	c.filled++
	isNew := !slices.ContainsFunc(c.values, func(v string) bool { return strings.EqualFold(v, cell.Value) })
	if isNew && len(c.values) < valuesShown {
		c.values = append(c.values, cell.Value)
	}
	if c.suspect == nil && c.isSuspect(cell.Value, isNew) {
		c.suspect = new(cell)
	}
}

func (c *Column) isSuspect(value string, isNew bool) bool {
	switch c.Field {
	case Status:
		return isNew && !isOneOf(liveWords, value)
	case Risky:
		return !isOneOf(ratings, value)
	case MaybeShared:
		if c.seen == nil {
			c.seen = map[string]bool{}
		}
		key := text.Loose(value)
		recurs := c.seen[key]
		c.seen[key] = true
		return recurs || IsOutOfService(value)
	}
	return isNew && IsOutOfService(value)
}

// Doubt returns the first unread column on which the answer could depend, as a
// sentence that names the flags that settle it.
func (s *Set) Doubt(origin text.Origin) (at text.Place, doubt string) {
	for _, c := range s.all {
		if c.suspect == nil {
			continue
		}
		what, ignore := "the "+Noun(origin)+" "+text.Quote(c.Heading), "--ignore "+text.Quote(c.Heading)
		uniform := len(c.values) == 1 && c.filled >= s.rows
		switch {
		case c.Field == MaybeShared && c.Kind == "" && uniform:
		case c.Field == Risky || c.Field == MaybeShared && !IsOutOfService(c.suspect.Value):
			return c.suspect.At, fmt.Sprintf("%s may hold risk groups, such as %s; read it with --column %s, or leave it out with %s",
				what, text.Quote(c.suspect.Value), text.Quote("srlg="+c.Heading), ignore)
		case !uniform || table.RefuseError(c.suspect.Value) != nil:
			return c.suspect.At, fmt.Sprintf("%s marks only some rows as %s; choose rows with --where %s, or keep all with %s",
				what, text.Quote(c.suspect.Value), text.Quote(c.Heading+"="+s.likelyLive(c)), ignore)
		}
	}
	return text.Nowhere, ""
}

// likelyLive spells the values to suggest for --where.
func (s *Set) likelyLive(c *Column) string {
	values := slices.DeleteFunc(slices.Clone(c.values), IsOutOfService)
	if live := slices.DeleteFunc(slices.Clone(values), func(v string) bool { return !isOneOf(liveWords, v) }); len(live) > 0 {
		values = live
	} else if len(values) > 1 {
		return "VALUE"
	}
	switch {
	case len(values) == 0:
		return `""`
	case c.filled < s.rows:
		values = append(values, "")
	}
	return strings.Join(values, ",")
}
