package bruteforce

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/problem/evidence"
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

// keeping asks about the instance with all links but some contracted. Those take no wavelengths, and are diverse from none.
func keeping(in *network.Instance, links []string) oracle.Question {
	easier := *diverseOnly(in, func(m membership) bool { return slices.Contains(links, m.link) })
	contracted := func(link network.LinkID) bool { return !slices.Contains(links, in.Links[link].Name) }
	for id := range easier.Links {
		if contracted(network.LinkID(id)) {
			easier.Links[id].Wavelengths = new(0)
		}
	}
	return oracle.Contracted(&easier, contracted)
}

// limiting returns the instance in which only some fibers keep their limits.
func limiting(in *network.Instance, fibers []string, continuity bool) *network.Instance {
	easier := in.WithoutLimits()
	easier.Continuity = continuity
	for id, fiber := range in.Fibers {
		if slices.Contains(fibers, fiber.Name) {
			easier.Fibers[id] = fiber
		}
	}
	return easier
}

// ruling returns the instance in which only some rules hold.
func ruling(in *network.Instance, rules []ksmart.Rule) *network.Instance {
	easier, index := *in, in.Index()
	easier.Links = nil
	for _, l := range in.Links {
		easier.Links = append(easier.Links, network.Link{Name: l.Name, Source: l.Source, Target: l.Target, Wavelengths: l.Wavelengths, Protects: l.Protects})
	}
	for _, rule := range rules {
		switch link, own := &easier.Links[index.Links[rule.Link]], &in.Links[index.Links[rule.Link]]; rule.Key {
		case "candidates":
			link.Candidates = own.Candidates
		case "avoid":
			link.Avoid = append(link.Avoid, index.Fibers[rule.Fiber])
		case "max_length":
			link.MaxLength = own.MaxLength
		case "max_hops":
			link.MaxHops = own.MaxHops
		}
	}
	return &easier
}

// irreducible demands that a list is infeasible, and feasible without any one member.
func irreducible[T comparable](t *testing.T, list []T, feasible func([]T) bool) {
	t.Helper()
	if feasible(list) {
		t.Fatalf("%v is no conflict", list)
	}
	for _, member := range list {
		if !feasible(without(list, member)) {
			t.Fatalf("%v does not need %v", list, member)
		}
	}
}

func without[T comparable](list []T, member T) []T {
	return slices.DeleteFunc(slices.Clone(list), func(other T) bool { return other == member })
}

// judgeConflict returns the conflict once brute force has confirmed it.
func judgeConflict(t *testing.T, in *network.Instance, e *ksmart.Explanation) *ksmart.Conflict {
	t.Helper()
	c := e.Conflict
	if (c == nil) != oracle.Ask(in).Feasible() {
		t.Fatalf("got the conflict %+v", c)
	}
	if c == nil {
		return &ksmart.Conflict{}
	}
	if !c.Minimal || len(c.Risks) != len(c.Fibers)+len(c.Groups)+len(c.Nodes)+len(c.Routers) {
		t.Fatalf("%+v is no minimal conflict", c)
	}
	if (len(c.FullFibers) > 0) != oracle.Ask(in.WithoutLimits()).Feasible() {
		t.Fatalf("%+v is wrong about wavelengths", c)
	}
	if hasUnroutableLink(in) {
		if len(c.Links) > 1 {
			t.Fatalf("%+v is not a link with no lightpath", c)
		}
		for _, link := range c.Links {
			irreducible(t, c.Rules, func(rules []ksmart.Rule) bool {
				return oracle.Lightpaths(ruling(in, rules), in.Index().Links[link]) != nil
			})
		}
		return c
	}
	converted := *in
	converted.Continuity = false
	if c.Continuity != oracle.Ask(&converted).Feasible() {
		t.Fatalf("%+v is wrong about continuity", c)
	}
	irreducible(t, c.FullFibers, func(fibers []string) bool { return oracle.Ask(limiting(in, fibers, c.Continuity)).Feasible() })
	in = judgeDiversity(t, limiting(in, c.FullFibers, c.Continuity), c)
	irreducible(t, c.Links, func(links []string) bool { return keeping(in, links).Feasible() })
	irreducible(t, c.Rules, func(rules []ksmart.Rule) bool { return keeping(ruling(in, rules), c.Links).Feasible() })
	irreducible(t, c.Risks, func(risks []network.RiskID) bool {
		q := keeping(in, c.Links)
		q.Only = append([]network.RiskID{}, risks...)
		return q.Feasible()
	})
	return c
}

func TestConflictsAndPiecesMatchBruteForce(t *testing.T) {
	t.Parallel()
	met := map[string]bool{}
	eachWithAndWithoutPolicy(t, 250, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		sometimesLimit(in, random)
		e := explain(t, in, random.Uint64())
		if !hasUnroutableLink(in) {
			judgePieces(t, in, e)
		}
		c := judgeConflict(t, in, e)
		for cause, count := range map[string]int{"rules": len(c.Rules), "routers": len(c.Routers), "full fibers": len(c.FullFibers), "diversity": len(c.Diverse)} {
			met[cause] = met[cause] || count > 0
		}
	})
	for cause, wasMet := range met {
		if !wasMet && !t.Failed() {
			t.Errorf("no conflict had %s", cause)
		}
	}
}

