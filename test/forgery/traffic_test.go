package forgery_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

const (
	triangle = "A-B B-C C-A"
	oneBit   = 1e-9 // in Gbit/s
	unrouted = "not shown to fit"

	// In a triangle, bothWays sends 10 Gbit/s from A to B over C, and the rest directly.
	detour   = `{"at": "A", "via": "C", "rate": "10000000000"}`
	bothWays = `{"to": "B", "next": {"A": "B", "C": "B"}, "detours": [` + detour + `]}`
	// outOfA counts the links that leave A in a triangle.
	outOfA = `{"lengths": [{"link": "l0", "forth": 1}, {"link": "l2", "back": 1}]}`
)

// direct has each link on the fiber of its number.
func direct(t *testing.T, in *network.Instance, flows string) *certificate.Claim {
	t.Helper()
	var mapping network.Mapping
	for link := range in.Links {
		mapping = append(mapping, network.Lightpath{network.FiberID(link)})
	}
	return &certificate.Claim{Version: 3, Verdict: certificate.Feasible, K: in.K, Mapping: routesOf(t, in, mapping), Flows: parse[certificate.Flows](t, flows)}
}

func carry(t *testing.T, in *network.Instance, flows string) error {
	t.Helper()
	return certificate.Check(t.Context(), in, direct(t, in, flows))
}

func fullTriangle() *network.Instance {
	return scenario.WithTraffic(scenario.New(0, triangle, triangle), 10, "A>B:20")
}

func TestForgedRoutingsAreRefused(t *testing.T) {
	const honest = `{"routings": [{"trees": [` + bothWays + `]}]}`
	accepted(t, carry(t, fullTriangle(), honest))
	accepted(t, carry(t, fullTriangle(), strings.Replace(honest, "10000000000", "30000000000/3", 1)))
	refused(t, carry(t, fullTriangle(), `{}`), unrouted)
	for _, forged := range []struct{ from, to, reason string }{
		{"10000000000", "9999999999", `more from "A" to "B"`},
		{"10000000000", "30000000001/3", `more from "A" to "C"`},
		{"10000000000", "20000000001", "more than there is"},
		{"10000000000", "-1", "no fraction"},
		{"10000000000", "1e10", "no fraction"},
		{"10000000000", "1/0", "no fraction"},
		{"10000000000", "", "no fraction"},
		{"10000000000", strings.Repeat("9", 2001), "too large"},
		{"10000000000", "1/1" + strings.Repeat("0", 1300), "too large"},
		{`, "C": "B"`, "", `stuck at "C"`},
		{`"A": "B", `, "", `stuck at "A"`},
		{`"A": "B", "C": "B"`, `"A": "C", "C": "A"`, "loop"},
		{`"A": "B", "C": "B"}, "detours": [`, `"C": "B"}, "detours": [` + detour + ", " + detour + ", ", `stuck at "A"`},
		{`"C": "B"`, `"C": "C"`, "loop"},
		{`"via": "C"`, `"via": "A"`, `more from "A" to "A"`},
		{`"via": "C"`, `"via": "Z"`, `no router "Z"`},
		{`"to": "B"`, `"to": "C"`, "stuck"},
		{bothWays, bothWays + ", " + bothWays, "two trees"},
		{`{"trees"`, `{"down": ["l1"], "trees"`, `more from "C" to "B"`},
		{`{"trees"`, `{"dead": ["A"], "trees"`, `more than there is`},
		{`{"routings": [{"trees": [` + bothWays + `]}]`, `{"base": [` + bothWays + `], "routings": [{}]`, "no detours"},
		// These hold, but only for a failure that kills an end of the demand.
		{`"trees": [` + bothWays + `]`, `"dead": ["A"]`, unrouted},
		{`"trees": [` + bothWays + `]`, `"dead": ["B"], "down": ["l0", "l1", "l2"]`, unrouted},
	} {
		if !strings.Contains(honest, forged.from) {
			t.Fatalf("there is no %s to forge", forged.from)
		}
		refused(t, carry(t, fullTriangle(), strings.Replace(honest, forged.from, forged.to, 1)), forged.reason)
	}
}

