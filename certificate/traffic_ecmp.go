package certificate

import (
	"math/big"

	"github.com/ksmart/ksmart/network"
)

// ecmp works out the loads when each router splits its traffic for a sink evenly over the links
// that start a shortest path there.
type ecmp struct {
	*design
	search    *sinkSearch
	allowance []*big.Rat // by link
}

func newECMP(d *design) *ecmp {
	e := &ecmp{design: d, search: newSinkSearch(&d.demandTables)}
	for id := range d.Links {
		e.allowance = append(e.allowance, d.allowance(big.NewInt(int64(d.Links[id].Bandwidth()))))
	}
	return e
}

// fits reports whether ECMP carries each demand whose ends live, and fills no link beyond the limit.
//
// Fractions are slow, so it first counts in whole bits and rounds every share up. That can only
// raise a load. If that does not fit, the exact loads decide.
func (e *ecmp) fits(s state) bool {
	return fitsCounting(e, s, roundedUp{}) || fitsCounting(e, s, exactly{})
}

// arithmetic is a way to count traffic, whose zero value is none. It never changes an argument.
type arithmetic[Amount any] interface {
	of(network.Bandwidth) Amount
	sum(a, b Amount) Amount
	share(a Amount, ways int) Amount
	exceeds(a Amount, allowance *big.Rat) bool
}

func fitsCounting[Amount any](e *ecmp, s state, count arithmetic[Amount]) bool {
	lengths := make([]int64, 2*len(e.Links))
	for way := range direction(len(lengths)) {
		lengths[way] = int64(e.Links[way.link()].IGPMetric())
	}
	for _, link := range e.lostOf(s.down) {
		lengths[2*link], lengths[2*link+1] = unreached, unreached
	}
	isDead, distance := setOf(len(e.Nodes), s.dead), e.search.distance
	loads, held := make([]Amount, len(lengths)), make([]Amount, len(e.Nodes))
	var onward []hop
	for _, sink := range e.sinks {
		if isDead[sink] {
			continue
		}
		e.search.run(sink, lengths)
		clear(held)
		for _, demand := range e.demandsTo[sink] {
			if isDead[demand.source] {
				continue
			}
			if distance[demand.source] == unreached {
				return false
			}
			held[demand.source] = count.sum(held[demand.source], count.of(demand.rate))
		}
		// Metrics are 1 or more, so a router gets traffic only from those that are farther.
		for i := len(e.search.nearest) - 1; i > 0; i-- {
			router := e.search.nearest[i]
			onward = onward[:0]
			for _, h := range e.outOf[router] {
				if distance[router]-lengths[h.way] == distance[h.other] {
					onward = append(onward, h)
				}
			}
			share := count.share(held[router], len(onward))
			for _, h := range onward {
				loads[h.way], held[h.other] = count.sum(loads[h.way], share), count.sum(held[h.other], share)
			}
		}
	}
	for way, load := range loads {
		if count.exceeds(load, e.allowance[direction(way).link()]) {
			return false
		}
	}
	return true
}

// roundedUp cannot overflow. All rates add up to less than 2^60, and rounding adds less than one
// bit for each sink and direction.
type roundedUp struct{}

func (roundedUp) of(rate network.Bandwidth) int64 { return int64(rate) }
func (roundedUp) sum(a, b int64) int64            { return a + b }
func (roundedUp) share(a int64, ways int) int64   { return (a + int64(ways) - 1) / int64(ways) }
func (roundedUp) exceeds(a int64, allowance *big.Rat) bool {
	return new(big.Rat).SetInt64(a).Cmp(allowance) > 0
}

// exactly takes nil for 0.
type exactly struct{}

func (exactly) of(rate network.Bandwidth) *big.Rat { return new(big.Rat).SetInt64(int64(rate)) }

func (exactly) sum(a, b *big.Rat) *big.Rat {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return new(big.Rat).Add(a, b)
}

func (exactly) share(a *big.Rat, ways int) *big.Rat {
	if a == nil || ways == 1 {
		return a
	}
	return new(big.Rat).Quo(a, big.NewRat(int64(ways), 1))
}

func (exactly) exceeds(a, allowance *big.Rat) bool { return a != nil && a.Cmp(allowance) > 0 }
