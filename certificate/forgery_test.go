package certificate_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// forger makes up evidence in an instance's names.
type forger struct {
	*rand.Rand
	in                                   *network.Instance
	nodes, routers, fibers, links, risks []string
}

func newForger(in *network.Instance, random *rand.Rand) *forger {
	f := &forger{Rand: random, in: in, routers: in.NodeNames(in.Routers), risks: riskNames(in)}
	for _, node := range in.Nodes {
		f.nodes = append(f.nodes, node.Name)
	}
	for _, fiber := range in.Fibers {
		f.fibers = append(f.fibers, fiber.Name)
	}
	for _, link := range in.Links {
		f.links = append(f.links, link.Name)
	}
	return f
}

// some returns up to count names in random order.
func (f *forger) some(names []string, count int) []string {
	names = slices.Clone(names)
	f.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	return names[:min(count, len(names))]
}

// cut returns the links around some routers, now and then with one missing.
func (f *forger) cut() (links []string) {
	side := f.Uint64()
	for _, link := range f.in.Links {
		if side>>link.Source&1 != side>>link.Target&1 {
			links = append(links, link.Name)
		}
	}
	return f.some(links, max(0, len(links)-f.IntN(5)/4))
}

func (f *forger) lemma(risks []string) certificate.Lemma {
	if f.IntN(4) == 0 && len(f.links) > 0 {
		return certificate.Lemma{Link: f.some(f.links, 1)[0], Needs: f.some(f.fibers, f.IntN(5))}
	}
	lemma := certificate.Lemma{Cut: f.cut(), Spared: f.some(f.routers, f.IntN(3))}
	blocks := max(1, f.in.K+f.IntN(5)/4)
	if f.IntN(3) == 0 {
		lemma.Failures = [][]string{f.some(risks, blocks)}
		return lemma
	}
	lemma.Splits = []certificate.Split{make(certificate.Split, len(lemma.Cut))}
	for i := range lemma.Cut {
		lemma.Splits[0][i] = f.IntN(blocks)
	}
	return lemma
}

// clausal keeps each random lemma that the checker takes.
func (f *forger) clausal(t *testing.T) certificate.Refutation {
	r := certificate.Refutation{Kind: certificate.Clausal, Risks: f.some(f.risks, max(0, len(f.risks)-f.IntN(2)*f.IntN(4)))}
	for _, risk := range f.some(r.Risks, f.IntN(2)*len(r.Risks)) {
		alone := r
		alone.Stations = []string{risk}
		if _, _, err := certificate.Formula(t.Context(), f.in, &alone); err == nil {
			r.Stations = append(r.Stations, risk)
		}
	}
	for range 30 {
		alone := r
		alone.Lemmas = []certificate.Lemma{f.lemma(r.Risks)}
		if _, _, err := certificate.Formula(t.Context(), f.in, &alone); err == nil {
			r.Lemmas = append(r.Lemmas, alone.Lemmas...)
		}
	}
	// Those of these steps that pass as walls join the formula.
	variables, _, _ := certificate.Formula(t.Context(), f.in, &r)
	for range variables {
		var step certificate.Clause
		for l := 1 + f.IntN(variables); l <= variables && len(step) < 4 && f.IntN(5) > 0; l += 1 + f.IntN(3) {
			step = append(step, certificate.Literal(l))
		}
		r.Proof = append(r.Proof, step)
	}
	return r
}

func (f *forger) tolls() certificate.Refutation {
	r := certificate.Refutation{Kind: certificate.Tolls}
	for range 1 + f.IntN(2) {
		bundle := certificate.Bundle{Links: [...][]string{f.links, f.cut(), f.some(f.links, f.IntN(5))}[f.IntN(3)]}
		for _, fiber := range f.some(f.fibers, f.IntN(2)*f.IntN(8)) {
			bundle.Tolls = append(bundle.Tolls, certificate.Toll{Fiber: fiber, Amount: f.Int64N(8) - 1})
		}
		for range f.IntN(3) {
			bundle.Tolls = append(bundle.Tolls, certificate.Toll{Around: f.some(f.nodes, 1+f.IntN(3)), Amount: 1 << f.IntN(63)})
		}
		r.Bundles = append(r.Bundles, bundle)
	}
	return r
}

func (f *forger) refutations(t *testing.T) []certificate.Refutation {
	all := []certificate.Refutation{f.clausal(t)}
	for range 10 {
		all = append(all, f.tolls(), f.tolls(),
			certificate.Refutation{Kind: certificate.LinkCut, Routers: f.some(f.nodes, 2), Links: f.cut()},
			certificate.Refutation{Kind: certificate.FiberCut, Routers: f.some(f.nodes, 2), Fibers: f.some(f.fibers, f.in.K+f.IntN(2))},
			certificate.Refutation{Kind: certificate.NoLightpath, Links: f.some(f.links, 1)})
	}
	return all
}

