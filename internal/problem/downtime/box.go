package downtime

import (
	"slices"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
)

// setting is what a box says of a cause.
type setting uint8

const (
	free setting = iota
	working
	failed
)

// box is the states of the network in which some causes are failed, some are working, and the
// rest are free to be either. In its best state all the free ones work.
type box struct {
	*layer
	settings []setting // by cause
	steps    work.Steps

	parts   graph.Sets[vertex]
	taken   graph.Marks[causeID] // by the paths that were found so far
	reached graph.Marks[vertex]
	via     []*edge
	queue   []vertex
}

// newBox returns that of all states which can come about.
func newBox(l *layer) box {
	b := box{
		layer: l, settings: make([]setting, len(l.causes)), parts: graph.NewSets[vertex](len(l.edgesAt)),
		taken: graph.NewMarks[causeID](len(l.causes)), reached: graph.NewMarks[vertex](len(l.edgesAt)), via: make([]*edge, len(l.edgesAt)),
	}
	for id, c := range l.causes {
		if c.working == 0 {
			b.settings[id] = failed
		}
	}
	return b
}

func (b *box) anyFailed(causes []causeID) bool {
	return slices.ContainsFunc(causes, func(id causeID) bool { return b.settings[id] == failed })
}

// role is how a required router stands to those with lower numbers. More failures only ever raise it, and
// while they raise no router's they leave the parts as they are.
type role uint8

const (
	follower role = iota // it reaches one of them
	leader               // it lives, and reaches none
	dead
)

// target is something whose time is counted: the network's being disconnected, or a router's being cut off.
type target int32

const whole target = 0

func targetOf(v vertex) target { return target(v + 1) }

func (l *layer) targets() int { return len(l.required) + 1 }

// best returns the roles in the best state, and which targets are down in it.
func (b *box) best() (roles []role, isDown []bool) {
	b.steps += work.Steps(len(b.edges) + len(b.parts))
	for v := range b.parts {
		b.parts[v] = vertex(v)
	}
	for i := range b.edges {
		if e := &b.edges[i]; !b.anyFailed(e.causes) {
			b.parts.Join(e.a, e.b)
		}
	}
	roles, isDown = make([]role, len(b.required)), make([]bool, b.targets())
	sizes, largest := make([]int32, len(b.parts)), int32(0)
	for v := range vertex(len(roles)) {
		if b.anyFailed(b.killers[v]) {
			roles[v] = dead
			continue
		}
		part := b.parts.Find(v)
		if sizes[part]++; sizes[part] == 1 {
			roles[v] = leader
		}
		largest = max(largest, sizes[part])
	}
	// Among parts of one size the checker keeps that of the first router.
	first := slices.IndexFunc(b.listed, func(v vertex) bool { return roles[v] != dead && sizes[b.parts.Find(v)] == largest })
	for v := range vertex(len(roles)) {
		if roles[v] != dead && !b.parts.Together(v, b.listed[first]) {
			isDown[whole], isDown[targetOf(v)] = true, true
		}
	}
	return roles, isDown
}

// takePath looks for a path from a router to an earlier one, with no cause that is failed or taken. It takes
// the path's free causes, and appends them to causes.
func (b *box) takePath(from vertex, causes []causeID) (_ []causeID, isFound bool) {
	at, isFound := b.searchEarlier(from)
	for isFound && at != from {
		e := b.via[at]
		for _, id := range e.causes {
			if b.settings[id] == free && b.taken.Add(id) {
				causes = append(causes, id)
			}
		}
		at = e.other(at)
	}
	return causes, isFound
}

func (b *box) searchEarlier(from vertex) (earlier vertex, isFound bool) {
	b.reached.Clear()
	b.reached.Add(from)
	b.queue = append(b.queue[:0], from)
	isBarred := func(id causeID) bool { return b.settings[id] == failed || b.taken.Has(id) }
	for next := 0; next < len(b.queue); next++ {
		at := b.queue[next]
		for _, e := range b.edgesAt[at] {
			b.steps++
			to := e.other(at)
			if b.reached.Has(to) || slices.ContainsFunc(e.causes, isBarred) {
				continue
			}
			if b.via[to] = e; to < from {
				return to, true
			}
			b.reached.Add(to)
			b.queue = append(b.queue, to)
		}
	}
	return 0, false
}

func (e *edge) other(end vertex) vertex { return e.a + e.b - end }
