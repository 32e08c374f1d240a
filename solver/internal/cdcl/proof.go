package cdcl

import (
	varint "encoding/binary"
	"slices"
	"sync"
)

// stepID numbers the steps of a proof from 1.
type stepID uint32

// noStep stands for a clause of the formula.
const noStep stepID = 0

// pageSize is in bytes. Pages spare a long proof the copying of one growing array.
const pageSize = 1 << 20

// proof records each learned clause with the steps that it follows from, so that trimming
// needs no propagation. The searches of a team share one.
type proof struct {
	lock   sync.Mutex
	pages  [][]byte
	places []place // by step, from 0
	// roots are the units, which any later step may rely on, and at last the empty clause.
	roots    []stepID
	finished bool
}

type place struct{ page, offset uint32 }

func (p *proof) add(clause []Lit, premises []stepID) stepID {
	p.lock.Lock()
	defer p.lock.Unlock()
	return p.write(clause, premises)
}

func (p *proof) write(clause []Lit, premises []stepID) stepID {
	if len(p.pages) == 0 || len(p.pages[len(p.pages)-1]) >= pageSize {
		p.pages = append(p.pages, nil)
	}
	last, step := len(p.pages)-1, stepID(len(p.places)+1)
	page := p.pages[last]
	p.places = append(p.places, place{uint32(last), uint32(len(page))})
	for _, premise := range premises {
		if premise != noStep {
			page = varint.AppendUvarint(page, uint64(step-premise))
		}
	}
	page = append(page, 0)
	for _, l := range clause {
		page = varint.AppendUvarint(page, uint64(l))
	}
	p.pages[last] = append(page, 0)
	return step
}

// addUnit keeps a literal that a step forces for good.
func (p *proof) addUnit(l Lit, reason stepID) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.finished {
		return
	}
	if len(p.clause(reason, func(stepID) {})) > 1 {
		reason = p.write([]Lit{l}, []stepID{reason})
	}
	p.roots = append(p.roots, reason)
}

func (p *proof) finish(falsified stepID) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if !p.finished {
		p.roots, p.finished = append(p.roots, p.write(nil, []stepID{falsified})), true
	}
}

// clause returns a step's literals, and calls visit with each of its premises.
func (p *proof) clause(id stepID, visit func(stepID)) (literals []Lit) {
	at := p.places[id-1]
	data := p.pages[at.page][at.offset:]
	next := func() uint64 {
		number, width := varint.Uvarint(data)
		data = data[width:]
		return number
	}
	for back := next(); back != 0; back = next() {
		visit(id - stepID(back))
	}
	for l := next(); l != 0; l = next() {
		literals = append(literals, Lit(l))
	}
	return literals
}

// Step is a clause of a refutation. It follows from the formula and the earlier steps by unit
// propagation, or else names all that is left of some [Path].
type Step struct {
	Clause []Lit
	// Life is how many of the next steps may need it, or 0 if all may.
	Life int
}

// trimmed returns the steps that the empty clause needs, which is the last.
func (p *proof) trimmed() []Step {
	const forGood = -1
	// By step: how many needed steps there are from its last use to the end, or 0 if it has none.
	lastUse := make([]int32, len(p.places)+1)
	for _, root := range p.roots {
		lastUse[root] = forGood
	}
	var steps []Step
	for id := p.roots[len(p.roots)-1]; id > 0; id-- {
		if lastUse[id] == 0 {
			continue
		}
		count := int32(len(steps) + 1)
		step := Step{Clause: p.clause(id, func(premise stepID) {
			if lastUse[premise] == 0 {
				lastUse[premise] = count
			}
		})}
		if lastUse[id] != forGood {
			step.Life = int(count - lastUse[id])
		}
		steps = append(steps, step)
	}
	slices.Reverse(steps)
	return steps
}
