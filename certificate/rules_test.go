package certificate

// The tests in rules*_test.go take each rule by itself. They draw evidence for it at random, with
// no regard for what is true, and require that whatever the checker accepts holds for the mappings
// that brute force lists. Each also counts the accepted draws that say something, and
// fails if they are too few. KSMART_TEST_SCALE multiplies the number of instances.

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// mostMappings bounds the mappings of an instance that are tried. Most instances have fewer.
const mostMappings = 100

// plan is a mapping, with channels if the instance has continuity.
type plan struct {
	mapping  network.Mapping
	channels network.Channels
}

// world is a tiny instance with its mappings. No test changes it.
type world struct {
	*design
	referee             *oracle.Referee
	seed                uint64
	survivable, fitting []plan
	lightpaths          [][]network.Lightpath // by link
	today               network.Mapping
	judged              map[failureKey][]network.RiskID
	// bottlenecks are those that evidence may refer to, if there are demands.
	bottlenecks     []Bottleneck
	readBottlenecks []*bottleneck
}

func newWorld(seed uint64, hasDemands, hasPolicy bool) *world {
	in, random := oracle.Assorted(seed)
	if hasPolicy {
		addPolicy(in, hasDemands, random)
	}
	if seed%8 != 0 {
		oracle.MakeFeasible(in, random)
	}
	if hasDemands {
		addTightTraffic(in, random)
	}
	w := &world{design: newDesign(in), referee: oracle.NewReferee(in), seed: seed, judged: map[failureKey][]network.RiskID{}}
	for _, failure := range w.referee.Judged() {
		w.judged[keyOfFailure(failure)] = failure
	}
	if hasDemands {
		drawer{world: w, Rand: random}.drawBottlenecks()
	}
	plansOf := func(mappings []network.Mapping) (plans []plan) {
		for _, mapping := range mappings {
			p := plan{mapping: mapping}
			if in.Continuity {
				p.channels = w.referee.AnyChannels(mapping, random)
			}
			plans = append(plans, p)
		}
		return plans
	}
	w.survivable = plansOf(w.referee.Survivable(mostMappings, random))
	w.fitting = plansOf(w.referee.Fitting(mostMappings, random))

	free := *in // today's lightpaths may break the rules, or be missing
	free.Links, w.today = nil, network.Mapping{}
	for id, link := range in.Links {
		w.lightpaths = append(w.lightpaths, oracle.Lightpaths(in, network.LinkID(id)))
		free.Links = append(free.Links, network.Link{Source: link.Source, Target: link.Target})
		paths := append(oracle.Lightpaths(&free, network.LinkID(id)), nil)
		w.today = append(w.today, paths[random.IntN(len(paths))])
	}
	return w
}

var worlds = sync.OnceValue(func() (all []*world) {
	scale, _ := strconv.Atoi(os.Getenv("KSMART_TEST_SCALE"))
	for seed := range uint64(900 * max(scale, 1)) {
		if w := newWorld(seed, seed%900 >= 600, seed%5 < 2); len(w.Links) > 0 && len(w.Fibers) > 0 {
			all = append(all, w)
		}
	}
	return all
})

// drawer makes up evidence about one world.
type drawer struct {
	*world
	*rand.Rand
	t *testing.T
}

// eachWorld runs a test some times on each world.
func eachWorld(t *testing.T, times int, test func(drawer)) {
	t.Helper()
	for _, w := range worlds() {
		d := drawer{w, rand.New(rand.NewPCG(w.seed, 5)), t}
		for range times {
			test(d)
		}
	}
}

// eachWorldWithDemands is like eachWorld, and leaves out the others.
func eachWorldWithDemands(t *testing.T, times int, test func(drawer)) {
	t.Helper()
	eachWorld(t, times, func(d drawer) {
		if d.HasTraffic() {
			test(d)
		}
	})
}

// eachWorldFor runs a test on the worlds that suit a form of evidence. Where those are few, each has more turns.
func eachWorldFor(t *testing.T, form string, times int, test func(drawer)) {
	t.Helper()
	switch {
	case strings.HasPrefix(form, "traffic"):
		eachWorldWithDemands(t, 4*times, test)
	case strings.HasPrefix(form, "diverse"):
		eachWorld(t, 3*times, func(d drawer) {
			if d.HasDiversity() {
				test(d)
			}
		})
	default:
		eachWorld(t, times, test)
	}
}

// failWith ends a test with all that it takes to see the fault.
func (d drawer) failWith(evidence any, format string, args ...any) {
	d.t.Helper()
	instance, _ := json.Marshal(d.Instance) // both hold only names and finite numbers
	written, _ := json.Marshal(evidence)
	d.t.Fatalf("seed %d: %s\nevidence: %s\ninstance: %s", d.seed, fmt.Sprintf(format, args...), written, instance)
}

func requireAtLeast(t *testing.T, what string, got, want int) {
	t.Helper()
	t.Logf("%d %s", got, what)
	if got < want {
		t.Errorf("the draws are too weak: %d %s, and %d are wanted", got, what, want)
	}
}

func countIf(isSo bool) int {
	if isSo {
		return 1
	}
	return 0
}

func (d drawer) oneIn(n int) bool { return d.IntN(n) == 0 }

// some returns up to count of the values, in random order. It is never nil.
func some[T any](d drawer, values []T, count int) []T {
	values = append([]T{}, values...)
	d.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
	return values[:min(max(count, 0), len(values))]
}

