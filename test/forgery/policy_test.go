package forgery_test

import (
	"fmt"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func byTolls(limits string) string {
	return `{"kind": "cases", "limits": [` + limits + `], "cases": [{"limits": [0], "tolls": [1]}]}`
}

func feasible(t *testing.T, in *network.Instance, mapping ...network.Lightpath) *certificate.Claim {
	t.Helper()
	return &certificate.Claim{Version: certificate.LatestVersion(), Verdict: certificate.Feasible, K: in.K, Mapping: routesOf(t, in, mapping)}
}

func TestNoRefutationLeansOnAnAcceptedRisk(t *testing.T) {
	in := scenario.New(1, "A-B", "A-B")
	for _, refutation := range []string{
		`{"kind": "link-cut", "routers": ["A", "B"], "links": ["l0"]}`,
		`{"kind": "fiber-cut", "routers": ["A", "B"], "fibers": ["f0"]}`,
		`{"kind": "tolls", "bundles": [{"links": ["l0"], "tolls": [{"fiber": "f0", "amount": 1}]}]}`,
		`{"kind": "tolls", "bundles": [{"links": ["l0"], "tolls": [{"around": ["A"], "amount": 1}]}]}`,
		`{"kind": "clausal", "lemmas": [{"cut": ["l0"], "splits": [[0]]}], "proof": [[]]}`,
		`{"kind": "clausal", "risks": ["f0"], "lemmas": [{"cut": ["l0"], "failures": [["f0"]]}], "proof": [[]]}`,
		byTolls(`{"links": ["l0"], "risks": ["f0"]}`),
		byTolls(`{"links": ["l0"], "around": ["A"]}`),
		byTolls(`{"links": ["l0"]}`),
	} {
		refusedOnceAccepted(t, in, refutation, "f0")
	}
}

func TestNoRefutationLeansOnAnAcceptedPair(t *testing.T) {
	in := scenario.New(2, "A-B A-B", "A-B A-B")
	for _, refutation := range []string{
		`{"kind": "link-cut", "routers": ["A", "B"], "links": ["l0", "l1"]}`,
		`{"kind": "fiber-cut", "routers": ["A", "B"], "fibers": ["f1", "f0"]}`,
		`{"kind": "clausal", "lemmas": [{"cut": ["l0", "l1"], "splits": [[0, 1]]}], "proof": [[]]}`,
		`{"kind": "clausal", "risks": ["f0", "f1"], "lemmas": [{"cut": ["l0", "l1"], "failures": [["f1", "f0"]]}], "proof": [[-1], [-3], [-5], []]}`,
		byTolls(`{"links": ["l0", "l1"], "risks": ["f0", "f1"]}`),
		byTolls(`{"links": ["l0", "l1"], "around": ["A"]}`),
		byTolls(`{"links": ["l0", "l1"]}`),
	} {
		refusedOnceAccepted(t, in, refutation, "f0", "f1")
	}
}

// refusedOnceAccepted takes a true refutation, of an instance whose only fault is an unavoidable failure.
func refusedOnceAccepted(t *testing.T, in *network.Instance, refutation string, failure ...string) {
	t.Helper()
	byName, byFlag := *in, *in
	byName.Accepted, byFlag.AcceptUnavoidable = [][]string{failure}, true
	if err := refute(t, in, refutation); err != nil {
		t.Errorf("%s is refused: %v", refutation, err)
	}
	if refute(t, &byName, refutation) == nil || refute(t, &byFlag, refutation) == nil {
		t.Errorf("%s passes, though %q is accepted", refutation, failure)
	}
}

// The links l0 and l1 must share f0, and l2 can only ride f1.
func TestAPairThatIsTogetherDoesNotHideAnAcceptedFailure(t *testing.T) {
	in := scenario.New(2, "A-B A-B", "A-B A-B A-B")
	in.Links[2].Avoid = []network.FiberID{0}
	const together = `{"kind": "cases", "limits": [{"links": ["l2"], "risks": ["f1"], "together": [["l0", "l1"]]}],
		"cases": [{"link": "l0", "other": "l1"}, {"certificate": {"kind": "fiber-cut", "routers": ["A", "B"], "fibers": ["f0", "f1"]}}, {"limits": [0], "tolls": [1]}]}`
	accepted(t, refute(t, in, together))
	in.Accepted = [][]string{{"f0", "f1"}}
	refused(t, refute(t, in, together), "has no name")
}

func TestForgedDiversityIsRefused(t *testing.T) {
	in := scenario.New(0, "A-B", "A-B A-B A-B")
	in.Diverse = []network.DiverseGroup{{Name: "d", Links: []network.LinkID{0, 1}}, {Name: "e", Links: []network.LinkID{1, 2}}}
	forms := []string{
		`{"kind": "clausal", "risks": ["f0"], "lemmas": [{"diverse": [%s]}], "proof": [[]]}`,
		byTolls(`{"diverse": true, "links": [%s], "risks": ["f0"]}`),
		byTolls(`{"diverse": true, "links": [%s], "around": ["A"]}`),
	}
	for _, form := range forms {
		refusedOnceAccepted(t, in, fmt.Sprintf(form, `"l0", "l1"`), "f0")
		for _, links := range []string{`"l0", "l2"`, `"l0", "l1", "l2"`, `"l0"`} {
			refused(t, refute(t, in, fmt.Sprintf(form, links)), "of one diverse group")
		}
		refused(t, refute(t, in, fmt.Sprintf(form, `"l0", "l0"`)), "twice")
	}
	refused(t, certificate.Check(t.Context(), in, feasible(t, in, network.Lightpath{0}, network.Lightpath{0}, network.Lightpath{0})), `"f0"`)
}

func TestDiverseLinksMayShareARiskThatKillsAnEndOfBoth(t *testing.T) {
	in := scenario.New(0, "A-B A-B", "A-B A-B")
	in.Links[1].Protects, in.NodeFailures, in.RouterFailures = new(network.LinkID(0)), true, true
	accepted(t, certificate.Check(t.Context(), in, feasible(t, in, network.Lightpath{0}, network.Lightpath{1})))
	for _, risk := range []string{`["A"]`, `["router:A"]`} {
		refused(t, refute(t, in, `{"kind": "clausal", "risks": `+risk+`, "lemmas": [{"diverse": ["l0", "l1"]}], "proof": [[]]}`), "does not follow")
		refused(t, refute(t, in, byTolls(`{"diverse": true, "links": ["l0", "l1"], "risks": `+risk+`}`)), "kills an end of at most one")
	}
	refused(t, refute(t, in, byTolls(`{"diverse": true, "links": ["l0", "l1"], "risks": ["f0", "f1"]}`)), "has one risk")
}

func TestAForgedListOfAcceptedFailuresIsRefused(t *testing.T) {
	// Only f0 is unavoidable. The second link from B to C should take the detour.
	in := scenario.New(1, "A-B B-C B-D D-C", "A-B B-C B-C")
	in.AcceptUnavoidable = true
	check := func(second network.Lightpath, list ...[]string) error {
		claim := feasible(t, in, network.Lightpath{0}, network.Lightpath{1}, second)
		claim.Accepted = append([][]string{}, list...)
		return certificate.Check(t.Context(), in, claim)
	}
	detour, direct, f0, f1 := network.Lightpath{2, 3}, network.Lightpath{1}, []string{"f0"}, []string{"f1"}
	const other = "accepts other failures"
	accepted(t, check(detour, f0))
	refused(t, check(detour), other)
	refused(t, check(detour, f1), other)
	refused(t, check(direct, f0, f1), other)
	refused(t, check(direct, f0), `"f1"`)

	in.AcceptUnavoidable = false
	refused(t, check(detour, f0), other)
	claim := infeasible(in, parse[certificate.Refutation](t, `{"kind": "fiber-cut", "routers": ["A", "B"], "fibers": ["f0"]}`))
	claim.Accepted = [][]string{f0}
	refused(t, certificate.Check(t.Context(), in, claim), other)
}

func TestForgedCountsBeyondKAreRefused(t *testing.T) {
	// Each link has a fiber to itself, or the second has two.
	in := scenario.New(1, "A-B A-B A-C C-B", "A-B A-B")
	short, long := feasible(t, in, network.Lightpath{0}, network.Lightpath{1}), feasible(t, in, network.Lightpath{0}, network.Lightpath{2, 3})
	check := func(claim *certificate.Claim, metric string, upTo int, count int64, argument string) error {
		cost := optimum(t, metric, count, argument)
		cost.UpTo = upTo
		return certificate.CheckCost(t.Context(), in, claim, cost, nil)
	}
	// The links take two of the three ways out of A, and each two of those are a failure.
	const core = `{"core": {"limits": [{"links": ["l0", "l1"], "risks": ["f0", "f1"]}, {"links": ["l0", "l1"], "risks": ["f0", "f2"]},
		{"links": ["l0", "l1"], "risks": ["f1", "f2"]}], "cases": [{"limits": [0, 1, 2], "tolls": [1, 1, 1]}]}}`
	const once = `{"limits": [` + core + `], "cases": [{"weight": 1, "limits": [0], "tolls": [1]}]}`
	const twice = `{"limits": [` + core + `, ` + core + `], "cases": [{"weight": 1, "limits": [0, 1], "tolls": [1, 1]}]}`
	accepted(t, check(short, "failures", 2, 1, once))
	refused(t, check(long, "failures", 2, 2, twice), "the cores prove")
	refused(t, check(long, "failures", 2, 1, once), "add up to 2")
	refused(t, check(short, "failures", 3, 1, once), "add up to 3")
	refused(t, check(short, "failures", 0, 1, once), "add up to 0")
	refused(t, check(short, "failures", 2, 1, "{}"), "a case is missing")
	for _, upTo := range []int{1, -1} {
		refused(t, check(short, "failures", upTo, 0, "{}"), "up_to is")
	}
	refused(t, check(short, "hops", 2, 1, once), "up_to is")
	refuted := infeasible(in, nil)
	refuted.Mapping = short.Mapping
	refused(t, check(refuted, "failures", 2, 1, once), "up_to is")

	in.Accepted = [][]string{{"f0", "f1"}}
	refused(t, check(long, "failures", 2, 2, twice), "is accepted")
	refused(t, check(long, "failures", 2, 2, `{"cases": [{"failure": ["f0", "f1"]}, {}, {}]}`), "is accepted")
	accepted(t, check(short, "failures", 2, 0, "{}"))
}