func TestEachFailureNeedsARoutingThatKeepsOffItsLinks(t *testing.T) {
	// Every link is doubled. With one of those from A to B down, ECMP has only the other.
	in := scenario.WithTraffic(scenario.New(1, triangle+" "+triangle, triangle+" "+triangle), 10, "A>B:20")
	without := func(link string) string { return `{"down": ["` + link + `"], "trees": [` + bothWays + `]}` }
	accepted(t, carry(t, in, `{"routings": [`+without("l0")+", "+without("l3")+`]}`))
	accepted(t, carry(t, in, `{"routings": [{"down": ["l3", "l0"], "trees": [{"to": "B", "next": {"A": "C", "C": "B"}}]}]}`))
	refused(t, carry(t, in, `{"routings": [`+without("l0")+`]}`), unrouted+` after the failure of ["f3"]`)
	refused(t, carry(t, in, `{"routings": [{"trees": [`+bothWays+`]}]}`), unrouted)
	in.K = 2
	refused(t, carry(t, in, `{"routings": [`+without("l0")+", "+without("l3")+`]}`), unrouted)
}

func TestARoutingPassesForNoOtherTraffic(t *testing.T) {
	for reason, change := range map[string]func(*network.Instance){
		`more from "A" to "B"`: func(in *network.Instance) { in.Demands[0].Rate += oneBit },
		`more from "C" to "B"`: func(in *network.Instance) { *in.Links[1].Capacity -= oneBit },
		"more from":            func(in *network.Instance) { in.MaxUtilization = new(99.999999) },
		"stuck":                func(in *network.Instance) { scenario.WithTraffic(in, 10, "B>C:1") },
		"does not fit":         func(in *network.Instance) { in.Routing = network.ECMP },
	} {
		in := fullTriangle()
		change(in)
		refused(t, carry(t, in, `{"routings": [{"trees": [`+bothWays+`]}]}`), reason)
	}
}

func TestForgedLengthsAreRefused(t *testing.T) {
	const honest = `{"kind": "cases", "bottlenecks": [` + outOfA + `], "limits": [{"bottleneck": 0}], "cases": [{"limits": [0], "tolls": [1]}]}`
	const fits = "does not show that the traffic needs"
	over := fullTriangle()
	over.Demands[0].Rate += oneBit
	accepted(t, refute(t, over, honest))
	refused(t, refute(t, fullTriangle(), honest), fits)
	refused(t, refute(t, over.WithUtilization(100.000001), honest), fits)
	refused(t, refute(t, over.WithoutTraffic(), honest), "no demands")
	for _, forged := range []struct{ from, to, reason string }{
		{`, {"link": "l2", "back": 1}`, "", fits},
		{`"back": 1`, `"forth": 1`, fits},
		{`"back": 1`, `"back": 2`, fits},
		{`"back": 1`, `"back": 1, "forth": -1`, "out of range"},
		{`"back": 1`, `"back": 9223372036854775807`, "too large"},
		{`"l2"`, `"l0"`, "twice"},
		{`"l2"`, `"l9"`, "no link"},
		{`{"lengths"`, `{"without": ["B"], "lengths"`, fits},
		{`{"lengths"`, `{"without": ["A"], "lengths"`, fits},
		{`"bottleneck": 0`, `"bottleneck": 1`, "no bottleneck 1"},
		{`"bottleneck": 0`, `"bottleneck": -1`, "no bottleneck -1"},
	} {
		refused(t, refute(t, over, strings.Replace(honest, forged.from, forged.to, 1)), forged.reason)
	}
	refused(t, refute(t, fullTriangle(), strings.ReplaceAll(honest, `h": 1}, {"link": "l2", "back": 1}`, `h": 1152921504606846976}, {"link": "l2", "back": 1152921504606846976}`)), fits)
}

