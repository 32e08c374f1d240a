package certificate

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// trafficNeed is an inequality that has been confirmed. After one failure, capacity times length, over the
// links that are up, is at least what a bottleneck needs. That holds whatever capacity is added.
type trafficNeed struct {
	*bottleneck
	fibers []network.FiberID // of the failure
	gone   []bool            // by link: it is down under any mapping
}

func readTrafficNeed(s limitSource, written *Need) (*trafficNeed, error) {
	b, err := bottleneckAt(s.bottlenecks, *written.Bottleneck)
	if err != nil {
		return nil, err
	}
	risks, err := s.risksNamed(written.Risks)
	if err != nil {
		return nil, err
	}
	down, err := s.linksNamed(written.Down)
	if err != nil {
		return nil, err
	}
	if err := s.requireJudged(risks); err != nil {
		return nil, err
	}
	for _, risk := range risks {
		if !b.holdsWithout(s.risks[risk].Routers) {
			return nil, fmt.Errorf("risk %q kills a router whose demands the bottleneck counts", s.risks[risk].Name)
		}
	}
	gone, _ := s.lostTo(risks)
	for _, link := range down {
		if gone[link] = true; !s.isExposed(link) {
			return nil, fmt.Errorf("link %q is not exposed", s.Links[link].Name)
		}
	}
	s.budget.spend(len(gone))
	return &trafficNeed{b, s.fibersOf(risks), gone}, s.requireWithinK(len(risks) + len(down))
}

// trafficSum adds up needs of traffic, each times its toll over its bottleneck's longest length.
type trafficSum struct {
	source  limitSource
	assumed assumptions[fact]
	needed  *big.Int   // in bit/s
	worths  []int64    // by link: that of each bit/s, if no failure that is left open takes it down
	losses  [][]charge // by link: what those failures would take off that
}

func newTrafficSum(s limitSource, assumed assumptions[fact]) *trafficSum {
	return &trafficSum{s, assumed, new(big.Int), make([]int64, len(s.Links)), make([][]charge, len(s.Links))}
}

// add rounds what is needed down, and each link's worth up.
func (t *trafficSum) add(n *trafficNeed, toll int64) error {
	longest := big.NewInt(slices.Max(slices.AppendSeq([]int64{1}, maps.Values(n.lengths))))
	needed := new(big.Int).Neg(n.slack)
	for link, length := range n.lengths {
		needed.Add(needed, n.weights[link])
		standby, isPair := t.source.standbys[link]
		canBeLost := !isPair || t.isSurelyDown(n, standby)
		if canBeLost && t.isSurelyDown(n, link) {
			continue
		}
		worth := quotientUp(exactProduct(toll, length), longest).Int64()
		if t.worths[link] = cappedSum(t.worths[link], worth); t.worths[link] == maxPrice {
			return tooLarge("a link is worth 2^61 or more")
		}
		if canBeLost {
			t.losses[link] = append(t.losses[link], charge{ridingOneOf(n.fibers), worth})
		}
	}
	t.needed.Add(t.needed, needed.Div(needed.Mul(needed, big.NewInt(toll)), longest))
	return nil
}

func (t *trafficSum) isSurelyDown(n *trafficNeed, link network.LinkID) bool {
	return n.gone[link] || slices.ContainsFunc(n.fibers, func(fiber network.FiberID) bool {
		return t.assumed.has(fact{kind: ridesFiber, link: link, fiber: fiber}, true)
	})
}

// inGains returns the sum as an inequality on what the links gain: Gbit/s times worth, over all links, is
// at least lacking. No lightpath loses less than the link's cheapest, so none leaves it more worth than this.
func (t *trafficSum) inGains(ctx context.Context, prices *pricer) (worths []int64, lacking *big.Int, err error) {
	assumedOf := make([][]assumption[fact], len(t.worths))
	for a := range t.assumed {
		assumedOf[a.fact.link] = append(assumedOf[a.fact.link], a)
	}
	for link := range network.LinkID(len(t.worths)) {
		if len(t.losses[link]) > 0 {
			loss, err := prices.leastPaid(ctx, link, 0, t.losses[link], assumedOf[link])
			if err != nil {
				return nil, nil, err
			}
			if t.worths[link] -= loss.amount; loss.impossible { // so no mapping obeys the assumptions, and any worth is right
				t.worths[link] = 0
			}
		}
		t.needed.Sub(t.needed, exactProduct(t.worths[link], int64(t.source.Links[link].Bandwidth())))
	}
	return t.worths, quotientUp(t.needed, gigabit), nil
}

// ridingOneOf is [anyFiber], in a form that is quicker to price where there is one.
func ridingOneOf(fibers []network.FiberID) term {
	if len(fibers) <= 1 {
		return eachFiber{fibers, 1}
	}
	return anyFiber{fibers}
}
