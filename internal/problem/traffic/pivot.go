package traffic

import (
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
)

// smallestPivot keeps rounding errors from being divided by.
const smallestPivot = 1e-9

// step is an arc of the cycle that a detour closes in its tree. Its sign says whether the detour
// adds traffic to it or takes traffic off.
type step struct {
	arc  arc
	sign float64
}

// pivoting is the balancer's scratch space for one pivot.
type pivoting struct {
	cycle []step
	// These are the changes for each unit of the entering variable.
	peakChange, goalChange float64
	rateChange             []float64 // by detour
	loadChange             []float64 // by arc
	flowChange             []float64 // by place; 0 outside of moved
	moved                  []place
	isMoved                graph.Marks[place]

	isFresh bool  // no pivot has been made since the last refresh
	way     []arc // the last that wayOut found
	nonzero []int
}

func newPivoting(l *Layer) pivoting {
	places := len(l.sinks) * len(l.out)
	return pivoting{loadChange: make([]float64, len(l.head)), flowChange: make([]float64, places), isMoved: graph.NewMarks[place](places)}
}

// leaving is the variable that a pivot brings to 0. Just one of its first three fields is not -1.
type leaving struct {
	detour int
	next   place
	room   arc
	// change is its change for each unit of the entering variable, of which it allows amount.
	change, amount float64
}

// cycleOf lists an arc, and the paths from its two ends until they meet. The list lasts until the next call.
func (b *balancer) cycleOf(s sink, a arc) []step {
	next := b.treeOf(s)
	b.seen.Clear()
	for r := b.tail(a); b.seen.Add(r) && next[r] != noArc; {
		r = b.head[next[r]]
	}
	b.cycle = append(b.cycle[:0], step{a, +1})
	meeting := b.head[a]
	for ; !b.seen.Has(meeting); meeting = b.head[next[meeting]] {
		b.cycle = append(b.cycle, step{next[meeting], +1})
	}
	for r := b.tail(a); r != meeting; r = b.head[next[r]] {
		b.cycle = append(b.cycle, step{next[r], -1})
	}
	return b.cycle
}

// pivot raises a variable as far as it can go, or else refreshes the rows. It reports false if
// rounding errors have left it no way to go on.
func (b *balancer) pivot(in entering) bool {
	if b.findChanges(in); b.hasDrifted(in) && !b.isFresh {
		b.isFresh = true
		return b.refresh()
	}
	b.isFresh = false
	out := b.chooseLeaving(in)
	if math.IsInf(out.amount, 1) {
		return false
	}
	b.move(out.amount)
	row := b.rowOf(out)
	if out.room != noArc {
		row = append(row, -1)
		b.addColumn(out.room)
	}
	b.eliminate(row, out.change)
	if in.sink == noSink {
		b.dropColumn(in.arc)
	} else {
		b.detours = append(b.detours, detour{in.sink, in.arc, out.amount, row})
	}
	if out.next >= 0 {
		out.detour = b.replaceNext(out.next)
	}
	if out.detour >= 0 {
		b.detours = slices.Delete(b.detours, out.detour, out.detour+1)
	}
	if b.stalls++; out.amount > noise {
		b.stalls = 0
	}
	b.steps += work.Steps(4 + len(b.load)/24 + 2*len(b.detours))
	return true
}

// findChanges works out what a unit of the entering variable does to all others.
func (b *balancer) findChanges(in entering) {
	for _, p := range b.moved {
		b.flowChange[p] = 0
	}
	b.moved = b.moved[:0]
	b.isMoved.Clear()
	clear(b.loadChange)
	b.peakChange, b.goalChange = 0, 0
	b.rateChange = slices.Grow(b.rateChange[:0], len(b.detours))[:len(b.detours)]
	clear(b.rateChange)
	if in.sink == noSink {
		b.makeRoom(in.arc, 1)
	} else {
		for _, step := range b.push(in.sink, in.arc, 1) {
			b.makeRoom(step.arc, step.sign)
			b.goalChange += step.sign * b.thrift * float64(b.metric[step.arc])
		}
	}
	for i, d := range b.detours {
		if math.Abs(b.rateChange[i]) <= noise {
			b.rateChange[i] = 0
		} else {
			b.push(d.sink, d.arc, b.rateChange[i])
		}
	}
}

// makeRoom adds the changes that free an amount on an arc, if that is tight.
func (b *balancer) makeRoom(a arc, amount float64) {
	column := b.column[a]
	if column < 0 {
		return
	}
	b.peakChange += amount * b.peakRow[column]
	b.goalChange += amount * b.goalRow[column]
	for i := range b.detours {
		b.rateChange[i] += amount * b.detours[i].row[column]
	}
}

// push adds the changes of an amount more on a detour, and returns its cycle.
func (b *balancer) push(s sink, a arc, amount float64) []step {
	cycle := b.cycleOf(s, a)
	b.loadChange[a] += amount
	for _, step := range cycle[1:] {
		p := b.placeOf(s, b.tail(step.arc))
		if b.isMoved.Add(p) {
			b.moved = append(b.moved, p)
		}
		b.flowChange[p] += step.sign * amount
		b.loadChange[step.arc] += step.sign * amount
	}
	return cycle
}

