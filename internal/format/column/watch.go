package column

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// A heading does not tell all. So the values of a column are watched for signs that it
// matters though it is unread, or that it holds no risk groups though it is headed so.

// shown is what the rows that were kept showed of a column.
type shown struct {
	holdsNames bool // of fibers
	cells      int  // that are not empty
	filled     rowCount
	values     []string // the first few that differ

	// Of any unread column, and of names.
	unbuilt     *Cell    // the first that calls its row unbuilt
	unbuiltWord string   // by which it does
	unbuiltRows rowCount // that have this very word
	otherStatus *Cell    // the first that is not known to mean a row in service

	// Of a column that holds, or may hold, risk groups.
	seen      map[string]bool
	recurring *Cell // the first whose value came before
	named     *Cell // the first that is no rating
	material  *Cell // the first such as "HDPE"
	materials int
	counts    int
	rates     int
}

// rowCount counts a row once, though a chain of spans may give it several cells in a column.
type rowCount struct{ rows, last int }

func (c *rowCount) count(row int) {
	if row != c.last {
		c.rows, c.last = c.rows+1, row
	}
}

const valuesKept = 16

// Values that describe a risk, and name none.
var (
	ratings   = strings.Fields("low medium high critical good fair poor")
	materials = strings.Fields(`hdpe ldpe mdpe pe pvc upvc polyethylene plastic steel galvanizedsteel concrete clay fiberglass
		aerial overhead buried directburied underground submarine microduct subduct adss opgw existing new leased owned`)
)

// watch takes note of a cell in a row that is kept.
func (s *Set) watch(cell Cell) {
	c, value := cell.Column, cell.Value
	isName := c.holdsNames && (c.Field == ID || c.Field == Name) && c.filters == 0
	isRisk := c.Field == Groups && c.Kind != "" && !c.Chosen
	mayStayUnread := c.Field == Reliability && !c.Chosen && c.filters == 0
	if !c.IsUnread() && !mayStayUnread && !isName && !isRisk || table.Missing(value) || value == "[]" {
		return
	}
	c.filled.count(s.rows)
	c.cells++
	if len(c.values) < valuesKept && !slices.ContainsFunc(c.values, func(v string) bool { return strings.EqualFold(v, value) }) {
		c.values = append(c.values, value)
	}
	if !isRisk || c.filters == 0 && IsOutOfService(value) {
		s.watchStatus(cell)
	}
	if isRisk || c.Field == Risky || c.Field == MaybeShared {
		c.watchRisk(cell)
	}
}

func (s *Set) watchStatus(cell Cell) {
	c, known := cell.Column, s.places
	if c.Field == Status {
		known = nil
	}
	word := known.unbuiltWord(cell.Value, reach(c.holdsNames))
	if word != "" && c.unbuilt == nil {
		c.unbuilt, c.unbuiltWord = new(cell), word
	}
	if word != "" && word == c.unbuiltWord {
		c.unbuiltRows.count(s.rows)
	}
	if c.otherStatus == nil && !isOneOf(liveWords, cell.Value) {
		c.otherStatus = new(cell)
	}
}

func (c *Column) watchRisk(cell Cell) {
	if c.recurring == nil {
		if c.seen == nil {
			c.seen = map[string]bool{}
		}
		key := text.Loose(cell.Value)
		if c.seen[key] {
			c.recurring, c.seen = new(cell), nil
		} else {
			c.seen[key] = true
		}
	}
	switch {
	case isMaterial(cell.Value):
		c.materials++
		if c.material == nil {
			c.material = new(cell)
		}
	case c.named == nil && !isOneOf(ratings, cell.Value):
		c.named = new(cell)
	}
	if isCount(cell.Value) {
		c.counts++
	}
	if isRate(cell.Value) {
		c.rates++
	}
}

// isMaterial holds for "HDPE", "40 mm" and "PVC 110mm", but not for a name such as "PVC-7".
func isMaterial(value string) bool {
	rest := text.Fold(value)
	if sized, found := strings.CutSuffix(rest, "mm"); found {
		rest = strings.TrimRight(sized, "0123456789")
		if rest == "" {
			return sized != ""
		}
	}
	return slices.Contains(materials, rest)
}

func isCount(value string) bool {
	const mostDucts = 99
	count, err := strconv.ParseFloat(value, 64)
	return err == nil && count == math.Trunc(count) && count <= mostDucts && (value[0] != '0' || count == 0)
}

// isRate holds for a number that looks like a capacity: round, or the rate of a standard line.
func isRate(value string) bool {
	if unit := strings.TrimLeft(value, "0123456789. "); unit != value && unit != "" {
		return slices.Contains([]string{"g", "gb", "ge", "gbe", "gbps", "gbits", "t", "tbps", "mbps"}, text.Fold(unit))
	}
	rate, err := strconv.ParseFloat(value, 64)
	return err == nil && (math.Mod(rate, 10) == 0 || slices.Contains([]float64{1, 2.5, 25, 155, 622, 2488, 9953}, rate))
}

