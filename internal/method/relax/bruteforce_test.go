package relax

// What the tests share: drawn problems with all their survivable mappings listed, and the
// meaning of a case and of a limit, spelled out apart from the code under test.

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

const (
	// mostMappings keeps the tests quick: a draw with more survivable mappings is passed over.
	mostMappings = 400
	// mostChannels is the highest limit that oracle.AddLimits gives a fiber.
	mostChannels = 4
)

// problem is an instance with a goal.
type problem struct {
	*model.Model
	metric string
	goal   route.Objective
	unit   network.Distance // of the goal's costs
	// lightpaths has all that each link's rules allow, and survivable all mappings that survive and fit.
	lightpaths [][]network.Lightpath
	survivable []network.Mapping
}

// newProblem asks for the fewest hops.
func newProblem(in *network.Instance) *problem {
	p := &problem{Model: model.New(in), metric: "hops", unit: network.DistanceOf(1)}
	p.goal = route.Hops(p.Model)
	for link := range network.LinkID(len(in.Links)) {
		p.lightpaths = append(p.lightpaths, oracle.Lightpaths(in, link))
	}
	p.listSurvivable(make(network.Mapping, len(in.Links)), 0)
	return p
}

// listSurvivable routes the links from next on. To the oracle, those not yet routed are unbreakable.
func (p *problem) listSurvivable(mapping network.Mapping, next int) {
	if len(p.survivable) > mostMappings || !oracle.Fits(p.Instance, mapping) || !oracle.Ask(p.Instance).Survives(mapping) {
		return
	}
	if next == len(mapping) {
		p.survivable = append(p.survivable, slices.Clone(mapping))
		return
	}
	for _, mapping[next] = range p.lightpaths[next] {
		p.listSurvivable(mapping, next+1)
	}
	mapping[next] = nil
}

// eachProblem runs a property on draws with all kinds of risks, rules, limits and goals,
// in which every link has a lightpath that is wide enough.
func eachProblem(t *testing.T, cases int, property func(*testing.T, *problem, *rand.Rand)) {
	t.Helper()
	oracle.Tiny.WithEquipment().Each(t, cases, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		if random.IntN(2) == 0 {
			oracle.AddLimits(in, random)
		}
		today := oracle.AnyMapping(in, random)
		if len(today) < 2 || len(in.Fibers) == 0 {
			return
		}
		p := newProblem(in)
		if len(p.survivable) > mostMappings {
			return
		}
		switch random.IntN(3) {
		case 0:
			p.metric, p.goal = "moves", route.Objective{Fibers: route.Uniform(p.Model, 0), Today: today, Move: 1}
		case 1:
			lengths, unit, err := route.Lengths(p.Model)
			if err != nil {
				t.Fatal(err)
			}
			p.metric, p.goal, p.unit = "length", route.Objective{Fibers: lengths}, unit
		}
		if p.start(t).Untolled().Least != Impossible {
			property(t, p, random)
		} else if len(p.survivable) > 0 {
			t.Fatalf("a link is said to have no lightpath, but %v survives", p.survivable[0])
		}
	})
}

// start returns the problem's relaxation, with no case assumed.
func (p *problem) start(t *testing.T) *Relaxation {
	t.Helper()
	basis, err := NewBasis(t.Context(), Question{Graph: p.Whole(), Goal: p.goal})
	if err != nil {
		t.Fatal(err)
	}
	r := New(basis, 1)
	r.Start(p.firstMapping())
	return r
}

// firstMapping need not survive or fit.
func (p *problem) firstMapping() (mapping network.Mapping) {
	for _, paths := range p.lightpaths {
		mapping = append(mapping, paths[0])
	}
	return mapping
}

