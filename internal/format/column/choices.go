package column

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Assignment reads the column under Heading as one of our keys.
type Assignment struct{ Key, Heading string }

// Filter keeps the rows that have one of Values under Heading. "*" is any but an empty
// cell, and [Built] any that does not call its row unbuilt.
type Filter struct {
	Heading string
	Values  []string
}

// ParseAssignment reads KEY=HEADING.
func ParseAssignment(spec string) (Assignment, error) {
	key, heading, _ := strings.Cut(spec, "=")
	if text.Trim(heading) == "" {
		return Assignment{}, fmt.Errorf("--column is %s, but must be KEY=HEADING, such as srlg=Trench", text.Quote(spec))
	}
	return Assignment{text.Trim(key), heading}, nil
}

// ParseFilter reads HEADING=A,B, where a value with a comma is quoted as in CSV.
func ParseFilter(spec string) (Filter, error) {
	heading, list, _ := strings.Cut(spec, "=")
	values, err := SplitList(list)
	if err != nil || text.Trim(heading) == "" {
		return Filter{}, fmt.Errorf("--where is %s, but must be HEADING=VALUES, such as Status=Active,Lit", text.Quote(spec))
	}
	return Filter{heading, values}, nil
}

// SplitList reads a flag's values as one row of CSV.
func SplitList(list string) ([]string, error) {
	r := csv.NewReader(strings.NewReader(list))
	r.TrimLeadingSpace, r.LazyQuotes = true, true
	return r.Read()
}

func (f *Filter) keeps(value string, places places) bool {
	return slices.ContainsFunc(f.Values, func(wanted string) bool {
		if wanted == Built {
			return places.unbuiltWord(value, anywhere) == ""
		}
		return wanted == "*" && !table.Missing(value) || text.Loose(wanted) == text.Loose(value)
	})
}

// File is the flag that names a file. A choice whose heading starts with one, as
// "logical:Duct" does, holds for that file alone.
type File string

// The files.
const (
	Physical    File = "physical"
	Logical     File = "logical"
	GroupsFile  File = "srlgs"
	AliasFile   File = "alias"
	MappingFile File = "mapping"
	ChoicesFile File = "choices"
	DemandsFile File = "demands"
)

// sideKeys are the keys of the tables that are not layers.
var sideKeys = []string{"fibers", "nodes", "link", "route", "channels", "cost", "router", "site", "optional", "routers", "links"}

// Choices are what the user said about columns, as they apply to one file. The zero
// value has none.
type Choices struct {
	File File
	// Alone says that the links are the only layer, so that they have what fibers otherwise have.
	Alone bool
	// Continuity says that the user asked for it.
	Continuity bool
	asked      uint32 // a bit for each field
	assigned   []Assignment
	ignored    []string
	filters    []Filter
	found      map[string]bool // the given headings that some file has
}

// maxFilters is the size of a [Passed].
const maxFilters = 64

// NewChoices refuses a key that is not known.
func NewChoices(assigned []Assignment, ignored []string, filters []Filter) (Choices, error) {
	for _, a := range assigned {
		if _, known := meaningOfKey(a.Key); !known {
			return Choices{}, fmt.Errorf("--column has the unknown key %s; the keys are id, source, target, length, unit, protected, srlg, %s, candidates, avoid, max_length, max_hops, wavelengths, capacity, metric, rate, "+
				"diversity_group, diverse_from, protects, protected_by, protect_route, availability, unavailability, mtbf, mttr, fit, cuts_per_year, cut_rate, %s",
				text.Quote(a.Key), strings.Join(kindWords, ", "), strings.Join(sideKeys, ", "))
		}
	}
	if len(filters) > maxFilters {
		return Choices{}, fmt.Errorf("--where is given more than %d times", maxFilters)
	}
	return Choices{assigned: assigned, ignored: ignored, filters: filters, found: map[string]bool{}}, nil
}

func meaningOfKey(key string) (Meaning, bool) {
	m := Classify(key)
	key = text.Fold(key)
	switch {
	case key == "source":
		m.Field = Source
	case key == "target":
		m.Field = Target
	case m.Field == MaybeShared:
		m.Field = Groups
	case key == RateKey || key == "cost": // of a demand and of a choice, and not of a link
		m.Field = Unread
	}
	m.Rank, m.Chosen, m.Vague = -1, true, false
	return m, m.Field.IsRead() || key == RateKey || slices.Contains(sideKeys, key)
}

// For returns the choices as they apply to a file.
func (c Choices) For(file File) Choices {
	c.File = file
	return c
}

