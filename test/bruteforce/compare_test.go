package bruteforce

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// Each match function asks one question of a small instance, and compares the answer with
// brute force. The property tests and the soak test share them.

// patience only turns a search that would never end into a failure of its own case.
const patience = 2 * time.Minute

func verdictOf(feasible bool) ksmart.Verdict {
	if feasible {
		return ksmart.Feasible
	}
	return ksmart.Infeasible
}

// solve demands a certified verdict, and has the oracle judge a small instance's mapping too.
func solve(t *testing.T, in *network.Instance, options ksmart.Options) *ksmart.Result {
	t.Helper()
	return solveUntil(t.Context(), t, in, options)
}

func solveUntil(ctx context.Context, t *testing.T, in *network.Instance, options ksmart.Options) *ksmart.Result {
	t.Helper()
	result := ask(ctx, t, in, options)
	judge(t, in, options, result)
	return result
}

// ask takes any answer, but no error.
func ask(ctx context.Context, t *testing.T, in *network.Instance, options ksmart.Options) *ksmart.Result {
	t.Helper()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	timer := time.AfterFunc(patience, cancel) // a deadline would steer the search
	result, err := ksmart.Solve(ctx, in, options)
	if !timer.Stop() {
		t.Fatalf("%+v: the search does not end", options)
	}
	if err != nil {
		t.Fatalf("%+v: %v", options, err)
	}
	return result
}

func judge(t *testing.T, in *network.Instance, options ksmart.Options, result *ksmart.Result) {
	t.Helper()
	if !result.Certified {
		t.Fatalf("%+v: %v is not certified: %s", options, result.Verdict, result.Reason)
	}
	if result.Verdict == ksmart.Feasible && len(in.Fibers) < 20 {
		judgeMapping(t, in, result)
	}
	judgeAccepted(t, in, result)
	if result.Cost != nil {
		if err := certificate.CheckCost(t.Context(), in, &result.Claim, result.ClaimedCost(), options.From); err != nil || result.Bound == nil {
			t.Fatalf("%+v: the bound is not certified: %v", options, err)
		}
	}
}

func mappingOf(t *testing.T, in *network.Instance, result *ksmart.Result) network.Mapping {
	t.Helper()
	mapping, err := certificate.Resolve(in, result.Mapping)
	if err != nil {
		t.Fatal(err)
	}
	return mapping
}

func judgeMapping(t *testing.T, in *network.Instance, result *ksmart.Result) {
	t.Helper()
	mapping := mappingOf(t, in, result)
	if result.MaxUtilization != nil {
		in = in.WithUtilization(float64(*result.MaxUtilization))
	}
	if breachesOf(in, mapping, result.K) > 0 {
		t.Fatalf("%v does not survive k=%d", mapping, result.K)
	}
	if !oracle.Fits(in, mapping) {
		t.Fatalf("%v does not fit", mapping)
	}
	if sharings := oracle.Ask(in).Sharings(mapping); sharings != nil {
		t.Fatalf("%v is not diverse: %v", mapping, sharings)
	}
}

// breachesOf counts the failures of at most k risks that disconnect the routers, or congest the links.
func breachesOf(in *network.Instance, mapping network.Mapping, k int) (count int) {
	for _, ofSize := range oracle.Ask(in).Breaches(mapping, k) {
		count += ofSize
	}
	return count
}

// matchVerdict takes the oracle's word, which a test may need for several options.
func matchVerdict(t *testing.T, in *network.Instance, options ksmart.Options, feasible bool) *ksmart.Result {
	t.Helper()
	result := solve(t, in, options)
	if result.Verdict != verdictOf(feasible) {
		t.Fatalf("%+v: got %v, brute force %v", options, result.Verdict, verdictOf(feasible))
	}
	// With these reductions, only the search for a proof of a back end's "infeasible" reroutes.
	_, rerouted := result.Stats.Stages["reroute"]
	if feasible && rerouted && (options.Reduce == ksmart.ReduceNone || options.Reduce == ksmart.ReducePatterns) {
		t.Fatalf("%+v: the back end said infeasible, and had to be overruled", options)
	}
	return result
}

func matchLargestK(t *testing.T, in *network.Instance, options ksmart.Options) *ksmart.Result {
	t.Helper()
	options.MaxK = true
	result, at := solve(t, in, options), *in
	at.K = result.K
	if oracle.Ask(&at).Feasible() != (result.Verdict == ksmart.Feasible) || (result.Verdict == ksmart.Infeasible && at.K > 0) {
		t.Fatalf("the answer is not %v at k=%d", result.Verdict, at.K)
	}
	if result.Verdict == ksmart.Feasible && !result.AnyK {
		at.K++
		if result.MaxK == nil || oracle.Ask(&at).Feasible() {
			t.Fatalf("k=%d is not the largest", result.K)
		}
	}
	return result
}

