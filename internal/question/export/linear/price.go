package linear

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/vipr"
	"github.com/ksmart/ksmart/network"
)

// A link's price is the least that it pays on any allowed lightpath. Where it pays only by the fiber, that is a
// shortest path. The rest is not linear in the flow: a toll on an event or on a half, a fiber that it must ride,
// its reach and its candidates. So each link has a small tree of its own. A branch pays for such things only
// as far as it assumes them, and is split on whatever its cheapest walk has got away with.

const (
	// mostBranches bounds the branches of one link in one case.
	mostBranches = 1 << 16
	// mostMarks bounds the marked fibers of a branch, each of which doubles its layers.
	mostMarks = 10
)

// price is the tree of one link.
type price struct {
	*program
	link network.LinkID
	paid vipr.Sum
	// required has the fibers that the case assumes it to ride.
	required []network.FiberID
	root     *branch
	branches int
}

// branch is the link's lightpaths that obey some assumptions.
type branch struct {
	assumed []assumption
	marks   []network.FiberID
	// own is the bound without its split, and least that with it. Either is farthest if there is no lightpath.
	own, least int64
	walk       []network.FiberID
	// refutation, if set, shows by the link's rules that there is none.
	refutation func() *vipr.Row
	split      *event
	sides      [2]*branch
}

// pricesOf begins a tree for each link, given what all of them pay.
func (p *program) pricesOf(paid vipr.Sum, assumed []assumption) []*price {
	prices := make([]*price, len(p.Links))
	for link := range prices {
		prices[link] = &price{program: p, link: network.LinkID(link), root: &branch{}}
	}
	for _, t := range paid {
		price := prices[p.charges[t.Variable].link]
		price.paid = append(price.paid, t)
	}
	for _, a := range assumed {
		price := prices[a.link]
		price.root.assumed = append(price.root.assumed, a)
	}
	for _, price := range prices {
		if price.required = riddenIn(price.root.assumed); p.halted() == nil {
			price.bound(price.root)
		}
	}
	return prices
}

// riddenIn lists the fibers that are assumed to be ridden, each once.
func riddenIn(assumed []assumption) (fibers []network.FiberID) {
	for _, a := range assumed {
		if a.isTrue && a.isOfOneFiber() && len(a.fibers) == 1 && !slices.Contains(fibers, a.fibers[0]) {
			fibers = append(fibers, a.fibers[0])
		}
	}
	return fibers
}

func (p *price) least() int64 { return p.root.least }

// bound finds a branch's cheapest walk.
func (p *price) bound(b *branch) {
	b.own, b.walk = p.tariffOf(b, p.paid).cheapest()
	if b.own < farthest {
		if b.refutation = p.ruleAgainst(b); b.refutation != nil {
			b.own = farthest
		}
	}
	b.least = b.own
}

// ruleAgainst returns the refutation of a branch that is beyond the link's reach, or has none of its candidates.
func (p *price) ruleAgainst(b *branch) func() *vipr.Row {
	for _, r := range p.reachesOf(p.link) {
		if costOn(b.walk, r.costs) <= r.most && len(b.assumed) == len(p.root.assumed) {
			continue
		}
		row := p.reachRow(p.link, r)
		if least, _ := p.tariffOf(b, row.Sum).cheapest(); least > r.most {
			return func() *vipr.Row {
				return p.Refute(label("too_far", p.linkName(p.link)), append(p.tariffOf(b, row.Sum).reasons(least), once(row))...)
			}
		}
	}
	if fibers := riddenIn(b.assumed); !p.isOnCandidate(p.link, fibers) {
		return func() *vipr.Row {
			multiples := append(p.ridingRows(p.link, fibers), once(p.ruleRow(p.link, fibers...)))
			return p.Refute(label("no_candidate", p.linkName(p.link)), multiples...)
		}
	}
	return nil
}

func costOn(walk []network.FiberID, costs []int64) (total int64) {
	for _, fiber := range walk {
		total = min(total+costs[fiber], farthest)
	}
	return total
}

// isOnCandidate reports whether a link's candidates, if it has any, let it ride all of some different fibers.
func (p *program) isOnCandidate(link network.LinkID, fibers []network.FiberID) bool {
	candidates := p.Links[link].Candidates
	return candidates == nil || slices.ContainsFunc(candidates, func(c network.Lightpath) bool { return ridden(c, fibers) == int64(len(fibers)) })
}

// ridingRows returns the assumptions that a link rides each of some fibers.
func (p *program) ridingRows(link network.LinkID, fibers []network.FiberID) (rows []vipr.Multiple) {
	for _, fiber := range fibers {
		rows = append(rows, once(p.whetherHappens(ridingFiber(link, fiber)).Reached))
	}
	return rows
}

