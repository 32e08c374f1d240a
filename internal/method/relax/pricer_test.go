package relax

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// anyCharges draws tolls on terms of every kind.
func (p *problem) anyCharges(link network.LinkID, random *rand.Rand) (charges []charge) {
	someFibers := func() (fibers []network.FiberID) {
		for _, fiber := range random.Perm(len(p.Fibers))[:1+random.IntN(len(p.Fibers))] {
			fibers = append(fibers, network.FiberID(fiber))
		}
		return fibers
	}
	source, target := p.Ends(link)
	for range random.IntN(6) {
		t := &term{link: link}
		switch kind, node := gateKind(random.IntN(4)), network.NodeID(random.IntN(len(p.Nodes))); {
		case kind != atNode:
			t.gate = gate{someFibers(), kind}
		case node == source || node == target:
			t.each = someFibers()
		default:
			t.gate.kind = atNode
			for _, arc := range p.Arcs[node] {
				t.gate.fibers = append(t.gate.fibers, arc.Fiber)
			}
		}
		charges = append(charges, charge{t, route.Cost(2 + 2*random.IntN(20))})
	}
	return charges
}

// price returns what a lightpath pays, or Blocked if it breaks a case or its link is too wide for it.
func (p *problem) price(link network.LinkID, path network.Lightpath, weight route.Cost, charges []charge, cases []Case) route.Cost {
	mapping := make(network.Mapping, len(p.Links))
	mapping[link] = path
	tooNarrow := func(fiber network.FiberID) bool { return !p.Fibers[fiber].Carries(p.Links[link].Width()) }
	if slices.ContainsFunc(path, tooNarrow) || !p.meets(mapping, cases) {
		return route.Blocked
	}
	total := weight * p.goal.Of(link, path)
	for _, c := range charges {
		total += c.amount * route.Cost(added(c.term, path))
	}
	return total
}

func TestThePricerFindsTheCheapestLightpath(t *testing.T) {
	t.Parallel()
	seen := tally{}
	eachProblem(t, 150, func(t *testing.T, p *problem, random *rand.Rand) {
		r := p.start(t)
		for range 20 {
			fact, weight := p.anyFact(random), route.Cost(random.IntN(3))
			link, charges := fact.Link, p.anyCharges(fact.Link, random)
			// No link is made to move: it could pay for the move and stay, so its price is only a bound.
			var cases []Case
			if fact.Kind == Rides || fact.Kind == Moves {
				cases = []Case{{fact, fact.Kind == Rides && random.IntN(2) == 0}}
			}
			r.Load(&State{cases: cases})
			want := route.Blocked
			for _, path := range p.lightpaths[link] {
				want = min(want, p.price(link, path, weight, charges, cases))
			}

			r.pricer.begin(link, weight, &r.rules[link], charges)
			walk, _, got := r.pricer.cheapestBelow(t.Context(), route.Blocked)
			r.pricer.end()

			switch hasLoop := len(r.withoutLoops(link, walk)) < len(walk); {
			case hasLoop && got < want && len(r.rules[link].required) > 0:
				// To reach a required fiber a walk may visit a node twice, which only weakens the bound.
			case got != want:
				t.Fatalf("link %d pays %d on %v in the case %+v, but its cheapest lightpath pays %d", link, got, walk, cases, want)
			case got == route.Blocked:
				seen["no lightpath"]++
			case !hasLoop && p.price(link, walk, weight, charges, cases) != got:
				t.Fatalf("link %d does not pay %d on %v in the case %+v", link, got, walk, cases)
			case got < p.price(link, r.shortest[link], weight, charges, cases):
				seen["detour"]++
				if p.Links[link].HasReach() {
					seen["detour within reach"]++
				}
			}
		}
	})
	seen.require(t, 10, "no lightpath", "detour", "detour within reach")
}

// The cheaper way to M is the longer one, and leaves too little reach for the cheaper way on.
func TestThePricerKeepsADearerWalkThatHasMoreReachLeft(t *testing.T) {
	for name, rule := range map[string]func(*network.Link){
		"hops":   func(l *network.Link) { l.MaxHops = new(3) },
		"length": func(l *network.Link) { l.MaxLength = new(3.0) },
	} {
		in := scenario.New(0, "S-M M-T S-X X-M M-Y Y-T", "S-T")
		for id := range in.Fibers {
			in.Fibers[id].Length = new(1.0)
		}
		rule(&in.Links[0])
		r := newProblem(in).start(t)
		charges := []charge{{&term{each: []network.FiberID{0}}, 10}, {&term{each: []network.FiberID{1}}, 100}}
		r.pricer.begin(0, 1, &r.rules[0], charges)
		if path, _, cost := r.pricer.cheapestBelow(t.Context(), route.Blocked); cost != 13 || !slices.Equal(path, network.Lightpath{0, 4, 5}) {
			t.Errorf("with a limit on %s, the link pays %d on %v", name, cost, path)
		}
	}
}
