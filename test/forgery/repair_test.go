package forgery_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func offerOf(add certificate.Addable) *certificate.Offer { return &certificate.Offer{Add: add} }

func boundRepairs(t *testing.T, in *network.Instance, offer *certificate.Offer, bound string) error {
	t.Helper()
	return certificate.CheckRepairBound(t.Context(), in, offer, parse[certificate.Bound](t, bound))
}

// byOneNeed returns a bound that rests on a need alone, with a toll of 1.
func byOneNeed(least int, need string) string {
	return fmt.Sprintf(`{"least": %d, "limits": [{"need": {%s}}], "cases": [{"weight": 1, "limits": [0], "tolls": [1]}]}`, least, need)
}

const spurOfLinks = `"certificate": {"kind": "link-cut", "routers": ["A", "C"], "links": ["l1"]}`

func TestANeedOfLinksHasAllThatHelp(t *testing.T) {
	in, links := scenario.New(1, "A-B B-C C-A", "A-B B-C"), offerOf(certificate.AddLinks)
	accepted(t, boundRepairs(t, in, links, byOneNeed(1, spurOfLinks+`, "parts": [["C"]]`)))
	refused(t, boundRepairs(t, in, links, byOneNeed(2, spurOfLinks+`, "parts": [["C"]]`)), "the needs prove")
	refused(t, boundRepairs(t, in, links, byOneNeed(2, spurOfLinks)), "no cut")
	refused(t, boundRepairs(t, in, links, byOneNeed(1, spurOfLinks+`, "parts": [["B"]]`)), "no cut")
	refused(t, boundRepairs(t, in, links, byOneNeed(2, spurOfLinks+`, "parts": [["C"]], "spare": 1`)), "more than k=0")
	refused(t, boundRepairs(t, in, links, byOneNeed(1, spurOfLinks+`, "parts": [["C"], ["C"]]`)), "twice")

	// One link from A to C meets the needs of both ends.
	twoEnds := `{"least": 2, "cases": [{"weight": 1, "limits": [0, 1], "tolls": [1, 1]}], "limits": [{"need": {` + spurOfLinks + `, "parts": [["C"]]}},
		{"need": {"certificate": {"kind": "link-cut", "routers": ["A", "C"], "links": ["l0"]}, "parts": [["A"]]}}]}`
	refused(t, boundRepairs(t, in, links, twoEnds), "the needs prove 1")
	links.MaxHops = new(0) // so no new link has a lightpath
	accepted(t, boundRepairs(t, in, links, twoEnds))
}

func TestSpareFailuresTakeDownOnlyExposedLinks(t *testing.T) {
	in := scenario.New(1, "A-B A-B", "A B")
	two := byOneNeed(2, `"certificate": {"kind": "link-cut", "routers": ["A", "B"]}, "parts": [["A"]], "spare": 1`)
	accepted(t, boundRepairs(t, in, offerOf(certificate.AddLinks), two))
	safe := &certificate.Offer{Add: certificate.AddLinksAndFibers, Choices: []certificate.FiberChoice{{Fiber: network.Fiber{Source: 0, Target: 1, Protected: true}}}}
	refused(t, boundRepairs(t, in, safe, two), "the needs prove 1")
	in.Fibers[0].Protected = true
	refused(t, boundRepairs(t, in, offerOf(certificate.AddLinks), two), "the needs prove 1")
}

// An instance that needs nothing is refuted once it has a link too many.
func TestALinkThatIsInTheWayBindsOnlyTheRepairsThatHaveIt(t *testing.T) {
	in, links := scenario.New(0, "A-B C", "A-B C").WithLimit(1), offerOf(certificate.AddLinks)
	in.Nodes[2].Optional = true
	for reason, need := range map[string]string{
		"has no limit": `"with": [{"between": ["A", "B"], "amount": 1, "id": "n"}],
			"certificate": {"kind": "cases", "limits": [{"fibers": ["f0"]}], "cases": [{"limits": [0], "tolls": [1]}]}`,
		"not known to have a lightpath": `"with": [{"between": ["A", "C"], "amount": 1, "id": "n"}], "certificate": {"kind": "no-lightpath", "links": ["n"]}`,
	} {
		refused(t, boundRepairs(t, in, links, byOneNeed(1, need)), reason)
		accepted(t, boundRepairs(t, in, links, byOneNeed(0, need+`, "crowded": true`)))
		refused(t, boundRepairs(t, in, links, byOneNeed(1, need+`, "crowded": true`)), "the needs prove 0")
	}
}

