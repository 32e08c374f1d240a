// Package channel assigns channels to lightpaths, greedily or by a local search.
package channel

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Choice says that a link must, or must not, hold a channel.
type Choice struct {
	Link    network.LinkID
	Channel network.Channel
	Holds   bool
}

// Assign gives each link the channels chosen for it and then, longest lightpath first, the
// lowest that are free. If a link finds too few it returns nil, which proves nothing, and a
// choice that is still open and would bear on that. Its Channel is 0 if there is none.
func Assign(m *model.Model, mapping network.Mapping, choices []Choice) (network.Channels, Choice) {
	a := newAssignment(m, mapping, choices)
	for _, c := range choices {
		if c.Holds && a.lacks(c.Link) && a.blocker(c.Link, c.Channel) == c.Link {
			a.take(c.Link, c.Channel)
		}
	}
	for _, link := range a.longestFirst() {
		open := Choice{}
		for channel := network.Channel(1); a.lacks(link); channel++ {
			if slices.ContainsFunc(mapping[link], func(f network.FiberID) bool { return !m.Fibers[f].Carries(int(channel)) }) {
				return nil, open
			}
			if slices.Contains(choices, Choice{link, channel, false}) || slices.Contains(a.channels[link], channel) {
				continue
			}
			switch blocker := a.blocker(link, channel); {
			case blocker == link:
				a.take(link, channel)
			case a.isOpen(link, channel):
				open = cmp.Or(open, Choice{Link: link, Channel: channel})
			case a.isOpen(blocker, channel):
				open = cmp.Or(open, Choice{Link: blocker, Channel: channel})
			}
		}
		slices.Sort(a.channels[link])
	}
	return a.channels, Choice{}
}

type assignment struct {
	model    *model.Model
	mapping  network.Mapping
	choices  []Choice
	channels network.Channels
	holders  [][]network.LinkID // by fiber and channel, as far as any was taken
}

// nobody holds a free channel.
const nobody network.LinkID = -1

func newAssignment(m *model.Model, mapping network.Mapping, choices []Choice) assignment {
	return assignment{m, mapping, choices, make(network.Channels, len(mapping)), make([][]network.LinkID, len(m.Fibers))}
}

func (a *assignment) longestFirst() []network.LinkID {
	order := graph.AllIDs[network.LinkID](len(a.mapping))
	slices.SortStableFunc(order, func(x, y network.LinkID) int { return len(a.mapping[y]) - len(a.mapping[x]) })
	return order
}

func (a *assignment) holder(fiber network.FiberID, channel network.Channel) network.LinkID {
	if int(channel) >= len(a.holders[fiber]) {
		return nobody
	}
	return a.holders[fiber][channel]
}

func (a *assignment) lacks(link network.LinkID) bool {
	return len(a.channels[link]) < a.model.Links[link].Width()
}

func (a *assignment) isOpen(link network.LinkID, channel network.Channel) bool {
	return !slices.ContainsFunc(a.choices, func(c Choice) bool { return c.Link == link && c.Channel == channel })
}

// blocker returns a link that has the channel on one of link's fibers, or link if none has.
func (a *assignment) blocker(link network.LinkID, channel network.Channel) network.LinkID {
	for _, fiber := range a.mapping[link] {
		if holder := a.holder(fiber, channel); holder != nobody {
			return holder
		}
	}
	return link
}

func (a *assignment) take(link network.LinkID, channel network.Channel) {
	a.channels[link] = append(a.channels[link], channel)
	for _, fiber := range a.mapping[link] {
		for len(a.holders[fiber]) <= int(channel) {
			a.holders[fiber] = append(a.holders[fiber], nobody)
		}
		a.holders[fiber][channel] = link
	}
}

func (a *assignment) release(link network.LinkID, channel network.Channel) {
	a.channels[link] = slices.DeleteFunc(a.channels[link], func(held network.Channel) bool { return held == channel })
	for _, fiber := range a.mapping[link] {
		a.holders[fiber][channel] = nobody
	}
}
