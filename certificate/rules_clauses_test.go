package certificate

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// anyListing returns a refutation with no lemma yet. It often lists nodes and few fibers, which
// makes those silent.
func (d drawer) anyListing() *Refutation {
	r := &Refutation{Kind: Clausal, Argument: d.argumentOf(nil)}
	fiberOdds, otherOdds := oneOf(d, 0, 1, 3, 4, 4), oneOf(d, 3, 4, 4)
	for _, risk := range some(d, d.risks, len(d.risks)) {
		odds := otherOdds
		if risk.Kind == network.FiberRisk {
			odds = fiberOdds
		}
		if d.IntN(4) >= odds {
			continue
		}
		r.Risks = append(r.Risks, risk.Name)
		// The checker must refuse any station but a node.
		if (risk.Kind == network.NodeRisk && !d.oneIn(8)) || (risk.Kind == network.GroupRisk && d.oneIn(4)) {
			r.Stations = append(r.Stations, risk.Name)
		}
	}
	return r
}

func (d drawer) anyCutLemma() Lemma {
	return Lemma{Cut: d.anyCut(), Spared: d.NodeNames(some(d, d.Routers, d.IntN(3)))}
}

func withSplit(draw func(drawer) Lemma) func(drawer, []string) Lemma {
	return func(d drawer, _ []string) Lemma {
		lemma, blocks := draw(d), max(1, d.aboutK())
		lemma.Splits = []Split{make(Split, len(lemma.Cut))}
		for i := range lemma.Cut {
			lemma.Splits[0][i] = d.IntN(blocks)
		}
		return lemma
	}
}

func withFailure(draw func(drawer) Lemma) func(drawer, []string) Lemma {
	return func(d drawer, listed []string) Lemma {
		lemma := draw(d)
		lemma.Failures = [][]string{some(d, listed, d.aboutK())}
		return lemma
	}
}

// anyNeedsLemma starts from the listed fibers, and drops each that the link can do without. Now and
// then it drops one more, or forgets the lightpaths that do not fit.
func (d drawer) anyNeedsLemma(listed []string) Lemma {
	risks, err := d.risksNamed(listed)
	if err != nil {
		d.t.Fatal(err)
	}
	link, needs := d.anyLink(), some(d, d.fibersOf(risks), len(d.Fibers))
	paths := slices.Clone(d.lightpaths[link])
	if d.oneIn(3) {
		paths = slices.DeleteFunc(paths, func(path network.Lightpath) bool { return !d.canObey(link, path, nil) })
	}
	for i := len(needs) - 1; i >= 0; i-- {
		fewer := slices.Delete(slices.Clone(needs), i, i+1)
		missesThem := func(path network.Lightpath) bool { return countRidden(path, fewer) == 0 }
		if !slices.ContainsFunc(paths, missesThem) || d.oneIn(20) {
			needs = fewer
		}
	}
	return Lemma{Link: d.Links[link].Name, Needs: d.FiberNames(needs)}
}

// clauseRule adds random uses of one rule to a formula, as far as the checker accepts them. It
// notes them in the refutation.
type clauseRule func(d drawer, f *formula, r *Refutation)

func declareAll(d drawer, f *formula, _ *Refutation) {
	for link := range network.LinkID(len(d.Links)) {
		f.declare(link)
	}
}

func lemmasOf(draw func(d drawer, listed []string) Lemma) clauseRule {
	return func(d drawer, f *formula, r *Refutation) {
		for range 40 {
			// A lemma that is refused adds no clause but those of the links that it declares.
			if lemma := draw(d, r.Risks); addLemma(d.t.Context(), f, &lemma) == nil {
				r.Lemmas = append(r.Lemmas, lemma)
			}
		}
	}
}