func TestANewLinkCouldShortenABottleneck(t *testing.T) {
	in := scenario.WithTraffic(scenario.New(0, "A-B", "A-B"), 10, "A>B:15")
	offer := &certificate.Offer{Add: certificate.AddLinks, Capacity: new(10.0)}
	congested := `"certificate": {"kind": "cases", "bottlenecks": [{"lengths": [{"link": "l0", "forth": 1}]}],
		"limits": [{"links": ["l0"], "bottleneck": 0}], "cases": [{"limits": [0], "tolls": [1]}]}`
	accepted(t, boundRepairs(t, in, offer, byOneNeed(1, congested+`, "parts": [["A"]]`)))
	refused(t, boundRepairs(t, in, offer, byOneNeed(2, congested)), "could shorten")
}

func TestANeedOfFibersHasAllThatHelp(t *testing.T) {
	in, fibers := scenario.New(1, "A-B B-C", "A-C A-C"), offerOf(certificate.AddFibers)
	cutAt := func(fiber, helpful string) string {
		return fmt.Sprintf(`"certificate": {"kind": "fiber-cut", "routers": ["A", "C"], "fibers": [%q]}, "helpful": [%s]`, fiber, helpful)
	}
	both := func(least int, first, second string) string {
		return fmt.Sprintf(`{"least": %d, "limits": [{"need": {%s}}, {"need": {%s}}], "cases": [{"weight": 1, "limits": [0, 1], "tolls": [1, 1]}]}`, least, first, second)
	}
	accepted(t, boundRepairs(t, in, fibers, both(2, cutAt("f0", `"f0"`), cutAt("f1", `"f1"`))))
	refused(t, boundRepairs(t, in, fibers, both(3, cutAt("f0", `"f0"`), cutAt("f1", `"f1"`))), "the needs prove 2")
	refused(t, boundRepairs(t, in, fibers, byOneNeed(1, cutAt("f0", `"f1"`))), "is protected")

	fibers.Choices = []certificate.FiberChoice{{Fiber: network.Fiber{Source: 0, Target: 2}, Cost: 1}}
	accepted(t, boundRepairs(t, in, fibers, byOneNeed(1, cutAt("f0", `"1"`))))
	refused(t, boundRepairs(t, in, fibers, both(2, cutAt("f0", `"1"`), cutAt("f1", `"1"`))), "the needs prove 1")
	refused(t, boundRepairs(t, in, fibers, byOneNeed(1, cutAt("f0", ``))), "no cut")
}

func TestTheCasesOfARepairCoverEveryAmount(t *testing.T) {
	in, fibers := scenario.New(1, "A-B", "A-B A-B"), offerOf(certificate.AddFibers)
	const need = `"limits": [{"need": {"certificate": {"kind": "fiber-cut", "routers": ["A", "B"], "fibers": ["f0"]}, "helpful": ["f0"]}}]`
	splitAt := func(least, amount int, rest string) string {
		return fmt.Sprintf(`{"least": %d, %s, "cases": [{"addition": {"item": "f0", "amount": %d}}, {"limits": [0], "tolls": [1]}%s]}`, least, need, amount, rest)
	}
	accepted(t, boundRepairs(t, in, fibers, splitAt(1, 1, `, {"weight": 1}`)))
	refused(t, boundRepairs(t, in, fibers, splitAt(2, 1, `, {"weight": 1}`)), "case 2")
	refused(t, boundRepairs(t, in, fibers, splitAt(2, 2, `, {"weight": 1}`)), "case 1")
	refused(t, boundRepairs(t, in, fibers, splitAt(2, 1, ``)), "missing")
	refused(t, boundRepairs(t, in, fibers, splitAt(2, 0, `, {"weight": 1}`)), "out of range")
	// A limit of the instance as it is says nothing once fibers are added.
	refused(t, boundRepairs(t, in, fibers, `{"least": 9, "limits": [{"links": ["l0", "l1"], "risks": ["f0"]}], "cases": [{"limits": [0], "tolls": [1]}]}`), "no need")
	refused(t, refute(t, in, `{"kind": "cases", `+need+`, "cases": [{"limits": [0], "tolls": [1]}]}`), "no form of limit")
}

