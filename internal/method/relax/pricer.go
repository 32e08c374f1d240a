package relax

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Pricing is a shortest path search with labels. Under gates, what the rest of a path costs
// depends on more than the node that it has reached. So a node keeps a label for each way to
// reach it that no other dominates. A gate is armed if it would charge at the next of its fibers.

// gateSet holds one link's gates, and the fibers that it must ride, by their places.
type gateSet uint64

const maxGates = 64

// charge is the toll that a link pays for each unit that it adds to a term.
type charge struct {
	*term
	amount route.Cost
}

func chargeOn(t *term, toll route.Cost) charge { return charge{t, toll * route.Cost(max(1, t.width))} }

// label is a walk from the link's source to a node.
type label struct {
	cost   route.Cost
	armed  gateSet
	length network.Distance // 0 unless the link limits it, as is hops
	hops   int32
	node   network.NodeID
	via    network.FiberID
	parent labelID
	next   labelID // at the same node
	beaten bool
}

type labelID int32

const noLabel labelID = -1

// pricer finds one link's cheapest walk under tolls and cases.
type pricer struct {
	*Basis
	steps work.Steps

	link      network.LinkID
	weight    route.Cost
	rule      *rules
	isCharged bool
	extra     []route.Cost // by fiber: its tolls, or Blocked
	gatesOn   []gateSet    // by fiber
	changed   []network.FiberID
	tolls     []route.Cost // by gate
	// armed gates charge at their first fiber, and rearming ones at every second fiber. A required
	// fiber is a gate with no toll, which must be passed exactly once.
	armed, rearming, required gateSet

	labels  []label
	first   []labelID // by node
	reached graph.Marks[network.NodeID]
	ties    []labelID
	queue   graph.Heap[route.Cost, labelID]
}

func newPricer(b *Basis) pricer {
	m := b.graph.Model
	return pricer{
		Basis:   b,
		extra:   make([]route.Cost, len(m.Fibers)),
		gatesOn: make([]gateSet, len(m.Fibers)),
		first:   make([]labelID, len(m.Nodes)),
		reached: graph.NewMarks[network.NodeID](len(m.Nodes)),
	}
}

// begin sets up link's charges and rules, until [pricer.end].
func (p *pricer) begin(link network.LinkID, weight route.Cost, rule *rules, charges []charge) {
	p.link, p.weight, p.rule, p.isCharged = link, weight, rule, len(charges) > 0
	p.tolls, p.armed, p.rearming, p.required = p.tolls[:0], 0, 0, 0
	for i := range rule.required {
		p.required |= p.addGate(rule.required[i:i+1], 0)
	}
	p.armed = p.required
	for _, c := range charges {
		p.addToll(c.each, c.amount)
		switch g := c.gate; {
		case g.fibers == nil:
		case g.kind == atNode:
			p.addToll(g.fibers, c.amount/2)
		case g.kind == once:
			p.armed |= p.addGate(g.fibers, c.amount)
		case g.kind == halfDown:
			p.rearming |= p.addGate(g.fibers, c.amount)
		default:
			bit := p.addGate(g.fibers, c.amount)
			p.armed, p.rearming = p.armed|bit, p.rearming|bit
		}
	}
	for _, fibers := range [...][]network.FiberID{rule.barred, p.graph.Links[link].Avoid} {
		for _, fiber := range fibers {
			p.extra[fiber], p.changed = route.Blocked, append(p.changed, fiber)
		}
	}
	p.steps += work.Steps(1 + len(p.changed)/8)
}

func (p *pricer) addToll(fibers []network.FiberID, amount route.Cost) {
	for _, fiber := range fibers {
		p.extra[fiber] += amount
	}
	p.changed = append(p.changed, fibers...)
}

// addGate ignores a gate for which no bit is left. That only weakens the bound.
func (p *pricer) addGate(fibers []network.FiberID, toll route.Cost) gateSet {
	if len(p.tolls) == maxGates {
		return 0
	}
	bit := gateSet(1) << len(p.tolls)
	for _, fiber := range fibers {
		p.gatesOn[fiber] |= bit
	}
	p.tolls, p.changed = append(p.tolls, toll), append(p.changed, fibers...)
	return bit
}

func (p *pricer) end() {
	for _, fiber := range p.changed {
		p.extra[fiber], p.gatesOn[fiber] = 0, 0
	}
	p.changed = p.changed[:0]
}

func (p *pricer) tollsOf(gates gateSet) (total route.Cost) {
	for ; gates != 0; gates &= gates - 1 {
		total += p.tolls[bits.TrailingZeros64(uint64(gates))]
	}
	return total
}

// cross returns the cost of a fiber, or Blocked, and the gates that are armed after it.
func (p *pricer) cross(fiber network.FiberID, armed gateSet) (route.Cost, gateSet) {
	gates := p.gatesOn[fiber]
	if p.extra[fiber] == route.Blocked || gates&p.required&^armed != 0 {
		return route.Blocked, 0
	}
	return p.weight*p.goal.Fibers[fiber] + p.extra[fiber] + p.tollsOf(gates&armed), armed&^gates | gates&^armed&p.rearming
}

// costOf returns Blocked for a walk that breaks a case.
func (p *pricer) costOf(path network.Lightpath, stays bool) (total route.Cost) {
	if !stays {
		total = p.weight * p.goal.Move
	}
	armed := p.armed
	for _, fiber := range path {
		var cost route.Cost
		cost, armed = p.cross(fiber, armed)
		if cost == route.Blocked {
			return cost
		}
		total += cost
	}
	if armed&p.required != 0 {
		return route.Blocked
	}
	return total
}