// addWalls makes each wall as short as the checker lets it be, since that says the most.
func addWalls(d drawer, f *formula, r *Refutation) {
	if f.variables == 0 {
		return
	}
	for range 6 {
		v := f.links[d.anyLink()]
		step := slices.Concat(v.uses, v.down)
		for _, l := range some(d, upTo[Literal](int(f.variables)), d.IntN(3)*d.IntN(int(f.variables))) {
			step = append(step, (1+l)*oneOf[Literal](d, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1))
		}
		if step = some(d, step, len(step)); !f.isWall(step) {
			continue
		}
		for i := len(step) - 1; i >= 0; i-- {
			if shorter := slices.Delete(slices.Clone(step), i, i+1); f.isWall(shorter) {
				step = shorter
			}
		}
		f.add(step...)
		r.Proof = append(r.Proof, step)
	}
}

// hasSolution reports whether the formula has one in which some literals are true.
func hasSolution(t *testing.T, f *formula, pinned []Literal) bool {
	t.Helper()
	var cnf solver.Formula
	for range f.variables {
		cnf.NewVariable(false)
	}
	var literals []solver.Literal
	for _, clause := range f.clauses {
		literals = literals[:0]
		for _, l := range clause {
			literals = append(literals, solver.Literal(l))
		}
		cnf.Add(literals...)
	}
	for _, l := range pinned {
		cnf.Add(solver.Literal(l))
	}
	answer, err := solver.Gophersat(&cnf).Solve(t.Context(), math.MaxInt64)
	if err != nil || answer.Status == solver.Undecided {
		t.Fatalf("got %v, %v", answer.Status, err)
	}
	return answer.Status == solver.Satisfiable
}

// pinnedBy returns the literals that are true in a mapping's solution, whichever shortcuts it takes.
func (w *world) pinnedBy(f *formula, mapping network.Mapping) (literals []Literal) {
	for link, path := range mapping {
		v, isDeclared := f.links[network.LinkID(link)]
		if !isDeclared {
			continue
		}
		for place, risk := range f.listed.risks {
			if !w.referee.TakesDown(w.riskIDs[risk.Name], network.LinkID(link), path) {
				literals = append(literals, -v.down[place])
			}
		}
		takesNoShortcut := w.Links[link].Candidates != nil || w.Links[link].HasReach()
		for place, fiber := range f.listed.fibers {
			if takesNoShortcut && slices.Contains(path, fiber) {
				literals = append(literals, v.uses[place])
			}
		}
	}
	return literals
}

// tryClauses draws a formula with uses of one rule, and requires that survivable mappings have a
// solution in the sense of [formula]. It returns nil if there is no such mapping, or if the checker
// refuses the stations.
func (d drawer) tryClauses(rule clauseRule) (*formula, *Refutation) {
	const mostSolved = 8 // of the mappings that pin different literals
	r := d.anyListing()
	f, err := buildFormula(d.t.Context(), d.design, newBudget(), r, nil)
	if err != nil || len(d.survivable) == 0 {
		return nil, nil
	}
	declareAll(d, f, r)
	rule(d, f, r)
	solved := map[string]bool{}
	for _, p := range some(d, d.survivable, len(d.survivable)) {
		pinned := d.pinnedBy(f, p.mapping)
		key := fmt.Sprint(pinned)
		if !solved[key] && !hasSolution(d.t, f, pinned) {
			d.failWith(r, "%v survives, but has no solution", p.mapping)
		}
		if solved[key] = true; len(solved) == mostSolved {
			break
		}
	}
	return f, r
}

// testClauses tries a rule some times on each world, and shows each formula to tally.
func testClauses(t *testing.T, times int, rule clauseRule, tally func(d drawer, f *formula, r *Refutation)) {
	t.Helper()
	eachWorld(t, times, func(d drawer) {
		if f, r := d.tryClauses(rule); f != nil {
			tally(d, f, r)
		}
	})
}

