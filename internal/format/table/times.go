package table

import (
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/text"
)

// Hours is a span of time. As a unit, the zero value is none stated.
type Hours float64

// Year has 365 days.
const Year Hours = 365 * 24

// timeUnits gives each unit's folded names. A plain "m" could be a minute, a month or a million.
var timeUnits = map[Hours][]string{
	1.0 / 3600: strings.Fields("sec secs second seconds"),
	1.0 / 60:   strings.Fields("min mins minute minutes"),
	1:          strings.Fields("h hr hrs hour hours"),
	24:         strings.Fields("d day days"),
	7 * 24:     strings.Fields("wk week weeks"),
	Year / 12:  strings.Fields("month months"),
	Year:       strings.Fields("y yr yrs year years annum"),
}

// TimeUnitNamed returns 0 for a word that is no unit of time.
func TimeUnitNamed(word string) Hours {
	word = text.Fold(word)
	for unit, names := range timeUnits {
		if slices.Contains(names, word) {
			return unit
		}
	}
	return 0
}

// SplitTimeUnit takes the unit off a cell such as "12 h".
func SplitTimeUnit(cell string) (number string, unit Hours) {
	number, word := splitWord(cell)
	if unit = TimeUnitNamed(word); unit == 0 || strings.Contains(word, "/") {
		return cell, 0
	}
	return number, unit
}
