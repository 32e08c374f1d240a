package main

import (
	"encoding/json/v2"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// A refutation's instance is eased until it is just feasible, and its legend and clauses are changed at random. One refusal
// would hide all other faults, so the forger keeps each piece that passes, and makes each clause as short as it may be.
func TestWhateverIsConfirmedHasASolutionForEachSurvivableMapping(t *testing.T) {
	t.Parallel()
	forged, shortened := 0, 0
	for _, c := range clausals(t) {
		g := forger{Rand: rand.New(rand.NewPCG(c.seed, 3))}
		in := g.eased(t, c.in)
		if in == nil {
			continue
		}
		g.formula = &formula{instance: instanceOf(t, in)}
		if _, err := confirmClauses(g.instance, c.cnf); err == nil {
			t.Fatalf("seed %d: a refutation is confirmed of a feasible instance", c.seed)
		}
		cnf := g.forge(t, c.cnf)
		if _, err := confirmClauses(g.instance, cnf); err != nil {
			t.Fatalf("seed %d: pieces that passed are refused together: %v", c.seed, err)
		}
		judge := oracle.NewReferee(in)
		for _, mapping := range judge.Survivable(3, g.Rand) {
			if !isSatisfiable(t, len(g.variables), append(g.pinnedBy(in, judge, mapping), g.clauses...)) {
				t.Fatalf("seed %d: %v survives on\n%s\nbut has no solution of\n%s", c.seed, mapping, fileOf(t, in), cnf)
			}
		}
		forged, shortened = forged+1, shortened+g.shortened
	}
	if t.Log(forged, shortened); forged < 150 || shortened < 1000 {
		t.Errorf("only %d formulas are forged, with %d shorter clauses", forged, shortened)
	}
}

// forger makes the strongest formula that it can get confirmed.
type forger struct {
	*rand.Rand
	*formula
	variables, reasons []entry
	clauses            [][]int
	shortened          int
}

// eased returns a feasible instance that is like an infeasible one, or nil.
func (g *forger) eased(t *testing.T, hard *network.Instance) *network.Instance {
	t.Helper()
	in := *hard.WithoutLimits()
	in.Nodes, in.Fibers, in.Links = slices.Clone(in.Nodes), slices.Clone(in.Fibers), slices.Clone(in.Links)
	if in.HasTraffic() { // to exactly what the best mapping needs
		if peak := oracle.Ask(&in).LeastPeak(); peak != nil {
			in.MaxUtilization = new(min(network.MaxPercent, float64(oracle.RoundUp(peak, 1))/float64(network.Percent)))
		}
	}
	switch fiber := &in.Fibers[g.IntN(len(in.Fibers))]; g.IntN(5) {
	case 0:
		oracle.AddAccepted(&in, g.Rand)
		in.K = hard.K
	case 1:
		if !slices.ContainsFunc(in.Links, func(l network.Link) bool { return l.Candidates != nil }) {
			fiber.Target = in.Fibers[g.IntN(len(in.Fibers))].Source
		}
	}
	named, err := certificate.Accepting(t.Context(), &in)
	if err != nil {
		t.Fatal(err)
	}
	if !oracle.MakeFeasible(named, g.Rand) {
		return nil
	}
	return named
}

func passes(check func()) (hasPassed bool) {
	defer func() { hasPassed = recover() == nil }()
	check()
	return true
}

func (g *forger) forge(t *testing.T, cnf string) string {
	t.Helper()
	legend, clauses, _ := readDIMACS(cnf)
	entries := each(legend, func(line string) (e entry) {
		if err := json.Unmarshal([]byte(line), &e); err != nil {
			t.Fatal(err)
		}
		return e
	})
	head := g.forgeHead(entries[0])
	for _, e := range entries[1:] {
		if e.Variable != 0 {
			g.forgeVariable(e)
			continue
		}
		given := clauses[e.Clauses[0]-1 : e.Clauses[1]]
		g.forgeClauses(e, given)
		for range 3 / len(given) {
			g.forgeClauses(g.changed(e), given)
		}
	}
	var text strings.Builder
	for _, e := range slices.Concat([]entry{head}, g.variables, g.reasons) {
		fmt.Fprintln(&text, "c", lineOf(e))
	}
	fmt.Fprintln(&text, "p cnf", len(g.variables), len(g.clauses))
	for _, clause := range g.clauses {
		fmt.Fprintln(&text, strings.Trim(fmt.Sprint(append(clause, 0)), "[]"))
	}
	return text.String()
}

func lineOf(e entry) string {
	line, _ := json.Marshal(e, json.OmitZeroStructFields(true))
	return string(line)
}

func (g *forger) forgeHead(e entry) entry {
	e.Listed = slices.DeleteFunc(e.Listed, func(risk string) bool { return g.risks[risk] == nil || g.IntN(40) == 0 })
	if w := e.Drawing; w != nil {
		around, segment := w.Points[g.IntN(len(w.Points))].Around, g.IntN(len(w.Segments))
		switch link := g.Logical.Links[g.IntN(len(g.links))].ID; g.IntN(6) {
		case 0:
			slices.Reverse(around)
		case 1:
			w.Segments[segment] = w.Segments[g.IntN(len(w.Segments))]
		case 2:
			w.References[link] = append(w.References[link], segment)
		}
	}
	for !passes(func() { g.list(g.readEntry(lineOf(e))) }) {
		e.Drawing = nil
	}
	return e
}

func (g *forger) forgeVariable(e entry) {
	if g.IntN(30) == 0 {
		e = g.changed(e)
	}
	for !passes(func() { g.meanings = append(g.meanings, g.meaning(g.readEntry(lineOf(e)))) }) {
		e = entry{Variable: e.Variable, Is: "any"}
	}
	g.variables = append(g.variables, e)
}

func (g *forger) forgeClauses(reason entry, clauses [][]int) {
	var cases [][]fact
	if !passes(func() { cases = g.cases(g.readEntry(lineOf(reason))) }) {
		return
	}
	follows := func(clause []int) bool { return passes(func() { g.confirm([][]int{clause}, cases) }) }
	first := len(g.clauses)
	for _, given := range clauses {
		clause := slices.Clone(given)
		if len(clause) > 0 && g.IntN(4) == 0 {
			clause[g.IntN(len(clause))] *= -1
		}
		if !follows(clause) {
			if clause = given; !follows(clause) {
				continue
			}
		}
		for i := range slices.Backward(given) {
			if shorter := slices.Delete(slices.Clone(clause), i, i+1); follows(shorter) {
				clause, g.shortened = shorter, g.shortened+1
			}
		}
		g.clauses = append(g.clauses, clause)
	}
	if reason.Clauses = [2]int{first + 1, len(g.clauses)}; len(g.clauses) > first {
		g.reasons = append(g.reasons, reason)
	}
}

// changed drops, adds or replaces a name in each of some of an entry's lists.
func (g *forger) changed(e entry) entry {
	change := func(list, all []string) []string {
		if list = slices.Clone(list); len(list) > 0 && g.IntN(3) == 0 {
			dropped := g.IntN(len(list))
			list = slices.Delete(list, dropped, dropped+1)
		}
		if len(all) > 0 && g.IntN(5) == 0 {
			list = append(list, all[g.IntN(len(all))])
		}
		return list
	}
	links := each(g.Logical.Links, link.name)
	e.Links, e.Risks = change(e.Links, links), change(e.Risks, g.listed)
	e.Fibers, e.Spared = change(e.Fibers, each(g.Physical.Fibers, fiber.name)), change(e.Spared, each(g.Logical.Routers, router.name))
	e.Blocks = each(e.Blocks, func(block []string) []string { return change(block, links) })
	if len(e.Blocks) > 0 && len(e.Blocks[0]) > 0 && g.IntN(3) == 0 {
		e.Blocks[0], e.Blocks = e.Blocks[0][1:], append(e.Blocks, e.Blocks[0][:1])
	}
	if e.Because == "needs" && g.IntN(2) == 0 {
		e.Because = "wall"
	}
	if e.Lengths != nil && g.IntN(2) == 0 {
		e.Lengths = map[string][2]int64{}
		for _, link := range links {
			e.Lengths[link] = [2]int64{g.Int64N(4) - g.Int64N(2), g.Int64N(3)}
		}
	}
	return e
}

// pinnedBy ties a solution to a mapping: no risk takes down more than it does there, and a link that is not free keeps its lightpath.
func (g *forger) pinnedBy(in *network.Instance, judge *oracle.Referee, mapping network.Mapping) (units [][]int) {
	index, risks := in.Index(), in.Risks()
	for _, e := range g.variables {
		if e.Is != "down" && (e.Is != "rides" || len(e.Fibers) != 1) {
			continue
		}
		link := index.Links[e.Links[0]]
		for id, r := range risks {
			isMeant := e.Is == "down" && r.Name == e.Risks[0] || e.Is == "rides" && slices.Contains(r.Fibers, index.Fibers[e.Fibers[0]])
			if isMeant && slices.Contains(g.listed, r.Name) && !judge.TakesDown(network.RiskID(id), link, mapping[link]) {
				units = append(units, []int{-e.Variable})
			}
		}
		if e.Is == "rides" && !g.links[e.Links[0]].isFree() && slices.Contains(mapping[link], index.Fibers[e.Fibers[0]]) {
			units = append(units, []int{e.Variable})
		}
	}
	return units
}

func isSatisfiable(t *testing.T, variables int, clauses [][]int) bool {
	t.Helper()
	var f solver.Formula
	for range variables {
		f.NewVariable(false)
	}
	for _, clause := range clauses {
		f.Add(each(clause, func(literal int) solver.Literal { return solver.Literal(literal) })...)
	}
	answer, err := solver.Learner(&f, 1).Solve(t.Context(), math.MaxInt32)
	if err != nil {
		t.Fatal(err)
	}
	return answer.Status == solver.Satisfiable
}
