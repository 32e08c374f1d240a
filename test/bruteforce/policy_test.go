package bruteforce

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	solving "github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// eachWithPolicy draws instances with diverse links or accepted failures, and some have limits or demands too.
func eachWithPolicy(t *testing.T, cases int, property oracle.Property) {
	t.Helper()
	oracle.Tiny.WithEquipment().WithPolicy().Each(t, cases, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		if random.IntN(4) == 0 {
			oracle.AddLimits(in, random)
		}
		if random.IntN(4) == 0 {
			addTraffic(in, network.OptimalRouting, random)
		}
		property(t, in, random)
	})
}

func sameFailures(a, b [][]string) bool {
	spelled := func(failures [][]string) (words []string) {
		for _, failure := range failures {
			words = append(words, strings.Join(slices.Sorted(slices.Values(failure)), "+"))
		}
		return slices.Sorted(slices.Values(words))
	}
	return slices.Equal(spelled(a), spelled(b))
}

// judgedUpTo is the most risks in a failure that a verdict for k judges.
func judgedUpTo(in *network.Instance, k int) int {
	if in.HasDiversity() {
		return max(k, 1)
	}
	return k
}

func judgeAccepted(t *testing.T, in *network.Instance, result *ksmart.Result) {
	t.Helper()
	if want := oracle.Ask(in).AcceptedUpTo(judgedUpTo(in, result.K)); !sameFailures(result.Accepted, want) {
		t.Fatalf("%v for k=%d accepts %v; brute force says %v", result.Verdict, result.K, result.Accepted, want)
	}
}

func acceptsSeveral(in *network.Instance) bool {
	return slices.ContainsFunc(oracle.Ask(in).AcceptedUpTo(in.K), func(failure []string) bool { return 1 < len(failure) && len(failure) <= in.K })
}

func TestVerdictsWithAPolicyMatchBruteForce(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	eachWithPolicy(t, 120, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		feasible := oracle.Ask(in).Feasible()
		for _, reduction := range reductions {
			matchVerdict(t, in, ksmart.Options{Reduce: reduction, Seed: random.Uint64(), Workers: 1 + random.IntN(3)}, feasible)
		}
		if !feasible && oracle.Ask(in.WithoutDiversity()).Feasible() {
			met[fmt.Sprint("not diverse for k=", in.K)]++
		}
		if acceptsSeveral(in) {
			met[fmt.Sprint(verdictOf(feasible), " with several accepted for k=", in.K)]++
		}
	})
	demandAll(t, met, "not diverse for k=0", "not diverse for k=1", "not diverse for k=2",
		"feasible with several accepted for k=2", "infeasible with several accepted for k=2",
		"feasible with several accepted for k=3", "infeasible with several accepted for k=3")
}

func TestEveryBackendMatchesBruteForceWithAPolicy(t *testing.T) {
	t.Parallel()
	eachBackend(t, 8, func(t *testing.T, backend ksmart.Backend, in *network.Instance, random *rand.Rand) {
		oracle.AddPolicy(in, random)
		matchVerdict(t, in, ksmart.Options{Backend: backend, Reduce: ksmart.ReduceNone, Workers: 1}, oracle.Ask(in).Feasible())
	})
}

// matchFewestBeyond stops after some turns, as [matchFewestFailures] does.
func matchFewestBeyond(t *testing.T, in *network.Instance, options ksmart.Options, turns int) *ksmart.Result {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options.Minimize = ksmart.Failures
	options.Progress = func(p ksmart.Progress) {
		if p.Stage == "minimize" {
			turns--
		}
		if turns == 0 {
			cancel()
		}
	}
	want, feasible := oracle.Ask(in).FewestBeyond(options.UpTo)
	result := solveUntil(ctx, t, in, options)
	if result.Verdict != verdictOf(feasible) || (result.Cost != nil) != feasible {
		t.Fatalf("got %v with %+v; brute force says %v", result.Verdict, result.Cost, verdictOf(feasible))
	}
	if !feasible {
		return result
	}
	actual := oracle.Ask(in).Disconnections(mappingOf(t, in, result), options.UpTo)
	if result.UpTo != options.UpTo || int(result.LowerBound) > want || int(result.Objective) != actual || (turns > 0 && !result.Optimal) {
		t.Fatalf("the mapping has %d failures, reported as %+v; brute force says %d", actual, result.Cost, want)
	}
	return result
}

// anyUpTo lowers an instance's k, mostly, and returns a number of risks beyond it.
func anyUpTo(in *network.Instance, random *rand.Rand) int {
	in.K = max(0, min(in.K-random.IntN(2), 2))
	return min(3, in.K+1+random.IntN(3)/2)
}