func (p *problem) anyFact(random *rand.Rand) Fact {
	links := random.Perm(len(p.Links))
	link, other := network.LinkID(links[0]), network.LinkID(links[1])
	switch kind := FactKind(random.IntN(4)); {
	case kind == Shares:
		return Fact{Kind: Shares, Link: min(link, other), Other: max(link, other)}
	case kind == Moves && p.goal.Today != nil:
		return Fact{Kind: Moves, Link: link}
	case kind != Rides && p.Continuity:
		return Fact{Kind: Holds, Link: link, Channel: network.Channel(1 + random.IntN(2))}
	default:
		return Fact{Kind: Rides, Link: link, Fiber: network.FiberID(random.IntN(len(p.Fibers)))}
	}
}

// within lists the survivable mappings of which some cases are all true.
func (p *problem) within(cases []Case) (mappings []network.Mapping) {
	for _, mapping := range p.survivable {
		if p.meets(mapping, cases) {
			mappings = append(mappings, mapping)
		}
	}
	return mappings
}

// channelSet has a bit for each channel, from the first.
type channelSet uint

func (p *problem) meets(mapping network.Mapping, cases []Case) bool {
	held, denied := make([]channelSet, len(mapping)), make([]channelSet, len(mapping))
	aboutChannels := false
	for _, c := range cases {
		switch {
		case c.Kind == Holds && c.IsTrue:
			held[c.Link] |= 1 << (c.Channel - 1)
		case c.Kind == Holds:
			denied[c.Link] |= 1 << (c.Channel - 1)
		case p.isTrue(c.Fact, mapping) != c.IsTrue:
			return false
		}
		aboutChannels = aboutChannels || c.Kind == Holds
	}
	return !aboutChannels || p.hasChannels(mapping, held, denied, nil)
}

func (p *problem) isTrue(fact Fact, mapping network.Mapping) bool {
	path := mapping[fact.Link]
	switch fact.Kind {
	case Rides:
		return slices.Contains(path, fact.Fiber)
	case Moves:
		return !slices.Equal(path, p.goal.Today[fact.Link])
	}
	for risk := range network.RiskID(len(p.Risks)) {
		if !p.Risks[risk].Equipment && p.TakesDown(risk, fact.Link, path) && p.TakesDown(risk, fact.Other, mapping[fact.Other]) {
			return true
		}
	}
	return false
}

// hasChannels tries every set of channels for the links that have none chosen yet. A link
// on fibers with no limit can have the rest of its width above mostChannels, all to itself.
func (p *problem) hasChannels(mapping network.Mapping, held, denied, chosen []channelSet) bool {
	link := len(chosen)
	if link == len(mapping) {
		return true
	}
	width, fewest, barred := p.Links[link].Width(), 0, denied[link]
	for _, fiber := range mapping[link] {
		if limit := p.Fibers[fiber].Wavelengths; limit != nil {
			fewest, barred = width, barred|^channelSet(0)<<*limit
		}
		for other, channels := range chosen {
			if slices.Contains(mapping[other], fiber) {
				barred |= channels
			}
		}
	}
	for set := range channelSet(1 << mostChannels) {
		count := bits.OnesCount(uint(set))
		if count >= fewest && count <= width && set&barred == 0 && held[link]&^set == 0 && p.hasChannels(mapping, held, denied, append(chosen, set)) {
			return true
		}
	}
	return false
}

// cheapest returns the least cost among some mappings, or Impossible.
func (p *problem) cheapest(mappings []network.Mapping) route.Cost {
	least := Impossible
	for _, mapping := range mappings {
		least = min(least, p.goal.Total(mapping))
	}
	return least
}

// added returns what a lightpath adds to its link's term.
func added(t *term, path network.Lightpath) int {
	each, gated := 0, 0
	for _, fiber := range t.each {
		if slices.Contains(path, fiber) {
			each++
		}
	}
	for _, fiber := range path {
		if slices.Contains(t.gate.fibers, fiber) {
			gated++
		}
	}
	gated = [...]int{once: min(gated, 1), atNode: min(gated, 1), halfDown: gated / 2, halfUp: (gated + 1) / 2}[t.gate.kind]
	return (each + gated) * max(1, t.width)
}

