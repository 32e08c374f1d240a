package column

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Quantity is what a column of [Reliability] measures.
type Quantity uint8

// The quantities.
const (
	Availability Quantity = iota + 1
	Unavailability
	TimeToFail
	TimeToRepair
	FailureRate
)

// Figure is what a heading says of such a column. A unit that it does not state is 0.
type Figure struct {
	Quantity Quantity
	Percent  bool
	Time     table.Hours // the unit of a time, or the time in which a rate counts failures
	PerKm    float64     // the length in which a rate counts them
}

// fitTime is the time in which FIT counts failures.
const fitTime table.Hours = 1e9

// CutRateKm is the length for which a cut rate counts the cuts in a year.
const CutRateKm = 1000

// figureWords each start a heading, after any of figurePrefixes. The first that fits is taken.
var (
	figureWords = [...]struct {
		words string
		Figure
	}{
		{"availability avail", Figure{Quantity: Availability}},
		{"unavailability", Figure{Quantity: Unavailability}},
		{"mtbf mttf timebetweenfailures timetofailure timetofail", Figure{Quantity: TimeToFail}},
		{"mttr timetorepair repairtime timetorestore", Figure{Quantity: TimeToRepair}},
		{"fit fits fitrate failureratefit", Figure{Quantity: FailureRate, Time: fitTime}},
		{"cutrate cuts failurerate failures faultrate faults", Figure{Quantity: FailureRate}},
	}
	figurePrefixes = strings.Fields("fiber fibre span link cable site node router mean average avg expected") //nolint:misspell // users write both
)

// rateLength matches the length in the folded unit of a rate, such as "per1000km".
var rateLength = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(\d*)(km|miles|mile|mi)(?:per|$|a|y)`) })

// classifyFigure knows "Availability (%)", "MTTR in days", "FIT/km" and "Cuts per 1,000 km a year".
func classifyFigure(heading string) (m Meaning, found bool) {
	folded := text.Fold(heading)
	for _, row := range figureWords {
		for word := range strings.FieldsSeq(row.words) {
			before, unit, found := strings.Cut(folded, word)
			if !found || !text.MadeOf(before, figurePrefixes) {
				continue
			}
			m := Meaning{Field: Reliability, Figure: row.Figure}
			m.Figure.Percent = strings.Contains(heading, "%")
			if word == "cutrate" && unit == "" { // as in the flag
				m.Figure.Time, m.Figure.PerKm, m.Vague = table.Year, CutRateKm, true
			}
			if m.Figure.setUnit(unit) {
				return m, true
			}
		}
	}
	return m, false
}

// setUnit takes the rest of a folded heading, and reports whether it suits the quantity.
func (f *Figure) setUnit(unit string) bool {
	unit = strings.TrimPrefix(unit, "in")
	switch f.Quantity {
	case Availability, Unavailability:
		f.Percent = f.Percent || unit != ""
		return slices.Contains([]string{"", "percent", "pct"}, unit)
	case TimeToFail, TimeToRepair:
		f.Time = table.TimeUnitNamed(unit)
		return unit == "" || f.Time != 0
	}
	if at := rateLength().FindStringSubmatchIndex(unit); at != nil {
		count, _ := strconv.ParseFloat(cmp.Or(unit[at[2]:at[3]], "1"), 64)
		f.PerKm = table.UnitNamed(unit[at[4]:at[5]]).Convert(count, table.Kilometer)
		unit = unit[:at[0]] + unit[at[5]:]
		if f.PerKm == 0 {
			return false
		}
	}
	if unit = strings.ReplaceAll(unit, "per", ""); f.Time != 0 || f.Percent {
		return unit == "" && !f.Percent
	}
	f.Time = cmp.Or(table.TimeUnitNamed(unit), table.TimeUnitNamed(strings.TrimPrefix(unit, "a")))
	return f.Time != 0
}

// under adds the unit that a heading states to the figure of a key in --column.
func (f Figure) under(heading string) Figure {
	f.Percent = f.Percent || strings.Contains(heading, "%")
	if words := text.Words(heading); len(words) > 0 && f.Time == 0 {
		f.Time = table.TimeUnitNamed(words[len(words)-1])
	}
	return f
}