// mutate swaps one part of r for a made-up one.
func (f *forger) mutate(r *certificate.Refutation) {
	switch {
	case len(r.Lemmas) > 0 && f.IntN(3) > 0:
		r.Lemmas[f.IntN(len(r.Lemmas))] = f.lemma(r.Risks)
	case r.Kind == certificate.Clausal:
		r.Risks = f.some(f.risks, len(f.risks))
	case r.Kind == certificate.Tolls:
		r.Bundles[f.IntN(len(r.Bundles))].Tolls[0].Amount = f.Int64N(1 << f.IntN(63))
	case len(r.Routers) > 0 && f.IntN(2) == 0:
		r.Routers = f.some(f.nodes, 2)
	default:
		r.Links, r.Fibers = r.Links[min(1, len(r.Links)):], r.Fibers[min(1, len(r.Fibers)):]
	}
}

// ease makes an instance easier by one step, and keeps its names.
func ease(in *network.Instance, random *rand.Rand) {
	switch step := random.IntN(8); {
	case step == 0 && in.K > 0:
		in.K--
	case step == 1:
		in.NodeFailures = false
	case step == 2:
		in.Groups = in.Groups[min(1, len(in.Groups)):]
	case step == 3 && len(in.Fibers) > 0:
		in.Fibers[random.IntN(len(in.Fibers))].Protected = true
	case step < 6 && len(in.Links) > 0:
		link := &in.Links[random.IntN(len(in.Links))]
		link.Candidates, link.Avoid, link.MaxHops, link.MaxLength = nil, nil, nil, nil
	case step == 6 && len(in.Fibers) < 11:
		ends := random.Perm(len(in.Nodes))
		name := string(rune('a' + len(in.Fibers)))
		in.Fibers = append(in.Fibers, network.Fiber{Name: name, Source: network.NodeID(ends[0]), Target: network.NodeID(ends[1]), Length: new(1.0)})
	}
}

// becomesFeasible eases an instance until it is only just feasible, if a few steps do it.
func becomesFeasible(in *network.Instance, random *rand.Rand) bool {
	for range 30 {
		if ease(in, random); oracle.Ask(in).Feasible() {
			return true
		}
	}
	return false
}

func TestMadeUpRefutationsPassOnlyIfTrue(t *testing.T) {
	passed := map[certificate.Kind]int{}
	oracle.Tiny.Each(t, 150, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		feasible := oracle.Ask(in).Feasible()
		for _, r := range newForger(in, random).refutations(t) {
			if feasible {
				refuse(t, in, r)
			} else if checkBest(t, in, r) == nil {
				passed[r.Kind]++
			}
		}
	})
	if len(passed) < 5 {
		t.Errorf("the forger is too weak: of infeasible instances it proved only %v", passed)
	}
}

func TestStationsAndWallsHoldForEveryFeasibleInstance(t *testing.T) {
	withStations, walls := 0, 0
	oracle.Small.WithEquipment().Each(t, 200, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		in.NodeFailures, in.K = true, 1
		for tries := 0; !oracle.Ask(in).Feasible(); tries++ {
			if ease(in, random); tries == 10 || in.K == 0 || !in.NodeFailures {
				return
			}
		}
		f := newForger(in, random)
		f.risks = slices.DeleteFunc(f.risks, func(risk string) bool { return slices.Contains(f.fibers, risk) && random.IntN(4) > 0 })
		r := f.clausal(t)
		refuse(t, in, r)
		_, with, _ := certificate.Formula(t.Context(), in, &r)
		r.Proof = nil
		_, without, _ := certificate.Formula(t.Context(), in, &r)
		withStations, walls = withStations+min(1, len(r.Stations)), walls+len(with)-len(without)
	})
	if withStations < 30 || walls < 100 {
		t.Errorf("the forger is too weak: %d draws had stations, and there were %d walls", withStations, walls)
	}
}

func TestRealRefutationsFailOnceTheInstanceIsFeasible(t *testing.T) {
	tried := map[certificate.Kind]int{}
	oracle.Tiny.Each(t, 150, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		genuine := []*certificate.Refutation{
			solve(t, in, ksmart.Options{}).Certificate,
			solve(t, in, ksmart.Options{Reduce: ksmart.ReduceNone}).Certificate,
		}
		if genuine[0] == nil || !becomesFeasible(in, random) {
			return
		}
		f := newForger(in, random)
		for _, r := range genuine {
			tried[r.Kind]++
			refuse(t, in, *r)
			for range 5 {
				mutant := parse[certificate.Refutation](t, spell(t, r))
				f.mutate(mutant)
				refuse(t, in, *mutant)
			}
		}
	})
	if len(tried) < 5 {
		t.Errorf("the draws gave only %v", tried)
	}
}

// refuse demands that r fail, and that any clauses that it yields have a solution.
func refuse(t *testing.T, feasible *network.Instance, r certificate.Refutation) {
	t.Helper()
	if check(t, feasible, &r) == nil {
		t.Fatalf("a feasible instance is refuted by %s", spell(t, r))
	}
	if variables, clauses, err := certificate.Formula(t.Context(), feasible, &r); err == nil && refute(t, variables, clauses) != nil {
		t.Fatalf("a feasible instance does not satisfy the clauses of %s", spell(t, r))
	}
}
