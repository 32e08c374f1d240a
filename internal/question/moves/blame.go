package moves

// Most moves have nothing to do with why a few others are stuck. Knowing which do lets the
// search back up past the rest, rather than try them in every order.

import (
	"slices"

	"github.com/ksmart/ksmart/network"
)

// deadEnd says, for some links, whether they have moved. No safe order goes on from any
// state that agrees with it, whatever the other links do.
type deadEnd map[network.LinkID]bool

func (d deadEnd) fits(moved []bool) bool {
	for link, hasMoved := range d {
		if moved[link] != hasMoved {
			return false
		}
	}
	return true
}

// blame returns links such that an unsafe step stays unsafe while they are where they are.
// Of its causes, it takes the one that involves the fewest that have moved.
func (s *search) blame(e *Effect, moved []bool) []network.LinkID {
	var causes [][]network.LinkID
	for _, other := range slices.Concat(e.Clashes, e.Shares) {
		causes = append(causes, []network.LinkID{other})
	}
	for _, fiber := range e.Overloads {
		causes = append(causes, s.changing(func(_ network.LinkID, path network.Lightpath) bool { return slices.Contains(path, fiber) }))
	}
	failures := slices.Concat(e.Adds.First, e.Congests.First)
	if e.CongestsWhileDown {
		failures = append(failures, nil)
	}
	for _, failure := range failures {
		causes = append(causes, s.changing(func(link network.LinkID, path network.Lightpath) bool { return isDown(s.model, failure, link, path) }))
	}
	countMoved := func(links []network.LinkID) (count int) {
		for _, link := range links {
			if moved[link] {
				count++
			}
		}
		return count
	}
	return slices.MinFunc(causes, func(a, b []network.LinkID) int { return countMoved(a) - countMoved(b) })
}

// changing lists the links whose move changes some fact about them.
func (s *search) changing(fact func(network.LinkID, network.Lightpath) bool) []network.LinkID {
	return slices.DeleteFunc(slices.Clone(s.moving), func(link network.LinkID) bool {
		return fact(link, s.from.Mapping[link]) == fact(link, s.to.Mapping[link])
	})
}
