package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/ksmart/ksmart/internal/format/text"
)

// RateUnit is a unit of traffic, as its size in bit/s. The zero value is none stated.
type RateUnit float64

// Gigabit is the unit of a number that states none, and the one that others are converted to.
const Gigabit RateUnit = 1e9

// A unit is spelled as one of the prefixes, and then one of the endings or nothing.
var (
	ratePrefixes = map[string]RateUnit{
		"": 1, "k": 1e3, "kilo": 1e3, "m": 1e6, "mega": 1e6, "g": Gigabit, "gig": Gigabit, "giga": Gigabit, "t": 1e12, "tera": 1e12,
	}
	rateEndings = strings.Fields("bps bit bits bitps bitss bitsec bitssec bitpersec bitspersec bitpersecond bitspersecond")
	// shortEndings need a prefix. The last two are of Ethernet, as in 10GE.
	shortEndings = []string{"", "b", "bs", "bsec", "e", "be"}
)

// RateUnitNamed returns 0 for a word that is no unit of traffic, or that may count bytes.
func RateUnitNamed(word string) RateUnit {
	if mayCountBytes(word) {
		return 0
	}
	return unitOfFolded(text.Fold(word))
}

func unitOfFolded(word string) RateUnit {
	for prefix, unit := range ratePrefixes {
		ending, found := strings.CutPrefix(word, prefix)
		if found && (slices.Contains(rateEndings, ending) || prefix != "" && slices.Contains(shortEndings, ending)) {
			return unit
		}
	}
	return 0
}

// mayCountBytes holds for "MB/s", "GBps" and "Gbyte", but not for "GBPS" or "GBit".
func mayCountBytes(word string) bool {
	folded := text.Fold(word)
	_, after, hasCapital := strings.Cut(word, "B")
	return strings.Contains(folded, "byte") ||
		hasCapital && folded != "b" && unitOfFolded(folded) != 0 && slices.Contains([]string{"", "ps", "/s", "/S", "/sec"}, after)
}

// RateUnitIn returns the unit that a heading or a title states, as "Peak (Mbps)" and
// "capacity_gbps" do, and the folded words beside it. A single letter only counts in brackets.
func RateUnitIn(heading string) (unit RateUnit, rest string, err error) {
	isBreak := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '/' }
	for word := range strings.FieldsFuncSeq(heading, isBreak) {
		inBrackets := strings.Contains(heading, "("+word+")") || strings.Contains(heading, "["+word+"]")
		size, _, _ := strings.Cut(word, "/")                                            // as in "GB/day"
		if len(word) <= len("GB") && !inBrackets && !strings.HasSuffix(heading, word) { // it may be a country, or initials
			rest += text.Fold(word)
			continue
		}
		if mayCountBytes(word) || mayCountBytes(size) {
			return 0, "", fmt.Errorf("%s may count bytes; give the rates in a unit such as Gbit/s", text.Quote(word))
		}
		folded := text.Fold(word)
		start := startOfUnit(folded)
		if inBrackets && unitOfFolded(folded) != 0 {
			start = 0
		}
		unit, rest = cmp.Or(unit, unitOfFolded(folded[start:])), rest+folded[:start]
	}
	return unit, rest, nil
}

// startOfUnit finds the unit that a folded word ends in, as "capacitygbps" does. Without
// one, it returns the word's length.
func startOfUnit(word string) int {
	const longestUnit = len("gigabitspersecond")
	for start := max(0, len(word)-longestUnit); start < len(word); start++ {
		ending := word[start:]
		// Too many words end in a short unit, as "usage" and "orbit" do.
		isPlain := strings.HasSuffix(ending, "bps") || len(ending) > len("bits") || start == 0 && strings.Contains(ending, "b")
		if isPlain && unitOfFolded(ending) != 0 {
			return start
		}
	}
	return len(word)
}

// Gbps converts an amount of u, which is in Gbit/s already if no unit is stated.
func (u RateUnit) Gbps(amount float64) float64 {
	if u == 0 || u == Gigabit {
		return amount
	}
	return amount * float64(u) / float64(Gigabit)
}

// splitWord takes what follows the last digit off a cell such as "1.6 Tbit/s".
func splitWord(cell string) (number, word string) {
	number = strings.TrimRightFunc(cell, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsSpace(r) || r == '/' })
	if number == "" {
		return cell, ""
	}
	return number, text.Trim(cell[len(number):])
}

var timesSigns = strings.NewReplacer("X", "x", "×", "x", "*", "x")

// Rate reads a cell such as "40", "1.6T" or "4x100GE" as Gbit/s. A bare number is in the
// given unit. It is nil for a missing value.
func (n Numbers) Rate(cell string, unit RateUnit) (*float64, error) {
	if Missing(cell) {
		return nil, nil
	}
	if err := RefuseError(cell); err != nil {
		return nil, err
	}
	number, word := splitWord(strings.Replace(width.Fold.String(cell), "−", "-", 1))
	if word != "" {
		unit = RateUnitNamed(word)
	}
	times := 1.0
	if count, each, found := strings.Cut(timesSigns.Replace(number), "x"); found {
		if amount, _ := n.Count(text.Trim(count)); amount != nil && *amount > 0 {
			times, number = float64(*amount), text.Trim(each)
		}
	}
	switch {
	case mayCountBytes(word):
		return nil, fmt.Errorf("%s may count bytes; write a rate such as 100G or 400 Mbit/s", text.Quote(cell))
	case word != "" && unit == 0, number == "", unicode.IsLetter([]rune(number)[0]):
		return nil, fmt.Errorf("%s is not a rate such as 40, 100G or 400 Mbit/s", text.Quote(cell))
	}
	amount, err := n.Amount(number)
	if amount == nil {
		return nil, cmp.Or(err, fmt.Errorf("%s has no number", text.Quote(cell)))
	}
	return new(unit.Gbps(times * *amount)), nil
}