// threeOnTwo has three links between A and B, and two fibers. One of them carries 20 Gbit/s, and the others 10.
func threeOnTwo(demands string) *network.Instance {
	in := scenario.WithTraffic(scenario.New(1, "A-B A-B", "A-B A-B A-B"), 10, demands)
	*in.Links[0].Capacity = 20
	return in
}

const acrossThree = `{"lengths": [{"link": "l0", "forth": 1}, {"link": "l1", "forth": 1}, {"link": "l2", "forth": 1}]}`

func TestForgedCountsAreRefused(t *testing.T) {
	counting := func(counts string) string {
		limit := `{"bottleneck": 0, "links": ["l0", "l1", "l2"], "counts": ` + counts + `, "risks": ["f%d"]}`
		return fmt.Sprintf(`{"kind": "cases", "bottlenecks": [%s], "limits": [`+limit+`, `+limit+`], "cases": [{"limits": [0, 1], "tolls": [1, 1]}]}`, acrossThree, 0, 1)
	}
	accepted(t, refute(t, threeOnTwo("A>B:20.000000001"), counting("[2, 1, 1]")))
	for counts, reason := range map[string]string{
		"[2, 1, 1]":       tooCheap,
		"[1, 1, 1]":       tooCheap,
		"[9, 1, 1]":       tooCheap,
		"[1, 9, 9]":       tooCheap,
		"[2, 1]":          "each link has one",
		"[2, 1, 0]":       "each link has one",
		"[2, 1, -1]":      "each link has one",
		"[1, 1, 1048577]": "too large",
	} {
		refused(t, refute(t, threeOnTwo("A>B:20"), counting(counts)), reason)
	}
	refused(t, refute(t, threeOnTwo("A>B:20"), strings.ReplaceAll(counting("[2, 1, 1]"), `"bottleneck": 0, `, "")), "counts need a bottleneck")
	refused(t, refute(t, threeOnTwo("A>B:20"), strings.ReplaceAll(counting("[2, 1, 1]"), `"risks": ["f0"]`, `"around": ["A"]`)), "no form of limit")
}

func TestADeadRoutersDemandsCongestNothing(t *testing.T) {
	in := scenario.WithTraffic(scenario.New(1, "A-B", "A-B"), 10, "A>B:5")
	in.Fibers[0].Protected, in.RouterFailures = true, true
	accepted(t, carry(t, in, "{}"))
	const bottlenecks = `"bottlenecks": [{"lengths": [{"link": "l0", "forth": 1}]}]`
	accepted(t, carry(t, in, "{"+bottlenecks+"}"))
	const lemma = `{"kind": "clausal", ` + bottlenecks + `, "risks": ["A"], "lemmas": [{"bottleneck": 0, "cut": ["l0"], "spared": [%s], "failures": [["A"]]}], "proof": [[]]}`
	for forged, reason := range map[string]string{
		`{"kind": "cases", ` + bottlenecks + `, "limits": [{"bottleneck": 0, "risks": ["A"]}], "cases": [{"limits": [0], "tolls": [1]}]}`: "kills a router",

		fmt.Sprintf(lemma, ""):         "kills a router",
		fmt.Sprintf(lemma, `"B"`):      "kills a router",
		fmt.Sprintf(lemma, `"A", "B"`): "spared router",
	} {
		refused(t, refute(t, in, forged), reason)
	}
}

