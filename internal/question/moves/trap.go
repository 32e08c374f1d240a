package moves

// Whatever makes a step unsafe depends on only a few other moves. Put in terms of those, all kinds of harm
// look alike to the search for an order.

import (
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// trap says that a link's move is unsafe if it comes after all of some moves, and before all of some others.
type trap struct {
	link           network.LinkID
	earlier, later []network.LinkID
	harm           harm
}

// harm measures what unsafe steps do. Each failure that they add or congest counts 1.
type harm int64

// fault is the harm of an overload, a clash, a shared risk or congestion while a link is down. Those come
// about with no failure at all, so they outweigh any likely number of failures.
const fault harm = 1 << 24

// traps are those that are known.
type traps struct {
	all     []*trap
	of      [][]*trap // by link: those that name it
	byKey   map[model.Key]*trap
	counted map[cause]bool
}

// cause is one reason for a trap: a hazard, or something that a key names.
type cause struct {
	trap   *trap
	hazard *hazard
	key    model.Key
}

func newTraps(links int) *traps {
	return &traps{of: make([][]*trap, links), byKey: map[model.Key]*trap{}, counted: map[cause]bool{}}
}

// add takes in a trap. The harm of equal traps adds up, once for each cause.
func (ts *traps) add(t trap, why cause) {
	key := model.KeyOf(slices.Concat([]network.LinkID{t.link, network.LinkID(len(t.earlier))}, t.earlier, t.later))
	if why.trap = ts.byKey[key]; why.trap == nil {
		why.trap = &trap{link: t.link, earlier: t.earlier, later: t.later}
		ts.all, ts.byKey[key] = append(ts.all, why.trap), why.trap
		for _, link := range slices.Concat([]network.LinkID{t.link}, t.earlier, t.later) {
			ts.of[link] = append(ts.of[link], why.trap)
		}
	}
	if !ts.counted[why] {
		ts.counted[why] = true
		why.trap.harm += t.harm
	}
}

// heed adds that another link has moved already, or that it has not.
func (t *trap) heed(other network.LinkID, hasMoved bool) {
	if hasMoved {
		t.earlier = append(t.earlier, other)
	} else {
		t.later = append(t.later, other)
	}
}

// addHazard takes in that a link's move adds a hazard while some of its spans are up. The trap names just enough
// of those that are up to join the parts before the move, and of the others to keep them apart after it.
func (ts *traps) addHazard(h *hazard, link network.LinkID, isUp func(span) bool) {
	t, isFree := trap{link: link, harm: harm(h.count)}, map[network.LinkID]bool{}
	for _, s := range h.spans {
		if s.link == link {
			continue
		}
		isFree[s.link] = true
		if isUp(s) {
			isFree[s.link] = !h.disconnects(func(other span) bool { return other.link == link || isUp(other) && !isFree[other.link] })
		} else {
			isFree[s.link] = h.disconnects(func(other span) bool { return other.link != link && (isUp(other) || isFree[other.link]) })
		}
		if !isFree[s.link] {
			t.heed(s.link, isUp(s) == s.isUpOnceMoved)
		}
	}
	ts.add(t, cause{hazard: h})
}

// foresee adds the traps in which a link is the last that is up of a hazard's. A hazard of two parts has no others.
func (m *migration) foresee(ts *traps) {
	none := func(span) bool { return false }
	for _, link := range m.moving {
		for _, e := range m.exposures[link] {
			if !e.isMendedByMove && e.hingesOn(link, none) {
				ts.addHazard(e.hazard, link, none)
			}
		}
	}
}

// blame adds the traps that moving a link now would spring, given its effect.
func (m *migration) blame(ts *traps, link network.LinkID, e *Effect) {
	add := func(others []network.LinkID, harm harm, key model.Key) {
		t := trap{link: link, harm: harm}
		for _, other := range others {
			if _, moves := slices.BinarySearch(m.moving, other); moves && other != link {
				t.heed(other, m.hasMoved[other])
			}
		}
		ts.add(t, cause{key: key})
	}
	for _, h := range e.Adds.hazards {
		ts.addHazard(h, link, m.isUp)
	}
	for _, other := range slices.Concat(e.Clashes, e.Shares) {
		add([]network.LinkID{other}, fault, "link "+model.KeyOf([]network.LinkID{other}))
	}
	for _, fiber := range e.Overloads { // more links on it would be no better
		riders := m.changing(func(_ network.LinkID, path network.Lightpath) bool { return slices.Contains(path, fiber) })
		riders = slices.DeleteFunc(riders, func(other network.LinkID) bool { return !slices.Contains(m.now.Mapping[other], fiber) })
		add(riders, fault, "fiber "+model.KeyOf([]network.FiberID{fiber}))
	}
	for _, failure := range e.Congests.First {
		add(m.changing(func(other network.LinkID, path network.Lightpath) bool { return isDown(m.model, failure, other, path) }), 1, "failure "+model.KeyOf(failure))
	}
	if e.CongestsWhileDown {
		add(unlitIn(m.from.Mapping), fault, "down")
	}
}

// changing lists the links whose move changes some fact about them.
func (m *migration) changing(fact func(network.LinkID, network.Lightpath) bool) []network.LinkID {
	return slices.DeleteFunc(slices.Clone(m.moving), func(link network.LinkID) bool {
		return fact(link, m.from.Mapping[link]) == fact(link, m.to.Mapping[link])
	})
}