// chooseLeaving is the ratio test. Among variables that reach 0 at once, it takes the one that falls fastest.
func (b *balancer) chooseLeaving(in entering) leaving {
	best := leaving{amount: math.Inf(1)}
	beats := func(value, change float64) bool {
		const tie = 1e-17
		amount := max(0, value) / -change
		return change < -smallestPivot && (amount < best.amount-tie || (amount <= best.amount+tie && change < best.change))
	}
	// A router with no other way out sends on all that it gets, so its flow stops no pivot.
	for _, p := range b.moved {
		if change := b.flowChange[p]; beats(b.flow[p], change) && b.wayOut(p, in) {
			best = leaving{-1, p, noArc, change, max(0, b.flow[p]) / -change}
		}
	}
	for i, change := range b.rateChange {
		if rate := b.detours[i].rate; beats(rate, change) {
			best = leaving{i, -1, noArc, change, max(0, rate) / -change}
		}
	}
	for a, capacity := range b.capacity {
		if change := capacity*b.peakChange - b.loadChange[a]; change < 0 && b.column[a] < 0 && beats(b.room(arc(a)), change) {
			best = leaving{-1, -1, arc(a), change, b.room(arc(a)) / -change}
		}
	}
	return best
}

// wayOut reports whether a router can reach its sink without its next, along the tree, the detours
// and the entering arc. It leaves such a path in way, from its far end.
func (b *balancer) wayOut(p place, in entering) bool {
	s, first := sink(int(p)/len(b.out)), router(int(p)%len(b.out))
	b.seen.Clear()
	b.way = b.way[:0]
	var leadsOut func(r router) bool
	follow := func(a arc) bool {
		if !leadsOut(b.head[a]) {
			return false
		}
		b.way = append(b.way, a)
		return true
	}
	leadsOut = func(r router) bool {
		switch {
		case r == b.sinks[s]:
			return true
		case !b.seen.Add(r):
			return false
		case r != first && follow(b.next[b.placeOf(s, r)]), in.sink == s && b.tail(in.arc) == r && follow(in.arc):
			return true
		}
		return slices.ContainsFunc(b.detours, func(d detour) bool { return d.sink == s && b.tail(d.arc) == r && follow(d.arc) })
	}
	return leadsOut(first)
}

func (b *balancer) move(amount float64) {
	b.peak += amount * b.peakChange
	addMultiple(b.load, amount, b.loadChange)
	for _, p := range b.moved {
		b.flow[p] += amount * b.flowChange[p]
	}
	for i, change := range b.rateChange {
		b.detours[i].rate += amount * change
	}
}

// rowOf returns a new row for the leaving variable.
func (b *balancer) rowOf(out leaving) []float64 {
	switch {
	case out.detour >= 0:
		return slices.Clone(b.detours[out.detour].row)
	case out.next >= 0:
		return b.rowOfLoad(b.next[out.next], sink(int(out.next)/len(b.out)))
	}
	row := b.rowOfLoad(out.room, noSink)
	for column := range row {
		row[column] = b.capacity[out.room]*b.peakRow[column] - row[column]
	}
	return row
}

// rowOfLoad returns a new row for an arc's traffic for one sink, or for all of them.
func (b *balancer) rowOfLoad(a arc, only sink) []float64 {
	row := make([]float64, len(b.tight), len(b.tight)+8)
	for _, d := range b.detours {
		if only != noSink && d.sink != only || (d.arc != a && b.next[b.placeOf(d.sink, b.tail(a))] != a) {
			continue
		}
		for _, step := range b.cycleOf(d.sink, d.arc) {
			if step.arc == a {
				addMultiple(row, step.sign, d.row)
			}
		}
	}
	return row
}

// eliminate turns the row of the leaving variable into that of the entering one, and updates all others.
func (b *balancer) eliminate(row []float64, change float64) {
	b.nonzero = b.nonzero[:0]
	for column := range row {
		if row[column] /= -change; math.Abs(row[column]) > noise {
			b.nonzero = append(b.nonzero, column)
		} else {
			row[column] = 0
		}
	}
	update := func(other []float64, factor float64) {
		for _, column := range b.nonzero {
			other[column] += factor * row[column]
		}
	}
	update(b.peakRow, b.peakChange)
	update(b.goalRow, b.goalChange)
	for i, factor := range b.rateChange {
		if factor != 0 {
			update(b.detours[i].row, factor)
		}
	}
	b.steps += work.Steps(len(b.nonzero) * len(b.detours) / 64)
}

func (b *balancer) changeRows(change func([]float64) []float64) {
	b.peakRow, b.goalRow = change(b.peakRow), change(b.goalRow)
	for i := range b.detours {
		b.detours[i].row = change(b.detours[i].row)
	}
}

func (b *balancer) addColumn(a arc) {
	b.column[a], b.tight = int32(len(b.tight)), append(b.tight, a)
	b.changeRows(func(row []float64) []float64 { return append(row, 0) })
}

// dropColumn puts the last column in the place of an arc's.
func (b *balancer) dropColumn(a arc) {
	column, last := b.column[a], len(b.tight)-1
	b.tight[column], b.column[b.tight[last]] = b.tight[last], column
	b.tight, b.column[a] = b.tight[:last], -1
	b.changeRows(func(row []float64) []float64 {
		row[column] = row[last]
		return row[:last]
	})
}

// replaceNext rebuilds a tree without one router's next, and returns the detour that this arc becomes.
func (b *balancer) replaceNext(p place) (demoted int) {
	s := sink(int(p) / len(b.out))
	b.wayOut(p, entering{noSink, noArc})
	for _, a := range b.way {
		at := b.placeOf(s, b.tail(a))
		if b.next[at] == a {
			continue
		}
		demoted = slices.IndexFunc(b.detours, func(d detour) bool { return d.sink == s && d.arc == a })
		old := detour{s, b.next[at], b.flow[at], b.rowOfLoad(b.next[at], s)}
		b.next[at], b.flow[at], b.detours[demoted] = a, b.detours[demoted].rate, old
	}
	return demoted
}
