package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ksmart/ksmart/internal/format/text"
)

// Unit is a unit of length, as its size in meters. The zero value is none stated.
type Unit float64

// Kilometer is the unit that others are converted to.
const Kilometer Unit = 1000

// units gives each unit's folded names, its symbol first.
var units = map[Unit][]string{
	Kilometer: {"km", "kms", "kilometer", "kilometers", "kilometre", "kilometres"}, //nolint:misspell // users write both
	1:         {"m", "meter", "meters", "metre", "metres"},                         //nolint:misspell // likewise
	1609.344:  {"mi", "mile", "miles"},
	0.3048:    {"ft", "foot", "feet"},
	304.8:     {"kft"},
}

// UnitNamed returns 0 for a word that is no unit of length.
func UnitNamed(word string) Unit {
	word = text.Fold(text.Loose(word))
	for unit, names := range units {
		if slices.Contains(names, word) {
			return unit
		}
	}
	return 0
}

func (u Unit) String() string { return units[u][0] }

// Convert expresses an amount of u in another unit.
func (u Unit) Convert(amount float64, to Unit) float64 {
	if u == to {
		return amount
	}
	return amount * float64(u) / float64(to)
}

// SplitUnit takes the unit off a cell such as "900 m".
func SplitUnit(cell string) (number string, unit Unit) {
	number = strings.TrimRightFunc(cell, unicode.IsLetter)
	if number == cell || number == "" {
		return cell, 0
	}
	unit = UnitNamed(cell[len(number):])
	if unit == 0 {
		return cell, 0
	}
	return text.Trim(number), unit
}