func TestWavelengthsThatAreLacking(t *testing.T) {
	in, wavelengths := scenario.New(0, "A-B", "A-B A-B A-B").WithLimit(1), offerOf(certificate.AddWavelengths)
	overflow := func(count int) string {
		return byOneNeed(count, fmt.Sprintf(`"count": %d, "overflow": {"limits": [{"fibers": ["f0"]}], "cases": [{"weight": 1, "limits": [0], "tolls": [1]}]}`, count))
	}
	accepted(t, boundRepairs(t, in, wavelengths, overflow(2)))
	refused(t, boundRepairs(t, in, wavelengths, overflow(3)), "cheapest paths")
	refused(t, boundRepairs(t, in, offerOf(certificate.AddLinks), overflow(2)), "offer of wavelengths")

	const full = `"certificate": {"kind": "cases", "limits": [{"fibers": ["f0"]}], "cases": [{"limits": [0], "tolls": [1]}]}`
	beyond := func(least, gain int) string {
		return fmt.Sprintf(`{"least": %d, "limits": [{"need": {%s, "helpful": ["f0"], "with": [{"item": "f0", "amount": %d}]}}],
			"cases": [{"weight": 1, "limits": [0], "tolls": [%[1]d]}]}`, least, full, gain)
	}
	accepted(t, boundRepairs(t, in, wavelengths, beyond(2, 1)))
	refused(t, boundRepairs(t, in, wavelengths, beyond(3, 2)), "cheapest paths")
	refused(t, boundRepairs(t, in, wavelengths, beyond(3, 1)), "the needs prove")
	refused(t, boundRepairs(t, in, wavelengths, byOneNeed(3, full)), "has no limit")
}

func TestParallelFibersThatARingLacks(t *testing.T) {
	in, fibers := scenario.New(1, "A-B B-C", "A-B B-C C-A"), offerOf(certificate.AddFibers)
	overflow := func(count int) string {
		return byOneNeed(count, fmt.Sprintf(`"count": %d, "links": ["l0", "l1", "l2"],
			"overflow": {"limits": [{"fibers": ["f0"]}, {"fibers": ["f1"]}], "cases": [{"weight": 1, "limits": [0, 1], "tolls": [1, 1]}]}`, count))
	}
	accepted(t, boundRepairs(t, in, fibers, overflow(2)))
	refused(t, boundRepairs(t, in, fibers, overflow(3)), "cheapest paths")
	refused(t, boundRepairs(t, scenario.New(0, "A-B B-C", "A-B B-C C-A"), fibers, overflow(2)), "may share")
	refused(t, boundRepairs(t, scenario.New(1, "A-B B-C", "A-B B-C C-A A-B"), fibers, overflow(2)), "may share")
	shortcut := &certificate.Offer{Add: certificate.AddFibers, Choices: []certificate.FiberChoice{{Fiber: network.Fiber{Source: 0, Target: 2}, Cost: 1}}}
	refused(t, boundRepairs(t, in, shortcut, overflow(2)), "parallel fibers")
	in.Fibers[0].Protected = true
	refused(t, boundRepairs(t, in, fibers, overflow(2)), "has no limit")
}

