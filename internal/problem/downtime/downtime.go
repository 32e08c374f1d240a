// Package downtime bounds the minutes in a year for which a mapping's routers are disconnected, if each
// risk is failed for its share of the time, independently of the others. Failures of any size count,
// whatever k is, and accepted ones too. A risk that has no unavailability never fails.
package downtime

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/network"
)

// Year is the minutes in 365 days.
const Year = 365 * 24 * 60

// Minutes is a low and a high between which a true number of minutes in a year lies.
type Minutes [2]float64

// Low is at most the true value.
func (m Minutes) Low() float64 { return m[0] }

// High is at least the true value.
func (m Minutes) High() float64 { return m[1] }

// IsPrecise reports whether the high is within 1% of the low.
func (m Minutes) IsPrecise() bool { return m.High() <= 1.01*m.Low() }

// Less bounds how many more minutes m is than other. That is negative if it is fewer.
func (m Minutes) Less(other Minutes) Minutes {
	return outward(m.Low()-other.High(), m.High()-other.Low())
}

// outward rounds to six digits, and so covers the rounding error of the last few operations too.
func outward(low, high float64) Minutes {
	return Minutes{0 - roundUp(-low), roundUp(high)} // subtracting leaves no sign on a zero
}

func roundUp(x float64) float64 {
	if x == 0 {
		return 0
	}
	exponent := max(int(math.Floor(math.Log10(math.Abs(x))))-5, -300)
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.0fe%d", math.Ceil(x/math.Pow10(exponent)+1e-7), exponent), 64) // it is a number
	return rounded
}

// Downtime is what failures of any size cost a mapping in a year.
type Downtime struct {
	// Network is the time for which some required routers that live are apart.
	Network Minutes `json:"network"`
	// Routers has, for each required router, the time for which it lives and is outside the part that has
	// most of them. The time for which it is dead does not count: no routing changes that.
	Routers map[string]Minutes `json:"routers"`
	// Precise says that Network is within 1%.
	Precise bool `json:"precise"`
	// Complete says that time did not run out. Each interval is then within 1%, or narrower than [Negligible].
	Complete bool `json:"complete"`
	// Unrated counts the risks that have no unavailability, and so are taken never to fail.
	Unrated int `json:"unrated,omitempty"`
}

// Ranked lists the routers, those that are surely cut off longest first.
func (d *Downtime) Ranked() []string {
	return slices.SortedFunc(maps.Keys(d.Routers), func(a, b string) int {
		return cmp.Or(cmp.Compare(d.Routers[b].Low(), d.Routers[a].Low()), cmp.Compare(a, b))
	})
}

// Negligible is a width, in minutes, at which an interval is not worth much more work.
const Negligible = 0.001

// IsRated reports whether any risk has an unavailability.
func IsRated(in *network.Instance) bool {
	return slices.ContainsFunc(in.AllRisks(), func(risk network.Risk) bool { return risk.Unavailability != nil })
}

// Of narrows the intervals of a well-formed mapping until they are precise, or ctx ends. It is nil unless
// the instance [IsRated]. The work can be exponential, so ctx should have a deadline.
func Of(ctx context.Context, in *network.Instance, mapping network.Mapping) *Downtime {
	if !IsRated(in) {
		return nil
	}
	l := newLayer(in, mapping)
	minutes, isComplete := l.narrow(ctx, l.targets())
	d := &Downtime{Network: minutes[whole], Routers: map[string]Minutes{}, Precise: minutes[whole].IsPrecise(), Complete: isComplete, Unrated: l.unrated}
	for i, router := range l.required {
		d.Routers[in.Nodes[router].Name] = minutes[targetOf(vertex(i))]
	}
	return d
}

// OfNetwork is like [Of], but far quicker, since it leaves out each router's own time.
func OfNetwork(ctx context.Context, in *network.Instance, mapping network.Mapping) (minutes Minutes, isRated bool) {
	if !IsRated(in) {
		return Minutes{}, false
	}
	all, _ := newLayer(in, mapping).narrow(ctx, 1)
	return all[whole], true
}

// narrow bounds the first so many targets. Each round goes on to less likely failures than the last.
func (l *layer) narrow(ctx context.Context, targets int) (minutes []Minutes, isComplete bool) {
	minutes = slices.Repeat([]Minutes{{0, Year}}, targets)
	for least := 1.0; least > leastChance; least /= float64(max(2, tuning.DowntimeDeepening)) {
		s := newSum(ctx, l, targets, least)
		s.run()
		for t := range minutes {
			found := s.minutes(target(t))
			minutes[t] = Minutes{max(minutes[t].Low(), found.Low()), min(minutes[t].High(), found.High())}
		}
		if s.isExact || isNarrow(minutes, s.steps > tuning.DowntimeEffort) {
			return minutes, true
		}
		if ctx.Err() != nil {
			return minutes, false
		}
	}
	return minutes, true
}

// isNarrow asks for 1%. Once rounds are costly it also takes a negligible width, which for the whole network is far smaller.
func isNarrow(minutes []Minutes, isCostly bool) bool {
	for t, m := range minutes {
		negligible := Negligible
		if target(t) == whole {
			negligible *= 1e-6
		}
		if !m.IsPrecise() && (!isCostly || m.High()-m.Low() >= negligible) {
			return false
		}
	}
	return true
}