func TestAForgedUtilizationIsRefused(t *testing.T) {
	in := fullTriangle().WithUtilization(50) // which the claim's own limit replaces
	const (
		flows    = `{"routings": [{"trees": [` + bothWays + `]}], "bottlenecks": [` + outOfA + `]}`
		argument = `{"bottlenecks": [` + outOfA + `], "limits": [{"bottleneck": 0}], "cases": [{"limits": [0], "tolls": [1]}]}`
	)
	check := func(percent int64, forge func(*certificate.Claim, *certificate.Cost)) error {
		claim, cost := direct(t, in, flows), optimum(t, "utilization", percent, argument)
		claim.MaxUtilization = &percent
		forge(claim, cost)
		return errors.Join(certificate.Check(t.Context(), in, claim), certificate.CheckCost(t.Context(), in, claim, cost, nil))
	}
	asItIs := func(*certificate.Claim, *certificate.Cost) {}
	accepted(t, check(100, asItIs))
	refused(t, check(99, asItIs), "does not fit")
	refused(t, check(101, asItIs), "not shown to need more than 100%")
	refused(t, check(-1, asItIs), "must be from 0")
	refused(t, check(1<<62, asItIs), "must be from 0")
	for reason, forge := range map[string]func(*certificate.Claim, *certificate.Cost){
		"must have max_utilization": func(claim *certificate.Claim, _ *certificate.Cost) { claim.MaxUtilization = nil },
		"not shown to need":         func(claim *certificate.Claim, _ *certificate.Cost) { claim.Flows.Bottlenecks = nil },
		"the objective is 99":       func(_ *certificate.Claim, cost *certificate.Cost) { cost.Objective = 99 },
		"a case is missing":         func(_ *certificate.Claim, cost *certificate.Cost) { cost.Bound.Argument = certificate.Argument{} },
		"may have max_utilization": func(_ *certificate.Claim, cost *certificate.Cost) {
			*cost = *optimum(t, "hops", 3, `{"cases": [{"weight": 1}]}`)
		},
	} {
		refused(t, check(100, forge), reason)
	}
}

func TestAWorseMappingIsNotTheLeastUtilization(t *testing.T) {
	// With the two thin links on one fiber, 50% would do.
	in := threeOnTwo("A>B:10")
	limit := `{"bottleneck": 0, "links": ["l0", "l1", "l2"], "counts": [2, 1, 1], "risks": ["f%d"]}`
	argument := fmt.Sprintf(`{"bottlenecks": [%s], "limits": [`+limit+`, `+limit+`], "cases": [{"limits": [0, 1], "tolls": [1, 1]}]}`, acrossThree, 0, 1)
	claim := &certificate.Claim{Version: 3, Verdict: certificate.Feasible, K: 1, MaxUtilization: new(int64(100))}
	claim.Mapping, claim.Flows = routesOf(t, in, network.Mapping{{0}, {0}, {1}}), parse[certificate.Flows](t, `{"bottlenecks": [`+acrossThree+`]}`)
	check := func(least int64) error {
		cost := optimum(t, "utilization", least, argument)
		cost.Objective, cost.Optimal = 100, least == 100
		return certificate.CheckCost(t.Context(), in, claim, cost, nil)
	}
	accepted(t, check(50))
	refused(t, check(51), tooCheap)
	refused(t, check(100), tooCheap)
}

func TestARefutationBringsNoLimitOfItsOwn(t *testing.T) {
	in := fullTriangle()
	claim := infeasible(in, parse[certificate.Refutation](t, `{"kind": "cases", "bottlenecks": [`+outOfA+`], "limits": [{"bottleneck": 0}], "cases": [{"limits": [0], "tolls": [1]}]}`))
	claim.MaxUtilization = new(int64(50))
	refused(t, certificate.Check(t.Context(), in, claim), "needs a feasible verdict")

	// At k=1 the traffic fits at 200%, so 0 is not the largest k once the limit is lifted.
	largest := direct(t, in, `{"routings": [{"trees": [`+bothWays+`]}]}`)
	largest.MaxK = new(0)
	largest.Certificate = parse[certificate.Refutation](t, `{"kind": "clausal", "bottlenecks": [`+outOfA+`], "lemmas": [{"bottleneck": 0, "cut": ["l0"], "splits": [[0]]}], "proof": [[]]}`)
	accepted(t, certificate.Check(t.Context(), in, largest))
	largest.MaxUtilization = new(int64(100))
	refused(t, certificate.Check(t.Context(), in, largest), "does not show that the traffic needs")
}
