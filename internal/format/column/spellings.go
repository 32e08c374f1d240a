// Package column says what a heading means, whether it stands over a column of a
// table or is a key of an edge in JSON, GML or GraphML. It holds the one table of
// spellings, the user's choices that overrule it, and the watch on unread columns.
package column

import (
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Field is what a column holds.
type Field uint8

// The fields. To read a new one, add it here, in spellings, and in layer's Graph.set.
const (
	Unread    Field = iota
	Skipped         // the user said that it does not matter
	Outranked       // unread, since another column has a better heading for its field
	Name            // of an edge, and only watched for a word such as "planned"

	// These are unread too, but refused if their values show that they matter.

	Status      // it may mark some rows as not in service
	Risky       // it speaks of shared risks in words that are not known
	MaybeShared // it is a shared risk if its values are names, and some recur

	ID
	Source
	Target
	Length
	Unit
	Protected
	MaxLength
	MaxHops
	// These six are only read when they are asked for: see [Choices.Asking].
	Wavelengths
	Route
	Channels
	Capacity
	CapacityUnit
	Metric
	Reliability // its [Figure] says more
	Protects
	ProtectedBy
	ProtectRoute
	Groups
	Diverse
	DiverseFrom
	Candidates
	Avoid
	FieldCount
)

// IsRead reports whether the field's values reach the instance.
func (f Field) IsRead() bool { return f >= ID }

// IsList reports whether the values of several such columns add up.
func (f Field) IsList() bool { return f >= Groups }

// spellings lists the folded headings of each field, best first. The first is its
// key in --column. Lengths may add a unit, and risk groups, diversity, reliability, capacities and metrics have rules of their own.
var spellings = [FieldCount][]string{
	ID:           {"id"},
	Source:       {"source"},
	Target:       {"target"},
	Length:       {"length", "fiberlength", "distance", "dist", "len", "spanlength", "routelength", "cablelength"},
	Unit:         {"unit", "units", "uom", "lengthunit", "lengthunits", "distanceunit", "distanceunits"},
	Protected:    {"protected"},
	MaxLength:    {"maxlength"},
	MaxHops:      {"maxhops"},
	Wavelengths:  {"wavelengths", "maxwavelengths", "numwavelengths", "numberofwavelengths", "wavelengthcount", "lambdas"},
	Route:        {"fibers", "fiberids", "fiberpath", "nodes", "nodepath", "sites", "path", "route", "lightpath", "currentroute", "workingroute", "workingpath", "primaryroute", "primarypath"},
	Channels:     {"channels", "channel"},
	Capacity:     {"capacity", "bandwidth", "bw", "speed", "rate"},
	CapacityUnit: {"capacityunit", "capacityunits", "bandwidthunit", "bandwidthunits", "speedunit", "speedunits", "linkspeedunits", "rateunit", "rateunits"},
	Metric:       {"metric", "cost", "weight"},
	Candidates:   {"candidates"},
	Avoid:        {"avoid"},
}

// limitWords may stand in brackets after "Wavelengths".
var limitWords = []string{"max", "maximum", "total", "count", "limit", "capacity"}

// A heading of a status is one of the words, with any of statusPrefixes before it.
var (
	statusWords    = []string{"status", "lifecycle", "active", "live", "enabled", "inservice", "planned", "retired", "decommissioned"}
	statusPrefixes = []string{"is", "link", "fiber", "span", "circuit", "cable", "duct", "service", "operational", "oper", "admin", "build", "provisioning", "lifecycle"}
)

// Meaning is what a heading says of its column.
type Meaning struct {
	Field  Field
	Rank   int        // of several columns of one field, the lowest is read
	Unit   table.Unit // of a length
	Kind   Kind       // of risk groups
	Figure Figure     // of reliability
	Chosen bool       // by --column
	Vague  bool       // the heading may as well mean something else

	mayCount bool // the heading is a plural such as "Ducts", so its numbers may be counts
}

// Classify goes by the heading alone.
func Classify(heading string) Meaning {
	folded := table.Heading(heading)
	if m, found := classifyLength(heading, folded); found {
		return m
	}
	// "Wavelengths (used)" is no limit.
	if folded == "wavelengths" && !text.MadeOf(strings.TrimPrefix(text.Fold(heading), folded), limitWords) {
		return Meaning{}
	}
	for _, classify := range [...]func(string) (Meaning, bool){classifyTraffic, classifyDiversity, classifyFigure} {
		if m, found := classify(heading); found {
			return m
		}
	}
	for field, names := range spellings {
		// These have rules of their own. Only a table has its ends in columns.
		if rank := slices.Index(names, folded); rank >= 0 && !slices.Contains([]Field{Source, Target, Capacity, Metric}, Field(field)) {
			return Meaning{Field: Field(field), Rank: rank}
		}
	}
	for _, word := range statusWords {
		if before, found := strings.CutSuffix(folded, word); found && text.MadeOf(before, statusPrefixes) {
			return Meaning{Field: Status}
		}
	}
	// A plain "State" is more likely a part of an address.
	if before, found := strings.CutSuffix(folded, "state"); found && before != "" && text.MadeOf(before, statusPrefixes) {
		return Meaning{Field: Status}
	}
	return classifyRisk(heading)
}

// classifyLength knows "Length (m)", "distance_km", "length in miles" and "km".
func classifyLength(heading, folded string) (Meaning, bool) {
	for _, field := range [...]Field{Length, MaxLength} {
		for rank, name := range spellings[field] {
			rest, found := strings.CutPrefix(folded, name)
			if unit := table.UnitNamed(strings.TrimPrefix(rest, "in")); found && unit != 0 {
				return Meaning{Field: field, Rank: 2*rank + 1, Unit: unit}, true
			}
			if found && rest == "" {
				return Meaning{Field: field, Rank: 2 * rank, Unit: statedUnit(heading)}, true
			}
		}
	}
	unit := table.UnitNamed(folded)
	return Meaning{Field: Length, Rank: 2 * len(spellings[Length]), Unit: unit}, folded == "km" || folded == "miles"
}

// statedUnit returns the unit that a heading ends in.
func statedUnit(heading string) table.Unit {
	words := text.Words(heading)
	if len(words) == 0 {
		return 0
	}
	return table.UnitNamed(words[len(words)-1])
}
