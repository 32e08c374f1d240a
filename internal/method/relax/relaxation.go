package relax

import (
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/internal/base/simplex"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/network"
)

// column is a walk of one link. It is a lightpath unless a case forces a fiber on it.
type column struct {
	link network.LinkID
	path network.Lightpath
	uses []uint64 // a bit for each fiber
	cost float64
	// stays says that it is the link's lightpath of today, and counts as no move.
	stays bool
}

func (c *column) has(fiber network.FiberID) bool { return c.uses[fiber>>6]>>(fiber&63)&1 != 0 }

// count returns how many of some fibers the column rides.
func (c *column) count(fibers []network.FiberID) (count int) {
	for _, fiber := range fibers {
		count += int(c.uses[fiber>>6] >> (fiber & 63) & 1)
	}
	return count
}

// These are in the program, each at its row or column. idle counts the saves in a row at which
// a limit had slack, or a column was too dear to enter the basis.
type (
	loadedColumn struct {
		*column
		at   simplex.Column
		idle int8
	}
	loadedLimit struct {
		*limit
		at   simplex.Row
		idle int8
	}
	loadedTerm struct {
		*term
		at simplex.Row
	}
)

// Relaxation is the linear program of one case at a time, for one goroutine.
type Relaxation struct {
	*Basis
	random *rand.Rand
	steps  work.Steps
	// channelSteps is the part of steps that went to searches for channels.
	channelSteps work.Steps

	program simplex.Program // its first rows say that each link's flow is 1
	cases   []Case
	rules   []rules // by link
	limits  []loadedLimit
	termsOf [][]loadedTerm // by link
	// commonOn has, by fiber, the limits whose common terms count it.
	commonOn  [][]loadedLimit
	columnsOf [][]loadedColumn

	newBytes int // about how many bytes of columns and limits were made since the last load

	flow
	separator
	pricer    pricer
	inspector requirement.Inspector
	// The rest is scratch space.
	terms      []loadedTerm
	chargesOf  [][]charge // by link
	charges    []charge
	rowEntries []simplex.Entry[simplex.Column]
	entries    []simplex.Entry[simplex.Row]
}

// New returns a relaxation with nothing loaded. Every link must have a lightpath: the bound of
// [Basis.Untolled] may not be Impossible.
func New(basis *Basis, seed uint64) *Relaxation {
	m := basis.graph.Model
	r := &Relaxation{
		Basis:     basis,
		random:    rand.New(rand.NewPCG(seed, 3)),
		rules:     make([]rules, len(m.Links)),
		termsOf:   make([][]loadedTerm, len(m.Links)),
		chargesOf: make([][]charge, len(m.Links)),
		commonOn:  make([][]loadedLimit, len(m.Fibers)),
		columnsOf: make([][]loadedColumn, len(m.Links)),
		flow:      newFlow(m),
		separator: newSeparator(m),
		pricer:    newPricer(basis),
		inspector: requirement.OnWhole(m),
	}
	if basis.frozen != nil {
		r.inspector = requirement.OnResidual(m)
	} else {
		for _, group := range m.DiverseGroups() {
			whole := model.Cut{Links: slices.Sorted(slices.Values(group.Links)), Diverse: true}
			r.addToPool(bundleOf(whole), whole.Key())
		}
	}
	if anchored := r.graph.Anchored(); len(anchored) > 1 && !m.Mortal() {
		for _, vertex := range anchored {
			r.Watch(r.graph.Star(vertex))
		}
	}
	return r
}

// Steps returns the work done so far.
func (r *Relaxation) Steps() work.Steps {
	return r.steps + r.program.Steps + r.pricer.steps + r.inspector.Steps()
}

// State is a case with the columns, rows and basis that its program last had. It is
// never changed, so any worker can go on from it.
type State struct {
	cases       []Case
	columns     []saved[*column]
	limits      []saved[*limit]
	basicSlacks []network.LinkID // the links whose flow row has its slack in the simplex basis
	newBytes    int              // the bytes of the columns and limits that no earlier state holds
}

type saved[T comparable] struct {
	item  T
	basic bool // the column, or the limit's slack, is in the simplex basis
	idle  int8
}

// Size returns about how many bytes the state holds.
func (s *State) Size() int {
	if s == nil {
		return 0
	}
	return 16*(len(s.columns)+len(s.limits)+len(s.cases)) + s.newBytes
}

// Start loads the program of all mappings. Its first columns are the links' cheapest
// lightpaths and those of a mapping.
func (r *Relaxation) Start(mapping network.Mapping) {
	r.Load(&State{basicSlacks: graph.AllIDs[network.LinkID](len(r.graph.Links))})
	for link := range network.LinkID(len(r.graph.Links)) {
		for _, path := range slices.CompactFunc([]network.Lightpath{r.shortest[link], mapping[link]}, slices.Equal) {
			if c := r.newColumn(link, path, r.goal.Today != nil && !r.goal.Moves(link, path)); r.allows(c) {
				r.addColumn(c, 0)
			}
		}
	}
}

