package solver

import (
	"errors"
	"math"
	"slices"
)

// code is a literal as an index: twice its variable, plus one if it is negative.
type code uint32

func codeOf(l Literal) code {
	if l < 0 {
		return 2*code(-l) + 1
	}
	return 2 * code(l)
}

func (c code) negated() code { return c ^ 1 }

func (c code) literal() Literal {
	if c%2 == 1 {
		return -Literal(c / 2)
	}
	return Literal(c / 2)
}

// clauseRef is the position in the store of a clause's first literal. Three words
// come before it, at the offsets below.
type clauseRef uint32

const (
	noClause clauseRef = 0

	sizeOffset     = 3 // the number of literals
	coreOffset     = 2 // 1 once a step has left the outer tier
	openOffset     = 1 // how many literals, at the front, were unassigned when it was stored
	clauseOverhead = 3
)

// tier says whether clauses are in the core.
type tier uint8

const (
	inside tier = iota
	outside
)

// watcher stands for a clause in the list of one of its first two literals.
type watcher struct {
	clause  clauseRef
	blocker code // another of its literals; while it holds, the clause can wait
}

// trimmer propagates units for [Trim], core first, and for [Elaborate]. Whatever was assigned when a
// clause was stored stays so until the clause is withdrawn.
type trimmer struct {
	store     []code
	firstStep clauseRef // clauses before this are the formula's
	withdrawn clauseRef // clauses from this on are gone; their watchers are dropped when met
	watchers  [2][][]watcher
	holds     []bool
	reasons   []clauseRef
	blamed    []bool // the literal's reasons are in the core
	trail     []code
	coreHead  int // how much of the trail the core has seen
	pending   []clauseRef
}

// newTrimmer has room for a formula and its proof, and holds neither yet.
func newTrimmer(f *Formula, proof []Clause) (*trimmer, error) {
	if err := f.checkFrom(0); err != nil {
		return nil, err
	}
	size := f.Size() + clauseOverhead*len(f.ends)
	for _, step := range proof {
		size += len(step) + clauseOverhead
	}
	if size >= math.MaxInt32 {
		return nil, errors.New("the proof is too large to trim")
	}
	codes := 2*f.Variables() + 2
	return &trimmer{
		store:     make([]code, 0, size),
		withdrawn: math.MaxUint32,
		watchers:  [2][][]watcher{make([][]watcher, codes), make([][]watcher, codes)},
		holds:     make([]bool, codes),
		reasons:   make([]clauseRef, codes),
		blamed:    make([]bool, codes),
	}, nil
}

func (t *trimmer) literals(c clauseRef) []code { return t.store[c:][:t.store[c-sizeOffset]] }

func (t *trimmer) open(c clauseRef) []code { return t.store[c:][:t.store[c-openOffset]] }

func (t *trimmer) inCore(c clauseRef) bool { return t.store[c-coreOffset] == 1 }

func (t *trimmer) assign(l code, reason clauseRef) {
	t.holds[l], t.reasons[l] = true, reason
	t.trail = append(t.trail, l)
}

func (t *trimmer) undo(length int) {
	for _, l := range t.trail[length:] {
		t.holds[l], t.blamed[l] = false, false
	}
	t.trail = t.trail[:length]
}

// add stores a clause, unless it is satisfied already, and draws its consequences.
func (t *trimmer) add(clause Clause) (stored, conflict clauseRef) {
	if slices.ContainsFunc(clause, func(l Literal) bool { return t.holds[codeOf(l)] }) {
		return noClause, noClause
	}
	t.store = append(t.store, 0, 0, 0)
	stored = clauseRef(len(t.store))
	for _, l := range clause {
		t.store = append(t.store, codeOf(l))
	}
	slices.Sort(t.store[stored:])
	literals := slices.Compact(t.store[stored:])
	t.store = t.store[:int(stored)+len(literals)]
	open := 0
	for i, l := range literals {
		if !t.holds[l.negated()] {
			literals[open], literals[i] = l, literals[open]
			open++
		}
	}
	t.store[stored-sizeOffset], t.store[stored-openOffset] = code(len(literals)), code(open)
	switch open {
	case 0:
		return stored, stored
	case 1:
		t.assign(literals[0], stored)
		return stored, t.propagate(len(t.trail) - 1)
	}
	t.watch(outside, stored)
	return stored, noClause
}

func (t *trimmer) watch(in tier, c clauseRef) {
	lists, first, second := t.watchers[in], t.store[c], t.store[c+1]
	lists[first] = append(lists[first], watcher{c, second})
	lists[second] = append(lists[second], watcher{c, first})
}

// promote moves a step into the core. Its old watchers are dropped when met.
func (t *trimmer) promote(c clauseRef) {
	if c < t.firstStep || t.inCore(c) {
		return
	}
	t.store[c-coreOffset] = 1
	if len(t.open(c)) > 1 {
		t.watch(inside, c)
	}
}

// forget takes a step out of the outer tier, and puts it in no other. What it has forced stays so.
func (t *trimmer) forget(c clauseRef) { t.store[c-coreOffset] = 1 }

// propagate follows the trail from next on, and returns a falsified clause, if any.
func (t *trimmer) propagate(next int) clauseRef {
	t.coreHead = next
	conflict := t.propagateCore()
	for ; conflict == noClause && next < len(t.trail); next++ {
		conflict = t.visit(outside, t.trail[next].negated())
	}
	return conflict
}

func (t *trimmer) propagateCore() (conflict clauseRef) {
	for ; conflict == noClause && t.coreHead < len(t.trail); t.coreHead++ {
		conflict = t.visit(inside, t.trail[t.coreHead].negated())
	}
	return conflict
}

// visit updates the clauses of one tier that watch a literal that has become false.
func (t *trimmer) visit(in tier, falsified code) (conflict clauseRef) {
	lists, holds := t.watchers[in], t.holds
	watchers, kept := lists[falsified], 0
nextWatcher:
	for i, w := range watchers {
		if w.clause >= t.withdrawn {
			continue
		}
		if !holds[w.blocker] {
			if in == outside && t.inCore(w.clause) {
				continue
			}
			clause := t.open(w.clause)
			w.blocker = clause[0] ^ clause[1] ^ falsified // the other watched literal
			if !holds[w.blocker] {
				for j := 2; j < len(clause); j++ {
					if l := clause[j]; !holds[l.negated()] {
						clause[0], clause[1], clause[j] = w.blocker, l, falsified
						lists[l] = append(lists[l], w)
						continue nextWatcher
					}
				}
				conflict = t.force(in, w)
				if conflict != noClause {
					watchers[kept] = w
					kept += 1 + copy(watchers[kept+1:], watchers[i+1:])
					break
				}
			}
		}
		watchers[kept] = w
		kept++
	}
	lists[falsified] = watchers[:kept]
	return conflict
}

// force acts on a clause in which only the blocker can still hold.
func (t *trimmer) force(in tier, w watcher) (conflict clauseRef) {
	if t.holds[w.blocker.negated()] {
		return w.clause
	}
	t.assign(w.blocker, w.clause)
	if in == outside {
		return t.propagateCore()
	}
	return noClause
}
