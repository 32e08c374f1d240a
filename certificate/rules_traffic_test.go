package certificate

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// addTightTraffic mostly leaves a feasible instance feasible, with nothing to spare.
func addTightTraffic(in *network.Instance, random *rand.Rand) {
	in.Routing = network.Routing(countIf(random.IntN(5) == 0))
	for range 4 {
		if oracle.AddTraffic(in, random); random.IntN(8) == 0 {
			return
		}
		if peak := oracle.Ask(in).LeastPeak(); peak != nil && peak.Sign() > 0 {
			in.MaxUtilization = new(float64(oracle.RoundUp(peak, 1)) / float64(network.Percent))
			return
		}
	}
}

// drawBottlenecks keeps a few whose slack is the least share of their weight, since they say the most.
func (d drawer) drawBottlenecks() {
	type drawn struct {
		written Bottleneck
		read    *bottleneck
		share   *big.Rat
	}
	var all []drawn
	for range 12 {
		written := d.anyBottleneck()
		b, _ := readBottleneck(context.Background(), d.design, &written) // another test sees that it is accepted
		total := new(big.Int).Sub(b.slack, b.slackWithout(upTo[network.LinkID](len(d.Links))))
		all = append(all, drawn{written, b, new(big.Rat).SetFrac(new(big.Int).Add(b.slack, big.NewInt(1)), total.Add(total, big.NewInt(1)))})
	}
	slices.SortStableFunc(all, func(a, b drawn) int { return a.share.Cmp(b.share) })
	for _, b := range all[:4] {
		d.bottlenecks, d.readBottlenecks = append(d.bottlenecks, b.written), append(d.readBottlenecks, b.read)
	}
}

// anyBottleneck mostly has a length on the links that leave some routers, and otherwise any lengths.
func (d drawer) anyBottleneck() Bottleneck {
	b := Bottleneck{Without: d.NodeNames(some(d, d.Routers, d.IntN(3)*d.IntN(2)))}
	inside := setOf(len(d.Nodes), append(some(d, d.Routers, d.IntN(3)), oneOf(d, d.Demands...).Source))
	inside[oneOf(d, d.Demands...).Target] = false
	unit, isCut := oneOf[int64](d, 1, 1, 3, maxMultiplier/2), !d.oneIn(4)
	lengthOf := func(from, to network.NodeID) int64 {
		if isCut {
			return unit * int64(countIf(inside[from] && !inside[to]))
		}
		return unit * d.Int64N(3)
	}
	for _, link := range d.Links {
		if l := (Length{Link: link.Name, Forth: lengthOf(link.Source, link.Target), Back: lengthOf(link.Target, link.Source)}); l.Forth+l.Back > 0 {
			b.Lengths = append(b.Lengths, l)
		}
	}
	return b
}

// anyCover returns one of the world's bottlenecks, with most of its links and now and then another.
func (d drawer) anyCover() (place *int, links []string) {
	if len(d.bottlenecks) == 0 {
		return new(0), nil
	}
	place = new(d.IntN(len(d.bottlenecks)))
	for _, length := range d.bottlenecks[*place].Lengths {
		links = append(links, length.Link)
	}
	links = some(d, links, len(links)-d.IntN(2)*d.IntN(3))
	if other := d.someLinks(1)[0]; d.oneIn(8) && !slices.Contains(links, other) {
		links = append(links, other)
	}
	return place, links
}

// forTraffic puts a bottleneck in place of the cut of a form of limit.
func forTraffic(draw func(d drawer, links []string) Limit, hasCounts bool) func(drawer) []Limit {
	return func(d drawer) []Limit {
		place, links := d.anyCover()
		l := draw(d, links)
		l.Bottleneck = place
		for i := 0; hasCounts && i < len(l.Links); i++ {
			l.Counts = append(l.Counts, oneOf[int64](d, 1, 1, 1, 1, 2, 2, 2, 3, 3, 5, 0))
		}
		return []Limit{l}
	}
}

func (d drawer) anyCoverLemma() Lemma {
	place, links := d.anyCover()
	return Lemma{Bottleneck: place, Cut: links, Spared: d.NodeNames(some(d, d.Routers, d.IntN(len(d.Routers)+2)))}
}

// eachState runs a test on random states of each world that has demands.
func eachState(t *testing.T, times int, test func(drawer, state)) {
	t.Helper()
	eachWorldWithDemands(t, times, func(d drawer) {
		s := state{dead: union(some(d, d.Routers, d.IntN(4)/3), nil)}
		for id, link := range d.Links {
			if d.oneIn(5) || slices.Contains(s.dead, link.Source) || slices.Contains(s.dead, link.Target) {
				s.down = append(s.down, network.LinkID(id))
			}
		}
		test(d, s)
	})
}