func TestCapacityThatIsLacking(t *testing.T) {
	in, capacity := scenario.WithTraffic(scenario.New(1, "A-B A-B", "A-B A-B"), 10, "A>B:15"), offerOf(certificate.AddCapacity)
	after := func(least int, first, second string) string {
		return fmt.Sprintf(`{"least": %d, "bottlenecks": [{"lengths": [{"link": "l0", "forth": 1}, {"link": "l1", "forth": 1}]}],
			"limits": [{"need": {"bottleneck": 0, %s}}, {"need": {"bottleneck": 0, %s}}], "cases": [{"weight": 1, "limits": [0, 1], "tolls": [1, 1]}]}`, least, first, second)
	}
	for _, failures := range [][2]string{{`"risks": ["f0"]`, `"risks": ["f1"]`}, {`"down": ["l0"]`, `"down": ["l1"]`}} {
		accepted(t, boundRepairs(t, in, capacity, after(10, failures[0], failures[1])))
		refused(t, boundRepairs(t, in, capacity, after(11, failures[0], failures[1])), "the needs prove")
	}
	refused(t, boundRepairs(t, in, capacity, after(11, `"down": ["l0", "l1"]`, `"down": ["l1"]`)), "more than k=1")
	refused(t, boundRepairs(t, in, capacity, after(11, `"down": ["l0"], "risks": ["f1"]`, `"down": ["l1"]`)), "more than k=1")
	refused(t, boundRepairs(t, in, &certificate.Offer{Add: certificate.AddLinks, Capacity: new(10.0)}, after(10, `"down": ["l0"]`, `"down": ["l1"]`)), "no need for links")
	refused(t, boundRepairs(t, in, capacity, `{"least": 11, "bottlenecks": [{"lengths": [{"link": "l0", "forth": 1}, {"link": "l1", "forth": 1}]}],
		"limits": [{"links": ["l0", "l1"], "bottleneck": 0}], "cases": [{"limits": [0], "tolls": [1]}]}`), "additions could break it")

	in.Links[1].Protects, in.Links[1].Capacity = new(network.LinkID(0)), nil // so the pair is never down, and 5 more do
	accepted(t, boundRepairs(t, in, capacity, after(5, `"down": ["l0"]`, `"risks": ["f0"]`)))
	refused(t, boundRepairs(t, in, capacity, after(6, `"down": ["l0"]`, `"risks": ["f0"]`)), "the needs prove")
	in.Fibers[0].Protected = true
	refused(t, boundRepairs(t, in, capacity, after(1, `"down": ["l0"]`, `"down": ["l1"]`)), "not exposed")
}

// repairResult is what a forger can change.
type repairResult struct {
	*certificate.Claim
	*certificate.Repair
	in *network.Instance
}