// family names the rule that a limit follows from.
func family(l *limit) string {
	switch {
	case l.parts != nil:
		return "half"
	case l.channel != 0:
		return "channel"
	case l.isPacking:
		return "packing"
	case len(l.fibers) == 1:
		return "load"
	case l.fibers != nil:
		return "triple"
	case l.around != nil:
		return "border"
	case l.bundle.apart:
		return "apart"
	case l.bundle.together != nil:
		return "together"
	case l.bundle.mustStayUp > 1:
		return "partition"
	case len(l.risks) > 1:
		return "multiple failure"
	default:
		return "failure"
	}
}

// tally counts what the draws have covered.
type tally map[string]int

func (seen tally) require(t *testing.T, fewest int, names ...string) {
	t.Helper()
	t.Log(seen)
	for _, name := range names {
		if seen[name] < fewest && !t.Failed() {
			t.Errorf("the draws have %q %d times, and should have it %d times", name, seen[name], fewest)
		}
	}
}

// checkLimits holds each loaded limit against each survivable mapping of the present case.
// It counts those that some mapping fills, since only they would show a capacity too small.
func (p *problem) checkLimits(t *testing.T, r *Relaxation, tight tally) {
	t.Helper()
	mappings := p.within(r.cases)
	for _, l := range r.limits {
		if !slices.IsSortedFunc(l.terms, func(a, b term) int { return int(a.link - b.link) }) {
			t.Fatalf("the terms of the %s limit %+v are out of order", family(l.limit), *l.limit)
		}
		filled := false
		for _, mapping := range mappings {
			sum := 0
			for i := range l.terms {
				sum += added(&l.terms[i], mapping[l.terms[i].link])
			}
			for link, path := range mapping {
				if t := r.commonTerm(l.limit, network.LinkID(link)); t != nil {
					sum += added(t, path)
				}
			}
			if sum > l.capacity {
				t.Fatalf("in the case %+v, the survivable mapping %v adds %d to the %s limit %+v", r.cases, mapping, sum, family(l.limit), *l.limit)
			}
			filled = filled || sum == l.capacity
		}
		if filled {
			tight[family(l.limit)]++
		}
	}
}

// checkArgument asks the trusted checker whether an argument proves a bound.
func (p *problem) checkArgument(t *testing.T, argument certificate.Argument, least route.Cost) error {
	t.Helper()
	claim := &certificate.Claim{Version: certificate.LatestVersion(), K: p.K}
	if least == Impossible && p.goal.Today == nil { // a refutation cannot split on moves
		claim.Verdict, claim.Certificate = certificate.Infeasible, &certificate.Refutation{Kind: certificate.Cases, Argument: argument}
		return certificate.Check(t.Context(), p.Instance, claim)
	}
	// A bound is checked beside a mapping that costs no less, but need not survive.
	mapping := p.firstMapping()
	if len(p.survivable) > 0 {
		mapping = p.survivable[0]
	}
	routes, err := certificate.Routes(p.Instance, mapping)
	if err != nil {
		t.Fatal(err)
	}
	claim.Verdict, claim.Mapping = certificate.Feasible, routes
	total := p.goal.Total(mapping)
	least = min(least, total)
	shown := func(cost route.Cost) float64 { return (network.Distance(cost) * p.unit).Length() }
	cost := &certificate.Cost{
		Metric: p.metric, Objective: shown(total), LowerBound: shown(least), Optimal: least == total,
		Bound: &certificate.Bound{Least: int64(least), Argument: argument},
	}
	for link, path := range mapping {
		if p.goal.Moves(network.LinkID(link), path) {
			cost.Moved = append(cost.Moved, p.Links[link].Name)
		}
	}
	return certificate.CheckCost(t.Context(), p.Instance, claim, cost, p.goal.Today)
}
