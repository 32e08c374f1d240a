package oracle

import (
	"math/big"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// A peak is the highest utilization of a link, where 1 is full. It is nil if a demand has no path.

// PeakWithout returns the peak under the instance's routing while some links are down and some
// routers dead. It takes up to 64 links.
func PeakWithout(in *network.Instance, down []network.LinkID, dead []network.NodeID) *big.Rat {
	var f failure
	for _, link := range down {
		f.links |= 1 << link
	}
	for _, router := range dead {
		f.dead |= 1 << router
	}
	return remainsOf(in, f).peak(in.Routing)
}

// IsWithin reports whether a peak is at most a limit.
func IsWithin(peak *big.Rat, limit network.Utilization) bool {
	return peak != nil && peak.Cmp(shareOf(limit)) <= 0
}

func shareOf(limit network.Utilization) *big.Rat {
	return big.NewRat(int64(limit), int64(network.Full))
}

// RoundUp returns the least multiple of grain that a peak is within.
func RoundUp(peak *big.Rat, grain network.Utilization) network.Utilization {
	grains := new(big.Rat).Quo(peak, shareOf(grain))
	whole, rest := new(big.Int).QuoRem(grains.Num(), grains.Denom(), new(big.Int))
	return network.Utilization(whole.Int64()+int64(rest.Sign())) * grain
}

// traffic tells after which failures an instance's demands fit.
type traffic struct {
	in        *network.Instance
	limit     *big.Rat
	peaks     map[trial]*big.Rat
	congested map[trial]bool // under the present limit
}

type trial struct {
	dead, links uint64
	routing     network.Routing
}

func newTraffic(in *network.Instance) *traffic {
	t := &traffic{in: in, peaks: map[trial]*big.Rat{}}
	t.setLimit(shareOf(in.UtilizationLimit()))
	return t
}

func (t *traffic) setLimit(limit *big.Rat) { t.limit, t.congested = limit, map[trial]bool{} }

func (t *traffic) peak(f failure, routing network.Routing) *big.Rat {
	key := trial{f.dead, f.links, routing}
	if _, known := t.peaks[key]; !known {
		t.peaks[key] = remainsOf(t.in, f).peak(routing)
	}
	return t.peaks[key]
}

func (t *traffic) congests(f failure, routing network.Routing) bool {
	if !t.in.HasTraffic() {
		return false
	}
	key := trial{f.dead, f.links, routing}
	congested, known := t.congested[key]
	if !known {
		peak := t.peak(f, routing)
		congested = peak == nil || peak.Cmp(t.limit) > 0
		t.congested[key] = congested
	}
	return congested
}

// worstPeak is the highest after any of some failures.
func (t *traffic) worstPeak(failures []failure, uses []fiberSet) *big.Rat {
	worst := new(big.Rat)
	for _, f := range failures {
		peak := t.peak(f.cutting(uses), t.in.Routing)
		if peak == nil {
			return nil
		}
		if peak.Cmp(worst) > 0 {
			worst = peak
		}
	}
	return worst
}

// Peak returns the highest peak under a mapping after any failure.
func (q Question) Peak(mapping network.Mapping) *big.Rat {
	return newTraffic(q.Instance).worstPeak(slices.Concat(q.failures(q.K)...), usesOf(mapping))
}

// LeastPeak returns the least [Question.Peak] of the mappings that would be survivable with no limit on
// utilization, or nil if there are none.
func (q Question) LeastPeak() (least *big.Rat) {
	layer, failures := q.layer(), slices.Concat(q.failures(q.K)...)
	layer.traffic.setLimit(big.NewRat(network.MaxPercent, 100))
	// Two peaks of a tiny instance that differ do so by far more than this.
	hair := new(big.Rat).SetFloat64(0x1p-250)
	for {
		_, uses := q.search(layer, free)
		if uses == nil {
			return least
		}
		if least = layer.traffic.worstPeak(failures, uses); least.Sign() == 0 {
			return least
		}
		layer.traffic.setLimit(new(big.Rat).Sub(least, hair))
	}
}