// SetAsideMaterials makes each column of risk groups unread that holds nothing but values
// such as "HDPE", and returns their headings.
func (s *Set) SetAsideMaterials() (headings []string) {
	for _, c := range s.all {
		if c.Field == Groups && c.materials > 0 && c.materials == c.cells {
			c.Meaning, headings = Meaning{}, append(headings, c.Heading)
		}
	}
	return headings
}

// Doubt returns the first column on whose reading the answer could depend, as a sentence
// that names the flags that settle it.
func (s *Set) Doubt(origin text.Origin) (at text.Place, doubt string) {
	for _, c := range s.all {
		what, ignore := "the "+Noun(origin)+" "+text.Quote(c.Heading), "--ignore "+text.Quote(c.Heading)
		if cell := s.oddStatus(c); cell != nil {
			// The hint does not say how to keep them all, since whoever pastes that gets a wrong verdict.
			return cell.At, fmt.Sprintf("%s marks only some rows as %s; choose rows with --where %s",
				what, text.Quote(cell.Value), text.Quote(c.Heading+"="+s.likelyLive(c)))
		}
		read := "--column " + text.Quote("srlg="+c.Heading)
		if cell := s.possibleGroup(c); cell != nil {
			return cell.At, fmt.Sprintf("%s may hold risk groups, such as %s; read it with %s, or leave it out with %s", what, text.Quote(cell.Value), read, ignore)
		}
		if cell, other := c.doubtfulGroup(); cell != nil {
			read = "--column " + text.Quote(string(c.Kind)+"="+c.Heading)
			return cell.At, fmt.Sprintf("in %s, %s may be %s or the name of a risk group; add %s if it is no name, or %s if it is", what, text.Quote(cell.Value), other, ignore, read)
		}
	}
	return text.Nowhere, ""
}

func (s *Set) isUniform(c *Column) bool { return len(c.values) == 1 && c.filled.rows == s.rows }

// possibleGroup returns a value of an unread column that may name a risk group.
func (s *Set) possibleGroup(c *Column) *Cell {
	switch {
	case c.Field == Risky:
		return c.named
	case c.Field != MaybeShared || c.unbuilt != nil || c.named == nil:
	case c.Kind != "" || !s.isUniform(c) && c.rates < c.cells:
		return c.recurring
	}
	return nil
}

// doubtfulGroup returns a value that would join fibers in a risk group, and what else it may be.
func (c *Column) doubtfulGroup() (cell *Cell, other string) {
	switch {
	case c.Field != Groups:
	case c.materials > 1:
		return c.material, "a kind of " + string(c.Kind)
	case c.mayCount && c.counts == c.cells:
		return c.recurring, "a count"
	}
	return nil, ""
}

// oddStatus returns a value that sets its row apart as not in service. Where all rows are
// planned, the plan is what the user asks about.
func (s *Set) oddStatus(c *Column) *Cell {
	const mostStatuses = 4
	switch {
	case c.Field == Status && c.otherStatus != nil && table.RefuseError(c.otherStatus.Value) != nil:
		return c.otherStatus
	case s.isUniform(c):
	case c.Field == Status:
		return c.otherStatus
	case c.unbuilt != nil && c.unbuiltRows.rows < s.rows:
		return c.unbuilt
	case c.Field == Unread && c.materials == 0 && c.filled.rows == s.rows && len(c.values) <= mostStatuses &&
		slices.ContainsFunc(c.values, func(value string) bool { return isOneOf(builtWords, value) }):
		return c.otherStatus
	}
	return nil
}

// likelyLive spells the values to suggest for --where. It lists only those that are known
// to mean a row in service.
func (s *Set) likelyLive(c *Column) string {
	folded := table.Heading(c.Heading)
	endsIn := func(words ...string) bool {
		return c.Field == Status && slices.ContainsFunc(words, func(word string) bool { return strings.HasSuffix(folded, word) })
	}
	yesIsLive, noIsLive := endsIn("active", "live", "enabled", "inservice"), endsIn(unbuiltWords...)
	live := slices.DeleteFunc(slices.Clone(c.values), func(value string) bool {
		if yes, err := table.Flag(value); err == nil {
			return yes && !yesIsLive || !yes && !noIsLive
		}
		return !isOneOf(liveWords, value)
	})
	onlyUnbuilt := !slices.ContainsFunc(c.values, func(value string) bool { return !SaysUnbuilt(value) })
	hasBlanks := c.filled.rows < s.rows && !yesIsLive
	switch {
	case c.holdsNames:
		return Built
	case len(live) > 0 && hasBlanks:
		return strings.Join(live, ",") + ","
	case len(live) > 0:
		return strings.Join(live, ",")
	case c.Field != Status:
		return Built
	case hasBlanks && (noIsLive || onlyUnbuilt):
		return `""`
	}
	return "VALUE"
}