func TestFewestFailuresBeyondKMatchBruteForce(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	eachWithPolicy(t, 30, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		result := matchFewestBeyond(t, in, ksmart.Options{UpTo: anyUpTo(in, random), Workers: 1}, 3)
		if result.Cost != nil && result.Optimal && result.Objective > 0 {
			met[fmt.Sprint("proved for k=", in.K)]++
		}
	})
	demandAll(t, met, "proved for k=0", "proved for k=1")
}

// matchCandidates allows an unknown verdict, and a bound that falls short.
func matchCandidates(t *testing.T, in *network.Instance, options ksmart.Options) *ksmart.Result {
	t.Helper()
	options.Candidates = 1 + int(options.Seed%3)
	if options.Seed%2 == 0 {
		options.Minimize = ksmart.Hops
	}
	result := ask(t.Context(), t, in, options)
	if result.Verdict != ksmart.Unknown {
		judgeWithHops(t, in, options, result)
	}
	return result
}

// matchHint demands that the unavoidable failures are offered just if accepting them would do.
func matchHint(t *testing.T, in *network.Instance) (isOffered bool) {
	t.Helper()
	answer, err := solving.Ask(t.Context(), in, solving.Options{})
	if err != nil {
		t.Fatal(err)
	}
	lenient := model.WithK(in, in.K)
	lenient.AcceptUnavoidable = true
	var want [][]string
	if answer.Verdict == certificate.Infeasible && oracle.Ask(lenient).Feasible() {
		want = oracle.Ask(in).Unavoidable(judgedUpTo(in, in.K))
	}
	if !sameFailures(answer.FeasibleIfAccepted, want) {
		t.Fatalf("%v, and feasible if %v are accepted; brute force says %v", answer.Verdict, answer.FeasibleIfAccepted, want)
	}
	return want != nil
}

func TestUnavoidableFailuresAreOfferedJustIfTheyAreAllThatIsWrong(t *testing.T) {
	met := map[string]int{}
	eachWithPolicy(t, 100, func(t *testing.T, in *network.Instance, _ *rand.Rand) {
		in.AcceptUnavoidable = false
		met[fmt.Sprint("offered ", matchHint(t, in), " for k=", in.K)]++
	})
	demandAll(t, met, "offered true for k=1", "offered true for k=2", "offered false for k=1", "offered false for k=2")
}

func TestVerdictsOnNearlyPlaneMapsWithAPolicyMatchBruteForce(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	eachMap(t, 60, met, map[string]int{"refuted with a drawing": 1}, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		oracle.AddPolicy(in, random)
		feasible := oracle.Ask(in).Feasible()
		matchVerdict(t, in, anyOptions(random), feasible)
		in.Accepted, in.AcceptUnavoidable = oracle.Ask(in).AcceptedUpTo(in.K), false
		if !in.HasDiversity() && evidence.HasDrawing(cmp.Or(matchDrawn(t, in, ksmart.BackendLearner, feasible, random), &certificate.Refutation{})) {
			met["refuted with a drawing"]++
		}
	})
}

// Too large for brute force, these reach the methods that tiny instances never need. No evidence may be refused.
func TestVerdictsWithAPolicyAgreeAcrossReductions(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 3))
		in := scenario.RingsOnTorus(random, 4, 6+random.IntN(6), 1+2*random.IntN(2))
		in.K, in.NodeFailures, in.AcceptUnavoidable = min(in.K, 2), random.IntN(2) == 0, random.IntN(4) == 0
		for risks, count := in.AllRisks(), random.IntN(30); count > 0; count-- {
			pair := random.Perm(len(risks))
			in.Accepted = append(in.Accepted, []string{risks[pair[0]].Name, risks[pair[1]].Name}[random.IntN(6)/5:])
		}
		for group := range random.IntN(4) {
			pair := random.Perm(len(in.Links))
			in.Diverse = append(in.Diverse, network.DiverseGroup{Name: fmt.Sprint("d", group), Links: []network.LinkID{network.LinkID(pair[0]), network.LinkID(pair[1])}})
		}
		want := solve(t, in, ksmart.Options{Workers: 1}).Verdict
		if got := solve(t, in, ksmart.Options{Reduce: ksmart.ReduceNone, Workers: 1}).Verdict; got != want {
			t.Fatalf("draw %d is %v, and %v with no reduction", seed, want, got)
		}
		met[fmt.Sprint(want, " for k=", in.K)]++
	}
	demandAll(t, met, "feasible for k=1", "infeasible for k=1", "feasible for k=2")
}