// matchCheapest is for the metrics that add up over the links: hops, length and moves.
func matchCheapest(t *testing.T, in *network.Instance, options ksmart.Options) *ksmart.Result {
	t.Helper()
	cost := func(link network.LinkID, path network.Lightpath) float64 {
		switch {
		case options.Minimize == ksmart.Hops:
			return float64(len(path))
		case options.Minimize == ksmart.Length:
			return oracle.Length(in, path)
		case slices.Equal(path, options.From[link]): // a link that rides no fiber cannot move, even if it has no lightpath today
			return 0
		}
		return 1
	}
	want, feasible := oracle.Ask(in).CheapestBy(cost)
	result := matchVerdict(t, in, options, feasible)
	if (result.Cost != nil) != feasible {
		t.Fatalf("got %v with the cost %+v", result.Verdict, result.Cost)
	}
	if !feasible {
		return result
	}
	actual := 0.0
	for link, path := range mappingOf(t, in, result) {
		actual += cost(network.LinkID(link), path)
	}
	const tolerance = 5e-7 // half of the least difference between two lengths
	if !result.Optimal || max(math.Abs(actual-want), math.Abs(result.Objective-want), math.Abs(result.LowerBound-want)) > tolerance {
		t.Fatalf("the mapping costs %v, reported as %+v; brute force says %v", actual, result.Cost, want)
	}
	return result
}

// anyToday draws a mapping to count moves from. It may break the rules, and lack lightpaths.
func anyToday(in *network.Instance, random *rand.Rand) network.Mapping {
	free := *in
	free.Links = nil
	for _, link := range in.Links {
		free.Links = append(free.Links, network.Link{Source: link.Source, Target: link.Target})
	}
	today := oracle.AnyMapping(&free, random)
	if today == nil {
		return make(network.Mapping, len(in.Links))
	}
	if len(today) > 0 && random.IntN(4) == 0 {
		today[0] = nil
	}
	return today
}

// addWidths draws widths and continuity for the fewest wavelengths, and half of the time limits.
func addWidths(in *network.Instance, random *rand.Rand) {
	oracle.AddLimits(in, random)
	if random.IntN(2) == 0 {
		in.Fibers = in.WithoutLimits().Fibers
	}
}

func matchFewestWavelengths(t *testing.T, in *network.Instance, options ksmart.Options) *ksmart.Result {
	t.Helper()
	options.Minimize = ksmart.Wavelengths
	feasible := oracle.Ask(in).Feasible()
	result := matchVerdict(t, in, options, feasible)
	if (result.Cost != nil) != feasible {
		t.Fatalf("got %v with the cost %+v", result.Verdict, result.Cost)
	}
	if !feasible {
		return result
	}
	suffices := func(limit int) bool { return limit >= 0 && oracle.Ask(in.WithLimit(limit)).Feasible() }
	if least := int(result.Objective); !result.Optimal || !suffices(least) || suffices(least-1) {
		t.Fatalf("%+v is not the optimum", result.Cost)
	}
	return result
}

// matchFewestFailures stops after some turns if k is 2 or more. There the bound can close too
// slowly for a test, but it must still be true.
func matchFewestFailures(t *testing.T, in *network.Instance, options ksmart.Options, turns int) *ksmart.Result {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options.Minimize = ksmart.Failures
	options.Progress = func(p ksmart.Progress) {
		if p.Stage == "minimize" && in.K > 1 {
			turns--
		}
		if turns == 0 {
			cancel()
		}
	}
	want, routable := oracle.Ask(in).FewestBreaches()
	result := solveUntil(ctx, t, in, options)
	if result.Verdict != verdictOf(routable && want == 0) || (result.Cost != nil) != routable {
		t.Fatalf("got %v with %+v; brute force says %d, routable: %v", result.Verdict, result.Cost, want, routable)
	}
	if !routable {
		return result
	}
	actual := breachesOf(in, mappingOf(t, in, result), in.K)
	if int(result.LowerBound) > want || actual < want || int(result.Objective) != actual || (turns > 0 && !result.Optimal) {
		t.Fatalf("the mapping has %d failures, reported as %+v; brute force says %d", actual, result.Cost, want)
	}
	return result
}

// matchJoined splits the instance, solves each part with the options, and joins the results.
func matchJoined(t *testing.T, in *network.Instance, options ksmart.Options, count int) *ksmart.Result {
	t.Helper()
	manifest, err := ksmart.Split(t.Context(), in, ksmart.SplitOptions{Parts: count, Seed: options.Seed})
	if err != nil {
		t.Fatal(err)
	}
	parts, err := manifest.Parts(in)
	if err != nil {
		t.Fatal(err)
	}
	var results []*ksmart.Result
	for _, part := range parts {
		results = append(results, matchVerdict(t, part, options, oracle.Ask(part).Feasible()))
	}
	joined, err := manifest.Join(t.Context(), in, results)
	if err != nil {
		t.Fatal(err)
	}
	if want := verdictOf(oracle.Ask(in).Feasible()); joined.Verdict != want || !joined.Certified {
		t.Fatalf("%d parts join to %v (%s), brute force %v", len(parts), joined.Verdict, joined.Reason, want)
	}
	if joined.Verdict == ksmart.Feasible {
		judgeMapping(t, in, joined)
	}
	judgeAccepted(t, in, joined)
	return joined
}
