package forgery_test

import (
	"fmt"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// optimum claims that a mapping's cost is the least, by an argument.
func optimum(t *testing.T, metric string, cost int64, argument string) *certificate.Cost {
	t.Helper()
	bound := &certificate.Bound{Least: cost, Argument: *parse[certificate.Argument](t, argument)}
	return &certificate.Cost{Metric: metric, Objective: float64(cost), LowerBound: float64(cost), Optimal: true, Bound: bound}
}

func TestForgedMovesAreRefused(t *testing.T) {
	const (
		limit = `{"limits": [{"links": ["l0", "l1"], "risks": ["f0"]}], "cases": [%s]}`
		leaf  = `{"weight": 1, "limits": [0], "tolls": [1]}`
		split = `{"link": "l0", "moves": true}, `
	)
	in, today := scenario.New(1, "A-B A-B A-B", "A-B A-B"), network.Mapping{{0}, {0}}
	check := func(mapping, today network.Mapping, cases string, moved ...string) error {
		claim := &certificate.Claim{Version: certificate.Version, Verdict: certificate.Feasible, K: 1, Mapping: routesOf(t, in, mapping)}
		cost := optimum(t, "moves", int64(len(moved)), fmt.Sprintf(limit, cases))
		cost.Moved = moved
		return certificate.CheckCost(t.Context(), in, claim, cost, today)
	}
	oneMove, twoMoves := network.Mapping{{0}, {1}}, network.Mapping{{2}, {1}}
	accepted(t, check(oneMove, today, leaf, "l1"))
	accepted(t, check(oneMove, today, split+leaf+`, {"weight": 1}`, "l1"))
	accepted(t, check(twoMoves, network.Mapping{nil, nil}, `{"weight": 1}`, "l0", "l1"))
	refused(t, check(oneMove, today, leaf, "l0"), "have moved")
	refused(t, check(oneMove, nil, leaf, "l1"), "without today's mapping")
	for _, cases := range []string{
		leaf, split + leaf + ", " + leaf,
		`{"weight": 1, "limits": [0], "tolls": [1152921504606846976]}`,
		`{"weight": 1152921504606846976, "limits": [0], "tolls": [1152921504606846976]}`,
	} {
		refused(t, check(twoMoves, today, cases, "l0", "l1"), tooCheap)
	}
	refused(t, refute(t, in, `{"kind": "cases", "cases": [`+split+`{}, {}]}`), "none that this question has")
}

func TestForgedCoresAreRefused(t *testing.T) {
	// The link needs the bridges f0 and f1, and need not take the detour over D.
	in := scenario.New(1, "A-B B-C C-T C-D D-T", "A-T")
	core := func(limit string) string {
		return `{"core": {"limits": [` + limit + `], "cases": [{"limits": [0], "tolls": [1]}]}}`
	}
	on := func(risk string) string { return core(`{"links": ["l0"], "risks": ["` + risk + `"]}`) }
	bridges, fork := on("f0")+", "+on("f1")+", ", core(`{"links": ["l0"], "around": ["T"]}`)
	check := func(path network.Lightpath, limits, cases string) error {
		claim := infeasible(in, nil)
		claim.Mapping = routesOf(t, in, network.Mapping{path})
		cost := optimum(t, "failures", int64(len(path)), `{"limits": [`+limits+`], "cases": [`+cases+`]}`)
		return certificate.CheckCost(t.Context(), in, claim, cost, nil)
	}
	const three, four = `{"weight": 1, "limits": [0, 1, 2], "tolls": [1, 1, 1]}`, `{"weight": 1, "limits": [0, 1, 2, 3], "tolls": [1, 1, 1, 1]}`
	const tooFew = "the cores prove 3"
	accepted(t, check(network.Lightpath{0, 1, 2}, bridges+fork, three))
	for _, forged := range []struct{ fourth, cases, reason string }{
		{on("f0"), four, tooFew},
		{on("f3"), four, "limit 3: case 0: " + tooCheap},
		{core(`{"links": ["l0"], "around": ["A"]}`), four, tooFew},
		{core(`{"links": ["l0"], "risks": ["f0", "f3"]}`), four, "more than k=1"},
		{core(`{"links": ["l0"]}`), four, "limit 3: case 0: " + tooCheap},
		{core(on("f0")), four, "only cores"},
		{`{"links": ["l0"], "risks": ["f0"]}`, four, "only cores"},
		{`{"core": {}}`, four, "a case is missing"},
		{`{"core": {"cases": [{"failure": ["f0"]}, {}, {}]}}`, four, "has no link"},
		{`{"core": {"cases": [{"certificate": {"kind": "link-cut", "routers": ["A", "T"], "links": ["l0"]}}]}}`, four, "no part of a count"},
		{fork, `{"certificate": {"kind": "link-cut", "routers": ["A", "T"], "links": ["l0"]}}`, "no part of a count"},
		{fork, `{"failure": ["f0", "f1"]}, ` + four + ", " + four, "more than k=1"},
		{on("f0"), `{"failure": ["f0"]}, ` + four + `, {"failure": ["f0"]}, ` + four + ", " + four, "case 3: " + tooFew},
	} {
		refused(t, check(network.Lightpath{0, 1, 3, 4}, bridges+fork+", "+forged.fourth, forged.cases), forged.reason)
	}
}

func TestForgedTalliesAndCountsAreRefused(t *testing.T) {
	// The two links share the chain f0 f1 and then part, or share f2 as well.
	in := scenario.New(1, "A-X X-B B-T B-T", "A-T A-T")
	check := func(limits, cases string) error {
		claim := infeasible(in, nil)
		claim.Mapping = routesOf(t, in, network.Mapping{{0, 1, 2}, {0, 1, 2}})
		cost := optimum(t, "failures", 3, `{"limits": [`+limits+`], "cases": [`+cases+`]}`)
		return certificate.CheckCost(t.Context(), in, claim, cost, nil)
	}
	tally := func(cut, failures string, least int) string {
		return fmt.Sprintf(`{"tally": {"cuts": [[%s]], "failures": [%s], "least": %d}}`, cut, failures, least)
	}
	count := func(least int, folded bool, limit, cases string) string {
		return fmt.Sprintf(`{"count": {"least": %d, "folded": %v, "limits": [%s], "cases": [%s]}}`, least, folded, limit, cases)
	}
	const both, all, one, two = `"l0", "l1"`, `["f0"], ["f1"], ["f2"], ["f3"]`, `{"weight": 1, "limits": [0], "tolls": [1]}`, `{"weight": 1, "limits": [0, 1], "tolls": [1, 1]}`
	const twice, onlyTwo, routable = `{"weight": 1, "limits": [0], "tolls": [2]}`, "the cores prove 2,", "can be routed so"
	first := tally(both, `["f0"]`, 1)
	for _, forged := range []struct{ limits, cases, reason string }{
		{tally(both, all, 2), one, onlyTwo},
		{tally(both, all, 3), one, routable},
		{tally(`"l0"`, all, 3), one, routable},
		{tally(both, `["f0"], ["f1"], ["f0"]`, 3), one, "listed twice"},
		{tally(both, `["f0"], ["f1"], ["f0", "f2"]`, 3), one, "more than k=1"},
		{tally(both, `["f0"], ["f1"], []`, 3), one, routable},
		{tally(both, all, 0), one, "from 1 to"},
		{count(2, true, first, twice), one, onlyTwo},
		{count(2, false, first, twice), one, "limit 0: case 0"},
		{count(3, true, first, `{"weight": 1, "limits": [0], "tolls": [3]}`), one, "limit 0: case 0"},
		// The count names f1 with its chain, so it cannot be counted again.
		{count(2, true, first, twice) + ", " + tally(both, `["f1"]`, 1), two, onlyTwo},
		{count(2, false, first, `{"failure": ["f2"]}, `+one+", "+one), one, "limit 0: case 1"},
		// A split on f1 is one on f0, so the chain pays once.
		{count(2, true, first, `{"failure": ["f1"]}, {"limits": [0], "tolls": [1]}, {"weight": 1}`), one, onlyTwo},
		{count(3, true, first, `{"failure": ["f1"]}, {"limits": [0], "tolls": [1]}, `+twice), one, "limit 0: case 2"},
		{`{"core": {"limits": [` + first + `], "cases": [{}]}}`, one, "only cores"},
	} {
		refused(t, check(forged.limits, forged.cases), forged.reason)
	}
	refused(t, refute(t, in, `{"kind": "cases", "limits": [`+first+`], "cases": [{}]}`), "only cores")
}

func TestOnlyACountOfFailuresIsFolded(t *testing.T) {
	in, cost := scenario.New(0, "A-B", "A-B"), optimum(t, "hops", 1, `{"cases": [{"weight": 1}]}`)
	claim := &certificate.Claim{Version: certificate.LatestVersion(), Verdict: certificate.Feasible, Mapping: routesOf(t, in, network.Mapping{{0}})}
	accepted(t, certificate.CheckCost(t.Context(), in, claim, cost, nil))
	cost.Bound.Folded = true
	refused(t, certificate.CheckCost(t.Context(), in, claim, cost, nil), "can be folded")
	offer := &certificate.Offer{Add: certificate.AddLinks}
	refused(t, certificate.CheckRepairBound(t.Context(), in, offer, cost.Bound), "can be folded")
	refused(t, certificate.CheckRepair(t.Context(), in, offer, claim, &certificate.Repair{Add: offer.Add, Bound: cost.Bound}), "can be folded")
}

// A refutation holds for larger k too, but a count of failures does not.
func TestFailuresAreNotCountedForASmallerK(t *testing.T) {
	in := scenario.New(1, "A-B A-B", "A-B")
	claim := infeasible(in, parse[certificate.Refutation](t, `{"kind": "link-cut", "routers": ["A", "B"], "links": ["l0"]}`))
	claim.Mapping = routesOf(t, in, network.Mapping{{0}})
	cost := optimum(t, "failures", 1, "{}")
	accepted(t, certificate.CheckCost(t.Context(), in, claim, cost, nil))
	in.K = 2
	refused(t, certificate.CheckCost(t.Context(), in, claim, cost, nil), "counted for k=1")
}