// Load sets up a state's program, under some more cases.
func (r *Relaxation) Load(s *State, more ...Case) {
	r.program.Clear()
	r.limits = r.limits[:0]
	for fiber := range r.commonOn {
		r.commonOn[fiber] = r.commonOn[fiber][:0]
	}
	for link := range r.columnsOf {
		r.termsOf[link], r.columnsOf[link] = r.termsOf[link][:0], r.columnsOf[link][:0]
		slack := r.program.Slack(r.program.AddRow(nil, 1))
		r.program.SetBounds(slack, 0, 0)
		r.program.SetBasic(slack, false)
	}
	for _, link := range s.basicSlacks {
		r.program.SetBasic(r.program.Slack(simplex.Row(link)), true)
	}
	r.cases = slices.Concat(s.cases, more)
	r.setRules()
	for _, l := range s.limits {
		r.program.SetBasic(r.program.Slack(r.addLimit(l.item, l.idle)), l.basic)
	}
	for _, c := range s.columns {
		if allowed := r.allows(c.item); allowed || c.basic {
			at := r.addColumn(c.item, c.idle)
			r.program.SetBasic(at, c.basic)
			if !allowed {
				r.program.SetBounds(at, 0, 0)
			}
		}
	}
	r.listAssumedBundles()
	r.newBytes = 0
}

// Save returns the present state, without the rows and columns that have long been idle.
func (r *Relaxation) Save() *State {
	s := &State{cases: r.cases, newBytes: r.newBytes, limits: make([]saved[*limit], 0, len(r.limits))}
	for _, l := range r.limits {
		slack := r.program.Slack(l.at)
		kept := saved[*limit]{item: l.limit, basic: r.program.IsBasic(slack)}
		if kept.basic && r.program.Value(slack) > negligible {
			kept.idle = l.idle + 1
		}
		if int(kept.idle) <= tuning.Patience {
			s.limits = append(s.limits, kept)
		}
	}
	for link, columns := range r.columnsOf {
		if r.program.IsBasic(r.program.Slack(simplex.Row(link))) {
			s.basicSlacks = append(s.basicSlacks, network.LinkID(link))
		}
		for _, c := range columns {
			kept := saved[*column]{item: c.column, basic: r.program.IsBasic(c.at)}
			if !kept.basic && r.program.ReducedCost(c.at) > tuning.NearlyCheapest {
				kept.idle = c.idle + 1
			}
			if int(kept.idle) <= tuning.Patience {
				s.columns = append(s.columns, kept)
			}
		}
	}
	return s
}

func (r *Relaxation) newColumn(link network.LinkID, path network.Lightpath, stays bool) *column {
	c := &column{link: link, path: path, stays: stays, uses: make([]uint64, (len(r.graph.Fibers)+63)/64)}
	for _, fiber := range path {
		c.uses[fiber>>6] |= 1 << (fiber & 63)
	}
	r.newBytes += 96 + 8*len(c.uses) + 4*len(path)
	cost := r.goal.Fibers.Of(path)
	if !stays {
		cost += r.goal.Move
	}
	// A little noise breaks the ties on which the simplex method stalls, in favor of fewer hops.
	hops := float64(len(path))
	c.cost = (float64(cost) + r.noise*(hops+4*r.random.Float64())/(hops+16)) / r.meanCost
	return c
}

// termsAlong returns link's terms in the program, but for the common ones that count none of some
// fibers. The next call reuses the list.
func (r *Relaxation) termsAlong(link network.LinkID, fibers []network.FiberID) []loadedTerm {
	if !r.limited {
		return r.termsOf[link]
	}
	r.terms = append(r.terms[:0], r.termsOf[link]...)
	own := len(r.terms)
	for _, fiber := range fibers {
		for _, l := range r.commonOn[fiber] {
			if t := r.commonTerm(l.limit, link); t != nil && !slices.Contains(r.terms[own:], loadedTerm{t, l.at}) {
				r.terms = append(r.terms, loadedTerm{t, l.at})
			}
		}
	}
	return r.terms
}

func (r *Relaxation) addColumn(c *column, idle int8) simplex.Column {
	r.entries = append(r.entries[:0], simplex.Entry[simplex.Row]{At: simplex.Row(c.link), Value: 1})
	terms := r.termsAlong(c.link, c.path)
	for _, t := range terms {
		if count := t.of(c); count != 0 {
			r.entries = append(r.entries, simplex.Entry[simplex.Row]{At: t.at, Value: float64(count)})
		}
	}
	r.steps += work.Steps(1 + len(terms)/8)
	at := r.program.AddColumn(c.cost, r.entries)
	r.columnsOf[c.link] = append(r.columnsOf[c.link], loadedColumn{c, at, idle})
	return at
}

func (r *Relaxation) addLimit(l *limit, idle int8) simplex.Row {
	r.rowEntries = r.rowEntries[:0]
	enter := func(link network.LinkID, t *term) {
		for _, c := range r.columnsOf[link] {
			if count := t.of(c.column); count != 0 {
				r.rowEntries = append(r.rowEntries, simplex.Entry[simplex.Column]{At: c.at, Value: float64(count)})
			}
		}
	}
	for i := range l.terms {
		enter(l.terms[i].link, &l.terms[i])
	}
	for link := network.LinkID(0); l.common != nil && int(link) < len(r.columnsOf); link++ {
		if len(r.columnsOf[link]) > 0 && l.ownTerm(link) == nil {
			enter(link, &l.common[r.widthOf[link]])
		}
	}
	at := r.program.AddRow(r.rowEntries, float64(l.capacity))
	for i := range l.terms {
		t := &l.terms[i]
		r.termsOf[t.link] = append(r.termsOf[t.link], loadedTerm{t, at})
	}
	r.limits = append(r.limits, loadedLimit{l, at, idle})
	for _, fiber := range l.commonFibers() {
		r.commonOn[fiber] = append(r.commonOn[fiber], loadedLimit{limit: l, at: at})
	}
	r.steps += work.Steps(len(l.terms) + r.linksIn(l)/16)
	return at
}
