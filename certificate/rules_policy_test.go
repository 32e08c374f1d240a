package certificate

import (
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// addPolicy adds diverse links or accepted failures, and names those that are unavoidable, as the rules expect.
// Worlds with demands are few, so each gets diverse links, which are often a 1+1 pair.
func addPolicy(in *network.Instance, hasDemands bool, random *rand.Rand) {
	if oracle.AddPolicy(in, random); hasDemands && !in.HasDiversity() {
		oracle.AddDiversity(in, random)
	}
	in.Accepted, in.AcceptUnavoidable = oracle.Ask(in).AcceptedUpTo(in.K), false
}

// someDiverse mostly returns links of one diverse group.
func (d drawer) someDiverse() []string {
	if len(d.diverse) == 0 || d.oneIn(4) {
		return d.someLinks(oneOf(d, 2, 2, 3))
	}
	links := oneOf(d, d.diverse...).Links
	if d.oneIn(4) {
		links = union(slices.Sorted(slices.Values(links)), slices.Sorted(slices.Values(oneOf(d, d.diverse...).Links)))
	}
	return d.LinkNames(some(d, links, oneOf(d, 2, 3, 4)))
}

func TestTheUnavoidableFailuresAreThoseOfBruteForce(t *testing.T) {
	bySize := map[int]int{}
	eachWorld(t, 1, func(d drawer) {
		in := *d.Instance
		in.K, in.AcceptUnavoidable, in.Accepted = d.IntN(4), true, some(d, in.Accepted, d.IntN(4))
		named, err := Accepting(t.Context(), &in)
		want := oracle.Ask(&in).AcceptedUpTo(max(in.K, countIf(in.HasDiversity())))
		if err != nil || len(named.Accepted) != len(want) || !slices.EqualFunc(inOrder(named.Accepted), inOrder(want), slices.Equal) {
			d.failWith(in.Accepted, "k=%d accepts %v (%v), and by brute force %v", in.K, named.Accepted, err, want)
		}
		for _, failure := range want[len(in.Accepted):] {
			bySize[len(failure)]++
		}
	})
	requireAtLeast(t, "unavoidable failures have each of 1, 2 and 3 risks", min(bySize[1], bySize[2], bySize[3]), 100)
}

// The shortest way to M leaves no hop to go on.
func TestALongerWayWithFewerHopsAvoidsAFailure(t *testing.T) {
	in := scenario.New(1, "A-X X-M A-M M-T", "A-T")
	for id, length := range []float64{1, 1, 5, 1} {
		in.Fibers[id].Length = &length
	}
	in.Links[0].MaxHops, in.Links[0].MaxLength, in.AcceptUnavoidable = new(2), new(9.0), true
	if named, err := Accepting(t.Context(), in); err != nil || !slices.Equal(slices.Concat(named.Accepted...), []string{"f2", "f3"}) {
		t.Errorf("got %+v, %v", named, err)
	}
}

// At so high a k each branch ends in an unavoidable failure before it reaches k.
func TestListingUnavoidableFailuresEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	in := scenario.New(5, "A-B", "A-B")
	in.AcceptUnavoidable = true
	if _, err := Accepting(ctx, in); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAMappingPassesJustIfItIsDiverseAndSurvivesWhatIsJudged(t *testing.T) {
	var passed, shared int
	eachWorld(t, 6, func(d drawer) {
		if !d.HasDiversity() && d.Accepted == nil {
			return
		}
		in := d.WithoutTraffic().WithoutLimits()
		in.K, in.AcceptUnavoidable = d.IntN(4), d.oneIn(3)
		mapping := oracle.AnyMapping(in, d.Rand)
		if mapping == nil {
			return
		}
		err := CheckMapping(t.Context(), in, mapping)
		_, isShared := errors.AsType[*Sharing](err)
		if (err == nil) != oracle.Ask(in).Survives(mapping) || isShared != (oracle.Ask(in).Sharings(mapping) != nil) {
			d.failWith(mapping, "k=%d, accepting the unavoidable %v: got %v", in.K, in.AcceptUnavoidable, err)
		}
		passed, shared = passed+countIf(err == nil && !in.Acceptance().IsEmpty()), shared+countIf(isShared)
	})
	requireAtLeast(t, "mappings pass where failures of several risks are accepted", passed, 50)
	requireAtLeast(t, "mappings share a risk", shared, 50)
}

func TestTheStatesAreThoseThatJudgedFailuresLeave(t *testing.T) {
	fewer := 0
	eachWorld(t, 2, func(d drawer) {
		if d.acceptance.IsEmpty() || len(d.fitting) == 0 {
			return
		}
		o := newOutage(d.Instance, oneOf(d, d.fitting...).mapping)
		states, err := o.states(t.Context(), newBudget())
		if err != nil {
			t.Fatal(err)
		}
		isListed, isLeft := map[stateKey]bool{}, map[stateKey]bool{}
		for _, s := range states {
			isListed[s.key()] = true
		}
		for _, failure := range d.judged {
			isLeft[o.stateOf(failure...).key()] = true
		}
		if !maps.Equal(isListed, isLeft) {
			d.failWith(nil, "%d states are listed, and %d are left", len(isListed), len(isLeft))
		}
		fewer += countIf(len(isLeft) < len(d.judged))
	})
	requireAtLeast(t, "mappings have failures that leave one state", fewer, 50)
}

// beyond returns the design in which a smaller k is firm, and the plans that fit and survive that k.
func (d drawer) beyond() (*design, []plan) {
	larger, in := *d.design, *d.Instance
	in.K = d.IntN(d.K)
	larger.firm = &in.K
	referee := oracle.NewReferee(&in)
	return &larger, slices.DeleteFunc(slices.Clone(d.fitting), func(p plan) bool { return referee.Breaches(p.mapping) > 0 })
}

func TestEachLimitBeyondKHoldsForEveryMappingThatSurvivesKAndItsFailures(t *testing.T) {
	var firm, named int
	eachWorld(t, 2, func(d drawer) {
		if d.K == 0 {
			return
		}
		var plans []plan
		d.world = new(*d.world)
		d.design, plans = d.beyond()
		for range 4 {
			written, limits := d.someLimits(1, readLimitInCore)
			if len(limits) == 0 {
				continue
			}
			l := limits[0]
			failures := d.failuresByKey(l.failures)
			if slices.ContainsFunc(failures, func(f []network.RiskID) bool { return len(f) <= *d.firm }) {
				d.failWith(written, "it names %v, though k=%d is survived", failures, *d.firm)
			}
			for _, p := range plans {
				isExcused := slices.ContainsFunc(failures, func(f []network.RiskID) bool { return d.referee.Disconnects(p.mapping, f) })
				if sum := d.sumOf(written, p); sum > l.capacity && !isExcused && d.obeys(p, l.assumes) {
					d.failWith(written, "%v survives k=%d, but adds %d to a limit whose capacity is %d", p, *d.firm, sum, l.capacity)
				}
			}
			firm, named = firm+countIf(plans != nil && failures == nil && written[0].Risks != nil), named+countIf(plans != nil && failures != nil)
		}
	})
	requireAtLeast(t, "limits are on failures that are survived", firm, 100)
	requireAtLeast(t, "limits name failures beyond k", named, 100)
}
