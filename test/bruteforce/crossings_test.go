package bruteforce

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/internal/testkit/sketches"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// The search decides most tiny instances before it draws their maps. So these tests also ask the
// engine itself, with a drawing from the start.

var satBackends = map[ksmart.Backend]exact.Backend{
	ksmart.BackendLearner:   {},
	ksmart.BackendGophersat: {SAT: func(f *solver.Formula) (solver.SAT, error) { return solver.Gophersat(f), nil }},
	ksmart.BackendCadical:   {SAT: solver.Cadical},
}

// matchDrawn has the checker and the oracle judge the engine's answer, and returns its refutation. That is
// nil if the instance is feasible, or is one that the search would never hand to the engine with a sketch.
func matchDrawn(t *testing.T, in *network.Instance, backend ksmart.Backend, feasible bool, random *rand.Rand) *certificate.Refutation {
	t.Helper()
	m, start := model.New(in), oracle.AnyMapping(in, random)
	sketch := sketches.Of(t, m)
	if sketch == nil || start == nil || breachesOf(in, start, 0) > 0 {
		return nil
	}
	engine := exact.NewLazy(exact.Survival(m.Whole(), start), satBackends[backend], 1)
	engine.Draw(sketch)
	engine.Saturate()
	outcome, err := engine.Run(t.Context(), math.MaxInt32)
	if err != nil || !outcome.Decided() || feasible != (outcome.Refutation == nil) {
		t.Fatalf("got %+v and %v, but brute force says %v", outcome, err, verdictOf(feasible))
	}
	if feasible {
		if !oracle.Ask(in).Survives(outcome.Mapping) {
			t.Fatalf("%v does not survive", outcome.Mapping)
		}
	} else if err := evidence.Check(t.Context(), in, outcome.Refutation); err != nil {
		t.Fatal(err)
	}
	return outcome.Refutation
}

// eachMap runs a property on some nearly plane instances, and requires that it tallies enough of some things.
func eachMap(t *testing.T, cases uint64, met, wanted map[string]int, property oracle.Property) {
	t.Helper()
	for seed := range cases {
		in, random := oracle.NearlyPlane(seed)
		if !t.Run(fmt.Sprint(seed), func(t *testing.T) { property(t, in, random) }) {
			return
		}
	}
	t.Log(met)
	for what, least := range wanted {
		if met[what] < least {
			t.Errorf("only %d draws are %s, and %d are wanted", met[what], what, least)
		}
	}
}

func TestVerdictsOnNearlyPlaneMapsMatchBruteForce(t *testing.T) {
	t.Parallel()
	for backend, cases := range map[ksmart.Backend]uint64{ksmart.BackendLearner: 150, ksmart.BackendGophersat: 80, ksmart.BackendCadical: 60} {
		t.Run(string(backend), func(t *testing.T) {
			t.Parallel()
			if needsInstalling(t, backend) {
				shared.Missing(t, "the back end "+string(backend))
			}
			met, wanted := map[string]int{}, map[string]int{
				"feasible": 10, "drawn for k=1": 10, "drawn for k=2": 5, "drawn with an overpass": 2, "drawn with no node failure": 3,
			}
			eachMap(t, cases, met, wanted, func(t *testing.T, in *network.Instance, random *rand.Rand) {
				feasible := oracle.Ask(in).Feasible()
				result := matchVerdict(t, in, ksmart.Options{Backend: backend, Seed: random.Uint64(), Workers: 1}, feasible)
				requireVersion(t, result)
				met[result.Verdict.String()]++
				if r := matchDrawn(t, in, backend, feasible, random); evidence.HasDrawing(r) {
					met[fmt.Sprint("drawn for k=", in.K)]++
					met["drawn with an overpass"] += min(1, sketches.Overpasses(r.Drawing))
					if !in.NodeFailures {
						met["drawn with no node failure"]++
					}
				}
			})
		})
	}
}

// requireVersion demands version 3 just of a result with a drawing, so that older programs read all others.
func requireVersion(t *testing.T, result *ksmart.Result) {
	t.Helper()
	if isDrawn := evidence.HasDrawing(result.Certificate); isDrawn != (result.Version == 3) {
		t.Fatalf("the version is %d, and having a drawing is %t", result.Version, isDrawn)
	}
}

func TestJoinedVerdictsOnNearlyPlaneMapsMatchBruteForce(t *testing.T) {
	t.Parallel()
	met, wanted := map[string]int{}, map[string]int{"feasible": 5, "joined from drawings": 8, "joined from none": 2}
	eachMap(t, 40, met, wanted, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		manifest, err := ksmart.Split(t.Context(), in, ksmart.SplitOptions{Parts: 2 + random.IntN(2), Seed: random.Uint64()})
		if err != nil {
			t.Fatal(err)
		}
		parts, err := manifest.Parts(in)
		if err != nil {
			t.Fatal(err)
		}
		backend := [...]ksmart.Backend{ksmart.BackendLearner, ksmart.BackendGophersat, ksmart.BackendCadical}[random.IntN(3)]
		if needsInstalling(t, backend) {
			backend = ksmart.BackendLearner
		}
		results, isDrawn := make([]*ksmart.Result, len(parts)), false
		for i, part := range parts {
			results[i] = solve(t, part, ksmart.Options{Backend: backend, Workers: 1})
			if r := matchDrawn(t, part, backend, results[i].Verdict == ksmart.Feasible, random); r != nil && random.IntN(2) == 0 {
				results[i].Certificate = r
				results[i].Version = evidence.LowestVersion(&results[i].Claim)
			}
			isDrawn = isDrawn || results[i].Version == 3
		}
		joined, err := manifest.Join(t.Context(), in, results)
		if err != nil || !joined.Certified || joined.Verdict != verdictOf(oracle.Ask(in).Feasible()) {
			t.Fatalf("Join gives %+v and %v", joined, err)
		}
		switch {
		case joined.Verdict == ksmart.Feasible:
			met["feasible"]++
			isDrawn = false
		case isDrawn:
			met["joined from drawings"]++
		default:
			met["joined from none"]++
		}
		if isDrawn != (joined.Version == 3) {
			t.Fatalf("the version is %d, and resting on a drawing is %t", joined.Version, isDrawn)
		}
	})
}

func TestLinksCannotCrossWhereSomeNodesAreAccepted(t *testing.T) {
	in := scenario.New(1, "F-D D-E E-C C-B B-A A-F", "D-E E-C C-A A-B B-D E-C")
	in.NodeFailures, in.RouterFailures, in.Accepted = true, true, [][]string{{"F"}, {"f3"}, {"A"}}
	in.Nodes[in.Index().Nodes["A"]].Optional, in.Links[3].MaxHops = true, new(1)
	if r, err := ksmart.Solve(t.Context(), in, ksmart.Options{}); err != nil || r.Verdict != verdictOf(oracle.Ask(in).Feasible()) {
		t.Errorf("got %+v, %v", r, err)
	}
}