// The counts are tried on any links, risks and limits, since most of those are no conflict.
func TestACountIsGivenOnlyWhereItRefutes(t *testing.T) {
	t.Parallel()
	met := map[string]bool{"no risks": false, "room and risks": false, "repeats": false, "several failures": false, "a side": false}
	eachWithAndWithoutPolicy(t, 300, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		sometimesLimit(in, random)
		limited := slices.DeleteFunc(graph.AllIDs[network.FiberID](len(in.Fibers)), func(f network.FiberID) bool { return in.Fibers[f].Wavelengths == nil })
		for range 30 {
			links, full := someOf(random, graph.AllIDs[network.LinkID](len(in.Links))), someOf(random, limited)
			risks := someOf(random, graph.AllIDs[network.RiskID](len(in.Risks())))
			count := evidence.CountOf(in, links, risks, full)
			if count == nil {
				continue
			}
			q := keeping(limiting(in, in.FiberNames(full), false), in.LinkNames(links))
			if q.Only = risks; q.Feasible() {
				t.Fatalf("the links %v survive the risks %v within the limits of %v, despite %+v", links, risks, full, count)
			}
			for _, link := range links {
				if source, target := in.Ends(link); count.Side != nil && slices.Contains(count.Side, source) == slices.Contains(count.Side, target) {
					t.Fatalf("link %d does not leave %v", link, count.Side)
				}
			}
			for kind, isMet := range map[string]bool{
				"no risks": len(risks) == 0, "room and risks": count.Room > 0 && count.Down > 0, "repeats": count.Down > 0 && count.Crossings > len(links),
				"several failures": in.K > 1 && len(risks) > in.K, "a side": count.Side != nil,
			} {
				met[kind] = met[kind] || isMet
			}
		}
	})
	for kind, wasMet := range met {
		if !wasMet && !t.Failed() {
			t.Errorf("no count had %s", kind)
		}
	}
}

// someOf keeps a random share of a list, and never returns nil.
func someOf[T comparable](random *rand.Rand, list []T) []T {
	share := random.Float64()
	return slices.DeleteFunc(append([]T{}, list...), func(T) bool { return random.Float64() > share })
}

func TestContinuityIsNamedWhereTheLoadsFit(t *testing.T) {
	t.Parallel()
	for i, in := range scenario.ChannelPuzzles() {
		if c := judgeConflict(t, in, explain(t, in, 0)); c.Continuity == oracle.Ask(in).Feasible() {
			t.Errorf("puzzle %d has the conflict %+v", i, c)
		}
	}
}

func TestARouterWithTwoLinksIsNotBlamedOnADistantDuct(t *testing.T) {
	in := scenario.New(2, "X-A X-A A-B A-B A-B B-C B-C B-C", "X-B X-C B-C B-C B-C")
	in.Groups = []network.Group{{Name: "duct", Fibers: []network.FiberID{2, 3, 4}}}
	in.Links[0].MaxHops = new(2)
	if c := judgeConflict(t, in, explain(t, in, 0)); !slices.Equal(c.Fibers, []string{"f0", "f1"}) || len(c.Groups)+len(c.Rules) > 0 || !slices.Equal(c.Parts[0], []string{"X"}) {
		t.Errorf("got %+v", c)
	}
}

// induced returns the instance of some routers, all required, and the links among them.
func induced(in *network.Instance, routers []network.NodeID) *network.Instance {
	var links []network.LinkID
	for id, link := range in.Links {
		if slices.Contains(routers, link.Source) && slices.Contains(routers, link.Target) {
			links = append(links, network.LinkID(id))
		}
	}
	part := in.Part(routers, links)
	part.Nodes = slices.Clone(in.Nodes)
	for id := range part.Nodes {
		part.Nodes[id].Optional = false
	}
	return part
}

// judgePieces demands that the pieces are the maximal survivable sets of routers.
func judgePieces(t *testing.T, in *network.Instance, e *ksmart.Explanation) {
	t.Helper()
	pieceOf := map[network.NodeID]int{}
	together := make(network.Mapping, len(in.Links))
	for i, names := range e.Pieces {
		var routers []network.NodeID
		for _, name := range names {
			routers = append(routers, in.Index().Nodes[name])
			pieceOf[routers[len(routers)-1]] = i
		}
		part := induced(in, routers)
		own := slices.DeleteFunc(slices.Clone(e.Mapping), func(r certificate.Route) bool { _, has := part.Index().Links[r.Link]; return !has })
		mapping, err := certificate.Resolve(part, own)
		if err != nil || !oracle.Ask(part).Survives(mapping) {
			t.Fatalf("the piece %v does not survive: %v", names, err)
		}
		for link, path := range mapping {
			together[in.Index().Links[part.Links[link].Name]] = path
		}
	}
	if len(slices.Concat(e.Pieces...)) != len(in.Routers) || len(pieceOf) != len(in.Routers) || !oracle.Fits(in, together) || sharesWithin(in, together) {
		t.Fatalf("%v is no partition, or does not fit", e.Pieces)
	}
	mortal := slices.ContainsFunc(in.Risks(), func(risk network.Risk) bool { return len(risk.Routers) > 0 })
	want := !mortal
	if e.Verdict == ksmart.Feasible {
		want = len(e.Pieces) == 1
	}
	if e.PiecesMaximal != want && (e.PiecesMaximal || !in.HasLimits() && !in.HasDiversity()) {
		t.Fatalf("pieces_maximal is %v", e.PiecesMaximal)
	}
	for set := 0; e.PiecesMaximal && set < 1<<len(in.Routers); set++ {
		routers := slices.DeleteFunc(slices.Clone(in.Routers), func(r network.NodeID) bool { return set>>slices.Index(in.Routers, r)&1 == 0 })
		spans := slices.ContainsFunc(routers, func(r network.NodeID) bool { return pieceOf[r] != pieceOf[routers[0]] })
		if spans && oracle.Ask(induced(in, routers)).Feasible() {
			t.Fatalf("%v survive together, across the pieces %v", in.NodeNames(routers), e.Pieces)
		}
	}
}

// Theorem 5.
func TestPiecesAreTheSameForAnySeedAndOrder(t *testing.T) {
	t.Parallel()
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