// around returns the designs whose limits are the least at which a state's traffic fits under a routing,
// and a millionth of a percent less. The first is nil if no limit will do, and the second if any will.
func (w *world) around(s state, routing network.Routing) (enough, tooLittle *design) {
	in := *w.Instance
	in.Routing = routing
	under := func(limit network.Utilization) *design {
		return w.withRules(in.WithUtilization(float64(limit) / float64(network.Percent)))
	}
	peak := oracle.PeakWithout(&in, s.down, s.dead)
	switch {
	case peak == nil:
		return nil, under(1000 * network.Full)
	case peak.Sign() == 0:
		return under(0), nil
	}
	least := oracle.RoundUp(peak, 1)
	return under(least), under(least - 1)
}

func TestNoBottleneckIsExceededWhereTheTrafficFits(t *testing.T) {
	tight := 0
	eachState(t, 6, func(d drawer, s state) {
		enough, tooLittle := d.around(s, network.OptimalRouting)
		for range 4 {
			written := d.anyBottleneck()
			isExceeded := func(design *design) bool {
				b, err := readBottleneck(t.Context(), design, &written)
				if err != nil {
					d.failWith(written, "it is refused: %v", err)
				}
				return b.isExceededIn(s)
			}
			if enough != nil && isExceeded(enough) {
				d.failWith(written, "the traffic fits in %+v at %v%%", s, *enough.MaxUtilization)
			}
			tight += countIf(enough != nil && tooLittle != nil && isExceeded(tooLittle))
		}
	})
	requireAtLeast(t, "bottlenecks give the least peak", tight, 300)
}

func TestECMPFitsJustIfItsExactLoadsDo(t *testing.T) {
	both := 0
	eachState(t, 6, func(d drawer, s state) {
		enough, tooLittle := d.around(s, network.ECMP)
		if (enough != nil && !newECMP(enough).fits(s)) || (tooLittle != nil && newECMP(tooLittle).fits(s)) {
			d.failWith(nil, "the peak in %+v is misjudged", s)
		}
		both += countIf(enough != nil && tooLittle != nil)
	})
	requireAtLeast(t, "states have a peak", both, 300)
}

// anyTree mostly leads to its sink over links that are up.
func (d drawer) anyTree(sink network.NodeID, s state) Tree {
	name := func(node network.NodeID) string { return d.Nodes[node].Name }
	t, reached := Tree{To: name(sink), Next: map[string]string{}}, []network.NodeID{sink}
	for i := 0; i < len(reached); i++ {
		for _, h := range some(d, d.into[reached[i]], len(d.Links)) {
			if !slices.Contains(reached, h.other) && (!slices.Contains(s.down, h.way.link()) || d.oneIn(10)) {
				t.Next[name(h.other)], reached = name(reached[i]), append(reached, h.other)
			}
		}
	}
	switch router := name(oneOf(d, d.Routers...)); d.IntN(12) {
	case 0:
		delete(t.Next, router)
	case 1:
		t.Next[router] = name(oneOf(d, d.Routers...))
	}
	for _, demand := range d.demandsTo[sink] {
		if ways := d.outOf[demand.source]; len(ways) > 0 && d.oneIn(2) {
			rate := fmt.Sprintf("%d/%d", int64(demand.rate)*oneOf[int64](d, 1, 1, 1, 2, 5), 1+d.IntN(4))
			t.Detours = append(t.Detours, Detour{At: name(demand.source), Via: name(oneOf(d, ways...).other), Rate: Fraction(rate)})
		}
	}
	return t
}

// anyFlows has a routing for each of some states, which may or may not hold.
func (d drawer) anyFlows(states ...state) *Flows {
	flows := &Flows{}
	for _, sink := range d.sinks {
		flows.Base = append(flows.Base, Tree{To: d.Nodes[sink].Name, Next: d.anyTree(sink, state{}).Next})
	}
	for _, s := range states {
		r := Routing{Down: d.LinkNames(some(d, s.down, len(s.down))), Dead: d.NodeNames(some(d, s.dead, len(s.dead)))}
		for _, sink := range some(d, d.sinks, len(d.sinks)-d.IntN(4)/3) {
			r.Trees = append(r.Trees, d.anyTree(sink, s))
		}
		flows.Routings = append(flows.Routings, r)
	}
	return flows
}

func TestNoRoutingIsAcceptedBelowTheLeastPeak(t *testing.T) {
	tight, withDetours := 0, 0
	eachState(t, 6, func(d drawer, s state) {
		enough, tooLittle := d.around(s, network.OptimalRouting)
		for i := 0; tooLittle != nil && i < 10; i++ {
			flows := d.anyFlows(s)
			if _, err := readRoutings(t.Context(), tooLittle, flows); err == nil {
				d.failWith(flows, "the traffic does not fit at %v%%", *tooLittle.MaxUtilization)
			}
			if enough == nil {
				continue
			}
			_, err := readRoutings(t.Context(), enough, flows)
			tight += countIf(err == nil)
			withDetours += countIf(err == nil && slices.ContainsFunc(flows.Routings[0].Trees, func(t Tree) bool { return t.Detours != nil }))
		}
	})
	requireAtLeast(t, "routings have the least peak", tight, 1000)
	requireAtLeast(t, "of them have detours", withDetours, 200)
}