func TestARepairAddsWhatIsOnOfferAtItsCost(t *testing.T) {
	for reason, forge := range map[string]func(repairResult){
		"":                func(repairResult) {},
		"not on offer":    func(r repairResult) { r.Added[0].Item = "3" },
		"costs 3":         func(r repairResult) { r.Added[0].Cost, r.Cost = 2, 2 },
		"add up to 3":     func(r repairResult) { r.Cost = 2 },
		`joins "A"`:       func(r repairResult) { r.Added[0].Source = "B" },
		"optimal is true": func(r repairResult) { r.Optimal = true },
		"its evidence":    func(r repairResult) { r.LowerBound, r.Optimal, r.Bound = 3, true, &certificate.Bound{} },
		"is not proved":   func(r repairResult) { r.LowerBound, r.Optimal, r.Bound = 3, true, &certificate.Bound{Least: 3} },
		"two fibers":      func(r repairResult) { r.Added[0].ID = "f0" },
		"only 1 of":       func(r repairResult) { r.Added = append(r.Added, r.Added[0]) },
		"no fiber":        func(r repairResult) { r.Added, r.Cost = nil, 0 },
		"no link between": func(r repairResult) { r.Added[0].Kind = certificate.AddLinks },
		"the result adds": func(r repairResult) { r.Add = certificate.AddLinks },
		"instance's k":    func(r repairResult) { r.K, r.MaxK = 0, new(0) },
		"has no evidence": func(r repairResult) {
			r.Verdict, r.Added, r.Cost = certificate.Infeasible, nil, 0
		},
		"no cut": func(r repairResult) {
			r.Verdict, r.Added, r.Cost = certificate.Infeasible, nil, 0
			r.Certificate = &certificate.Refutation{Kind: certificate.FiberCut, Routers: []string{"A", "B"}, Fibers: []string{"f0"}}
		},
		"has no weight": func(r repairResult) {
			r.Verdict, r.Added, r.Cost, r.Bound = certificate.Infeasible, nil, 0, parse[certificate.Bound](t, `{"least": 0, "cases": [{"weight": 1}]}`)
		},
		// The new fiber would take the name, and so its failure would not be judged.
		"may not have the id": func(r repairResult) {
			r.in.Groups, r.in.Accepted = []network.Group{{Name: "n"}}, [][]string{{"n"}}
		},
	} {
		in := scenario.New(1, "A-B", "A-B A-B")
		offer := &certificate.Offer{Add: certificate.AddFibers, Choices: []certificate.FiberChoice{
			{Fiber: network.Fiber{Source: 0, Target: 1}, Cost: 3}, {Fiber: network.Fiber{Source: 0, Target: 1}, Cost: 2},
		}}
		claim := parse[certificate.Claim](t, `{"version": 3, "verdict": "feasible", "k": 1, "mapping": [{"link": "l0", "fibers": ["f0"]}, {"link": "l1", "fibers": ["n"]}]}`)
		repair := parse[certificate.Repair](t, `{"add": "fibers", "cost": 3, "added": [{"id": "n", "source": "A", "target": "B", "cost": 3, "kind": "fibers", "item": "1"}]}`)
		forge(repairResult{claim, repair, in})
		if err := certificate.CheckRepair(t.Context(), in, offer, claim, repair); reason == "" {
			accepted(t, err)
		} else {
			refused(t, err, reason)
		}
	}
}

// Two links are held to channel 1, and meet on f2. One parallel fiber there is a repair, though no number of wavelengths is.
func TestLinksOnParallelFibersMayHoldOneChannel(t *testing.T) {
	in, fibers := scenario.New(0, "A-B C-B B-D", "A-D C-D").WithLimit(1), offerOf(certificate.AddFibers)
	in.Continuity = true
	const clash = `"certificate": {"kind": "cases", "limits": [{"fibers": ["f2"], "channel": 1, "links": ["l0", "l1"]}], "cases": [
		{"link": "l0", "channel": 1}, {}, {"link": "l1", "channel": 1}, {}, {"limits": [0], "tolls": [1]}]}`
	accepted(t, boundRepairs(t, in, fibers, byOneNeed(1, clash+`, "helpful": ["f0", "f1", "f2"]`)))
	two := `{"least": 2, "cases": [{"weight": 1, "limits": [0, 1], "tolls": [1, 1]}], "limits": [{"need": {` + clash + `, "helpful": ["f0", "f1"]}},
		{"need": {"certificate": {"kind": "cases", "limits": [{"fibers": ["f2"]}], "cases": [{"limits": [0], "tolls": [1]}]}, "helpful": ["f2"]}}]}`
	refused(t, boundRepairs(t, in, fibers, two), "may hold the same channel")
}

func TestAParallelFiberIsNotAvoidedAndInNoGroup(t *testing.T) {
	avoided, grouped := scenario.New(0, "A-B", "A-B"), scenario.New(1, "A-B", "A-B A-B")
	avoided.Links[0].Avoid, grouped.Groups = []network.FiberID{0}, []network.Group{{Name: "g", Fibers: []network.FiberID{0}}}
	for in, need := range map[*network.Instance]string{
		avoided: `"certificate": {"kind": "no-lightpath", "links": ["l0"]}`,
		grouped: `"certificate": {"kind": "cases", "limits": [{"links": ["l0", "l1"], "risks": ["g"]}], "cases": [{"limits": [0], "tolls": [1]}]}`,
	} {
		accepted(t, boundRepairs(t, in, offerOf(certificate.AddFibers), byOneNeed(1, need+`, "helpful": ["f0"]`)))
		refused(t, boundRepairs(t, in, offerOf(certificate.AddFibers), byOneNeed(2, need)), "limit 0")
	}
}

