package certificate

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/network"
)

// noRouter is the next of a router that has none.
const noRouter network.NodeID = -1

// tree is a [Tree] with its names resolved.
type tree struct {
	next    map[network.NodeID]network.NodeID
	detours []detour
}

type detour struct {
	at, via network.NodeID
	rate    *big.Rat
}

// readRoutings confirms each routing, and returns the states that they are for.
func readRoutings(ctx context.Context, d *design, flows *Flows) ([]state, error) {
	base, err := readTrees(d, flows.Base)
	if err != nil {
		return nil, fmt.Errorf("the base of the routings: %w", err)
	}
	if slices.ContainsFunc(flows.Base, func(t Tree) bool { return len(t.Detours) > 0 }) {
		return nil, errors.New("the base of the routings may have no detours")
	}
	r := newRoutingCheck(d, base)
	states := make([]state, len(flows.Routings))
	for i := range flows.Routings {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if states[i], err = r.check(&flows.Routings[i]); err != nil {
			return nil, fmt.Errorf("routing %d: %w", i, err)
		}
	}
	return states, nil
}

func readTrees(d *design, written []Tree) (map[network.NodeID]tree, error) {
	trees := map[network.NodeID]tree{}
	for _, w := range written {
		sink, err := d.routerNamed(w.To)
		if err != nil {
			return nil, err
		}
		if _, isRepeated := trees[sink]; isRepeated {
			return nil, fmt.Errorf("router %q has two trees", w.To)
		}
		t := tree{next: make(map[network.NodeID]network.NodeID, len(w.Next))}
		for from, to := range w.Next {
			step, err := d.twoEnds(from, to)
			if err != nil {
				return nil, err
			}
			t.next[step[0]] = step[1]
		}
		for _, written := range w.Detours {
			step, err := d.twoEnds(written.At, written.Via)
			if err != nil {
				return nil, err
			}
			rate, err := written.Rate.value()
			if err != nil {
				return nil, err
			}
			t.detours = append(t.detours, detour{step[0], step[1], rate})
		}
		trees[sink] = t
	}
	return trees, nil
}

func (d *design) twoEnds(from, to string) (ends [2]network.NodeID, err error) {
	if ends[0], err = d.routerNamed(from); err == nil {
		ends[1], err = d.routerNamed(to)
	}
	return ends, err
}

// isNumeral reports whether a text is a number above 0 in decimal digits. It has no leading 0, which could mean another base.
func isNumeral(text string) bool {
	return text != "" && text[0] != '0' && strings.Trim(text, "0123456789") == ""
}

func (f Fraction) value() (*big.Rat, error) {
	above, below, isDivided := strings.Cut(string(f), "/")
	if (above != "0" && !isNumeral(above)) || (isDivided && !isNumeral(below)) {
		return nil, fmt.Errorf("the rate %.40q is no fraction of whole numbers", f)
	}
	if len(f) > maxFractionDigits {
		return nil, tooLarge("a rate has more than %d digits", maxFractionDigits)
	}
	value, _ := new(big.Rat).SetString(string(f))
	return value, nil
}

// routingCheck adds up the loads of one routing at a time. It counts in parts of a bit, so small
// that every detour's rate is a whole number of them.
type routingCheck struct {
	*design
	base map[network.NodeID]tree

	parts *big.Int
	loads map[[2]network.NodeID]*big.Int // from one router to another
	// These are by node, for the present sink.
	next    []network.NodeID
	held    []big.Int // the traffic that the router has to send to its next
	waiting []int     // how many routers have yet to send it theirs
}

func newRoutingCheck(d *design, base map[network.NodeID]tree) *routingCheck {
	nodes := len(d.Nodes)
	return &routingCheck{design: d, base: base, next: make([]network.NodeID, nodes), held: make([]big.Int, nodes), waiting: make([]int, nodes)}
}

