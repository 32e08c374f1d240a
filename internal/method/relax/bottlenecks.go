package relax

import (
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

// A bottleneck is a knapsack: a failure may take down only so much weight. Its weights are too
// large for a certificate's tolls, so it comes in as bundles whose links count a few times each. Coarse
// counts say that two heavy links may not share a risk, and fine ones that many light ones must spread out.

// mostCount bounds how often a link counts in a bundle.
const mostCount = 48

// coarseShares are the parts of the slack that a link must exceed to count once more.
var coarseShares = [...]traffic.Weight{2, 3, 4, 6}

// extended returns the bundle of a cover, with each other link that is as heavy as any of its own.
func extended(cover model.Cut) *bundle {
	b, heaviest := cover.Bottleneck, traffic.Weight(0)
	if !b.AddsUp(cover.Links) {
		return &bundle{links: cover.Links, mustStayUp: 1, spared: cover.Spared, bottleneck: b}
	}
	for _, link := range cover.Links {
		heaviest = max(heaviest, b.WeightOf(link))
	}
	links := slices.DeleteFunc(slices.Clone(b.Links), func(link network.LinkID) bool {
		return len(cover.Links) == 0 || (b.WeightOf(link) < heaviest && !slices.Contains(cover.Links, link))
	})
	return &bundle{links: links, mustStayUp: len(links) - len(cover.Links) + 1, spared: cover.Spared, bottleneck: b}
}

// watchBottleneck adds the bundles of a cover's bottleneck to the pool, unless it has done so before.
func (r *Relaxation) watchBottleneck(cover model.Cut) {
	b := cover.Bottleneck
	if _, isSeen := r.weighed[b.ID()]; isSeen || b.Slack < 0 {
		return
	}
	r.weighed[b.ID()] = nil
	for _, share := range coarseShares {
		r.watchCounts(cover, func(weight traffic.Weight) traffic.Weight { return weight / (b.Slack/share + 1) })
	}
	unit := b.Slack/mostCount + 1
	r.watchCounts(cover, func(weight traffic.Weight) traffic.Weight { return (weight + unit/2) / unit })
}

func (r *Relaxation) watchCounts(cover model.Cut, countOf func(traffic.Weight) traffic.Weight) {
	b := &bundle{spared: cover.Spared, bottleneck: cover.Bottleneck}
	for i, link := range b.bottleneck.Links {
		if count := int(min(mostCount, countOf(b.bottleneck.Weights[i]))); count > 0 {
			b.links, b.counts = append(b.links, link), append(b.counts, count)
		}
	}
	if len(b.links) == 0 {
		return
	}
	if slices.Min(b.counts) == slices.Max(b.counts) {
		b.counts = slices.Repeat([]int{1}, len(b.links))
	}
	if b.mustStayUp = b.total() - b.bottleneck.MostDown(b.links, b.counts); b.mustStayUp > 0 {
		key := model.Cut{Links: b.links, Spared: b.spared}.Key() + model.Key(fmt.Sprint(b.counts, b.mustStayUp))
		if b.total() == len(b.links) && len(b.links) <= maxStrands/4 { // so it is separated as a cut is, with borders and halves
			b.counts = nil
		}
		r.weighed[b.bottleneck.ID()] = append(r.weighed[b.bottleneck.ID()], b)
		r.addToPool(b, key)
	}
	r.steps += work.Steps(len(b.links) * mostCount / 16)
}

// offerWeighed offers the limits with counts on a failure of several risks, which [Relaxation.offerCounted] does not seek.
func (r *Relaxation) offerWeighed(v violation.Violation) {
	if v.Bottleneck != nil && len(v.Failure) > 1 {
		for _, b := range r.weighed[v.Bottleneck.ID()] {
			r.offer(r.failureLimit(b, v.Failure))
		}
	}
}

// offerCounted looks for single risks that take down too much of a bundle with counts.
func (r *Relaxation) offerCounted(b *bundle) {
	var touched []network.RiskID
	for i, link := range b.links {
		for _, s := range r.strands[link] {
			r.onStrand = r.graph.RisksOn(link, s.path, r.onStrand, &r.seenRisks)
			for _, risk := range r.onStrand {
				if r.counted[risk] == 0 {
					touched = append(touched, risk)
				}
				r.counted[risk] += s.flow * float64(b.counts[i])
			}
		}
	}
	capacity := float64(r.capacity(b, 1))
	for _, risk := range touched {
		if r.counted[risk] > capacity+tuning.CountedExcess*max(1, capacity) && !r.excuses(b, risk) {
			r.offer(r.failureLimit(b, []network.RiskID{risk}))
		}
		r.counted[risk] = 0
	}
	r.steps += work.Steps(1 + len(b.links)/2 + len(touched)/4)
}
