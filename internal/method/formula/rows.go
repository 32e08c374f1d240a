package formula

// Each link is a unit flow over two arcs per fiber. No risk may carry more than all
// but k links of a cut, which is all that k=1 needs; above that, the theory's
// splits and failures become rows as they become clauses.

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// sum is some columns that are added up.
type sum []solver.Column

func (s sum) times(coefficient int64) []solver.Term {
	terms := make([]solver.Term, len(s))
	for i, column := range s {
		terms[i] = solver.Term{Column: column, Coefficient: coefficient}
	}
	return terms
}

// Rows is a theory, as it stood, as an integer linear program.
type Rows struct {
	Program *solver.Program

	theory *Theory
	model  *model.Model
	costs  route.Costs
	listed []network.FiberID
	coarse *regions // of the listed fibers, for links that avoid nothing
	links  map[network.LinkID]*linkColumns
	shared map[model.Key]solver.Column
}

type linkColumns struct {
	uses  map[network.FiberID]sum // a fiber that has no entry is free unless it is listed
	down  []sum                   // by place in the theory's risks
	holds sum                     // by channel, from 0
}

// NewRows encodes a theory. With costs, the program minimizes the cost of the
// theory's links over all fibers. Without, fibers that cannot fail are left out.
func NewRows(ctx context.Context, t *Theory, costs route.Costs) (*Rows, error) {
	r := &Rows{
		Program: &solver.Program{},
		theory:  t,
		model:   t.model,
		costs:   costs,
		links:   map[network.LinkID]*linkColumns{},
		shared:  map[model.Key]solver.Column{},
	}
	r.listed, _ = t.fibers()
	r.coarse = newRegions(r.model, r.listed, nil)
	for _, link := range t.links {
		if err := r.room(ctx); err != nil {
			return nil, err
		}
		r.declare(link)
	}
	if err := r.fit(ctx); err != nil {
		return nil, err
	}
	series := r.limitSeries()
	limited := map[model.Key]bool{}
	for i := range t.lemmas {
		if err := r.room(ctx); err != nil {
			return nil, err
		}
		l := &t.lemmas[i]
		if l.uncrossed != nil { // the other lemmas imply it
			continue
		}
		if l.cut == nil {
			r.addNeeds(l.link, l.needs)
			continue
		}
		if key := l.cut.Key(); !limited[key] {
			limited[key] = true
			r.limitCut(*l.cut, series)
		}
		r.forbid(l)
	}
	return r, nil
}

func (r *Rows) room(ctx context.Context) error {
	if r.Program.Size() > tuning.MostNonzeros {
		return work.ErrTooLarge
	}
	return ctx.Err()
}

func (r *Rows) addNeeds(link network.LinkID, fibers []network.FiberID) {
	var uses sum
	for _, fiber := range fibers {
		uses = append(uses, r.links[link].uses[fiber]...)
	}
	r.Program.Add(uses.times(1), solver.AtLeast, 1)
}

// down returns how many of links the risk at place takes down.
func (r *Rows) down(links []network.LinkID, place int) sum {
	var down sum
	for _, link := range links {
		down = append(down, r.links[link].down[place]...)
	}
	return down
}

// limitSeries lets each risk carry one link of a series: links of which any two are
// a cut. That is far tighter than a row per pair. It reports whether it applies.
func (r *Rows) limitSeries() bool {
	if r.model.K != 1 || !r.model.Spanning() {
		return false
	}
	sets := graph.NewSets[network.LinkID](len(r.model.Links))
	for _, cut := range r.theory.cuts {
		if isSeries(cut) {
			sets.Join(cut.Links[0], cut.Links[1])
		}
	}
	for _, series := range graph.Group(len(sets), func(put func(network.LinkID, network.LinkID)) {
		for _, link := range r.theory.links {
			put(sets.Find(link), link)
		}
	}) {
		for place := 0; place < len(r.theory.risks) && len(series) > 1; place++ {
			r.Program.Add(r.down(series, place).times(1), solver.AtMost, 1)
		}
	}
	return true
}

// isSeries reports whether a cut has two links. Two such cuts with a link in common make a third, which covers do not.
func isSeries(cut model.Cut) bool {
	return len(cut.Links) == 2 && cut.Bottleneck == nil && !cut.Diverse
}

// spare returns how many of a cut's links each risk must leave up.
func (r *Rows) spare(cut model.Cut) int {
	if cut.Diverse {
		return 1
	}
	if slices.ContainsFunc(cut.Links, func(link network.LinkID) bool { return !r.model.Exposed(link) }) {
		return min(r.model.K, 1)
	}
	return min(r.model.K, len(cut.Links))
}

func (r *Rows) limitCut(cut model.Cut, seriesLimited bool) {
	if seriesLimited && isSeries(cut) {
		return
	}
	for place, risk := range r.theory.risks {
		if !r.model.Spares(cut, risk) {
			r.Program.Add(r.down(cut.Links, place).times(1), solver.AtMost, int64(len(cut.Links)-r.spare(cut)))
		}
	}
}

func (r *Rows) forbid(l *lemma) {
	for _, split := range l.splits {
		blocks := r.theory.blocksOf(l.cut.Links, split)
		if len(blocks) == 1 && len(blocks[0]) > len(l.cut.Links)-r.spare(*l.cut) {
			continue // the cut's own rows say so
		}
		var shared sum
		for _, block := range blocks {
			shared = append(shared, r.sharedBy(model.Cut{Links: block, Spared: l.cut.Spared}))
		}
		r.Program.Add(shared.times(1), solver.AtMost, int64(len(blocks)-1))
	}
	if l.failure != nil {
		r.Program.Add(r.upUnder(l.failure, l.cut.Links).times(1), solver.AtLeast, 1)
	}
}

// sharedBy returns the column that one risk on all of block's links forces to 1.
func (r *Rows) sharedBy(block model.Cut) solver.Column {
	key := block.Key()
	shared, known := r.shared[key]
	if known {
		return shared
	}
	shared = r.Program.NewBinary(0)
	r.shared[key] = shared
	for place, risk := range r.theory.risks {
		if !r.model.Spares(block, risk) {
			terms := append(r.down(block.Links, place).times(1), solver.Term{Column: shared, Coefficient: -1})
			r.Program.Add(terms, solver.AtMost, int64(len(block.Links)-1))
		}
	}
	return shared
}

// upUnder returns, for each link, a new column that is 1 only if failure spares it.
func (r *Rows) upUnder(failure []network.RiskID, links []network.LinkID) sum {
	up, places := make(sum, len(links)), r.theory.placesOf(failure)
	for i, link := range links {
		up[i] = r.Program.NewBinary(0)
		for _, place := range places {
			r.Program.Add(append(sum{up[i]}, r.links[link].down[place]...).times(1), solver.AtMost, 1)
		}
	}
	return up
}

// Denied returns the fibers that a solution keeps link off.
func (r *Rows) Denied(link network.LinkID, chosen []bool) []network.FiberID {
	var denied []network.FiberID
	for _, fiber := range r.fibersOf(link) {
		if !slices.ContainsFunc(r.links[link].uses[fiber], func(column solver.Column) bool { return chosen[column] }) {
			denied = append(denied, fiber)
		}
	}
	return denied
}
