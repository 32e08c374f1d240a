package certificate

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func (d drawer) anyTally() *Tally {
	written := &Tally{}
	for range 1 + d.IntN(3) {
		written.Cuts = append(written.Cuts, d.anyCut())
	}
	for _, failure := range some(d, d.referee.Judged(), 1+d.IntN(80)) {
		written.Failures = append(written.Failures, d.riskNames(failure))
	}
	if d.oneIn(10) {
		written.Failures = append(written.Failures, d.someRisks(d.aboutK()))
	}
	return written
}

// strongestTally raises a tally's least for as long as a design accepts it. That is 0 if it accepts none.
func (d drawer) strongestTally(judge *design) (written *Tally, proved quota) {
	for written = d.anyTally(); ; written.Least++ {
		more := *written
		more.Least++
		q, err := readTally(d.t.Context(), judge, newBudget(), &more)
		if err != nil {
			return written, proved
		}
		proved = q
	}
}

// fewestAmong returns how few of some failures disconnect one of the plans.
func (d drawer) fewestAmong(named []failureKey, plans []plan) int64 {
	fewest := int64(math.MaxInt64)
	for _, p := range plans {
		count := 0
		for _, failure := range d.failuresByKey(slices.Compact(slices.Sorted(slices.Values(named)))) {
			count += countIf(d.referee.Disconnects(p.mapping, failure))
		}
		fewest = min(fewest, int64(count))
	}
	return fewest
}

func TestEveryMappingHasTheFailuresOfEachTally(t *testing.T) {
	tight := 0
	eachWorld(t, 5, func(d drawer) {
		written, proved := d.strongestTally(d.design)
		if proved.least == 0 {
			return
		}
		fewest := d.fewestAmong(proved.failures, d.fitting)
		if tight += countIf(fewest == proved.least && fewest > 1); fewest < proved.least {
			d.failWith(written, "a mapping has only %d of its failures", fewest)
		}
	})
	requireAtLeast(t, "tallies prove the least count, of several", tight, 50)
}

func TestEveryMappingThatSurvivesKHasTheFailuresOfEachTallyBeyondIt(t *testing.T) {
	tight := 0
	eachWorld(t, 5, func(d drawer) {
		if d.K == 0 {
			return
		}
		larger, plans := d.beyond()
		written, proved := d.strongestTally(larger)
		if proved.least == 0 {
			return
		}
		fewest := d.fewestAmong(proved.failures, plans)
		if tight += countIf(fewest == proved.least); fewest < proved.least {
			d.failWith(written, "a mapping that survives k=%d has only %d of its failures", *larger.firm, fewest)
		}
	})
	requireAtLeast(t, "tallies prove the least count", tight, 20)
}

// The safe way to X is so long that only f1 is left. The way over f0 is more exposed, but leaves reach for a safe one to B.
func TestASaferWalkDoesNotBeatOneWithMoreReachLeft(t *testing.T) {
	for name, reach := range map[string]network.Link{"hops": {MaxHops: new(3)}, "length": {MaxLength: new(3.0)}} {
		in := scenario.New(1, "A-X X-B A-P P-X X-Q Q-B", "A-B")
		for id := range in.Fibers {
			in.Fibers[id].Length = new(1.0)
		}
		in.Links[0].MaxHops, in.Links[0].MaxLength = reach.MaxHops, reach.MaxLength
		got, err := leastExposures(t.Context(), newDesign(in), newBudget(), 0, [][]network.RiskID{{0}, {1}})
		slices.SortFunc(got, slices.Compare)
		if want := []failureSet{{0b01}, {0b10}}; err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: got %b (%v), want %b", name, got, err, want)
		}
	}
}

func TestTheFibersOfAChainCarryTheSameLinks(t *testing.T) {
	ridden := 0
	eachWorld(t, 1, func(d drawer) {
		for failure, alike := range chainsOf(d.design) {
			var fibers []network.FiberID
			for _, risks := range d.failuresByKey(alike) {
				fibers = append(fibers, d.fibersOf(risks)...)
			}
			for _, path := range slices.Concat(d.lightpaths...) {
				count := int(countRidden(path, fibers))
				if ridden += countIf(count > 1); count != 0 && count != len(fibers) || !slices.Contains(alike, failure) {
					d.failWith(alike, "the lightpath %v rides only a part of the chain of %v", path, failure)
				}
			}
		}
	})
	requireAtLeast(t, "lightpaths ride a chain", ridden, 50)
}

func TestEveryMappingHasTheFailuresOfEachCount(t *testing.T) {
	tight := 0
	eachWorld(t, 5, func(d drawer) {
		bound := &Bound{Folded: d.oneIn(2)}
		for range 3 {
			if written, proved := d.strongestTally(d.design); proved.least > 0 {
				bound.Limits = append(bound.Limits, Limit{Tally: written})
			}
		}
		bound.Cases = []Case{*d.anyLeaf(len(bound.Limits))}
		if d.oneIn(2) {
			bound.Cases = []Case{{Failure: d.someRisks(1)}, bound.Cases[0], *d.anyLeaf(len(bound.Limits))}
		}
		for bound.Least = 1; bound.Least < 100; bound.Least++ {
			proved, err := readCount(t.Context(), d.design, chainsOf(d.design), newBudget(), bound)
			if err != nil {
				return
			}
			fewest := d.fewestAmong(proved.failures, d.fitting)
			if tight += countIf(fewest == proved.least); fewest < proved.least {
				d.failWith(bound, "a mapping has only %d of the failures %v", fewest, proved.failures)
			}
		}
	})
	requireAtLeast(t, "counts are the least", tight, 20)
}

func TestALeafOfACountRulesOutNoSetOfFailuresThatIsSmallEnough(t *testing.T) {
	all := []failureKey{"a", "b", "c", "d", "e"}
	d, tight := drawer{Rand: rand.New(rand.NewPCG(1, 19))}, 0
	for range 4000 {
		folded := oneOf(d, nil, chains{"a": {"a", "x", "y"}})
		quotas := make([]quota, 1+d.IntN(4))
		for i := range quotas {
			quotas[i] = quota{some(d, all, 1+d.IntN(3)), oneOf[int64](d, 1, 1, 1, 2)}
		}
		assumed := assumptions[failureKey]{}
		for _, failure := range some(d, all, d.IntN(3)) {
			assumed[assumption[failureKey]{failure, d.oneIn(2)}] = true
		}
		least := int64(math.MaxInt32)
		for set := range uint(1) << len(all) {
			lacks := func(failure failureKey) bool { return set>>slices.Index(all, failure)&1 == 0 }
			missesQuota := slices.ContainsFunc(quotas, func(q quota) bool { return int64(len(slices.DeleteFunc(slices.Clone(q.failures), lacks))) < q.least })
			disobeys := slices.ContainsFunc(all, func(failure failureKey) bool { return assumed.has(failure, lacks(failure)) })
			if !missesQuota && !disobeys {
				least = min(least, int64(bits.OnesCount(set)+countIf(!lacks("a"))*(len(folded.alike("a"))-1)))
			}
		}
		if least == math.MaxInt32 {
			continue
		}
		leaf := d.anyLeaf(len(quotas))
		if checkCountLeaf(quotas, folded, leaf, assumed, least) == nil {
			t.Fatalf("%d failures meet the quotas %v under %v, but %+v is accepted", least, quotas, assumed, leaf)
		}
		tight += countIf(checkCountLeaf(quotas, folded, leaf, assumed, least-1) == nil)
	}
	requireAtLeast(t, "leaves prove the least count", tight, 100)
}