// check confirms that a routing delivers every demand that it is to carry, and that it sends no
// more from one router to another than the links between them that are up may carry.
func (r *routingCheck) check(written *Routing) (s state, err error) {
	if s.down, err = r.linksNamed(written.Down); err != nil {
		return s, err
	}
	if s.dead, err = r.routersNamed(written.Dead); err != nil {
		return s, err
	}
	slices.Sort(s.down)
	slices.Sort(s.dead)
	trees, err := readTrees(r.design, written.Trees)
	if err != nil {
		return s, err
	}
	if r.parts, err = commonDenominator(trees); err != nil {
		return s, err
	}
	r.loads = map[[2]network.NodeID]*big.Int{}
	isDead := setOf(len(r.Nodes), s.dead)
	for _, sink := range r.sinks {
		if isDead[sink] {
			continue
		}
		if err := r.deliver(sink, trees[sink], isDead); err != nil {
			return s, fmt.Errorf("the traffic for %q %w", r.Nodes[sink].Name, err)
		}
	}
	return s, r.checkLoads(setOf(len(r.Links), r.lostOf(s.down)))
}

func commonDenominator(trees map[network.NodeID]tree) (*big.Int, error) {
	common := big.NewInt(1)
	for _, t := range trees {
		for _, d := range t.detours {
			shared := new(big.Int).GCD(nil, nil, common, d.rate.Denom())
			if common.Mul(common.Quo(common, shared), d.rate.Denom()); common.BitLen() > maxDenominatorBits {
				return nil, tooLarge("the rates have no common denominator of %d bits", maxDenominatorBits)
			}
		}
	}
	return common, nil
}

// deliver adds the loads of one sink's traffic.
//
// Each router but the sink sends on just what it has and gets, and no amount is negative. So the
// amounts are a flow, and all of it ends at the sink.
func (r *routingCheck) deliver(sink network.NodeID, changes tree, isDead []bool) error {
	r.plant(sink, changes)
	amount := new(big.Int)
	for _, demand := range r.demandsTo[sink] {
		if held := &r.held[demand.source]; !isDead[demand.source] {
			held.Add(held, amount.Mul(amount.SetInt64(int64(demand.rate)), r.parts))
		}
	}
	for _, d := range changes.detours {
		amount.Mul(amount.Quo(r.parts, d.rate.Denom()), d.rate.Num())
		r.send(d.at, d.via, amount)
	}
	for _, leaf := range r.Routers {
		for router := leaf; r.waiting[router] == 0 && r.next[router] != noRouter; {
			next := r.next[router]
			if r.held[router].Sign() < 0 {
				return fmt.Errorf("has detours of more than there is at %q", r.Nodes[router].Name)
			}
			r.send(router, next, amount.Set(&r.held[router]))
			r.next[router] = noRouter
			r.waiting[next]--
			router = next
		}
	}
	for _, router := range r.Routers {
		if router != sink && r.held[router].Sign() != 0 {
			return fmt.Errorf("is stuck at %q, or goes round in a loop", r.Nodes[router].Name)
		}
	}
	return nil
}

// plant sets up the base tree of a sink with some changes, and no traffic.
func (r *routingCheck) plant(sink network.NodeID, changes tree) {
	for _, router := range r.Routers {
		r.next[router], r.waiting[router] = noRouter, 0
		r.held[router].SetInt64(0)
	}
	for _, t := range [...]tree{r.base[sink], changes} {
		for router, next := range t.next {
			r.next[router] = next
		}
	}
	r.next[sink] = noRouter
	for _, router := range r.Routers {
		if next := r.next[router]; next != noRouter {
			r.waiting[next]++
		}
	}
}

func (r *routingCheck) send(from, to network.NodeID, amount *big.Int) {
	if amount.Sign() == 0 {
		return
	}
	load := r.loads[[2]network.NodeID{from, to}]
	if load == nil {
		load = new(big.Int)
		r.loads[[2]network.NodeID{from, to}] = load
	}
	load.Add(load, amount)
	r.held[from].Sub(&r.held[from], amount)
	r.held[to].Add(&r.held[to], amount)
}

func (r *routingCheck) checkLoads(isDown []bool) error {
	for _, ends := range slices.SortedFunc(maps.Keys(r.loads), func(a, b [2]network.NodeID) int { return slices.Compare(a[:], b[:]) }) {
		var capacity network.Bandwidth
		for _, h := range r.outOf[ends[0]] {
			if h.other == ends[1] && !isDown[h.way.link()] {
				capacity += r.Links[h.way.link()].Bandwidth()
			}
		}
		load := new(big.Rat).SetFrac(r.loads[ends], r.parts)
		if load.Cmp(r.allowance(big.NewInt(int64(capacity)))) > 0 {
			return fmt.Errorf("it sends more from %q to %q than their links may carry", r.Nodes[ends[0]].Name, r.Nodes[ends[1]].Name)
		}
	}
	return nil
}
