package bruteforce

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// eachWithTraffic draws instances that mostly are feasible without their demands, so that those decide.
func eachWithTraffic(t *testing.T, cases int, routing network.Routing, property oracle.Property) {
	t.Helper()
	oracle.Tiny.WithEquipment().Each(t, cases, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		if random.IntN(4) == 0 {
			oracle.AddLimits(in, random)
		}
		addTraffic(in, routing, random)
		property(t, in, random)
	})
}

func addTraffic(in *network.Instance, routing network.Routing, random *rand.Rand) {
	if random.IntN(4) > 0 {
		oracle.MakeFeasible(in, random)
	}
	in.Routing = routing
	oracle.AddTraffic(in, random)
}

func anyOptions(random *rand.Rand) ksmart.Options {
	return ksmart.Options{Reduce: reductions[random.IntN(len(reductions))], Seed: random.Uint64(), Workers: 1 + random.IntN(2)}
}

// demandAll fails unless each of some things was met.
func demandAll(t *testing.T, met map[string]int, things ...string) {
	t.Helper()
	for _, thing := range things {
		if met[thing] == 0 && !t.Failed() {
			t.Errorf("no draw was %s: %v", thing, met)
		}
	}
}

func TestVerdictsWithTrafficMatchBruteForce(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	eachWithTraffic(t, 100, network.OptimalRouting, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		feasible := oracle.Ask(in).Feasible()
		for _, reduction := range reductions {
			result := matchVerdict(t, in, ksmart.Options{Reduce: reduction, Seed: random.Uint64(), Workers: 1 + random.IntN(3)}, feasible)
			if result.Flows != nil {
				met[fmt.Sprint("routed for k=", in.K)]++
			}
			if evidence.RestsOnTraffic(result.Certificate) {
				met[fmt.Sprint("congested for k=", in.K)]++
				met[fmt.Sprint("congested by ", result.Certificate.Kind)]++
			}
		}
	})
	demandAll(t, met, "routed for k=0", "routed for k=1", "routed for k=2", "congested for k=0", "congested for k=1", "congested for k=2",
		"congested by cases", "congested by clausal")
}

func TestEveryBackendMatchesBruteForceWithTraffic(t *testing.T) {
	t.Parallel()
	eachBackend(t, 8, func(t *testing.T, backend ksmart.Backend, in *network.Instance, random *rand.Rand) {
		addTraffic(in, network.OptimalRouting, random)
		matchVerdict(t, in, ksmart.Options{Backend: backend, Reduce: ksmart.ReduceNone, Workers: 1}, oracle.Ask(in).Feasible())
	})
}

func TestEveryQuestionWithTrafficMatchesBruteForce(t *testing.T) {
	t.Parallel()
	for _, question := range soakQuestions {
		t.Run(question.name, func(t *testing.T) {
			eachWithTraffic(t, 10, question.routing, func(t *testing.T, in *network.Instance, random *rand.Rand) {
				question.match(t, soakCase{question, in, anyOptions(random), random})
			})
		})
	}
}

// percentOf returns the least whole percent at which a mapping carries the traffic.
func percentOf(in *network.Instance, mapping network.Mapping) float64 {
	return float64(oracle.RoundUp(oracle.Ask(in).Peak(mapping), network.Percent) / network.Percent)
}

// matchLeastUtilization lets the answer fall short of the optimum only under ECMP.
func matchLeastUtilization(t *testing.T, in *network.Instance, options ksmart.Options) *ksmart.Result {
	t.Helper()
	options.Minimize = ksmart.Utilization
	peak := oracle.Ask(in).LeastPeak()
	result := matchVerdict(t, in, options, peak != nil)
	if (result.Cost != nil) != (peak != nil) {
		t.Fatalf("got %v with the cost %+v", result.Verdict, result.Cost)
	}
	if peak == nil {
		return result
	}
	least, actual := float64(oracle.RoundUp(peak, network.Percent)/network.Percent), percentOf(in, mappingOf(t, in, result))
	if result.Objective != actual || result.LowerBound > least || (!result.Optimal && in.Routing != network.ECMP) {
		t.Fatalf("the mapping needs %v%%, reported as %+v; brute force says %v", actual, result.Cost, least)
	}
	return result
}

