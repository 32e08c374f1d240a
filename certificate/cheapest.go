package certificate

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// What a link must pay is found over walks, which include its lightpaths. Terms that do
// not add up along a walk become gates, and a walk remembers which would charge it next.

// maxTollSum bounds each toll, and sums stop growing at twice that, so none overflows.
const maxTollSum = 1 << 60

// unreachable is what a link pays that has no walk.
const unreachable = math.MaxInt64

// plus may give less than the sum, which only weakens a lower bound.
func plus(a, b int64) int64 { return min(a+b, 2*maxTollSum) }

func times(a, b int64) int64 {
	if b > 0 && a > 2*maxTollSum/b {
		return 2 * maxTollSum
	}
	return a * b
}

type charge struct {
	term
	amount int64
}

// routing prices the links of one instance.
type routing struct {
	*checker
	costs []int64 // by fiber
	// anyReach lets a link with no candidates exceed its reach.
	anyReach bool
	// untolled remembers each link's least cost under no toll and no assumption.
	untolled map[network.LinkID]int64
}

func (c *checker) newRouting(costs []int64) *routing {
	return &routing{checker: c, costs: costs, untolled: map[network.LinkID]int64{}}
}

// outprice confirms that the links' cheapest lightpaths pay more than most. A link's charges
// come in lists, which links may share.
func (r *routing) outprice(ctx context.Context, weight int64, chargesOf [][][]charge, assumed []assumption, most *big.Int) error {
	var least big.Int
	for id, charges := range chargesOf {
		link, paid := network.LinkID(id), int64(0)
		if charges != nil || slices.ContainsFunc(assumed, func(a assumption) bool { return a.link == link && a.fiber != none }) {
			paid = r.newFare(link, weight, slices.Concat(charges...), assumed).cheapest(ctx)
		} else if weight > 0 {
			if _, known := r.untolled[link]; !known {
				r.untolled[link] = r.newFare(link, 1, nil, nil).cheapest(ctx)
			}
			paid = times(weight, r.untolled[link])
		}
		if err := r.exhausted(ctx); err != nil || paid == unreachable {
			return err
		}
		least.Add(&least, big.NewInt(paid))
	}
	if least.Cmp(most) <= 0 {
		return fmt.Errorf("the cheapest paths pay %v in tolls, and a survivable mapping may pay up to %v", &least, most)
	}
	return nil
}

// fare is what one link pays at one leaf.
type fare struct {
	*routing
	link    network.LinkID
	tolls   []int64 // by fiber, with its weighted cost
	barred  []bool  // by fiber
	gates   []gate
	gatesOn map[network.FiberID][]int
	armed   []bool // by gate, at the source
}

// gate charges its toll at a fiber if it is armed, and is then disarmed.
type gate struct {
	toll int64
	// rearms says that a fiber arms it if it is not.
	rearms bool
	// required says that it stands for a fiber that the link rides, and so rides once.
	required bool
}

func (r *routing) newFare(link network.LinkID, weight int64, charges []charge, assumed []assumption) *fare {
	f := &fare{
		routing: r, link: link, tolls: make([]int64, len(r.in.Fibers)),
		barred: setOf(len(r.in.Fibers), r.in.Links[link].Avoid), gatesOn: map[network.FiberID][]int{},
	}
	for fiber, cost := range r.costs {
		f.tolls[fiber] = times(cost, weight)
	}
	for _, a := range assumed {
		switch {
		case a.link != link || a.fiber == none:
		case a.holds:
			f.addGate([]network.FiberID{a.fiber}, gate{required: true}, true)
		default:
			f.barred[a.fiber] = true
		}
	}
	for _, c := range charges {
		f.addCharge(c)
	}
	return f
}

func (f *fare) addCharge(c charge) {
	switch c.kind {
	case once:
		f.addGate(c.fibers, gate{toll: c.amount}, true)
	case each, passing:
		if c.kind == passing {
			c.amount /= 2
		}
		for _, fiber := range c.fibers {
			f.tolls[fiber] = plus(f.tolls[fiber], c.amount)
		}
	default: // a fiber that is listed twice costs the amount; the gate takes what is left
		odd := map[network.FiberID]bool{}
		for _, fiber := range c.fibers {
			if odd[fiber] {
				f.tolls[fiber] = plus(f.tolls[fiber], c.amount)
				delete(odd, fiber)
			} else {
				odd[fiber] = true
			}
		}
		if len(odd) == 1 && c.kind == halfUp {
			f.addCharge(charge{term{slices.Collect(maps.Keys(odd)), each}, c.amount})
		} else if len(odd) > 1 {
			f.addGate(slices.Collect(maps.Keys(odd)), gate{toll: c.amount, rearms: true}, c.kind == halfUp)
		}
	}
}