// The instance needs nothing, since the one failure that takes both links down is accepted.
func TestAnAcceptedFailureThatIsDroppedExposesNoLink(t *testing.T) {
	in, fibers := scenario.New(2, "A-B A-B", "A-B A-B"), offerOf(certificate.AddFibers)
	bound := byOneNeed(1, `"certificate": {"kind": "link-cut", "routers": ["A", "B"], "links": ["l0", "l1"]}, "helpful": ["f0"]`)
	accepted(t, boundRepairs(t, in, fibers, bound))
	in.Accepted = [][]string{{"f0", "f1"}}
	refused(t, boundRepairs(t, in, fibers, bound), "protected fibers alone")
}

// A and D each need two links. However high the tolls, an item pays least at that amount.
func TestAnItemPaysLeastWhereItJustMeetsANeed(t *testing.T) {
	in, links := scenario.New(1, "A-B A-B B-C B-C C-D C-D", "A B-C B-C D"), offerOf(certificate.AddLinks)
	links.Links = []certificate.LinkChoice{{Source: 0, Target: 1, Cost: 1}, {Source: 2, Target: 3, Cost: 1}}
	const bound = `{"least": %d, "cases": [{"weight": 1, "limits": [0, 1], "tolls": [10, 10]}], "limits": [
		{"need": {"certificate": {"kind": "link-cut", "routers": ["A", "B"]}, "parts": [["A"]], "spare": 1}},
		{"need": {"certificate": {"kind": "link-cut", "routers": ["C", "D"]}, "parts": [["D"]], "spare": 1}}]}`
	accepted(t, boundRepairs(t, in, links, fmt.Sprintf(bound, 4)))
	refused(t, boundRepairs(t, in, links, fmt.Sprintf(bound, 5)), "the needs prove 4")
}

