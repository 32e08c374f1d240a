package bruteforce

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// withAcceptedNamed has the oracle list the unavoidable failures, so that they stay the same as the instance is changed.
func withAcceptedNamed(in *network.Instance) *network.Instance {
	named, k := *in, in.K
	if in.HasDiversity() {
		k = max(k, 1)
	}
	named.Accepted, named.AcceptUnavoidable = oracle.Ask(in).AcceptedUpTo(k), false
	return &named
}

// eachWithAndWithoutPolicy draws so many tiny instances, and half as many more with diversity or accepted failures.
func eachWithAndWithoutPolicy(t *testing.T, count int, test func(*testing.T, *network.Instance, *rand.Rand)) {
	t.Helper()
	oracle.Tiny.WithEquipment().Each(t, count, test)
	t.Run("policy", func(t *testing.T) {
		oracle.Tiny.WithEquipment().WithPolicy().Each(t, count/2, func(t *testing.T, in *network.Instance, random *rand.Rand) {
			in.K = min(in.K, 2)
			test(t, withAcceptedNamed(in), random)
		})
	})
}

// membership is a link's place in a diverse group, or in the 1+1 pair of that working link.
type membership struct{ group, link string }

func membershipsOf(c *ksmart.Conflict) (all []membership) {
	for _, group := range c.Diverse {
		for _, link := range group.Links {
			all = append(all, membership{group.Group, link})
		}
	}
	return all
}

// diverseOnly returns the instance whose groups and pairs keep only some of their links.
func diverseOnly(in *network.Instance, isKept func(membership) bool) *network.Instance {
	easier := in.WithoutDiversity()
	for _, group := range in.Diverse {
		group.Links = slices.DeleteFunc(slices.Clone(group.Links), func(link network.LinkID) bool { return !isKept(membership{group.Name, in.Links[link].Name}) })
		easier.Diverse = append(easier.Diverse, group)
	}
	for working, standby := range in.Standbys() {
		if pair := in.Links[working].Name; isKept(membership{pair, pair}) && isKept(membership{pair, in.Links[standby].Name}) {
			easier.Links[standby].Protects = &working
		}
	}
	return easier
}

// judgeDiversity returns the instance with just a conflict's diversity, once brute force has confirmed that it is all needed.
func judgeDiversity(t *testing.T, in *network.Instance, c *ksmart.Conflict) *network.Instance {
	t.Helper()
	with := func(kept []membership) *network.Instance {
		return diverseOnly(in, func(m membership) bool { return slices.Contains(kept, m) })
	}
	if (len(c.Diverse) > 0) != oracle.Ask(with(nil)).Feasible() {
		t.Fatalf("%+v is wrong about diversity", c)
	}
	irreducible(t, membershipsOf(c), func(kept []membership) bool { return oracle.Ask(with(kept)).Feasible() })
	return with(membershipsOf(c))
}

// sharesWithin reports whether two diverse links that both have a lightpath share a risk.
func sharesWithin(in *network.Instance, mapping network.Mapping) bool {
	return slices.ContainsFunc(oracle.Ask(in).Sharings(mapping), func(s oracle.Sharing) bool {
		return mapping[s.Links[0]] != nil && mapping[s.Links[1]] != nil
	})
}

func TestExplainAndRepairAcceptWhatIsUnavoidableAtTheStart(t *testing.T) {
	t.Parallel()
	accepting := 0
	oracle.Tiny.WithEquipment().WithPolicy().Each(t, 60, func(t *testing.T, in *network.Instance, _ *rand.Rand) {
		in.K, in.AcceptUnavoidable = min(in.K, 2), true
		named := withAcceptedNamed(in)
		e := explain(t, in, 0)
		if e.Verdict == ksmart.Infeasible {
			if err := certificate.Check(t.Context(), in, &e.Claim); err != nil {
				t.Fatal(err)
			}
			for i, id := range e.Conflict.Risks {
				e.Conflict.Risks[i] = network.RiskID(slices.IndexFunc(named.Risks(), func(r network.Risk) bool { return r.Name == in.Risks()[id].Name }))
			}
		}
		judgeConflict(t, named, e)
		got, want := repair(t, in, ksmart.Additions{Add: ksmart.AddLinks}), repair(t, named, ksmart.Additions{Add: ksmart.AddLinks})
		if got.Verdict != want.Verdict || got.Cost != want.Cost || len(got.Accepted) != len(named.Accepted) || got.Instance != nil && got.Instance.AcceptUnavoidable {
			t.Fatalf("got %+v, and with the failures named %+v", got, want)
		}
		accepting += min(1, len(named.Accepted)-len(in.Accepted))
	})
	if accepting < 10 {
		t.Errorf("only %d draws had an unavoidable failure", accepting)
	}
}

func TestADiversePairIsBlamedOnTheFiberThatNeitherCanAvoid(t *testing.T) {
	for k := range 2 {
		in := scenario.New(k, "A-B A-B B-C C-D C-D A-D", "A-C A-C A-D C-D")
		in.Links[0].Avoid, in.Links[1].Avoid, in.Links[1].Protects = []network.FiberID{5}, []network.FiberID{5}, new(network.LinkID(0))
		c := judgeConflict(t, in, explain(t, in, 0))
		if !slices.Equal(c.Links, []string{"l0", "l1"}) || !slices.Equal(c.Fibers, []string{"f2"}) || len(c.Diverse) != 1 || len(c.Rules) != 2 {
			t.Errorf("k=%d: got %+v", k, c)
		}
		if in.Accepted = [][]string{{"f2"}}; explain(t, in, 0).Verdict != ksmart.Feasible {
			t.Errorf("k=%d: an accepted fiber is judged for diversity", k)
		}
	}
}

func TestAPieceIsReroutedToKeepItsDiverseLinksApart(t *testing.T) {
	in := scenario.New(1, "A-B A-B A-B B-C", "A-B A-B A-B B-C")
	in.Diverse = []network.DiverseGroup{{Name: "all", Links: []network.LinkID{0, 1, 2}}}
	e := explain(t, in, 0)
	if judgePieces(t, in, e); len(e.Pieces) != 2 || !e.PiecesMaximal || len(e.FeasibleIfAccepted) != 1 || e.FeasibleIfAccepted[0][0] != "f3" {
		t.Errorf("got %+v", e)
	}
}