// matchUnderECMP allows no unknown verdict where optimal routing is infeasible too. It has the
// fewest hops sought half of the time, and then demands a true bound.
func matchUnderECMP(t *testing.T, in *network.Instance, options ksmart.Options) *ksmart.Result {
	t.Helper()
	if options.Seed%2 == 0 {
		options.Minimize = ksmart.Hops
	}
	result := ask(t.Context(), t, in, options)
	if result.Verdict == ksmart.Unknown {
		optimal := *in
		if optimal.Routing = network.OptimalRouting; !oracle.Ask(&optimal).Feasible() {
			t.Fatalf("%+v: unknown (%s), though no routing fits", options, result.Reason)
		}
		return result
	}
	judgeWithHops(t, in, options, result)
	return result
}

// judgeWithHops demands the right verdict and, if there is one, a true bound on the hops.
func judgeWithHops(t *testing.T, in *network.Instance, options ksmart.Options, result *ksmart.Result) {
	t.Helper()
	judge(t, in, options, result)
	least, feasible := oracle.Ask(in).Cheapest(func(path network.Lightpath) float64 { return float64(len(path)) })
	if result.Verdict != verdictOf(feasible) || (result.Cost != nil && result.LowerBound > least) {
		t.Fatalf("%+v: got %v with %+v; brute force says %v, and %v hops", options, result.Verdict, result.Cost, verdictOf(feasible), least)
	}
}

func TestUnderECMPAMappingThatExistsIsNearlyAlwaysFound(t *testing.T) {
	t.Parallel()
	exist, missed := 0, 0
	eachWithTraffic(t, 60, network.ECMP, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		if !oracle.Ask(in).Feasible() {
			return
		}
		if exist++; matchUnderECMP(t, in, anyOptions(random)).Verdict == ksmart.Unknown {
			missed++
		}
	})
	if t.Logf("%d of %d were missed", missed, exist); exist < 30 || missed > exist/20 {
		t.Fail()
	}
}

func TestCandidatesWithTrafficNeverGiveAWrongAnswer(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	eachWithTraffic(t, 40, network.OptimalRouting, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		options, peak := ksmart.Options{Candidates: 1 + random.IntN(3), Workers: 1}, oracle.Ask(in).LeastPeak()
		feasible := oracle.IsWithin(peak, in.UtilizationLimit())
		if random.IntN(2) == 0 {
			options.Minimize, feasible = ksmart.Utilization, peak != nil
		}
		result := ask(t.Context(), t, in, options)
		if met[result.Verdict.String()]++; result.Verdict == ksmart.Unknown {
			return
		}
		judge(t, in, options, result)
		if result.Verdict != verdictOf(feasible) {
			t.Fatalf("%+v: got %v", options, result.Verdict)
		}
		if result.Cost != nil && network.Utilization(result.LowerBound)*network.Percent > oracle.RoundUp(peak, network.Percent) {
			t.Fatalf("%+v: got %+v, but the least peak is %v", options, result.Cost, peak)
		}
	})
	demandAll(t, met, "feasible", "infeasible", "unknown")
}

func TestAnAuditIsValidJustIfTheTrafficFits(t *testing.T) {
	t.Parallel()
	for _, routing := range []network.Routing{network.OptimalRouting, network.ECMP} {
		met := map[string]int{}
		eachWithTraffic(t, 50, routing, func(t *testing.T, in *network.Instance, random *rand.Rand) {
			for _, mapping := range slices.Concat(oracle.NewReferee(in.WithoutTraffic()).Survivable(2, random), oracle.NewReferee(in).Fitting(1, random)) {
				routes, err := certificate.Routes(in, mapping)
				if err != nil {
					t.Fatal(err)
				}
				a, err := ksmart.Audit(t.Context(), in, routes, ksmart.AuditOptions{})
				if err != nil {
					t.Fatal(err)
				}
				survives := oracle.Ask(in).Survives(mapping)
				if a.Unfinished || a.Valid != survives {
					t.Fatalf("under %v, %v survives: %v, but the audit is %+v", routing, mapping, survives, a)
				}
				met[fmt.Sprint("connected ", a.Failure == nil, ", valid ", a.Valid)]++
			}
		})
		demandAll(t, met, "connected true, valid true", "connected true, valid false", "connected false, valid false")
	}
}
