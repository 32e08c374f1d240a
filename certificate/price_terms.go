package certificate

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// term is what a link adds to a limit: an integer, 0 or more, that depends on the fibers that it rides.
type term interface {
	// addTo raises a tariff so that each lightpath pays at most toll times the term more.
	addTo(t *tariff, toll int64)
}

// eachFiber is a number of times for each of some fibers that the link rides.
type eachFiber struct {
	fibers []network.FiberID
	times  int64
}

func (e eachFiber) addTo(t *tariff, toll int64) {
	amount := cappedProduct(toll, e.times)
	for _, fiber := range e.fibers {
		t.addToll(fiber, amount)
	}
}

// anyFiber is 1 if the link rides any of some fibers. A gate charges at the first of them.
type anyFiber struct{ fibers []network.FiberID }

func (a anyFiber) addTo(t *tariff, toll int64) {
	t.addGate(a.fibers, gate{toll: toll, startsArmed: true})
}

// multiple is a number of times another term.
type multiple struct {
	term  term
	times int64
}

func (m multiple) addTo(t *tariff, toll int64) { m.term.addTo(t, cappedProduct(toll, m.times)) }

// repeated returns a number of times a term. One that only counts fibers stays so.
func repeated(t term, times int64) term {
	if each, isAdditive := t.(eachFiber); isAdditive {
		return eachFiber{each.fibers, each.times * times}
	}
	return multiple{t, times}
}

// throughNode is [anyFiber] for the fibers at a node where the link does not end. A lightpath rides
// none of them or two, so each can charge half of the toll, rounded down.
type throughNode struct{ fibers []network.FiberID }

func (n throughNode) addTo(t *tariff, toll int64) {
	for _, fiber := range n.fibers {
		t.addToll(fiber, toll/2)
	}
}

// fiberPairs is a number of times for each two of some fibers that the link rides. A gate charges
// at the second of them, the fourth and so on.
type fiberPairs struct {
	fibers []network.FiberID
	times  int64
}

func (p fiberPairs) addTo(t *tariff, toll int64) {
	t.addGate(p.fibers, gate{toll: cappedProduct(toll, p.times), rearms: true})
}

// fiberCount says how many times a sum counts a fiber.
type fiberCount struct {
	fiber network.FiberID
	times int64
}

// halfSum is half of a sum over the fibers that the link rides, rounded up or down.
//
// A fiber adds 1 for each two times that the sum counts it. What is left is half the number of the
// fibers with an odd count that the link rides. A gate charges at every second one of those,
// starting with the first if the half is rounded up.
type halfSum struct {
	whole    []fiberCount // half of each count, rounded down
	odd      []network.FiberID
	roundsUp bool
}

// newHalfSum takes counts in which a fiber may come several times, and reorders them.
func newHalfSum(counts []fiberCount, roundsUp bool) halfSum {
	slices.SortFunc(counts, func(a, b fiberCount) int { return cmp.Compare(a.fiber, b.fiber) })
	h := halfSum{roundsUp: roundsUp}
	for len(counts) > 0 {
		fiber, times := counts[0].fiber, int64(0)
		for len(counts) > 0 && counts[0].fiber == fiber {
			times += counts[0].times
			counts = counts[1:]
		}
		if times >= 2 {
			h.whole = append(h.whole, fiberCount{fiber, times / 2})
		}
		if times%2 == 1 {
			h.odd = append(h.odd, fiber)
		}
	}
	return h
}

func (h halfSum) addTo(t *tariff, toll int64) {
	for _, count := range h.whole {
		t.addToll(count.fiber, cappedProduct(toll, count.times))
	}
	// A lightpath rides a single fiber at most once, so that needs no gate.
	switch {
	case len(h.odd) > 1:
		t.addGate(h.odd, gate{toll: toll, startsArmed: h.roundsUp, rearms: true})
	case len(h.odd) == 1 && h.roundsUp:
		t.addToll(h.odd[0], toll)
	}
}
