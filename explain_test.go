package ksmart_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func explain(t *testing.T, in *network.Instance, seed uint64) *ksmart.Explanation {
	t.Helper()
	e, err := ksmart.Explain(t.Context(), in, ksmart.Options{Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func hasUnroutableLink(in *network.Instance) bool {
	return len(in.Links) > 0 && oracle.AnyMapping(in, rand.New(rand.NewPCG(0, 0))) == nil
}

// keeping asks about the instance with all links but some contracted.
func keeping(in *network.Instance, links []string) oracle.Question {
	return oracle.Contracted(in, func(link network.LinkID) bool { return !slices.Contains(links, in.Links[link].Name) })
}

func without[T comparable](list []T, member T) []T {
	return slices.DeleteFunc(slices.Clone(list), func(other T) bool { return other == member })
}

func TestConflictsAreIrreducible(t *testing.T) {
	oracle.Tiny.Each(t, 200, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		e := explain(t, in, random.Uint64())
		if (e.Conflict == nil) != oracle.Ask(in).Feasible() {
			t.Fatalf("%v with the conflict %+v", e.Verdict, e.Conflict)
		}
		c := e.Conflict
		if c == nil {
			return
		}
		if hasUnroutableLink(in) {
			if len(c.Links) > 1 || len(c.Links) == 1 && oracle.Lightpaths(in, in.Index().Links[c.Links[0]]) != nil {
				t.Fatalf("%+v is not a link with no lightpath", c)
			}
			return
		}
		for _, link := range c.Links {
			if !keeping(in, without(c.Links, link)).Feasible() {
				t.Fatalf("%+v does not need link %s", c, link)
			}
		}
		q := keeping(in, c.Links)
		q.Only = append([]network.RiskID{}, c.Risks...)
		if q.Feasible() || !c.Minimal || len(c.Risks) != len(c.Fibers)+len(c.Groups)+len(c.Nodes) {
			t.Fatalf("%+v is no minimal conflict", c)
		}
		for _, risk := range c.Risks {
			q.Only = without(append([]network.RiskID{}, c.Risks...), risk)
			if !q.Feasible() {
				t.Fatalf("%+v does not need risk %d", c, risk)
			}
		}
	})
}

// induced returns the instance of some routers and the links among them.
func induced(in *network.Instance, routers []network.NodeID) *network.Instance {
	part := *in
	part.Routers = routers
	part.Links = slices.DeleteFunc(slices.Clone(in.Links), func(l network.Link) bool {
		return !slices.Contains(routers, l.Source) || !slices.Contains(routers, l.Target)
	})
	return &part
}

func TestPiecesAreTheMaximalSurvivableSets(t *testing.T) {
	oracle.Tiny.Each(t, 120, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		if hasUnroutableLink(in) {
			return
		}
		e, pieceOf := explain(t, in, random.Uint64()), map[network.NodeID]int{}
		for i, names := range e.Pieces {
			var routers []network.NodeID
			for _, name := range names {
				routers = append(routers, in.Index().Nodes[name])
				pieceOf[routers[len(routers)-1]] = i
			}
			part := induced(in, routers)
			own := slices.DeleteFunc(slices.Clone(e.Mapping), func(r certificate.Route) bool { _, has := part.Index().Links[r.Link]; return !has })
			if mapping, err := certificate.Resolve(part, own); err != nil || !oracle.Ask(part).Survives(mapping) {
				t.Fatalf("the piece %v does not survive: %v", names, err)
			}
		}
		if len(slices.Concat(e.Pieces...)) != len(in.Routers) || len(pieceOf) != len(in.Routers) {
			t.Fatalf("%v is no partition", e.Pieces)
		}
		if e.PiecesMaximal != (!in.NodeFailures || e.Verdict == ksmart.Feasible) {
			t.Fatalf("pieces_maximal is %v", e.PiecesMaximal)
		}
		for set := 0; e.PiecesMaximal && set < 1<<len(in.Routers); set++ {
			routers := slices.DeleteFunc(slices.Clone(in.Routers), func(r network.NodeID) bool { return set>>r&1 == 0 })
			spans := slices.ContainsFunc(routers, func(r network.NodeID) bool { return pieceOf[r] != pieceOf[routers[0]] })
			if spans && oracle.Ask(induced(in, routers)).Feasible() {
				t.Fatalf("%v survive together, across the pieces %v", in.NodeNames(routers), e.Pieces)
			}
		}
	})
}

// Theorem 5.
func TestPiecesAreTheSameForAnySeedAndOrder(t *testing.T) {
	canonical := func(e *ksmart.Explanation) string {
		for _, piece := range e.Pieces {
			slices.Sort(piece)
		}
		slices.SortFunc(e.Pieces, slices.Compare)
		return fmt.Sprint(e.Pieces)
	}
	mixed := 0
	for seed := range uint64(25) {
		random := rand.New(rand.NewPCG(seed, 5))
		in := scenario.RingsOnTorus(random, 4, 16, 1)
		for i := range 3 { // chords, which make small rings
			in.Links = append(in.Links, network.Link{Name: fmt.Sprint("chord", i), Source: in.Links[4*i].Source, Target: in.Links[4*i+1].Target})
		}
		in.Fibers = in.Fibers[3:]
		first := explain(t, in, 0)
		if len(first.Pieces) > 1 && len(first.Pieces) < len(in.Routers) {
			mixed++
		}
		if again := explain(t, shuffled(in, random), random.Uint64()); canonical(again) != canonical(first) {
			t.Fatalf("draw %d has the pieces %v, and %v", seed, first.Pieces, again.Pieces)
		}
	}
	if mixed == 0 {
		t.Error("no draw had pieces of several sizes")
	}
}

func TestExplainOutOfTimeGivesWhatIsKnown(t *testing.T) {
	in := scenario.RingsOnTorus(rand.New(rand.NewPCG(1, 1)), 10, 100, 1)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	screenings := 0
	e, err := ksmart.Explain(ctx, in, ksmart.Options{Progress: func(p ksmart.Progress) {
		if p.Stage == "screen" {
			screenings++
			if screenings == 2 { // the verdict is in, and shrinking begins
				cancel()
			}
		}
	}})
	if err != nil || e.Verdict != ksmart.Infeasible || e.Conflict.Minimal || e.PiecesMaximal || len(slices.Concat(e.Pieces...)) != 100 {
		t.Fatalf("got %+v, %v", e, err)
	}
}

func TestTheEmptyConflictComesBeforeALinkWithNoLightpath(t *testing.T) {
	if c := explain(t, scenario.New(1, "A B C", "A-B C"), 0).Conflict; len(c.Links) != 0 || len(c.Fibers) != 0 || !c.Minimal {
		t.Errorf("got %+v", c)
	}
}
