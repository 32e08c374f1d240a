package encode

// A lightpath takes exactly one fiber at each end, and none or two anywhere else.
// Stray cycles can only hurt survivability, so nothing forbids them.

import (
	"slices"

	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// maxPlainDegree is the most fibers at a region that are counted without helper variables.
const maxPlainDegree = 6

// declare gives link its variables and clauses, once.
func (c *CNF) declare(link network.LinkID) {
	if c.links[link] != nil {
		return
	}
	hinted := make([]bool, len(c.fibers))
	for _, fiber := range c.hint[link] {
		if place := c.place[fiber]; place >= 0 {
			hinted[place] = true
		}
	}
	v := &linkVariables{uses: c.newVariables(hinted), down: make([]solver.Literal, len(c.risks))}
	c.links[link] = v
	for i, risk := range c.risks {
		if slices.Contains(c.model.FixedOn[link], risk) {
			v.down[i] = c.Formula.NewVariable(true)
			c.Formula.Add(v.down[i])
			continue
		}
		v.down[i] = c.anyOf(c.model.Risks[risk].Fibers, v.uses)
	}
	l, onPath := &c.model.Links[link], v.uses
	if l.Candidates != nil {
		c.chooseCandidate(link, v.uses)
		return
	}
	if l.HasReach() {
		// The path over regions may be out of reach; needs lemmas then ask for more.
		onPath = c.newVariables(hinted)
		for place, on := range onPath {
			c.Formula.Add(-on, v.uses[place])
		}
	}
	c.connect(l, onPath)
}

func (c *CNF) newVariables(preferred []bool) []solver.Literal {
	variables := make([]solver.Literal, len(preferred))
	for i, value := range preferred {
		variables[i] = c.Formula.NewVariable(value)
	}
	return variables
}

// anyOf returns a literal that the use of any of fibers makes true.
func (c *CNF) anyOf(fibers []network.FiberID, uses []solver.Literal) solver.Literal {
	if len(fibers) == 1 {
		return uses[c.place[fibers[0]]]
	}
	some := c.Formula.NewVariable(false)
	for _, fiber := range fibers {
		c.Formula.Add(-uses[c.place[fiber]], some)
	}
	return some
}

func (c *CNF) chooseCandidate(link network.LinkID, uses []solver.Literal) {
	var choices solver.Clause
	for _, path := range c.model.Links[link].Candidates {
		if c.model.CheckRules(link, path) == nil {
			choice := c.Formula.NewVariable(slices.Equal(path, c.hint[link]))
			choices = append(choices, choice)
			for _, fiber := range path {
				if place := c.place[fiber]; place >= 0 {
					c.Formula.Add(-choice, uses[place])
				}
			}
		}
	}
	c.Formula.Add(choices...)
}

func (c *CNF) connect(l *network.Link, onPath []solver.Literal) {
	r := c.regions
	if len(l.Avoid) > 0 {
		r = newRegions(c.model, c.fibers, l.Avoid)
	}
	source, target := r.nodes.Find(c.model.Site(l.Source)), r.nodes.Find(c.model.Site(l.Target))
	if source == target {
		return
	}
	var fibers []solver.Literal
	constrain := func(region network.NodeID, isEnd bool) {
		fibers = fibers[:0]
		for _, place := range r.around[region] {
			fibers = append(fibers, onPath[place])
		}
		if len(fibers) > maxPlainDegree {
			c.countDegree(fibers, isEnd)
		} else {
			c.listDegree(fibers, isEnd)
		}
	}
	constrain(source, true)
	constrain(target, true)
	for _, region := range r.order {
		if region != source && region != target {
			constrain(region, false)
		}
	}
}

// listDegree spells out each way to have the wrong number of fibers.
func (c *CNF) listDegree(fibers []solver.Literal, isEnd bool) {
	if isEnd {
		c.Formula.Add(fibers...)
	}
	for i, first := range fibers {
		if !isEnd {
			fibers[i] = -first
			c.Formula.Add(fibers...)
			fibers[i] = first
		}
		for j, second := range fibers[:i] {
			if isEnd {
				c.Formula.Add(-first, -second)
				continue
			}
			for _, third := range fibers[:j] {
				c.Formula.Add(-first, -second, -third)
			}
		}
	}
}

// tally says whether at least one, and at least two, of some literals are true.
type tally struct{ one, two solver.Literal }

// countDegree counts the fibers with a sequential counter, in linear size.
func (c *CNF) countDegree(fibers []solver.Literal, isEnd bool) {
	f := c.Formula
	count := tally{one: fibers[0]} // two is 0 while it cannot be true
	for _, fiber := range fibers[1:] {
		next := tally{f.NewVariable(false), f.NewVariable(false)}
		f.Add(-count.one, next.one)
		f.Add(-fiber, next.one)
		f.Add(count.one, fiber, -next.one)
		f.Add(-count.one, -fiber, next.two)
		f.Add(count.one, -next.two)
		if count.two == 0 {
			f.Add(fiber, -next.two)
		} else {
			f.Add(-count.two, next.two)
			f.Add(count.two, fiber, -next.two)
			f.Add(-count.two, -fiber)
		}
		count = next
	}
	if isEnd {
		f.Add(count.one)
		f.Add(-count.two)
	} else {
		f.Add(-count.one, count.two)
	}
}
