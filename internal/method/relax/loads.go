package relax

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/network"
)

// fiberLimit bounds the load of one fiber. For several, a link counts once for each two of them that it rides.
func (r *Relaxation) fiberLimit(fibers ...network.FiberID) *limit {
	key := model.KeyOf(fibers)
	if l := r.fiberLimits[key]; l != nil {
		return l
	}
	l := &limit{fibers: fibers, capacity: r.roomOn(fibers)}
	for _, width := range r.widths {
		t := term{each: fibers, width: width}
		if len(fibers) > 1 {
			t = term{gate: gate{fibers, halfDown}, width: width}
		}
		l.common = append(l.common, t)
	}
	r.fiberLimits[key] = l
	return l
}

// roomOn returns the capacity of a fiberLimit. The links on one channel share no fiber, so
// they ride at most half as many pairs as there are fibers with that channel.
func (r *Relaxation) roomOn(fibers []network.FiberID) (room int) {
	limits := make([]int, len(fibers))
	for i, fiber := range fibers {
		limits[i] = *r.graph.Fibers[fiber].Wavelengths
	}
	if len(limits) == 1 {
		return limits[0]
	}
	slices.Sort(limits)
	for i := len(limits) - 2; i >= 0; i -= 2 {
		room += limits[i]
	}
	return room
}

// offerLoads looks for fibers that the flow overfills.
func (r *Relaxation) offerLoads() {
	if !r.limited {
		return
	}
	before := len(r.offers)
	for fiber := range network.FiberID(len(r.loads)) {
		if r.roomLeft(fiber) < -leastExcess && !r.repeatsNeighbor(fiber) {
			r.offer(r.fiberLimit(fiber))
		}
	}
	if len(r.offers) == before && !r.portable && len(r.widths) > 0 && slices.Max(r.widths) > 1 {
		r.offerPackings()
	}
	if len(r.offers) == before && r.graph.Continuity {
		r.offerTriples()
		r.offerChannels()
	}
}

// IsCrowded reports whether the program has needed a limit on some fiber's wavelengths.
func (r *Relaxation) IsCrowded() bool {
	return slices.ContainsFunc(r.limits, func(l loadedLimit) bool { return l.fibers != nil })
}

// repeatsNeighbor reports whether an earlier fiber at one end of a fiber has the same flow on it, and no
// more room. Along a chain of those, one limit does for all.
func (r *Relaxation) repeatsNeighbor(fiber network.FiberID) bool {
	f := &r.graph.Fibers[fiber]
	isRepeated := func(arc model.Arc) bool {
		return arc.Fiber < fiber && r.roomLeft(arc.Fiber) <= r.roomLeft(fiber) && slices.Equal(r.ridersOn[arc.Fiber], r.ridersOn[fiber])
	}
	return slices.ContainsFunc(r.graph.Arcs[f.Source], isRepeated) || slices.ContainsFunc(r.graph.Arcs[f.Target], isRepeated)
}

func (r *Relaxation) roomLeft(fiber network.FiberID) float64 {
	if limit := r.graph.Fibers[fiber].Wavelengths; limit != nil {
		return float64(*limit) - r.loads[fiber]
	}
	return math.Inf(1)
}

// offerTriples looks for three fibers at a node. Any two lightpaths that each ride two of
// them share one, and so need different channels.
func (r *Relaxation) offerTriples() {
	turns := map[[2]network.FiberID]float64{}
	for link, strands := range r.strands {
		for _, s := range strands {
			for i := 1; i < len(s.path); i++ {
				a, b := s.path[i-1], s.path[i]
				if r.graph.Fibers[a].Wavelengths != nil && r.graph.Fibers[b].Wavelengths != nil {
					turns[[2]network.FiberID{min(a, b), max(a, b)}] += s.flow * float64(r.graph.Links[link].Width())
				}
			}
			r.steps += work.Steps(len(s.path))
		}
	}
	for _, arcs := range r.graph.Arcs {
		for i, a := range arcs {
			for j, b := range arcs[:i] {
				first := turns[[2]network.FiberID{b.Fiber, a.Fiber}]
				for k := 0; k < j && first > 0; k++ {
					c := arcs[k]
					second, third := turns[[2]network.FiberID{c.Fiber, a.Fiber}], turns[[2]network.FiberID{c.Fiber, b.Fiber}]
					if triple := []network.FiberID{c.Fiber, b.Fiber, a.Fiber}; second > 0 && first+second+third > float64(r.roomOn(triple))+leastExcess {
						r.offer(r.fiberLimit(triple...))
					}
				}
			}
		}
	}
}