func TestThePathClausesAllowEveryMapping(t *testing.T) {
	var silent, triangles, counters int
	testClauses(t, 2, declareAll, func(_ drawer, f *formula, _ *Refutation) {
		for _, g := range f.graphs {
			_, ways := g.exits()
			silent += countIf(slices.ContainsFunc(g.arcs, func(a arc) bool { return a.isSilent }))
			for region, literals := range ways {
				counters += countIf(len(literals) > maxPlainCount && g.visits[region] == 0)
			}
			before := len(f.clauses)
			f.forbidTriangles(g, ways)
			triangles += countIf(len(f.clauses) > before)
		}
	})
	requireAtLeast(t, "links have silent fibers", silent, 200)
	requireAtLeast(t, "links have triangles", triangles, 50)
	requireAtLeast(t, "regions have counters", counters, 30)
}

func TestEachLemmaHoldsForEverySurvivableMapping(t *testing.T) {
	for form, draw := range map[string]func(drawer, []string) Lemma{
		"needs":            drawer.anyNeedsLemma,
		"split":            withSplit(drawer.anyCutLemma),
		"failure":          withFailure(drawer.anyCutLemma),
		"diverse":          func(d drawer, _ []string) Lemma { return Lemma{Diverse: d.someDiverse()} },
		"traffic, split":   withSplit(drawer.anyCoverLemma),
		"traffic, failure": withFailure(drawer.anyCoverLemma),
	} {
		t.Run(form, func(t *testing.T) {
			lemmas, strict := 0, 0
			eachWorldFor(t, form, 1, func(d drawer) {
				f, r := d.tryClauses(lemmasOf(draw))
				if f == nil {
					return
				}
				lemmas += len(r.Lemmas)
				strict += countIf(len(r.Lemmas) > 0 && !hasSolution(t, f, d.pinnedBy(f, oneOf(d, d.fitting...).mapping)))
			})
			requireAtLeast(t, "lemmas are accepted", lemmas, 1000)
			if form != "needs" && form != "diverse" { // which every mapping that fits obeys, survivable or not
				requireAtLeast(t, "formulas rule out a mapping that does not survive", strict, 15)
			}
		})
	}
}

func TestEachWallHoldsForEveryMapping(t *testing.T) {
	walls, withStations := 0, 0
	testClauses(t, 1, addWalls, func(_ drawer, f *formula, r *Refutation) {
		walls += len(r.Proof)
		withStations += len(r.Proof) * countIf(len(f.stations.silent) > 0)
	})
	requireAtLeast(t, "walls are accepted", walls, 500)
	requireAtLeast(t, "walls are beside silent fibers", withStations, 100)
}

// narrowedTo returns the world in which each link avoids most fibers that a plan does not need.
func (d drawer) narrowedTo(p plan) *world {
	in := *d.Instance
	in.Links = slices.Clone(in.Links)
	w := &world{referee: d.referee, seed: d.seed, survivable: []plan{p}}
	for link, path := range p.mapping {
		in.Links[link].Avoid = slices.DeleteFunc(d.someFiberIDs(len(d.Fibers)), func(fiber network.FiberID) bool {
			return slices.Contains(path, fiber) || d.oneIn(4)
		})
		w.lightpaths = append(w.lightpaths, oracle.Lightpaths(&in, network.LinkID(link)))
	}
	w.design = newDesign(&in)
	return w
}

// A link that has to take a detour needs fibers that a shortcut would leave out.
func TestThePathClausesAgreeWithWhatADetourNeeds(t *testing.T) {
	lemmas := 0
	eachWorld(t, 3, func(d drawer) {
		if len(d.survivable) == 0 {
			return
		}
		d.world = d.narrowedTo(oneOf(d, d.survivable...))
		if f, r := d.tryClauses(lemmasOf(drawer.anyNeedsLemma)); f != nil {
			lemmas += len(r.Lemmas)
		}
	})
	requireAtLeast(t, "lemmas are accepted", lemmas, 1000)
}
