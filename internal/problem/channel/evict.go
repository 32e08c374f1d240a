package channel

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// On full fibers the greedy order often fails where channels exist. This is tabu search on partial
// colorings, after Blöchliger and Zufferey: a link that lacks a channel takes the one that the
// fewest others hold on its fibers, and evicts them. They may not take it back for a while.

// holding is one link's hold on one channel.
type holding struct {
	link    network.LinkID
	channel network.Channel
}

type evicting struct {
	assignment
	random    *rand.Rand
	waiting   []network.LinkID // a link for each channel that it lacks
	tabuUntil map[holding]int  // in moves
	moves     int
	steps     work.Steps
}

// Search looks for channels for a mapping whose loads fit, for about budget steps. It returns nil if it
// finds none, which proves nothing.
func Search(ctx context.Context, m *model.Model, mapping network.Mapping, random *rand.Rand, budget work.Steps) (network.Channels, work.Steps) {
	e := evicting{assignment: newAssignment(m, mapping, nil), random: random, tabuUntil: map[holding]int{}}
	for _, link := range e.longestFirst() {
		for e.lacks(link) && e.takeLowestFree(link) {
			e.steps += work.Steps(len(mapping[link]))
		}
		for range m.Links[link].Width() - len(e.channels[link]) {
			e.waiting = append(e.waiting, link)
		}
	}
	for len(e.waiting) > 0 {
		if e.steps > budget || ctx.Err() != nil {
			return nil, e.steps
		}
		e.move()
	}
	for _, channels := range e.channels {
		slices.Sort(channels)
	}
	return e.channels, e.steps
}

// highest returns the last channel that all of link's fibers have.
func (e *evicting) highest(link network.LinkID) network.Channel {
	highest := math.MaxInt32
	for _, fiber := range e.mapping[link] {
		if limit := e.model.Fibers[fiber].Wavelengths; limit != nil {
			highest = min(highest, *limit)
		}
	}
	return network.Channel(highest)
}

func (e *evicting) takeLowestFree(link network.LinkID) bool {
	for channel, highest := network.Channel(1), e.highest(link); channel <= highest; channel++ {
		if e.blocker(link, channel) == link && !slices.Contains(e.channels[link], channel) {
			e.take(link, channel)
			return true
		}
	}
	return false
}

// move gives a channel to one of the links that wait.
func (e *evicting) move() {
	e.moves++
	e.steps++
	at := e.random.IntN(len(e.waiting))
	link := e.waiting[at]
	channel := e.leastHeld(link)
	if channel == 0 {
		return
	}
	e.waiting = slices.Delete(e.waiting, at, at+1)
	for other := e.blocker(link, channel); other != link; other = e.blocker(link, channel) {
		e.release(other, channel)
		e.waiting = append(e.waiting, other)
		e.tabuUntil[holding{other, channel}] = e.moves + len(e.waiting) + e.random.IntN(tuning.EvictionTabu)
	}
	e.take(link, channel)
}

// leastHeld returns a channel that link may take from the fewest others, or 0.
func (e *evicting) leastHeld(link network.LinkID) (best network.Channel) {
	var rivals []network.LinkID
	fewest, ties := math.MaxInt, 0
	for channel, highest := network.Channel(1), e.highest(link); channel <= highest && fewest > 0; channel++ {
		e.steps += work.Steps(1 + len(e.mapping[link])/16)
		if slices.Contains(e.channels[link], channel) {
			continue
		}
		rivals = rivals[:0]
		for _, fiber := range e.mapping[link] {
			if holder := e.holder(fiber, channel); holder != nobody && !slices.Contains(rivals, holder) {
				rivals = append(rivals, holder)
			}
		}
		if len(rivals) > fewest || (len(rivals) > 0 && e.tabuUntil[holding{link, channel}] > e.moves) {
			continue
		}
		if len(rivals) < fewest {
			fewest, ties = len(rivals), 0
		}
		if ties++; e.random.IntN(ties) == 0 {
			best = channel
		}
	}
	return best
}