// offerChannels keeps the links that are assumed to hold one channel off each other's fibers.
func (r *Relaxation) offerChannels() {
	holders := map[network.Channel][]network.LinkID{}
	for _, c := range r.cases {
		if c.Kind == Holds && c.IsTrue {
			holders[c.Channel] = append(holders[c.Channel], c.Link)
		}
	}
	for _, held := range slices.Sorted(maps.Keys(holders)) {
		links, loads := slices.Compact(slices.Sorted(slices.Values(holders[held]))), make([]float64, len(r.loads))
		for _, link := range links {
			for _, s := range r.strands[link] {
				for _, fiber := range s.path {
					loads[fiber] += s.flow
				}
			}
		}
		for fiber, load := range loads {
			if load > 1+leastExcess {
				l := &limit{fibers: []network.FiberID{network.FiberID(fiber)}, channel: held, capacity: 1}
				for _, link := range links {
					l.terms = append(l.terms, term{link: link, each: l.fibers})
				}
				r.offer(l)
			}
		}
	}
}

// offerFullNodes looks for nodes whose fibers the flow fills, though parity says that no mapping can.
func (r *Relaxation) offerFullNodes() {
	for node, arcs := range r.graph.Arcs {
		left := 0.0
		for _, arc := range arcs {
			left += r.roomLeft(arc.Fiber)
		}
		if left > 1-2*tuning.HalfExcess || len(arcs) < 2 {
			continue
		}
		var parts []*limit
		var roundUp []network.LinkID
		for _, arc := range arcs {
			parts = append(parts, r.fiberLimit(arc.Fiber))
		}
		if !parts[0].isAdditive() {
			continue
		}
		for link := range network.LinkID(len(r.graph.Links)) {
			if r.graph.Leaves(link, network.NodeID(node)) && r.graph.Links[link].Width()%2 != 0 {
				roundUp = append(roundUp, link)
			}
		}
		r.offer(r.halfOf(parts, roundUp))
		r.steps += work.Steps(len(parts)*len(roundUp) + len(r.graph.Links)/8)
	}
}

// asPlan returns a mapping as a plan that fits, or no plan. Its channels need not obey the cases.
func (r *Relaxation) asPlan(ctx context.Context, mapping network.Mapping) model.Plan {
	plan, open := r.withChannels(mapping)
	budget := tuning.ChannelsPerLink*work.Steps(len(mapping)) + r.Steps().Times(tuning.ChannelsShare) - r.channelSteps
	if open.Channel == 0 || budget <= 0 {
		return plan
	}
	channels, spent := channel.Search(ctx, r.graph.Model, mapping, r.random, budget)
	r.steps, r.channelSteps = r.steps+spent, r.channelSteps+spent
	if channels == nil {
		return model.Plan{}
	}
	return model.Plan{Mapping: mapping, Channels: channels}
}

// withChannels returns a mapping as a plan that fits, if that is easy. Otherwise the plan
// has no mapping, and the choice, unless its channel is 0, bears on the channels.
func (r *Relaxation) withChannels(mapping network.Mapping) (model.Plan, channel.Choice) {
	if r.frozen != nil {
		return model.Plan{Mapping: mapping}, channel.Choice{}
	}
	if r.limited && !r.graph.Fits(mapping) {
		return model.Plan{}, channel.Choice{}
	}
	if !r.graph.Continuity {
		return model.Plan{Mapping: mapping}, channel.Choice{}
	}
	var choices []channel.Choice
	for _, c := range r.cases {
		if c.Kind == Holds {
			choices = append(choices, channel.Choice{Link: c.Link, Channel: c.Channel, Holds: c.IsTrue})
		}
	}
	r.steps += work.Steps(20 * len(mapping))
	channels, open := channel.Assign(r.graph.Model, mapping, choices)
	if channels == nil {
		return model.Plan{}, open
	}
	return model.Plan{Mapping: mapping, Channels: channels}, open
}
