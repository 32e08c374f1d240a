package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// checkProof accepts only if each step follows by reverse unit propagation from
// the clauses and the earlier steps, and one step is the empty clause.
func checkProof(ctx context.Context, variables Literal, clauses, proof []Clause) error {
	p := &propagator{
		offset:   variables,
		holds:    make([]bool, 2*variables+1),
		watchers: make([][]watcher, 2*variables+1),
	}
	for _, clause := range clauses {
		if err := ctx.Err(); err != nil {
			return err
		}
		p.add(clause)
	}
	for i, step := range proof {
		if err := ctx.Err(); err != nil {
			return err
		}
		if slices.ContainsFunc(step, func(l Literal) bool { return l == 0 || l > variables || l < -variables }) {
			return fmt.Errorf("step %d of the proof uses a variable that the formula does not have", i+1)
		}
		if !p.implies(step) {
			return fmt.Errorf("step %d of the proof does not follow by unit propagation", i+1)
		}
		if len(step) == 0 {
			return nil
		}
		p.add(step)
	}
	return errors.New("the proof does not reach the empty clause")
}

// propagator does unit propagation with two watched literals: a clause's first two.
type propagator struct {
	offset       Literal // tables are indexed by literal + offset
	holds        []bool
	watchers     [][]watcher
	store        []Literal // clauses of two or more literals, each ended by 0
	trail        []Literal
	contradicted bool
}

type watcher struct {
	start   int     // of the clause in store
	blocker Literal // another of its literals; while it holds, the clause can wait
}

func (p *propagator) isTrue(l Literal) bool { return p.holds[l+p.offset] }

func (p *propagator) assign(l Literal) {
	p.holds[l+p.offset] = true
	p.trail = append(p.trail, l)
}

func (p *propagator) watch(l Literal, w watcher) {
	p.watchers[l+p.offset] = append(p.watchers[l+p.offset], w)
}

// add keeps a clause for good, and draws its consequences.
func (p *propagator) add(clause Clause) {
	if p.contradicted || slices.ContainsFunc(clause, p.isTrue) {
		return
	}
	open := slices.DeleteFunc(slices.Clone(clause), func(l Literal) bool { return p.isTrue(-l) })
	slices.Sort(open)
	open = slices.Compact(open)
	switch len(open) {
	case 0:
		p.contradicted = true
	case 1:
		p.assign(open[0])
		p.contradicted = p.propagate(len(p.trail) - 1)
	default:
		p.watch(open[0], watcher{len(p.store), open[1]})
		p.watch(open[1], watcher{len(p.store), open[0]})
		p.store = append(append(p.store, open...), 0)
	}
}

// implies reports whether denying the clause propagates to a conflict.
func (p *propagator) implies(clause Clause) bool {
	start, conflict := len(p.trail), p.contradicted
	for _, l := range clause {
		if p.isTrue(l) {
			conflict = true
		} else if !p.isTrue(-l) {
			p.assign(-l)
		}
	}
	conflict = conflict || p.propagate(start)
	for _, l := range p.trail[start:] {
		p.holds[l+p.offset] = false
	}
	p.trail = p.trail[:start]
	return conflict
}

// propagate follows the trail from next on, and reports a conflict.
func (p *propagator) propagate(next int) bool {
	for ; next < len(p.trail); next++ {
		falsified := -p.trail[next]
		watchers := p.watchers[falsified+p.offset]
		kept := watchers[:0]
		for i, w := range watchers {
			if p.isTrue(w.blocker) {
				kept = append(kept, w)
				continue
			}
			clause := p.store[w.start:]
			if clause[0] == falsified {
				clause[0], clause[1] = clause[1], clause[0]
			}
			w.blocker = clause[0]
			if !p.isTrue(clause[0]) && p.moveWatch(clause, w) {
				continue
			}
			kept = append(kept, w)
			if p.isTrue(-clause[0]) {
				p.watchers[falsified+p.offset] = append(kept, watchers[i+1:]...)
				return true
			}
			if !p.isTrue(clause[0]) {
				p.assign(clause[0])
			}
		}
		p.watchers[falsified+p.offset] = kept
	}
	return false
}

// moveWatch replaces the clause's false second literal, if it can.
func (p *propagator) moveWatch(clause []Literal, w watcher) bool {
	for i := 2; clause[i] != 0; i++ {
		if !p.isTrue(-clause[i]) {
			clause[1], clause[i] = clause[i], clause[1]
			p.watch(clause[1], w)
			return true
		}
	}
	return false
}
