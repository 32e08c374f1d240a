package certificate

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/ksmart/ksmart/network"
)

func TestTheLeavesOfATreeCoverEveryWayThatFactsCanBe(t *testing.T) {
	const facts = 3
	random, trees := rand.New(rand.NewPCG(1, 17)), 0
	for range 3000 {
		cases := make([]Case, random.IntN(10))
		for i := range cases {
			if random.IntN(2) == 0 {
				cases[i].Link = strconv.Itoa(random.IntN(facts))
			}
		}
		var covered [1 << facts]bool
		readSplit := func(split *Case) (int, error) { return strconv.Atoi(split.Link) }
		err := checkTree(t.Context(), cases, readSplit, func(_ *Case, assumed assumptions[int]) error {
			for truths := range covered {
				agrees := true
				for a := range assumed {
					agrees = agrees && a.isTrue == (truths>>a.fact&1 == 1)
				}
				covered[truths] = covered[truths] || agrees
			}
			return nil
		})
		if err == nil && slices.Contains(covered[:], false) {
			t.Fatalf("the cases %+v cover only %v", cases, covered)
		}
		trees += countIf(err == nil && len(cases) > 3)
	}
	requireAtLeast(t, "trees with several splits are accepted", trees, 30)
}

// assumptionsNear returns assumptions that a plan obeys, now and then with one turned around. They may leave it
// no other lightpaths, and then any toll on a limit that it breaks rules it out.
func (d drawer) assumptionsNear(p plan, costs linkCosts) (list []assumption[fact], set assumptions[fact]) {
	var facts []fact
	for range d.IntN(12) {
		facts = append(facts, d.anyFact(d.anyLink(), costs))
	}
	if d.oneIn(2) {
		for link := range network.LinkID(len(d.Links)) {
			for fiber := range network.FiberID(len(d.Fibers)) {
				facts = append(facts, fact{kind: ridesFiber, link: link, fiber: fiber})
			}
		}
	}
	set = assumptions[fact]{}
	for i, f := range facts {
		a := assumption[fact]{f, d.isTrue(f, p) != (i == 0 && d.oneIn(3))}
		list, set[a] = append(list, a), true
	}
	return list, set
}

// anyLeaf puts tolls on some of so many limits.
func (d drawer) anyLeaf(limits int) *Case {
	leaf := &Case{Weight: d.Int64N(3)}
	for place := range limits {
		if !d.oneIn(3) {
			leaf.Limits = append(leaf.Limits, place)
			leaf.Tolls = append(leaf.Tolls, oneOf[int64](d, 1, 1, 2, 3, 7, 50, 50, 1<<60, -1))
		}
	}
	return leaf
}

func (c linkCosts) total(mapping network.Mapping) (total int64) {
	for link, path := range mapping {
		total += c.of(network.LinkID(link), path)
	}
	return total
}

func TestALeafOfTollsRulesOutNoMappingThatIsCheapEnough(t *testing.T) {
	tight := 0
	eachWorld(t, 8, func(d drawer) {
		if len(d.survivable) == 0 {
			return
		}
		costs := d.anyCosts()
		list, assumed := d.assumptionsNear(oneOf(d, d.survivable...), costs)
		least := int64(math.MaxInt64)
		for _, p := range d.survivable {
			if d.obeys(p, list) {
				least = min(least, costs.total(p.mapping))
			}
		}
		if least == math.MaxInt64 {
			return
		}
		written, limits := d.someLimits(2, readLimit)
		leaf, prices := d.anyLeaf(len(limits)), newPricer(d.design, costs)
		if checkTollLeaf(t.Context(), prices, limits, leaf, assumed, least) == nil {
			d.failWith(d.argumentOf(written, *leaf), "a mapping costs %d by %v, and obeys %+v", least, costs, list)
		}
		tight += countIf(least > 0 && checkTollLeaf(t.Context(), prices, limits, leaf, assumed, least-1) == nil)
	})
	requireAtLeast(t, "leaves prove the least cost", tight, 100)
}

func TestALeafWithACertificateRulesOutNoSurvivableMapping(t *testing.T) {
	accepted := 0
	eachWorld(t, 8, func(d drawer) {
		if len(d.survivable) == 0 {
			return
		}
		list, assumed := d.assumptionsNear(oneOf(d, oneOf(d, d.survivable, d.fitting)...), linkCosts{})
		leaf := &Case{Certificate: refutationDraws[oneOf(d, NoLightpath, Tolls, Cases)](d)}
		if checkCertificateLeaf(t.Context(), d.design, newBudget(), leaf, assumed) != nil {
			return
		}
		accepted++
		for _, p := range d.survivable {
			if d.obeys(p, list) {
				d.failWith(leaf, "%v survives, and obeys %+v", p, list)
			}
		}
	})
	requireAtLeast(t, "leaves are accepted", accepted, 50)
}

// anyCore returns one that may or may not hold.
func (d drawer) anyCore() Limit {
	written, _ := d.someLimits(1+d.IntN(3), readLimitInCore)
	leaf := d.anyLeaf(len(written))
	if d.oneIn(8) {
		leaf = &Case{Certificate: refutationDraws[LinkCut](d)}
	}
	return Limit{Core: new(d.argumentOf(written, *leaf))}
}

func TestEveryMappingHasAFailureOfEachCore(t *testing.T) {
	accepted := 0
	eachWorld(t, 30, func(d drawer) {
		if len(d.fitting) == 0 || (len(d.survivable) > 0 && !d.oneIn(10)) {
			return
		}
		written := d.anyCore()
		named, err := readCore(t.Context(), d.design, newBudget(), written.Core)
		if err != nil {
			return
		}
		accepted++
		if plans := d.surviving(named.failures); len(plans) > 0 {
			d.failWith(written, "%v survives all of %v", plans[0], named)
		}
	})
	requireAtLeast(t, "cores are accepted", accepted, 50)
}