// raise works on the cheapest branch, and reports false if its walk pays all that it should.
func (p *price) raise() bool { return p.least() < farthest && p.raiseWithin(p.root) }

func (p *price) raiseWithin(b *branch) bool {
	if b.split == nil {
		return p.refine(b)
	}
	isRaised := p.raiseWithin(b.sides[oneIf(b.sides[1].least < b.sides[0].least)])
	b.least = min(b.sides[0].least, b.sides[1].least)
	return isRaised
}

func (p *price) refine(b *branch) bool {
	if p.branches > mostBranches || len(b.marks) > mostMarks {
		p.Fail(vipr.ErrTooLarge)
		return true
	}
	if missed := slices.IndexFunc(p.required, func(fiber network.FiberID) bool { return !slices.Contains(b.walk, fiber) }); missed >= 0 {
		p.mark(b, p.required[missed])
		return true
	}
	if b.split = p.doubtIn(b); b.split != nil {
		for side := range b.sides {
			b.sides[side] = &branch{assumed: with(b.assumed, b.split, side == 1), marks: b.marks}
			p.bound(b.sides[side])
		}
		b.least, p.branches = min(b.sides[0].least, b.sides[1].least), p.branches+2
		return true
	}
	for i, fiber := range b.walk {
		if slices.Contains(b.walk[:i], fiber) {
			p.mark(b, fiber)
			return true
		}
	}
	return false
}

// mark makes a branch's walks ride a fiber at most once, or just once if that is required.
func (p *price) mark(b *branch, fiber network.FiberID) {
	b.marks = slices.Sorted(slices.Values(append(slices.Clip(b.marks), fiber)))
	p.bound(b)
}

// doubtIn returns the event to split a branch on: that with the highest toll which its walk has not
// paid, or else a fiber of a walk that breaks the link's rules. It is nil if there is none.
func (p *price) doubtIn(b *branch) (doubt *event) {
	taken, walked := riddenIn(b.assumed), slices.Compact(slices.Sorted(slices.Values(b.walk)))
	open := slices.DeleteFunc(slices.Clone(walked), func(fiber network.FiberID) bool { return slices.Contains(taken, fiber) })
	stakes := map[network.FiberID]int64{}
	var highest int64
	for _, t := range p.paid {
		switch c := p.charges[t.Variable]; {
		case c.half != nil && c.half.on(walked) > c.half.on(taken):
			for _, fiber := range open {
				if stakes[fiber] += t.Times * oneIf(slices.Contains(c.half.fibers, fiber)); stakes[fiber] > highest {
					doubt, highest = ridingFiber(p.link, fiber), stakes[fiber]
				}
			}
		case c.half != nil || c.event.isOfOneFiber() || p.isPassage(c.event) || isAssumed(b.assumed, c.event):
		case t.Times > highest && ridden(walked, c.event.fibers) > 0:
			doubt, highest = c.event, t.Times
		}
	}
	isTooFar := slices.ContainsFunc(p.reachesOf(p.link), func(r reach) bool { return costOn(b.walk, r.costs) > r.most })
	if doubt == nil && len(open) > 0 && (isTooFar || !p.isOnCandidate(p.link, walked)) {
		return ridingFiber(p.link, open[0])
	}
	return doubt
}

// row derives that the link pays at least its price.
func (p *price) row() *vipr.Row {
	name := label("price", p.linkName(p.link))
	if p.root.own == p.least() {
		return p.Weaken(name, p.paid.Times(-1), p.tariffOf(p.root, p.paid).reasons(p.least())...)
	}
	split := p.Split(name, p.paid, p.least())
	return p.Conclude(split, p.refute(p.root, split.Below))
}

// refute derives an absurdity in a branch, from the assumption that the link pays less than its price.
// It needs no such assumption where there is no lightpath.
func (p *price) refute(b *branch, cheaper *vipr.Row) *vipr.Row {
	switch {
	case p.halted() != nil:
		return &vipr.Row{}
	case b.refutation != nil:
		return b.refutation()
	case b.own == farthest:
		return p.Refute(label("no_path", p.linkName(p.link)), p.tariffOf(b, nil).reasons(1)...)
	case b.own >= p.least():
		return p.Refute(label("too_dear", p.linkName(p.link)), append(p.tariffOf(b, p.paid).reasons(p.least()), once(cheaper))...)
	}
	return p.Join(p.whetherHappens(b.split), p.refute(b.sides[0], cheaper), p.refute(b.sides[1], cheaper))
}