// soundFlows has the world's bottlenecks, and routings that hold for some of a mapping's states, or for
// states with one more router dead.
func (d drawer) soundFlows(mapping network.Mapping) *Flows {
	states, err := newOutage(d.Instance, mapping).states(d.t.Context(), newBudget())
	if err != nil {
		d.t.Fatal(err)
	}
	states = some(d, states, 12)
	for i := range states {
		states[i].dead = union(states[i].dead, some(d, d.Routers, d.IntN(2)))
	}
	flows := d.anyFlows(slices.Repeat(states, 3)...)
	flows.Routings = slices.DeleteFunc(flows.Routings, func(r Routing) bool {
		_, err := readRoutings(d.t.Context(), d.design, &Flows{Base: flows.Base, Routings: []Routing{r}})
		return err != nil
	})
	flows.Bottlenecks = d.bottlenecks
	return flows
}

// eachMapping runs a test on mappings of each world that has demands, with true evidence that may not be enough.
func eachMapping(t *testing.T, test func(drawer, plan, *Flows)) {
	t.Helper()
	eachWorldWithDemands(t, 3, func(d drawer) {
		if plans := slices.Concat(d.survivable, d.fitting); len(plans) > 0 {
			p := oneOf(d, plans...)
			test(d, p, d.soundFlows(p.mapping))
		}
	})
}

func TestTrafficIsSaidToFitOrNotOnlyIfItDoes(t *testing.T) {
	var routed, congested int
	eachMapping(t, func(d drawer, p plan, flows *Flows) {
		err := CheckTraffic(t.Context(), d.Instance, p.mapping, flows)
		congestion, isCongested := errors.AsType[*Congestion](err)
		switch {
		case err == nil:
			if !oracle.IsWithin(d.referee.Peak(p.mapping), d.UtilizationLimit()) {
				d.failWith(flows, "the traffic does not fit on %v", p.mapping)
			}
			routed += countIf(CheckTraffic(t.Context(), d.Instance, p.mapping, nil) != nil)
		case isCongested:
			risks, _ := d.risksNamed(congestion.Failure)
			if len(risks) > d.K || oracle.IsWithin(d.referee.PeakAfter(p.mapping, risks), d.UtilizationLimit()) {
				d.failWith(flows, "on %v it is false that %v", p.mapping, err)
			}
			congested++
		case d.Routing == network.ECMP || !errors.Is(err, ErrUnrouted):
			d.failWith(flows, "%v is not judged: %v", p.mapping, err)
		}
	})
	requireAtLeast(t, "mappings need their routings", routed, 5)
	requireAtLeast(t, "mappings are congested", congested, 50)
}

func TestOnlyTheTrueCostIsAcceptedWithTraffic(t *testing.T) {
	var counted, measured int
	eachMapping(t, func(d drawer, p plan, flows *Flows) {
		claim := d.claimOf(p)
		claim.Flows = flows
		if count, err := newFailuresMetric(d.Instance).total(t.Context(), claim, p.mapping); err == nil {
			if float64(count) != d.costOf(failuresName, p) {
				d.failWith(flows, "%v does not have %d failures", p.mapping, count)
			}
			counted += countIf(count > 0)
		}
		if d.referee.Peak(p.mapping) == nil {
			return
		}
		least := int64(d.costOf(utilizationName, p))
		for percent := max(0, least-1); percent <= least+1; percent++ {
			claim.MaxUtilization = &percent
			cost := &Cost{Metric: utilizationName, Objective: float64(percent)}
			if Check(t.Context(), d.Instance, claim) != nil || CheckCost(t.Context(), d.Instance, claim, cost, nil) != nil {
				continue
			}
			if percent != least {
				d.failWith(flows, "%v needs %d%%, not %d%%", p.mapping, least, percent)
			}
			measured += countIf(least > 0)
		}
	})
	requireAtLeast(t, "counts of failures are accepted", counted, 50)
	requireAtLeast(t, "utilizations are accepted", measured, 50)
}

func TestTheKnapsackIsSolvedExactly(t *testing.T) {
	eachWorld(t, 1, func(d drawer) {
		b, links, slack := &bottleneck{weights: map[network.LinkID]*big.Int{}, tables: &demandTables{}}, upTo[network.LinkID](d.IntN(7)), d.Int64N(20)-2
		var weights, counts []int64
		for _, link := range links {
			if weights, counts = append(weights, d.Int64N(8)), append(counts, 1+d.Int64N(5)); weights[link] > 0 {
				b.weights[link] = big.NewInt(weights[link])
			}
		}
		want := int64(-1)
		for set := range 1 << len(links) {
			var weight, count int64
			for link := range links {
				weight, count = weight+int64(set>>link&1)*weights[link], count+int64(set>>link&1)*counts[link]
			}
			if weight <= slack {
				want = max(want, count)
			}
		}
		if got, err := b.mostDown(t.Context(), links, counts, big.NewInt(slack)); got != want || err != nil {
			t.Fatalf("weights %v within %d count %d of %v, not %d (%v)", weights, slack, want, counts, got, err)
		}
	})
}
