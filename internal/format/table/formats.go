package table

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/xmlread"
)

// A cell that shows "80 mi" may hold only 80, with the unit in its number format.

// shownUnit is the unit that a number format adds. The zero value is none.
type shownUnit struct {
	symbol    string
	factor    float64 // by which it multiplies what is stored, or 0 for none
	thousands int     // how often the format divides by 1,000, as 0.0,"km" does to meters
}

// A percent is stored as a fraction, and a time such as 12:00 in days.
var shownPercent, shownClock = shownUnit{symbol: "%", factor: 100}, shownUnit{symbol: "h", factor: 24}

// readStyles returns the unit of each style of cell.
func readStyles(r *xmlread.Reader) (styles []shownUnit) {
	formats := map[string]shownUnit{"9": shownPercent, "10": shownPercent, "20": shownClock, "21": shownClock, "46": shownClock} // built in
	for list := range r.Children() {
		for e := range r.Children() {
			switch list.Name {
			case "numFmts":
				formats[e.Attr("numFmtId")] = unitOfFormat(e.Attr("formatCode"))
			case "cellXfs":
				styles = append(styles, formats[e.Attr("numFmtId")])
			}
		}
	}
	return styles
}

// unitOfFormat reads the first section of a format, which is for positive numbers.
func unitOfFormat(code string) shownUnit {
	if clock := strings.ToLower(strings.TrimSuffix(code, ";@")); strings.Contains(clock, "h") && strings.Contains(clock, ":mm") && strings.Trim(clock, "[]hms:") == "" {
		return shownClock
	}
	var literal, pattern strings.Builder
	startsWithText := strings.HasPrefix(code, `"`) || strings.HasPrefix(code, `\`) // as that of an id such as G007 does
	for code != "" && code[0] != ';' {
		var part string
		switch first, rest := code[0], code[1:]; {
		case first == '"':
			part, code, _ = strings.Cut(rest, `"`)
		case first == '[': // a color, a condition, or a symbol such as [$km-407]
			part, code, _ = strings.Cut(rest, "]")
			if !strings.HasPrefix(part, "$") {
				continue
			}
			part, _, _ = strings.Cut(part[1:], "-")
		case first == '\\' && rest != "":
			part, code = rest[:1], rest[1:]
		case (first == '_' || first == '*') && rest != "": // padding
			code = rest[1:]
		default:
			pattern.WriteByte(first)
			code = rest
		}
		literal.WriteString(part)
	}
	// Beside a currency, or in a date, "m" is no meter.
	number := strings.ReplaceAll(strings.TrimSpace(pattern.String()), "General", "0")
	if strings.Trim(number, "0#?., ") == "%" {
		return shownPercent
	}
	if strings.Trim(number, "0#?., ") != "" || strings.ContainsAny(literal.String(), "$€£¥") {
		return shownUnit{}
	}
	shown := shownUnit{thousands: len(number) - len(strings.TrimRight(number, ","))}
	switch symbol := strings.TrimSpace(literal.String()); {
	case UnitNamed(symbol) != 0:
		shown.symbol = UnitNamed(symbol).String()
	case startsWithText || strings.EqualFold(symbol, "k"): // "k" is any thousand
	case unitOfFolded(text.Fold(symbol)) != 0 || TimeUnitNamed(symbol) != 0 || symbol == "%":
		shown.symbol = symbol
	}
	return shown
}

// show spells a stored number with its unit.
func (s shownUnit) show(stored string) string {
	number, err := strconv.ParseFloat(stored, 64)
	if s.symbol == "" || err != nil {
		return asShown(stored)
	}
	return asShown(strconv.FormatFloat(number*cmp.Or(s.factor, 1)/math.Pow10(3*s.thousands), 'g', -1, 64)) + " " + s.symbol
}
