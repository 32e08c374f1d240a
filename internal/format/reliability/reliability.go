// Package reliability turns what files say of failures and repairs into an unavailability: the
// share of time that something is failed.
package reliability

import (
	"cmp"
	"math"

	"github.com/ksmart/ksmart/internal/format/table"
)

// Figures are what is known of one thing's failures. Any of them may be nil.
type Figures struct {
	Unavailability *float64
	Rate           *float64 // failures in an hour of working
	RatePerKm      *float64 // likewise, for each km of a fiber
	Repair         *table.Hours
	// Portion, if set, says that the figures are those of a longer line, of which this much is meant.
	Portion *float64
}

// Worse returns the worse of each figure, for two accounts of one thing. Either may be nil.
func Worse(a, b *Figures) *Figures {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	return &Figures{
		larger(a.Unavailability, b.Unavailability), larger(a.Rate, b.Rate), larger(a.RatePerKm, b.RatePerKm),
		larger(a.Repair, b.Repair), larger(a.Portion, b.Portion),
	}
}

func larger[T ~float64](a, b *T) *T {
	if a == nil || b != nil && *b > *a {
		return b
	}
	return a
}

// IsPartial reports whether there are figures, but too few for a [Figures.Share].
func (f *Figures) IsPartial() bool {
	return f != nil && f.Share() == nil && (f.Rate != nil || f.RatePerKm != nil || f.Repair != nil)
}

// Share returns the unavailability that is stated, or else MTTR/(MTBF+MTTR), where MTBF is the
// time that the thing works between failures. It is nil if the figures give neither.
func (f *Figures) Share() *float64 {
	switch {
	case f == nil:
		return nil
	case f.Unavailability != nil && f.Portion != nil:
		return new(1 - math.Pow(1-*f.Unavailability, *f.Portion))
	case f.Unavailability != nil || f.Rate == nil || f.Repair == nil:
		return f.Unavailability
	case *f.Rate == 0 || *f.Repair == 0:
		return new(0.0)
	}
	downPerHourUp := *f.Rate * *cmp.Or(f.Portion, new(1.0)) * float64(*f.Repair)
	if !(downPerHourUp <= math.MaxFloat64) {
		return new(1.0)
	}
	return new(downPerHourUp / (1 + downPerHourUp))
}

// Either returns the unavailability of something that two independent causes fail. Each may be nil.
func Either(a, b *float64) *float64 {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	return new(min(1, *a+*b-*a**b))
}