func oneOf[T any](d drawer, values ...T) T { return values[d.IntN(len(values))] }

func upTo[ID ~int32](count int) []ID {
	ids := make([]ID, count)
	for i := range ids {
		ids[i] = ID(i)
	}
	return ids
}

func (d drawer) anyLink() network.LinkID { return network.LinkID(d.IntN(len(d.Links))) }

func (d drawer) someLinks(count int) []string {
	return d.LinkNames(some(d, upTo[network.LinkID](len(d.Links)), count))
}

func (d drawer) someFiberIDs(count int) []network.FiberID {
	return some(d, upTo[network.FiberID](len(d.Fibers)), count)
}

func (d drawer) someFibers(count int) []string { return d.FiberNames(d.someFiberIDs(count)) }

func (d drawer) someNodes(count int) []string {
	return d.NodeNames(some(d, upTo[network.NodeID](len(d.Nodes)), count))
}

func (d drawer) someRisks(count int) []string {
	names := []string{}
	for _, risk := range some(d, d.risks, count) {
		names = append(names, risk.Name)
	}
	return names
}

// aboutK is mostly k, and otherwise one more or one less.
func (d drawer) aboutK() int { return max(0, d.K+oneOf(d, 0, 0, 0, 1, -1)) }

// anyCut returns the links between two or three random sets of routers, now and then with one missing.
func (d drawer) anyCut() []string {
	sides, sideOf := oneOf(d, 2, 2, 3, len(d.Nodes)), make([]int, len(d.Nodes))
	for node := range sideOf {
		sideOf[node] = d.IntN(sides)
	}
	var links []string
	for _, link := range d.Links {
		if sideOf[link.Source] != sideOf[link.Target] {
			links = append(links, link.Name)
		}
	}
	return some(d, links, len(links)-d.IntN(6)/5)
}

// countRidden counts the fibers of path that are among some.
func countRidden(path network.Lightpath, fibers []network.FiberID) (count int64) {
	for _, fiber := range path {
		if slices.Contains(fibers, fiber) {
			count++
		}
	}
	return count
}

// isTrue says what a fact means.
func (w *world) isTrue(f fact, p plan) bool {
	path := p.mapping[f.link]
	switch f.kind {
	case ridesFiber:
		return slices.Contains(path, f.fiber)
	case ridesRisk:
		return countRidden(path, w.risks[f.risk].Fibers) > 0
	case sharesRisk:
		return w.referee.Share(p.mapping, f.link, f.other)
	case holdsChannel:
		return slices.Contains(p.channels[f.link], f.channel)
	default:
		return !slices.Equal(path, w.today[f.link])
	}
}

// argumentOf has the world's bottlenecks.
func (w *world) argumentOf(limits []Limit, cases ...Case) Argument {
	return Argument{Bottlenecks: w.bottlenecks, Limits: limits, Cases: cases}
}

func (w *world) obeys(p plan, assumed []assumption[fact]) bool {
	return !slices.ContainsFunc(assumed, func(a assumption[fact]) bool { return w.isTrue(a.fact, p) != a.isTrue })
}

func TestTheWorldsHaveEveryFeature(t *testing.T) {
	has := map[string]int{}
	for _, w := range worlds() {
		anyLink := func(test func(network.Link) bool) bool { return slices.ContainsFunc(w.Links, test) }
		for feature, isThere := range map[string]bool{
			"all mappings listed":                len(w.survivable) < mostMappings,
			"k of 2 or more":                     w.K >= 2,
			"node failures":                      w.NodeFailures,
			"router failures":                    w.RouterFailures,
			"groups":                             len(w.Groups) > 0,
			"protected fibers":                   slices.ContainsFunc(w.Fibers, func(f network.Fiber) bool { return f.Protected }),
			"optional routers":                   len(w.Required()) < len(w.Routers),
			"shared sites":                       slices.ContainsFunc(w.Nodes, func(n network.Node) bool { return n.Site != nil }),
			"demands":                            w.HasTraffic(),
			"ECMP":                               w.Routing == network.ECMP,
			"diverse groups":                     len(w.Diverse) > 0,
			"1+1 pairs with demands":             w.HasTraffic() && len(w.standbys) > 0,
			"risks that are accepted":            len(w.risks) < len(w.AllRisks()),
			"accepted failures of several risks": !w.acceptance.IsEmpty(),
			"limits":                             w.HasLimits(),
			"continuity":                         w.Continuity,
			"widths":                             anyLink(func(l network.Link) bool { return l.Width() > 1 }),
			"candidates":                         anyLink(func(l network.Link) bool { return l.Candidates != nil }),
			"avoided fibers":                     anyLink(func(l network.Link) bool { return l.Avoid != nil }),
			"a reach":                            anyLink(func(l network.Link) bool { return l.HasReach() }),
		} {
			has[feature] += countIf(isThere && len(w.survivable) > 0)
		}
		if feasible := oracle.Ask(w.Instance).Feasible(); feasible != (len(w.survivable) > 0) {
			t.Fatalf("seed %d: %d mappings are listed, but feasible is %v", w.seed, len(w.survivable), feasible)
		}
	}
	for feature, count := range has {
		requireAtLeast(t, "feasible worlds have "+feature, count, 25)
	}
}
