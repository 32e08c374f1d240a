package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// bundle is the links of a limit on a failure or a border: some that it counts, and some pairs
// that are each assumed to share a risk. No link is in it twice.
type bundle struct {
	counted []network.LinkID
	counts  []int64 // how often each of counted counts
	all     []network.LinkID
	pairs   []assumption[fact]
	// bottleneck, if set, is why they may not all be down. Otherwise the routers need them to stay connected.
	bottleneck *bottleneck
}

func readLimitBundle(s limitSource, written *Limit) (bundle, error) {
	all, err := s.linksNamed(slices.Concat(written.Links, slices.Concat(written.Together...)))
	if err != nil {
		return bundle{}, err
	}
	b := bundle{counted: all[:len(written.Links)], all: all}
	if len(written.Together) > 0 && !s.acceptance.IsEmpty() {
		return bundle{}, errors.New("the failure that takes a pair down has no name, and some are accepted")
	}
	if b.counts, err = readCounts(written); err != nil {
		return bundle{}, err
	}
	if written.Bottleneck != nil {
		if b.bottleneck, err = bottleneckAt(s.bottlenecks, *written.Bottleneck); err != nil {
			return bundle{}, err
		}
	}
	paired := all[len(written.Links):]
	for i, pair := range written.Together {
		if len(pair) != 2 {
			return bundle{}, errors.New("links that are together come in pairs")
		}
		b.pairs = append(b.pairs, assumption[fact]{sharing(paired[2*i], paired[2*i+1]), true})
	}
	return b, nil
}

func readCounts(written *Limit) ([]int64, error) {
	if len(written.Counts) == 0 {
		return slices.Repeat([]int64{1}, len(written.Links)), nil
	}
	if written.Bottleneck == nil {
		return nil, errors.New("counts need a bottleneck or a fiber")
	}
	return written.Counts, checkCounts(written)
}

// mostDown returns the most that the counted links which are down can count under a survivable
// mapping, while some risks have failed and the pairs are down too. That is less than all of them count.
func (b bundle) mostDown(ctx context.Context, d *design, failed []network.RiskID) (int64, error) {
	if err := d.requireJudged(failed); err != nil {
		return 0, err
	}
	if b.bottleneck != nil {
		return b.mostDownForTraffic(ctx, d, failed)
	}
	return b.mostDownForConnection(d, failed)
}

// mostDownForTraffic takes off the bottleneck's slack the other links that are surely down. The
// counted links that are down must weigh no more than what is left.
func (b bundle) mostDownForTraffic(ctx context.Context, d *design, failed []network.RiskID) (int64, error) {
	for _, risk := range failed {
		if !b.bottleneck.holdsWithout(d.risks[risk].Routers) {
			return 0, fmt.Errorf("risk %q kills a router whose demands the bottleneck counts", d.risks[risk].Name)
		}
	}
	gone, _ := d.lostTo(failed)
	for i, link := range b.all {
		gone[link] = i >= len(b.counted)
	}
	var others []network.LinkID
	for link, isGone := range gone {
		if isGone {
			others = append(others, network.LinkID(link))
		}
	}
	var total int64
	for _, count := range b.counts {
		total += count
	}
	most, err := b.bottleneck.mostDown(ctx, b.counted, b.counts, b.bottleneck.slackWithout(others))
	if err != nil {
		return 0, err
	}
	// A 1+1 pair weighs nothing in the knapsack, but it does when all of the links are down.
	if b.bottleneck.slackWithout(union(others, b.counted)).Sign() < 0 {
		most = min(most, total-1)
	}
	if most >= total {
		return 0, errors.New("the bottleneck does not show that the traffic needs its links")
	}
	return most, nil
}

// mostDownForConnection keeps the routers connected.
//
// Without the bundle's links the living routers fall into parts. Only counted links can join
// them, and it takes a tree of those: one link fewer than there are parts.
func (b bundle) mostDownForConnection(d *design, failed []network.RiskID) (int64, error) {
	parts := d.countParts(b.all, failed)
	if parts < 2 {
		return 0, errors.New("the routers can stay connected without its links")
	}
	return int64(len(b.counted) - (parts - 1)), nil
}

// spareLinks returns how many counted links must be up beyond what [bundle.mostDown] asks, once so many risks have
// failed. It refuses a bundle whose failures are more than k.
//
// Each pair takes one more failure, which kills no router. If the counted links are all exposed,
// each failure that is left can take down any one of them, and kill no router either. Each
// counts 1 or more, and the rest must still be enough after that.
func (b bundle) spareLinks(d *design, failed int) (int64, error) {
	failures := failed + len(b.pairs)
	if err := d.requireWithinK(failures); err != nil {
		return 0, err
	}
	for _, link := range b.counted {
		if !d.isExposed(link) {
			return 0, nil
		}
	}
	return int64(min(d.K-failures, len(d.Links))), nil // fewer is sound, and keeps the sums small
}
