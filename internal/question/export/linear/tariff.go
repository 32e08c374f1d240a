package linear

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/vipr"
	"github.com/ksmart/ksmart/network"
)

// tariff is what a link pays in one branch, as a shortest path problem. Its places are the nodes in each layer.
type tariff struct {
	*price
	*branch
	// upfront is what the assumptions make it pay on any walk.
	upfront    int64
	perFiber   []int64
	onEntering map[network.NodeID]int64
	// because has what shows that it pays so. Each is derived only if a proof asks.
	because []func() vipr.Multiple
	// bars has, by fiber, rows whose sum keeps the link off it, or nil.
	bars []func() []*vipr.Row
}

func (p *price) tariffOf(b *branch, paid vipr.Sum) *tariff {
	t := &tariff{price: p, branch: b, perFiber: make([]int64, len(p.Fibers)), onEntering: map[network.NodeID]int64{}}
	taken := riddenIn(b.assumed)
	for _, term := range paid {
		switch c, toll := p.charges[term.Variable], term.Times; {
		case c.half != nil:
			t.prepay(toll, c.half.on(taken), func() *vipr.Row { return p.halfReached(c.half, taken) })
		case c.event.isOfOneFiber(): // both directions have the same toll
			t.perFiber[c.event.fibers[0]] = toll
		case p.isPassage(c.event):
			node := p.Risks[c.event.failure[0]].Node
			t.onEntering[node] += toll
			t.because = append(t.because, func() vipr.Multiple { return times(toll, p.enterRow(c.event, node)) })
		case isAssumed(b.assumed, c.event):
			t.prepay(toll, 1, func() *vipr.Row { return p.whetherHappens(c.event).Reached })
		}
	}
	for _, fiber := range taken {
		t.prepay(t.perFiber[fiber], 1, func() *vipr.Row { return p.whetherHappens(ridingFiber(p.link, fiber)).Reached })
		t.perFiber[fiber] = 0
	}
	t.setBars()
	return t
}

// isPassage reports whether an event is that a link enters a node, which adds up along a simple path.
func (p *program) isPassage(e *event) bool {
	if len(e.failure) != 1 {
		return false
	}
	risk := &p.Risks[e.failure[0]]
	return risk.Kind == network.NodeRisk && risk.Node != p.Site(p.Links[e.link].Source)
}

// prepay charges a toll on something that a row shows to be at least count.
func (t *tariff) prepay(toll, count int64, row func() *vipr.Row) {
	if toll > 0 && count > 0 {
		t.upfront += toll * count
		t.because = append(t.because, func() vipr.Multiple { return times(toll, row()) })
	}
}

// halfReached derives how large a half is at least, if the link rides some fibers.
func (p *program) halfReached(h *half, taken []network.FiberID) *vipr.Row {
	taken = slices.DeleteFunc(slices.Clone(taken), func(fiber network.FiberID) bool { return !slices.Contains(h.fibers, fiber) })
	return p.Round(p.halfLabel("half", h), 2, append(p.ridingRows(h.link, taken), once(p.halfBelowRow(h)))...)
}

func (t *tariff) setBars() {
	l := &t.Links[t.link]
	t.bars = make([]func() []*vipr.Row, len(t.Fibers))
	for fiber := range network.FiberID(len(t.Fibers)) {
		if room, isLimited := t.roomOn(fiber); isLimited && room < int64(l.Width()) {
			t.bars[fiber] = func() []*vipr.Row {
				return []*vipr.Row{t.Round(label("too_narrow", t.fiberName(fiber)), int64(l.Width()), once(t.loadLimit(fiber)))}
			}
		}
		if slices.Contains(l.Avoid, fiber) || !t.isOnCandidate(t.link, []network.FiberID{fiber}) {
			t.bars[fiber] = func() []*vipr.Row { return []*vipr.Row{t.ruleRow(t.link, fiber)} }
		}
	}
	for _, a := range t.assumed {
		for i := 0; !a.isTrue && i < len(a.fibers); i++ {
			t.bars[a.fibers[i]] = func() []*vipr.Row {
				rows := []*vipr.Row{t.whetherHappens(a.event).Below}
				if !a.isOfOneFiber() {
					rows = append(rows, t.causeRow(a.event, a.fibers[i]))
				}
				return rows
			}
		}
	}
}

func (t *tariff) layers() markSet { return 1 << len(t.marks) }

func (t *tariff) place(node network.NodeID, passed markSet) int {
	return int(passed)*len(t.Nodes) + int(node)
}

// missing lists the marks that a walk must still ride, after it has passed some.
func (t *tariff) missing(passed markSet) []network.FiberID {
	return slices.DeleteFunc(layer{t.marks, ^passed}.passedFibers(), func(fiber network.FiberID) bool { return !slices.Contains(t.required, fiber) })
}

