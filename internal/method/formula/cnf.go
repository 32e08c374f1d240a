package formula

// Variables are declared in exactly the order that docs/certificates.md gives,
// because the checker rebuilds the formula and reads the proof against its own.

import (
	"context"
	"iter"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// CNF is a theory as clauses. It follows the theory's lemmas, but not its risks or
// limits: listing another calls for a new CNF.
type CNF struct {
	Formula *solver.Formula

	stations stations
	theory   *Theory
	model    *model.Model
	hint     network.Mapping
	risks    []network.RiskID
	fibers   []network.FiberID
	place    []int32
	regions  *regions // of the links that avoid nothing
	links    map[network.LinkID]*linkVariables
	shared   map[model.Key]solver.Literal
	encoded  int // lemmas
	clause   solver.Clause

	crowding crowding
	fitted   bool // crowding is encoded
}

type linkVariables struct {
	uses []solver.Literal // by place in CNF.fibers
	down []solver.Literal // by place in CNF.risks
	// byStations says that its use of a silent fiber shows only in the stations that it visits.
	byStations bool
	sides      []solver.Literal // by face of the sketch, once a lemma needs them
	holds      []solver.Literal // by channel, from 0
}

// NewCNF starts an empty formula. The solver will try the lightpaths of hint first.
func NewCNF(t *Theory, hint network.Mapping) *CNF {
	c := &CNF{
		Formula: &solver.Formula{},
		theory:  t,
		model:   t.model,
		hint:    hint,
		risks:   slices.Clip(t.risks),
		links:   map[network.LinkID]*linkVariables{},
		shared:  map[model.Key]solver.Literal{},

		crowding: t.crowding,
	}
	c.fibers, c.place = t.fibers()
	c.regions = newRegions(c.model, c.fibers, nil)
	if t.ForProving && t.crowding.size() == 0 { // a limit is on a fiber, so none is silent
		c.stations = newStations(c.model, c.risks)
	}
	return c
}

// Outdated reports whether the theory has listed more risks or limits since c was made.
func (c *CNF) Outdated() bool {
	return len(c.risks) != len(c.theory.risks) || c.crowding.size() != c.theory.crowding.size()
}

func (c *CNF) room(ctx context.Context) error {
	if c.Formula.Size() > tuning.MostLiterals && ctx.Err() == nil {
		return work.ErrTooLarge
	}
	return ctx.Err()
}

// Update encodes the lemmas that the theory has gained.
func (c *CNF) Update(ctx context.Context) error {
	if !c.fitted && c.crowding.size() > 0 {
		if err := c.fit(ctx); err != nil {
			return err
		}
		c.fitted = true
	}
	for ; c.encoded < len(c.theory.lemmas); c.encoded++ {
		lemma := &c.theory.lemmas[c.encoded]
		for _, link := range lemma.mentions() {
			if err := c.room(ctx); err != nil {
				return err
			}
			c.declare(link)
		}
		switch {
		case lemma.uncrossed != nil:
			c.addUncrossed(*lemma.uncrossed)
		case lemma.cut == nil:
			c.addNeeds(lemma.link, lemma.needs)
		case lemma.cut.Diverse:
			c.separate(*lemma.cut)
		}
		for _, split := range lemma.splits {
			var someBlockApart solver.Clause
			for _, block := range c.theory.blocksOf(lemma.cut.Links, split) {
				someBlockApart = append(someBlockApart, -c.sharedBy(model.Cut{Links: block, Spared: lemma.cut.Spared}))
			}
			c.Formula.Add(someBlockApart...)
		}
		if lemma.failure != nil {
			c.Formula.Add(c.upUnder(lemma.failure, lemma.cut.Links)...)
		}
	}
	return nil
}

func (c *CNF) addNeeds(link network.LinkID, fibers []network.FiberID) {
	c.clause = c.clause[:0]
	for _, fiber := range fibers {
		c.clause = append(c.clause, c.uses(link, fiber))
	}
	c.Formula.Add(c.clause...)
}

func (c *CNF) separate(pair model.Cut) {
	for place, risk := range c.risks {
		if !c.model.Spares(pair, risk) {
			c.Formula.Add(-c.links[pair.Links[0]].down[place], -c.links[pair.Links[1]].down[place])
		}
	}
}

// upUnder returns, for each link, a new variable that is true only if failure spares it.
func (c *CNF) upUnder(failure []network.RiskID, links []network.LinkID) []solver.Literal {
	up, places := make([]solver.Literal, len(links)), c.theory.placesOf(failure)
	for i, link := range links {
		up[i] = c.Formula.NewVariable(false)
		for _, place := range places {
			c.Formula.Add(-up[i], -c.links[link].down[place])
		}
	}
	return up
}

// sharedBy returns the variable that one risk on all of block's links makes true.
func (c *CNF) sharedBy(block model.Cut) solver.Literal {
	block.Spared = slices.Sorted(slices.Values(block.Spared))
	key := block.Key()
	if shared, known := c.shared[key]; known {
		return shared
	}
	shared := c.Formula.NewVariable(false)
	c.shared[key] = shared
	downs := make([][]solver.Literal, len(block.Links))
	for i, link := range block.Links {
		downs[i] = c.links[link].down
	}
	for i, risk := range c.risks {
		if c.model.Spares(block, risk) {
			continue
		}
		c.clause = append(c.clause[:0], shared)
		for _, down := range downs {
			c.clause = append(c.clause, -down[i])
		}
		c.Formula.Add(c.clause...)
	}
	return shared
}

// Aim suggests a mapping to the solver. Its own last solution is a worse start, since that is
// full of detours and stray cycles.
func (c *CNF) Aim(mapping network.Mapping) {
	var literals []solver.Literal
	suggest := func(variable solver.Literal, value bool) {
		if !value {
			variable = -variable
		}
		literals = append(literals, variable)
	}
	for _, link := range c.theory.links {
		v, ridden := c.links[link], c.ridden(mapping[link])
		for place, uses := range v.uses {
			suggest(uses, ridden[place])
		}
		for place, down := range v.down {
			suggest(down, c.ridesAny(ridden, c.model.Risks[c.risks[place]].Fibers))
		}
	}
	c.Formula.Suggest(literals...)
}

// Denied returns the fibers that an assignment keeps link off.
func (c *CNF) Denied(link network.LinkID, assignment solver.Assignment) []network.FiberID {
	var denied []network.FiberID
	v := c.links[link]
	for place, fiber := range c.fibers {
		used := assignment.Holds(v.uses[place])
		if ends := &c.model.Fibers[fiber]; c.isSilent(v, fiber) {
			used = assignment.Holds(c.visits(v, ends.Source)) && assignment.Holds(c.visits(v, ends.Target))
		}
		if !used {
			denied = append(denied, fiber)
		}
	}
	return denied
}

// Downs yields each listed risk, with the variable that says that it takes link down.
func (c *CNF) Downs(link network.LinkID) iter.Seq2[network.RiskID, solver.Literal] {
	return func(yield func(network.RiskID, solver.Literal) bool) {
		v := c.links[link]
		for place := 0; v != nil && place < len(v.down); place++ {
			if !yield(c.risks[place], v.down[place]) {
				return
			}
		}
	}
}

// Refutation packs a proof that the formula is unsatisfiable with all that the
// checker needs to rebuild the formula.
func (c *CNF) Refutation(proof []solver.Clause) *certificate.Refutation {
	r := &certificate.Refutation{Kind: certificate.Clausal, Risks: c.model.RiskNames(c.risks)}
	if len(c.stations.risks) > 0 {
		r.Stations = c.model.RiskNames(c.stations.risks)
	}
	var bottlenecks traffic.List
	for _, lemma := range c.theory.lemmas[:c.encoded] {
		if pair := lemma.uncrossed; pair != nil {
			if r.Drawing == nil {
				r.Drawing = c.theory.sketch.written()
			}
			r.Lemmas = append(r.Lemmas, certificate.Lemma{Uncrossed: c.model.LinkNames(pair[:]), Odd: c.theory.sketch.areOdd(*pair)})
			continue
		}
		if lemma.cut == nil {
			r.Lemmas = append(r.Lemmas, certificate.Lemma{Link: c.model.Links[lemma.link].Name, Needs: c.model.FiberNames(lemma.needs)})
			continue
		}
		if lemma.cut.Diverse {
			r.Lemmas = append(r.Lemmas, certificate.Lemma{Diverse: c.model.LinkNames(lemma.cut.Links)})
			continue
		}
		named := certificate.Lemma{Cut: c.model.LinkNames(lemma.cut.Links), Splits: lemma.splits, Bottleneck: bottlenecks.Place(lemma.cut.Bottleneck)}
		if len(lemma.cut.Spared) > 0 {
			named.Spared = c.model.NodeNames(lemma.cut.Spared)
		}
		if lemma.failure != nil {
			named.Failures = [][]string{c.model.RiskNames(lemma.failure)}
		}
		r.Lemmas = append(r.Lemmas, named)
	}
	r.Bottlenecks = bottlenecks.Written
	r.Proof = make([]certificate.Clause, len(proof))
	for i, step := range proof {
		r.Proof[i] = make(certificate.Clause, len(step))
		for j, literal := range step {
			r.Proof[i][j] = certificate.Literal(literal)
		}
	}
	return r
}