// cheapestBelow returns the cheapest walk and its cost, or nil and limit if none costs less.
func (p *pricer) cheapestBelow(ctx context.Context, limit route.Cost) (best network.Lightpath, stays bool, least route.Cost) {
	l, shortest := &p.graph.Links[p.link], p.shortest[p.link]
	switch floor := p.weight * p.goal.Of(p.link, shortest); {
	case limit <= floor:
		return nil, false, limit
	case !p.rule.assumed && !p.isCharged:
		return shortest, p.goal.Today != nil && !p.goal.Moves(p.link, shortest), floor
	}
	if kept := p.goal.Kept(p.graph.Model, p.link); kept != nil && !p.rule.mustMove && p.costOf(kept, true) < limit {
		best, stays, limit = kept, true, p.costOf(kept, true)
	}
	switch {
	case p.rule.mustStay || limit <= p.weight*p.goal.Move:
	case l.Candidates == nil:
		// A reach makes for many more labels, and seldom binds. So the first search leaves it out.
		path, cost := p.search(ctx, reach{}, limit)
		if within := reachOf(l); path != nil && !p.isWithin(within, path) {
			path, cost = p.search(ctx, within, limit)
		}
		if path != nil {
			return path, false, cost
		}
	default:
		for _, path := range l.Candidates {
			if cost := p.costOf(path, false); cost < limit && p.graph.CheckRules(p.link, path) == nil {
				best, stays, limit = path, false, cost
			}
		}
		p.steps += work.Steps(len(l.Candidates))
	}
	return best, stays, limit
}

// search is A*, guided by the costs without tolls.
func (p *pricer) search(ctx context.Context, within reach, limit route.Cost) (network.Lightpath, route.Cost) {
	p.labels = p.labels[:0]
	p.reached.Clear()
	p.queue.Clear()
	source, target := p.graph.Ends(p.link)
	guide := p.distances[target]
	// Labels as promising as the last are taken in order, so that free walks have few hops.
	p.ties = append(p.ties[:0], p.admit(label{cost: p.weight * p.goal.Move, armed: p.armed, node: source, parent: noLabel}))
	level := route.Cost(-1)
	for taken := 0; taken < len(p.ties) || p.queue.Len() > 0; taken++ {
		if taken == len(p.ties) {
			var id labelID
			level, id = p.queue.Pop()
			p.ties = append(p.ties, id)
		}
		id := p.ties[taken]
		at := p.labels[id]
		if at.beaten {
			continue
		}
		if at.node == target {
			if at.armed&p.required == 0 {
				return p.trace(id), at.cost
			}
			continue
		}
		p.steps++
		if p.steps%1024 == 0 && ctx.Err() != nil {
			break
		}
		for _, arc := range p.graph.Arcs[at.node] {
			cost, armed := p.cross(arc.Fiber, at.armed)
			if cost == route.Blocked || arc.To == source {
				continue
			}
			next := label{cost: at.cost + cost, armed: armed, node: arc.To, via: arc.Fiber, parent: id}
			promise := next.cost
			if guide != nil {
				promise += p.weight * guide[arc.To]
			}
			if promise >= limit || !p.goesOn(within, &at, &next) {
				continue
			}
			switch id := p.admit(next); {
			case id == noLabel:
			case promise == level:
				p.ties = append(p.ties, id)
			default:
				p.queue.Push(promise, id)
			}
		}
	}
	return nil, limit
}

// reach is how far a walk may go. The zero value has no limit.
type reach struct {
	hops                     int32
	length                   network.Distance
	limitsHops, limitsLength bool
}

func reachOf(l *network.Link) (r reach) {
	if l.MaxHops != nil {
		r.hops, r.limitsHops = int32(min(*l.MaxHops, math.MaxInt32)), true
	}
	if l.MaxLength != nil {
		r.length, r.limitsLength = network.DistanceOf(*l.MaxLength), true
	}
	return r
}

// goesOn counts what the step to next takes of a reach, and reports whether that is enough.
func (p *pricer) goesOn(within reach, from, next *label) bool {
	if within.limitsHops {
		next.hops = from.hops + 1
	}
	if within.limitsLength {
		next.length = from.length + p.lengths[next.via]
	}
	return next.hops <= within.hops && next.length <= within.length
}

func (p *pricer) isWithin(within reach, walk network.Lightpath) bool {
	var at label
	for _, at.via = range walk {
		if !p.goesOn(within, &at, &at) {
			return false
		}
	}
	return true
}

// beats reports whether a does as well as b, however the walk goes on.
func (p *pricer) beats(a, b *label) bool {
	return a.cost <= b.cost && a.hops <= b.hops && a.length <= b.length && (a.armed^b.armed)&p.required == 0 &&
		a.cost+p.tollsOf(a.armed&^b.armed) <= b.cost
}

// admit keeps a label unless another beats it.
func (p *pricer) admit(l label) labelID {
	if p.reached.Add(l.node) {
		p.first[l.node] = noLabel
	}
	for link := &p.first[l.node]; *link != noLabel; {
		other := &p.labels[*link]
		switch {
		case p.beats(other, &l):
			return noLabel
		case p.beats(&l, other):
			other.beaten, *link = true, other.next
		default:
			link = &other.next
		}
	}
	l.next, p.first[l.node] = p.first[l.node], labelID(len(p.labels))
	p.labels = append(p.labels, l)
	return p.first[l.node]
}

func (p *pricer) trace(id labelID) network.Lightpath {
	path := network.Lightpath{}
	for ; p.labels[id].parent != noLabel; id = p.labels[id].parent {
		path = append(path, p.labels[id].via)
	}
	slices.Reverse(path)
	return path
}
