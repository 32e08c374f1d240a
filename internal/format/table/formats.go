package table

import (
	"math"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/xmlread"
)

// A cell that shows "80 mi" may hold only 80, with the unit in its number format.

// shownUnit is the unit of length or of traffic that a number format adds. The zero value is none.
type shownUnit struct {
	symbol    string
	thousands int // how often the format divides by 1,000, as 0.0,"km" does to meters
}

// readStyles returns the unit of each style of cell.
func readStyles(r *xmlread.Reader) (styles []shownUnit) {
	formats := map[string]shownUnit{}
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
	if strings.Trim(number, "0#?., ") != "" || strings.ContainsAny(literal.String(), "$€£¥") {
		return shownUnit{}
	}
	shown := shownUnit{thousands: len(number) - len(strings.TrimRight(number, ","))}
	if unit := UnitNamed(literal.String()); unit != 0 {
		shown.symbol = unit.String()
	} else if symbol := strings.TrimSpace(literal.String()); !startsWithText && !strings.EqualFold(symbol, "k") && unitOfFolded(text.Fold(symbol)) != 0 { // "k" is any thousand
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
	return asShown(strconv.FormatFloat(number/math.Pow10(3*s.thousands), 'g', -1, 64)) + " " + s.symbol
}
