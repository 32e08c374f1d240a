package certificate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
)

// checkProof accepts only if each step is a wall, or follows by reverse unit propagation from
// the clauses and the earlier steps, and one step is the empty clause.
func (f *formula) checkProof(ctx context.Context, proof []Clause, lives []int) error {
	const stepsPerCore, mostCores = 5000, 8
	if len(lives) > len(proof) {
		return errors.New("the proof has more lives than steps")
	}
	lives = slices.Concat(lives, make([]int, len(proof)-len(lives)))
	// Units go first, and so shorten the other clauses.
	slices.SortStableFunc(f.clauses, func(a, b Clause) int { return min(len(a), 2) - min(len(b), 2) })
	copies := 1 + max(f.room, 0)/(1+maxUnfolded-f.room) // of the formula that fit in memory
	errs := make([]error, max(1, min(1+len(proof)/stepsPerCore, runtime.GOMAXPROCS(0), mostCores, copies)))
	var cores sync.WaitGroup
	for core := range errs {
		cores.Go(func() { errs[core] = f.checkSteps(ctx, proof, lives, core, len(errs)) })
	}
	cores.Wait()
	return cmp.Or(errs...)
}

// checkSteps checks every nth step from the first, and leaves the others to other calls.
func (f *formula) checkSteps(ctx context.Context, proof []Clause, lives []int, first, nth int) error {
	p := &propagator{offset: f.variables, holds: make([]bool, 2*f.variables+1), watchers: make([][]watcher, 2*f.variables+1)}
	for i := 0; i < len(f.clauses) && ctx.Err() == nil; i++ {
		p.add(f.clauses[i], len(proof))
	}
	for i, step := range proof {
		if err := ctx.Err(); err != nil {
			return err
		}
		if slices.ContainsFunc(step, func(l Literal) bool { return l == 0 || l > f.variables || l < -f.variables }) {
			return fmt.Errorf("step %d of the proof uses a variable that the formula does not have", i+1)
		}
		p.now = i
		if i%nth == first && !f.isWall(step) && !p.implies(step) {
			return fmt.Errorf("step %d of the proof does not follow by unit propagation", i+1)
		}
		if len(step) == 0 {
			return nil
		}
		p.add(step, i+cmp.Or(min(max(lives[i], 0), len(proof)), len(proof)))
	}
	return cmp.Or(ctx.Err(), errors.New("the proof does not reach the empty clause"))
}

// propagator does unit propagation with two watched literals: a clause's first two.
type propagator struct {
	offset       Literal // tables are indexed by literal + offset
	holds        []bool
	watchers     [][]watcher
	store        []Literal // each clause of two or more literals: its last step, its literals, 0
	trail        []Literal
	now          int // the step that is being checked
	contradicted bool
}

type watcher struct {
	start   uint32  // of the clause in store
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

// add keeps a clause until the last step that may use it, and draws its consequences.
func (p *propagator) add(clause Clause, last int) {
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
		p.watch(open[0], watcher{uint32(len(p.store) + 1), open[1]})
		p.watch(open[1], watcher{uint32(len(p.store) + 1), open[0]})
		p.store = append(append(append(p.store, Literal(last)), open...), 0)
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
			if int(p.store[w.start-1]) < p.now {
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
