package reliability

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Reader reads a file's columns of figures, each whole or not at all. A heading such as
// "Availability" has other uses, and no verdict depends on it. So a column with a cell that is no
// figure stays unread, unless the user chose it. The zero value is ready.
type Reader struct {
	cells []pending
}

type pending struct {
	column.Cell
	of      *Figures
	numbers table.Numbers
}

// Add keeps a cell for [Reader.Settle], which puts its value in the figures. It returns them, made
// anew if they are nil and the cell is not empty.
func (r *Reader) Add(of *Figures, cell column.Cell, numbers table.Numbers) *Figures {
	if table.NotKnown(cell.Value) {
		return of
	}
	of = cmp.Or(of, &Figures{})
	r.cells = append(r.cells, pending{cell, of, numbers})
	return of
}

var errNoShare = errors.New("must be from 0 to 1, or from 0% to 100%")

// Settle reads the cells, and returns the columns that stay unread. It takes their meaning away.
func (r *Reader) Settle(origin text.Origin, notes *text.Notes) (unread []*column.Column, err error) {
	values, guesses := make([]Figures, len(r.cells)), map[*column.Column]string{}
	var outOfRange []pending
	for i, cell := range r.cells {
		var guess string
		values[i], guess, err = cell.read()
		switch {
		case err == nil:
			guesses[cell.Column] = cmp.Or(guesses[cell.Column], guess)
		case cell.Chosen:
			return nil, cell.Fault(origin, err)
		case errors.Is(err, errNoShare):
			outOfRange = append(outOfRange, cell)
		case !slices.Contains(unread, cell.Column):
			notes.Guessf("the %s %s is not read, since at %s %v", column.Noun(origin), text.Quote(cell.Heading), origin.Where(cell.At), err)
			unread = append(unread, cell.Column)
		}
	}
	for _, cell := range outOfRange {
		if _, _, err := cell.read(); !slices.Contains(unread, cell.Column) {
			return nil, cell.Fault(origin, fmt.Errorf("%w (--ignore %s leaves it out)", err, text.Quote(cell.Heading)))
		}
	}
	for i, cell := range r.cells {
		if slices.Contains(unread, cell.Column) {
			continue
		}
		*cell.of = *Worse(cell.of, &values[i])
		if guess := guesses[cell.Column]; guess != "" {
			notes.Guessf("read the %s %s as %s", column.Noun(origin), text.Quote(cell.Heading), guess)
			delete(guesses, cell.Column)
		}
	}
	for _, c := range unread {
		c.Meaning = column.Meaning{}
	}
	r.cells = nil
	return unread, nil
}

// read also returns the unit that it took the cell to have, if none is stated.
func (p *pending) read() (f Figures, guess string, err error) {
	if err := table.RefuseError(p.Value); err != nil {
		return f, "", err
	}
	switch p.Figure.Quantity {
	case column.Availability, column.Unavailability:
		f.Unavailability, err = p.share()
		return f, "", err
	case column.FailureRate:
		return p.rate()
	}
	hours, isStated := ParseTime(p.Value, p.numbers)
	if !isStated || p.Figure.Quantity == column.TimeToFail && strings.HasSuffix(p.Value, "m") { // months, or millions
		amount, err := p.numbers.Amount(p.Value)
		if err != nil {
			return f, "", err
		}
		if hours = table.Hours(*amount) * cmp.Or(p.Figure.Time, 1); p.Figure.Time == 0 && !p.Chosen {
			guess = "hours; state a unit in its heading"
		}
	}
	switch {
	case p.Figure.Quantity == column.TimeToRepair:
		f.Repair = &hours
	case hours == 0:
		err = fmt.Errorf("%s is no time between failures, which must be above 0", text.Quote(p.Value))
	default:
		f.Rate = new(1 / float64(hours))
	}
	return f, guess, err
}

func (p *pending) rate() (f Figures, guess string, err error) {
	count, err := p.numbers.Amount(p.Value)
	if err != nil {
		return f, "", err
	}
	perHour := *count / float64(p.Figure.Time)
	if p.Figure.PerKm == 0 {
		return Figures{Rate: &perHour}, "", nil
	}
	if p.Vague {
		guess = "cuts in a year for each 1,000 km; state a unit in its heading"
	}
	return Figures{RatePerKm: new(perHour / p.Figure.PerKm)}, guess, nil
}

// leastBarePercent is where an availability with no sign is plainly in percent, as 99.99 is.
const leastBarePercent = 50

// share returns an unavailability.
func (p *pending) share() (*float64, error) {
	number, isPercent := strings.CutSuffix(p.Value, "%")
	number, isNegative := strings.CutPrefix(text.Trim(number), "-")
	amount, err := table.PointNumbers.Amount(strings.Replace(number, ",", ".", 1)) // a share has no thousands
	if err != nil || amount == nil {
		return nil, fmt.Errorf("%s is not a number", text.Quote(p.Value))
	}
	share, isUp := *amount, p.Figure.Quantity == column.Availability
	if isPercent || p.Figure.Percent && (!isUp || share > 1) || isUp && share >= leastBarePercent {
		share /= 100
	}
	if share > 1 || isNegative && share > 0 {
		return nil, fmt.Errorf("%s %w", text.Quote(p.Value), errNoShare)
	}
	if isUp {
		const decimals = 1e15 // so that 0.9999 leaves just 0.0001
		share = math.Round((1-share)*decimals) / decimals
	}
	return &share, nil
}

// ParseTime reads a time that states its unit, such as "12 h", "1.5 days", "1h30m" or "4:30".
func ParseTime(value string, numbers table.Numbers) (hours table.Hours, isTime bool) {
	if number, unit := table.SplitTimeUnit(value); unit != 0 {
		if amount, _ := numbers.Amount(number); amount != nil {
			return table.Hours(*amount) * unit, true
		}
	}
	if h, rest, isClock := strings.Cut(value, ":"); isClock {
		m, s, _ := strings.Cut(rest, ":")
		value = h + "h" + m + "m" + cmp.Or(s, "0") + "s"
	}
	span, err := time.ParseDuration(value)
	return table.Hours(span.Hours()), err == nil && span >= 0
}