func TestAPartingNeedCountsEveryLinkThatMayStayUp(t *testing.T) {
	// The link from B to C must go round by A, and so fills f0. All else that reaches A rides f2.
	const full = `"certificate": {"kind": "cases", "limits": [{"fibers": ["f0"]}], "cases": [{"limits": [0], "tolls": [1]}]}`
	const own, toB, toC = `{"link": "l1", ` + full + `}`, `{"link": "n", "between": ["A", "B"], ` + full + `}`, `{"link": "n", "between": ["A", "C"], ` + full + `}`
	need := func(routers, risks string, blocked ...string) string {
		return fmt.Sprintf(`"routers": [%s], "risks": [%s], "blocked": [%s]`, routers, risks, strings.Join(blocked, ","))
	}
	const ends, f2 = `"A", "B"`, `"f2"`
	right := need(ends, f2, own, toB, toC)
	for _, c := range []struct {
		name, need string
		change     func(*network.Instance, *certificate.Offer)
		reason     string
	}{
		{"as it is", right, nil, ""},
		{"an old link is left out", need(ends, f2, toB, toC), nil, "may stay up"},
		{"a new link is left out", need(ends, f2, own, toB), nil, "may stay up"},
		{"that link is not on offer", need(ends, f2, own, toB), func(_ *network.Instance, o *certificate.Offer) {
			o.Links = []certificate.LinkChoice{{Source: 0, Target: 1, Cost: 1}}
		}, ""},
		{"that link is out of reach", need(ends, f2, own, toB), func(_ *network.Instance, o *certificate.Offer) { o.MaxHops = new(1) }, ""},
		{"the routers are on one side", need(`"B", "C"`, f2, own, toB, toC), nil, "may stay up"},
		{"nothing fails", need(ends, "", own, toB, toC), nil, "the blocked link"},
		{"too much fails", need(ends, `"f0", "f2"`), nil, "more than k=1"},
		{"a router dies", need(ends, `"A"`), func(in *network.Instance, _ *certificate.Offer) { in.NodeFailures = true }, "kills"},
		{"a router is optional", right, func(in *network.Instance, _ *certificate.Offer) { in.Nodes[0].Optional = true }, "optional"},
		{"the failure is accepted", right, func(in *network.Instance, _ *certificate.Offer) { in.Accepted = [][]string{{"f2"}} }, "no risk"},
		{"a pair of failures is accepted", need(ends, `"f0", "f2"`), func(in *network.Instance, _ *certificate.Offer) {
			in.K, in.Accepted = 2, [][]string{{"f0", "f2"}}
		}, "is accepted"},
		{"there is room", right, func(in *network.Instance, _ *certificate.Offer) { in.Fibers[0].Wavelengths = new(2) }, "the blocked link"},
		{"a copy goes round", right, func(_ *network.Instance, o *certificate.Offer) { o.Add = certificate.AddLinksAndFibers }, "no risk"},
		{"a listed fiber goes round", need(ends, `"f0", "f2"`), func(in *network.Instance, o *certificate.Offer) {
			in.K, o.Add, o.Choices = 2, certificate.AddLinksAndFibers, []certificate.FiberChoice{{Fiber: network.Fiber{Source: 0, Target: 1}}}
		}, "may stay up"},
		{"no links are on offer", right, func(_ *network.Instance, o *certificate.Offer) { o.Add = certificate.AddWavelengths }, "no need for"},
		{"a new link has an old id", need(ends, f2, own, toB, strings.Replace(toC, `"n"`, `"l0"`, 1)), nil, "a new id"},
		{"a link has no certificate", need(ends, f2, `{"link": "l1"}`, toB, toC), nil, "no certificate"},
		// Dropping the other new links leaves the routers apart, which must not count against this one.
		{"a certificate rests on survival", need(ends, f2, `{"link": "l1", "certificate": {"kind": "link-cut", "routers": ["A", "B"], "links": ["l0"]}}`, toB, toC), nil, "more than k=0"},
	} {
		t.Run(c.name, func(t *testing.T) {
			in, offer := scenario.New(1, "A-B B-C C-A", "B-C A-C"), offerOf(certificate.AddLinks)
			in.Fibers[0].Wavelengths, in.Links[0].Avoid = new(1), []network.FiberID{1}
			if c.change != nil {
				c.change(in, offer)
			}
			if err := boundRepairs(t, in, offer, beyondAnyCost(c.need)); c.reason == "" {
				accepted(t, err)
			} else {
				refused(t, err, c.reason)
			}
		})
	}
}

// beyondAnyCost returns a bound that only a need which no repair meets can prove.
func beyondAnyCost(need string) string {
	return `{"least": 1000, "limits": [{"need": {` + need + `}}], "cases": [{"limits": [0], "tolls": [1]}]}`
}

func TestAnAmpleAmountIsNotRuledOut(t *testing.T) {
	in, wavelengths := scenario.New(0, "A-B", "A-B A-B A-B").WithLimit(1), offerOf(certificate.AddWavelengths)
	refused(t, boundRepairs(t, in, wavelengths, beyondAnyCost(`"helpful": ["f0"], "with": [{"item": "f0", "amount": 1}],
		"certificate": {"kind": "cases", "limits": [{"fibers": ["f0"]}], "cases": [{"limits": [0], "tolls": [1]}]}`)), "the needs prove")

	// The only link needs a copy to itself, since it avoids the fiber.
	in = scenario.New(0, "A-B", "A-B")
	in.Links[0].Avoid = []network.FiberID{0}
	refused(t, boundRepairs(t, in, offerOf(certificate.AddFibers), beyondAnyCost(`"helpful": ["f0"], "certificate": {"kind": "no-lightpath", "links": ["l0"]}`)), "the needs prove")
}
