// Package reliability turns what files say of failures and repairs into an unavailability: the
// share of time that something is failed.
package reliability

// Hours is a span of time.
type Hours float64

// Year has 365 days.
const Year Hours = 365 * 24

// Figures are what is known of one thing's failures. Any of them may be nil.
type Figures struct {
	Unavailability *float64
	Rate           *float64 // failures in an hour of working
	RatePerKm      *float64 // likewise, for each km of a fiber
	Repair         *Hours
}

// Worse returns the worse of each figure, for two accounts of one thing. Either may be nil.
func Worse(a, b *Figures) *Figures {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return &Figures{larger(a.Unavailability, b.Unavailability), larger(a.Rate, b.Rate), larger(a.RatePerKm, b.RatePerKm), larger(a.Repair, b.Repair)}
}

func larger[T ~float64](a, b *T) *T {
	if a == nil || b != nil && *b > *a {
		return b
	}
	return a
}

// Share returns the unavailability that is stated, or else MTTR/(MTBF+MTTR), where MTBF is the
// time that the thing works between failures. It is nil if the figures give neither.
func (f *Figures) Share() *float64 {
	switch {
	case f == nil:
		return nil
	case f.Unavailability != nil || f.Rate == nil || f.Repair == nil:
		return f.Unavailability
	case *f.Rate == 0 || *f.Repair == 0:
		return new(0.0)
	}
	return new(1 / (1 + 1/(*f.Rate*float64(*f.Repair)))) // in this form no overflow gives NaN
}