// Asking returns the choices under which fields are read that otherwise are not.
func (c Choices) Asking(fields ...Field) Choices {
	for _, field := range fields {
		c.asked |= 1 << field
	}
	return c
}

// Asks reports whether a field was asked for, in whichever file it belongs.
func (c Choices) Asks(field Field) bool { return c.asked&(1<<field) != 0 }

// Reads reports whether a heading of that field is read. Only links have routes, carry
// traffic and stay apart, and they fail only with what they ride.
func (c Choices) Reads(field Field) bool {
	switch field {
	case Route, Channels, Capacity, CapacityUnit, Metric:
		return c.Asks(field) && c.File == Logical
	case Wavelengths:
		return c.Asks(field)
	case Diverse, DiverseFrom, Protects, ProtectedBy, ProtectRoute:
		return c.File == Logical
	case Reliability:
		return c.File == Physical || c.File == ChoicesFile || c.File == GroupsFile || c.File == AliasFile || c.File == Logical && c.Alone
	}
	return true
}

// matches lets the user leave out case, punctuation and a unit in brackets.
func (c Choices) matches(given, heading string) bool {
	own := strings.TrimPrefix(given, string(c.File)+":")
	folded := text.Fold(own)
	if text.Trim(own) != heading && (folded == "" || folded != text.Fold(heading) && folded != table.Heading(heading)) {
		return false
	}
	c.found[given] = true
	return true
}

// Ignores reports whether the user said that a column, a key or a sheet does not matter.
func (c Choices) Ignores(heading string) bool {
	return slices.ContainsFunc(c.ignored, func(given string) bool { return c.matches(given, heading) })
}

// Rename returns the key that the user gave a heading, or "" if it is to be ignored.
func (c Choices) Rename(heading string) (key string, renamed bool) {
	for _, a := range c.assigned {
		if c.matches(a.Heading, heading) {
			return text.Fold(a.Key), true
		}
	}
	return "", c.Ignores(heading)
}

// Meaning is [Classify], unless the user said otherwise.
func (c Choices) Meaning(heading string) Meaning {
	key, renamed := c.Rename(heading)
	switch {
	case !renamed:
		m := Classify(heading)
		// Of a link, "SRLG (protection path)" lists risks that it does not run.
		if !c.Reads(m.Field) || m.Field == Groups && c.File == Logical && isAboutDiversity(heading) {
			return Meaning{}
		}
		return m
	case key == "":
		return Meaning{Field: Skipped}
	}
	m, _ := meaningOfKey(key)
	if m.Field != Wavelengths && !c.Reads(m.Field) {
		m.Field, m.Chosen = Unread, m.Field == Route || m.Field == Channels // or it would not be listed as unread
	}
	m.Figure = m.Figure.under(heading)
	if m.Unit == 0 {
		m.Unit = statedUnit(heading)
	}
	return m
}

// FigureOf is [Choices.Meaning] for a heading over nodes or routers, if it is one of [Reliability].
func (c Choices) FigureOf(heading string) (m Meaning, isFigure bool) {
	c.Alone = true
	m = c.Meaning(heading)
	return m, m.Field == Reliability
}

// Filters reports whether rows are kept by their value under a heading.
func (c Choices) Filters(heading string) bool { return c.filtersOn(heading) != 0 }

// Rejects reports whether a filter leaves out what has a value under a heading.
func (c Choices) Rejects(heading, value string) bool {
	return slices.ContainsFunc(c.filters, func(f Filter) bool { return c.matches(f.Heading, heading) && !f.keeps(value, nil) })
}

func (c Choices) filtersOn(heading string) (on Passed) {
	for i, f := range c.filters {
		if c.matches(f.Heading, heading) {
			on |= 1 << i
		}
	}
	return on
}

// RequireFound refuses a heading that no layer has, since a slip in it would
// silently drop a risk or keep a row.
func (c Choices) RequireFound() error {
	for _, a := range c.assigned {
		if !c.found[a.Heading] && !slices.Contains(sideKeys, text.Fold(a.Key)) && !isForLaterFile(a.Heading) {
			return fmt.Errorf("--column names %s, but no file has such a column or attribute", text.Quote(a.Heading))
		}
	}
	for _, f := range c.filters {
		if !c.found[f.Heading] && !isForLaterFile(f.Heading) {
			return fmt.Errorf("--where names %s, but no file has such a column or attribute", text.Quote(f.Heading))
		}
	}
	return nil
}

// isForLaterFile reports whether a heading is for a file that is read after the instance.
func isForLaterFile(given string) bool {
	file, _, scoped := strings.Cut(given, ":")
	return scoped && (File(file) == MappingFile || File(file) == ChoicesFile)
}