func (f *fare) addGate(fibers []network.FiberID, g gate, armed bool) {
	for _, fiber := range fibers {
		f.gatesOn[fiber] = append(f.gatesOn[fiber], len(f.gates))
	}
	f.gates, f.armed = append(f.gates, g), append(f.armed, armed)
}

// walk is a way from the link's source. It counts hops and length only if the link limits them.
type walk struct {
	node   network.NodeID
	paid   int64
	hops   int
	length network.Distance
	armed  []bool
}

// step extends a walk by a fiber, if that is allowed.
func (f *fare) step(w walk, fiber network.FiberID) (next walk, allowed bool) {
	l := &f.in.Links[f.link]
	w.node, w.paid = f.in.Fibers[fiber].Other(w.node), plus(w.paid, f.tolls[fiber])
	allowed = !f.barred[fiber] && w.node != l.Source
	if l.MaxHops != nil {
		w.hops++
		allowed = allowed && w.hops <= *l.MaxHops
	}
	if l.MaxLength != nil {
		w.length += f.in.Fibers[fiber].Distance()
		allowed = allowed && w.length <= network.DistanceOf(*l.MaxLength)
	}
	if len(f.gatesOn[fiber]) > 0 {
		w.armed = slices.Clone(w.armed)
	}
	for _, i := range f.gatesOn[fiber] {
		if w.armed[i] {
			w.paid = plus(w.paid, f.gates[i].toll)
		}
		allowed = allowed && (w.armed[i] || !f.gates[i].required)
		w.armed[i] = !w.armed[i] && f.gates[i].rearms
	}
	return w, allowed
}

// isComplete reports whether a walk has every fiber that the link is assumed to ride.
func (f *fare) isComplete(w *walk) bool {
	for i, g := range f.gates {
		if g.required && w.armed[i] {
			return false
		}
	}
	return true
}

// beats reports whether a does as well as b, however they go on. A gate that only a has
// armed costs it that toll once more at worst.
func (f *fare) beats(a, b *walk) bool {
	worst := a.paid
	for i, g := range f.gates {
		if g.required && a.armed[i] != b.armed[i] {
			return false
		}
		if a.armed[i] && !b.armed[i] {
			worst = plus(worst, g.toll)
		}
	}
	return worst <= b.paid && a.hops <= b.hops && a.length <= b.length
}

// cheapest returns what the link pays at least. It means nothing if time or room runs out.
func (f *fare) cheapest(ctx context.Context) int64 {
	l := &f.in.Links[f.link]
	start := walk{node: l.Source, armed: f.armed}
	if l.Candidates != nil {
		least := int64(unreachable)
		for _, path := range f.candidates(f.link) {
			least = min(least, f.priceOf(start, path))
		}
		return least
	}
	guide := f.distancesToTarget()
	if guide[l.Source] == unreachable || (len(f.gates) == 0 && (f.anyReach || !l.HasReach())) {
		return guide[l.Source]
	}
	walks, settled := []walk{start}, map[network.NodeID][]int{}
	for queue := (queue{{0, 0}}); len(queue) > 0 && ctx.Err() == nil; {
		at := queue.pop().item
		w := walks[at]
		if w.node == l.Target && f.isComplete(&w) {
			return w.paid
		}
		if w.node == l.Target || slices.ContainsFunc(settled[w.node], func(i int) bool { return f.beats(&walks[i], &w) }) {
			continue
		}
		settled[w.node] = append(settled[w.node], at)
		for _, fiber := range f.fibersAt[w.node] {
			if next, allowed := f.step(w, fiber); allowed {
				queue.push(plus(next.paid, min(guide[next.node], guide[l.Source])), len(walks))
				walks = append(walks, next)
			}
		}
		if len(walks)*(len(f.gates)+64) > 16*maxUnfolded {
			f.room = -1
			break
		}
	}
	return unreachable
}

func (f *fare) priceOf(w walk, path network.Lightpath) int64 {
	for _, fiber := range path {
		next, allowed := f.step(w, fiber)
		if !allowed {
			return unreachable
		}
		w = next
	}
	if !f.isComplete(&w) {
		return unreachable
	}
	return w.paid
}

// distancesToTarget is Dijkstra's algorithm on the fibers' tolls alone. It stops at the
// source, so a distance above the source's may be too large.
func (f *fare) distancesToTarget() []int64 {
	l, distances := &f.in.Links[f.link], slices.Repeat([]int64{unreachable}, len(f.in.Nodes))
	distances[l.Target] = 0
	for queue := (queue{{0, int(l.Target)}}); len(queue) > 0 && queue[0].key < distances[l.Source]; {
		at := queue.pop()
		node := network.NodeID(at.item)
		if at.key > distances[node] {
			continue
		}
		for _, fiber := range f.fibersAt[node] {
			next, paid := f.in.Fibers[fiber].Other(node), plus(at.key, f.tolls[fiber])
			if !f.barred[fiber] && paid < distances[next] {
				distances[next] = paid
				queue.push(paid, int(next))
			}
		}
	}
	return distances
}
