package table

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/ksmart/ksmart/internal/format/text"
)

// Numbers reads numbers that share one decimal mark. The zero value judges each
// number alone, and takes 1.234 to have a decimal point.
type Numbers struct {
	mark  byte // as some cell shows it to be, or 0
	usual byte // as the kind of file suggests; 0 is a point
}

// PointNumbers reads numbers that a program wrote.
var PointNumbers = Numbers{mark: '.'}

// Numbers finds the decimal mark that some columns use.
func (t *Table) Numbers(rows []Row, columns ...int) Numbers {
	var n Numbers
	switch t.Delimiter {
	case 0:
		return n // true numbers have a point, whatever text beside them has
	case ';':
		n.usual = ','
	}
	for _, row := range rows {
		for _, column := range columns {
			number, _ := splitWord(row.Cell(column))
			n.mark = evidentMark(bare(number))
			if n.mark != 0 {
				return n
			}
		}
	}
	return n
}

// bare drops the unit, and the separators that can only group digits.
func bare(cell string) string {
	cell = strings.TrimSuffix(strings.ToLower(width.Fold.String(cell)), "km")
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune("'’\u00a0\u202f\u2009", r) {
			return ' '
		}
		return r
	}, text.Trim(cell))
}

// evidentMark returns the decimal mark that a number must be using, or 0.
func evidentMark(number string) byte {
	last := strings.LastIndexAny(number, ".,")
	if last < 0 {
		return 0
	}
	mark := number[last]
	switch {
	case strings.IndexByte(number, mark) < last:
		return otherMark(mark)
	case len(number)-last == 4 && last >= 1 && last <= 3 && number[0] != '0' && digits(number[last+1:]):
		return 0
	}
	return mark
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

func digits(s string) bool { return strings.Trim(s, "0123456789") == "" }

// plain reports whether a cell holds only digits and points, as nearly all do.
func plain(cell string) bool {
	return !strings.ContainsFunc(cell, func(r rune) bool { return r != '.' && (r < '0' || r > '9') })
}

// Amount reads a finite number that is 0 or more. It is nil for a missing value.
func (n Numbers) Amount(cell string) (*float64, error) {
	if cmp.Or(n.mark, n.usual) != ',' && plain(cell) {
		if amount, err := strconv.ParseFloat(cell, 64); err == nil {
			return &amount, nil
		}
	}
	if Missing(cell) {
		return nil, nil
	}
	if err := RefuseError(cell); err != nil {
		return nil, err
	}
	number := bare(cell)
	mark := cmp.Or(n.mark, evidentMark(number))
	if mark == 0 {
		mark = cmp.Or(n.usual, '.')
		if strings.IndexByte(number, otherMark(mark)) >= 0 {
			return nil, fmt.Errorf("%s may have a decimal mark or a thousands separator; write it as %s or as %s0",
				text.Quote(cell), text.Printable(strings.ReplaceAll(number, string(otherMark(mark)), "")), text.Printable(number))
		}
	}
	whole, fraction, hasFraction := strings.Cut(number, string(mark))
	groups := strings.Split(strings.ReplaceAll(whole, string(otherMark(mark)), " "), " ")
	for _, group := range groups[1:] {
		if !digits(strings.TrimPrefix(groups[0], "-")) || !digits(group) {
			return nil, fmt.Errorf("%s is not a number", text.Quote(cell))
		}
		if len(group) != 3 || len(groups[0]) > 3 || strings.HasPrefix(groups[0], "0") {
			return nil, fmt.Errorf("%s is not a number with the decimal mark %q, which the file uses", text.Quote(cell), mark)
		}
	}
	number = strings.Join(groups, "")
	if hasFraction {
		number += "." + fraction
	}
	amount, err := strconv.ParseFloat(number, 64)
	switch {
	case err != nil || strings.ContainsAny(number, "x_") || math.IsInf(amount, 0) || math.IsNaN(amount):
		return nil, fmt.Errorf("%s is not a finite number", text.Quote(cell))
	case amount < 0:
		return nil, fmt.Errorf("%s is negative, but must be 0 or more", text.Quote(cell))
	}
	return &amount, nil
}

// Count is like [Numbers.Amount] for a whole number.
func (n Numbers) Count(cell string) (*int, error) {
	amount, err := n.Amount(cell)
	if amount == nil {
		return nil, err
	}
	if *amount != math.Trunc(*amount) || *amount > math.MaxInt32 {
		return nil, fmt.Errorf("%s is not a whole number up to %d", text.Quote(cell), math.MaxInt32)
	}
	return new(int(*amount)), nil
}
