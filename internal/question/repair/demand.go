package repair

import (
	"slices"

	"github.com/ksmart/ksmart/network"
)

// addition is one of the things that a catalog offers: a [pair] of routers to link, or else
// an index that the catalog knows.
type addition int64

// plan is a sorted multiset of additions. Its links come last.
type plan []addition

func (p plan) with(a addition) plan {
	at, _ := slices.BinarySearch(p, a)
	return slices.Insert(slices.Clone(p), at, a)
}

func (p plan) count(a addition) int {
	first, _ := slices.BinarySearch(p, a)
	beyond, _ := slices.BinarySearch(p, a+1)
	return beyond - first
}

// split parts a plan's links from the rest.
func (p plan) split() (rest, links plan) {
	at, _ := slices.BinarySearch(p, linkBit)
	return p[:at:at], p[at:]
}

// demand says that a plan is infeasible unless it has enough helpful additions beyond those tried.
type demand struct {
	// Each helpful link has an end among routers, and crosses is true of it.
	routers []network.NodeID
	crosses func(addition) bool
	// choices are the other helpful additions, in order. Where links are listed, they stand here and routers is empty.
	choices plan
	tried   plan
	// missing is how many are enough, if that is more than one.
	missing int
	// burden is links that take room, or have no lightpath. A plan that lacks one of them
	// may be easier, so the demand does not bind it.
	burden plan
	// cheapest is the least cost of a helpful addition, or noCost if there is none.
	cheapest Cost
	// obstacle, if set, is what to say if no plan can meet it.
	obstacle *Obstacle
}

func (d *demand) helps(a addition) bool {
	if a >= linkBit {
		return d.crosses != nil && d.crosses(a)
	}
	_, found := slices.BinarySearch(d.choices, a)
	return found
}

// breadth is how many routers and choices a helpful addition can touch.
func (d *demand) breadth() int { return len(d.routers) + len(d.choices) }

// shortfall returns how many helpful additions a plan still lacks.
func (d *demand) shortfall(p plan) int {
	if len(d.burden) > 0 && len(matching(d.burden, p)) < len(d.burden) {
		return 0
	}
	lacking, left := d.missing, d.tried
	for i := 0; i < len(p) && lacking > 0; i++ {
		if !d.helps(p[i]) {
			continue
		}
		at, found := slices.BinarySearch(left, p[i])
		if found {
			left = left[at+1:]
		} else {
			lacking--
		}
	}
	return lacking
}

// demand completes and keeps what the refutation of a plan has shown.
func (s *Search) demand(d *demand, refuted plan) {
	d.tried = slices.DeleteFunc(slices.Clone(refuted), func(a addition) bool { return !d.helps(a) })
	d.missing, d.cheapest = max(d.missing, 1), noCost
	if len(d.routers) > 0 {
		d.cheapest = UnitCost
	}
	for _, a := range d.choices {
		d.cheapest = min(d.cheapest, s.catalog.cost(a))
	}
	s.demands = append(s.demands, d)
}

// unmet returns the demands that a plan does not meet.
func (s *Search) unmet(p plan) []*demand {
	return slices.DeleteFunc(slices.Clone(s.demands), func(d *demand) bool { return d.shortfall(p) == 0 })
}

// sift returns the doubtful additions that help against a refutation. It halves them until
// each is known to do so, or holds says that the refutation stands with them all made.
func sift(doubtful plan, holds func(plan) bool) (helpful plan) {
	var harmless plan
	var halve func(some plan)
	halve = func(some plan) {
		switch {
		case len(some) == 0:
		case holds(slices.Concat(harmless, some)):
			harmless = append(harmless, some...)
		case len(some) == 1:
			helpful = append(helpful, some[0])
		default:
			halve(some[:len(some)/2])
			halve(some[len(some)/2:])
		}
	}
	halve(doubtful)
	return helpful
}