// step is a fiber from one place to another.
type step struct {
	fiber    network.FiberID
	from, to int
	cost     int64
}

// leave lists the steps from a place, barred or not.
func (t *tariff) leave(from int, take func(step)) {
	node, in := network.NodeID(from%len(t.Nodes)), layer{t.marks, markSet(from / len(t.Nodes))}
	for _, arc := range t.Arcs[node] {
		if bit := in.bitOf(arc.Fiber); in.passed&bit == 0 && t.mayStep(t.link, node, arc.To) {
			take(step{arc.Fiber, from, t.place(arc.To, in.passed|bit), t.perFiber[arc.Fiber] + t.onEntering[arc.To]})
		}
	}
}

func (t *tariff) search() shortestPaths {
	source, _ := t.Ends(t.link)
	return distances(t.place(0, t.layers()), t.place(source, 0), func(at int, reach func(int, int64)) {
		t.leave(at, func(s step) {
			if t.bars[s.fiber] == nil {
				reach(s.to, s.cost)
			}
		})
	})
}

// cheapest returns the least that a walk pays, or farthest, and such a walk backward.
func (t *tariff) cheapest() (cost int64, walk []network.FiberID) {
	source, target := t.Ends(t.link)
	paths, at := t.search(), t.place(target, t.layers()-1)
	for passed := range t.layers() {
		if end := t.place(target, passed); len(t.missing(passed)) == 0 && paths.to[end] < paths.to[at] {
			at = end
		}
	}
	if cost = paths.to[at]; cost == farthest {
		return farthest, nil
	}
	for ; at != t.place(source, 0); at = paths.previous[at] {
		var last network.FiberID
		t.leave(paths.previous[at], func(s step) {
			if s.to == at && t.bars[s.fiber] == nil && paths.to[s.from]+s.cost == paths.to[at] {
				last = s.fiber
			}
		})
		walk = append(walk, last)
	}
	return t.upfront + cost, walk
}

// reasons returns rows whose sum says that the link pays least or more. The distances from its source are the
// multipliers of its path rows, as LP duality has it: along no step do they rise by more than it costs.
func (t *tariff) reasons(least int64) (multiples []vipr.Multiple) {
	for _, reason := range t.because {
		multiples = append(multiples, reason())
	}
	rest := least - t.upfront
	if rest <= 0 {
		return multiples
	}
	heights := t.search().to
	for place := range heights {
		heights[place] = min(heights[place], rest)
	}
	surcharges := make([]int64, len(t.Fibers)) // what a barred fiber must cost more, for that to hold of it too
	for place := range heights {
		t.leave(place, func(s step) { surcharges[s.fiber] = max(surcharges[s.fiber], heights[s.to]-heights[s.from]-s.cost) })
	}
	for fiber, surcharge := range surcharges {
		if surcharge > 0 {
			for _, row := range t.bars[fiber]() {
				multiples = append(multiples, times(surcharge, row))
			}
		}
	}
	if t.marks != nil {
		return append(multiples, t.layeredRows(heights, surcharges, rest)...)
	}
	// The path rows add up to nothing, so any one height can count as 0. The commonest leaves out most rows.
	ground := commonest(heights)
	for node, height := range heights {
		if height != ground && t.Nodes[node].Site == nil {
			multiples = append(multiples, times(height-ground, t.pathRow(t.link, network.NodeID(node), layer{})))
		}
	}
	return multiples
}

func commonest(numbers []int64) (best int64) {
	counts := map[int64]int{}
	for _, n := range numbers {
		if counts[n]++; counts[n] > counts[best] {
			best = n
		}
	}
	return best
}

// layeredRows is the rest of [tariff.reasons] where fibers are marked. A walk could end before it has ridden all
// that it must. So each such fiber earns it a reward, which the assumption that it is ridden takes back.
func (t *tariff) layeredRows(heights, surcharges []int64, reward int64) (multiples []vipr.Multiple) {
	_, target := t.Ends(t.link)
	rewarded := t.missing(0)
	for _, riding := range t.ridingRows(t.link, rewarded) {
		multiples = append(multiples, times(reward, riding.Row))
	}
	for node := range network.NodeID(len(t.Nodes)) {
		if node == target || t.Nodes[node].Site != nil {
			continue
		}
		for passed := range t.layers() {
			height := heights[t.place(node, passed)] + reward*int64(len(t.missing(passed))-1)
			multiples = append(multiples, times(height, t.pathRow(t.link, node, layer{t.marks, passed})))
		}
		t.leave(t.place(node, 0), func(s step) {
			cost := s.cost + surcharges[s.fiber] - reward*oneIf(slices.Contains(rewarded, s.fiber))
			multiples = append(multiples, times(cost, t.layersRow(t.link, s.fiber, node, t.marks)))
		})
	}
	return multiples
}
