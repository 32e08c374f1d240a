package reroute

import (
	"cmp"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Wavelengths are negotiated as cuts are. A fiber that would be overloaded, or a channel
// that another link has, costs extra, and the more so the longer it has been fought over.

// outOfReach is the cost of a fiber that cannot carry a link at all. Unlike
// [route.Blocked], it can be added to.
const outOfReach route.Cost = 1 << 40

// room is the wavelengths that a mapping takes, and their prices.
type room struct {
	model  *model.Model
	limits []int // by fiber
	loads  []int
	prices []float64
	step   float64 // what a round over its limit adds to a fiber's price
	// With continuity, channels has each link's, and slots each fiber's as far as they were ever taken.
	channels network.Channels
	slots    [][]slot
	highest  network.Channel
	steps    work.Steps
}

type slot struct {
	holders int32
	price   float32
}

func newRoom(m *model.Model, mapping network.Mapping) *room {
	r := &room{model: m, limits: make([]int, len(m.Fibers)), loads: make([]int, len(m.Fibers)), prices: make([]float64, len(m.Fibers))}
	for id := range m.Fibers {
		r.limits[id] = math.MaxInt32
		if limit := m.Fibers[id].Wavelengths; limit != nil {
			r.limits[id] = *limit
		}
	}
	// Long lightpaths need long detours, which a price must soon outweigh.
	hops := route.Hops(m)
	r.step = tuning.RoomStep * max(1, float64(hops.Total(mapping))/float64(max(1, len(mapping)))/tuning.ShortLightpath)
	if m.Continuity {
		r.channels, r.slots = make(network.Channels, len(m.Links)), make([][]slot, len(m.Fibers))
	}
	return r
}

// occupy puts link on path, with its present channels (+1), or takes it off (-1).
func (r *room) occupy(link network.LinkID, path network.Lightpath, change int) {
	for _, fiber := range path {
		r.loads[fiber] += change * r.model.Links[link].Width()
		for _, channel := range r.channelsOf(link) {
			for len(r.slots[fiber]) <= int(channel) {
				r.slots[fiber] = append(r.slots[fiber], slot{})
			}
			r.slots[fiber][channel].holders += int32(change)
			r.highest = max(r.highest, channel)
		}
	}
}

func (r *room) channelsOf(link network.LinkID) []network.Channel {
	if r.channels == nil {
		return nil
	}
	return r.channels[link]
}

func (r *room) slot(fiber network.FiberID, channel network.Channel) slot {
	if int(channel) >= len(r.slots[fiber]) {
		return slot{}
	}
	return r.slots[fiber][channel]
}

// isCrowded reports whether link, on path, is over a limit or in a clash.
func (r *room) isCrowded(link network.LinkID, path network.Lightpath) bool {
	for _, fiber := range path {
		if r.loads[fiber] > r.limits[fiber] {
			return true
		}
		for _, channel := range r.channelsOf(link) {
			if int(channel) > r.limits[fiber] || r.slots[fiber][channel].holders > 1 {
				return true
			}
		}
	}
	return false
}

func (r *room) crowded(mapping network.Mapping) []network.LinkID {
	var links []network.LinkID
	for link, path := range mapping {
		if r.isCrowded(network.LinkID(link), path) {
			links = append(links, network.LinkID(link))
		}
		r.steps += work.Steps(len(path) / 16)
	}
	return links
}

// charge ends a round: prices rise where links are crowded, and fade elsewhere.
func (r *room) charge() {
	for fiber, load := range r.loads {
		r.prices[fiber] *= tuning.RoomDecay
		if load > r.limits[fiber] {
			r.prices[fiber] += r.step
		}
	}
	for fiber := range r.slots {
		for i := range r.slots[fiber] {
			s := &r.slots[fiber][i]
			s.price *= float32(tuning.RoomDecay)
			if s.holders > 1 {
				s.price += float32(tuning.SlotStep)
			}
		}
	}
	r.steps += work.Steps(len(r.loads) * (1 + int(r.highest)) / 32)
}

// loadCost returns what a link of some width, which is off its lightpath, pays for a fiber's room.
func (r *room) loadCost(fiber network.FiberID, width int, firmness float64) route.Cost {
	switch limit, price := r.limits[fiber], r.prices[fiber]; {
	case width > limit:
		return outOfReach
	case r.loads[fiber]+width > limit:
		return route.Cost(firmness * (tuning.FullCost + price))
	default:
		return route.Cost(firmness * price * tuning.NotFull)
	}
}

// slotCost is like loadCost, for one channel.
func (r *room) slotCost(fiber network.FiberID, channel network.Channel, firmness float64) route.Cost {
	if int(channel) > r.limits[fiber] {
		return outOfReach
	}
	s := r.slot(fiber, channel)
	if s.holders == 0 {
		return route.Cost(firmness * float64(s.price) * tuning.NotFull)
	}
	return route.Cost(firmness * (tuning.ClashCost + float64(s.price)))
}

// cheapestChannels returns as many channels as link needs on path, and what they cost.
func (r *room) cheapestChannels(link network.LinkID, path network.Lightpath, firmness float64) (channels []network.Channel, total route.Cost) {
	width := r.model.Links[link].Width()
	top := int(r.highest) + width // those above the highest are all free
	for _, fiber := range path {
		top = min(top, r.limits[fiber])
	}
	channels = graph.AllIDs[network.Channel](max(top, width) + 1)[1:]
	costs := make([]route.Cost, len(channels)+1)
	for _, fiber := range path {
		for _, channel := range channels {
			costs[channel] += r.slotCost(fiber, channel, firmness)
		}
	}
	r.steps += work.Steps(1 + len(path)*len(channels)/8)
	slices.SortStableFunc(channels, func(a, b network.Channel) int { return cmp.Compare(costs[a], costs[b]) })
	channels = slices.Clone(channels[:width])
	slices.Sort(channels)
	for _, channel := range channels {
		total += min(costs[channel], outOfReach)
	}
	return channels, total
}

// isFree reports whether link, which is off its lightpath, could take a fiber on its present channels.
func (r *room) isFree(link network.LinkID, fiber network.FiberID) bool {
	return r.loads[fiber]+r.model.Links[link].Width() <= r.limits[fiber] && !slices.ContainsFunc(r.channelsOf(link), func(c network.Channel) bool {
		return int(c) > r.limits[fiber] || r.slot(fiber, c).holders > 0
	})
}
