package traffic

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/network"
)

// Weight is a link's capacity times its lengths, in some unit of its bottleneck.
type Weight int64

// mostWeight bounds all weights of a bottleneck together.
const mostWeight = 1 << 58

// Never is the utilization at which traffic with no path fits.
const Never network.Utilization = math.MaxInt64

// Bottleneck says that, under some limit on utilization, the traffic fits only while the links that
// are down weigh no more than Slack. That holds after any failure that kills none of Routers.
//
// It comes from a length for each arc: traffic must travel at least its distance, and each link
// offers only its capacity times its lengths. With lengths of 0 and 1 it is a cut, and the demands
// across it. It is never changed.
type Bottleneck struct {
	*inequality
	Slack Weight // -1 if the traffic does not fit even with no link down
}

// inequality is the part of a bottleneck that does not depend on the limit.
type inequality struct {
	Links   []network.LinkID // in order
	Weights []Weight
	// pairs are the 1+1 pairs in it, which are not among Links. Each weighs only if both of its links are down.
	pairs []burden
	// Routers are the ends of the demands that it counts, in order.
	Routers []network.NodeID

	layer   *Layer
	id      int     // its index in the memo
	lengths []int64 // by arc
	without []network.NodeID
	// offered is the capacity times length of all links, and needed the rate times distance of all
	// demands. Weights are rounded down to multiples of unit, which only weakens the inequality.
	offered, needed, unit *big.Int
}

// burden is the weight that goes down with all of some links.
type burden struct {
	links  []network.LinkID
	weight Weight
}

// ID is the same for two bottlenecks of one layer just if they have the same lengths and demands.
func (q *inequality) ID() int { return q.id }

// keyOfLengths identifies an inequality before it is worked out.
func keyOfLengths(lengths []int64, without []network.NodeID) string {
	key := []byte(State{Dead: without}.Key())
	for _, length := range lengths {
		key = binary.AppendUvarint(key, uint64(length))
	}
	return string(key)
}

// newInequality counts the demands between the routers that live. No length may be unreached.
func (b *balancer) newInequality(lengths []int64, dead []network.NodeID) *inequality {
	q := &inequality{layer: b.Layer, lengths: lengths, without: dead, offered: new(big.Int), needed: new(big.Int), unit: new(big.Int)}
	isCounted, product := make([]bool, len(b.out)), new(big.Int)
	for s := range sink(len(b.sinks)) {
		b.paths.to(b.sinks[s], lengths)
		for r, distance := range b.paths.of {
			if rate := b.rate(router(r), s); rate > 0 && distance > 0 {
				// For a demand with no path at all, any distance will do.
				q.needed.Add(q.needed, product.Mul(big.NewInt(int64(rate)), big.NewInt(min(distance, mostWeight))))
				isCounted[r], isCounted[b.sinks[s]] = true, true
			}
		}
	}
	for r, node := range b.in.Routers {
		if isCounted[r] {
			q.Routers = append(q.Routers, node)
		}
	}
	slices.Sort(q.Routers)
	q.weigh()
	return q
}

func (q *inequality) weigh() {
	var links []network.LinkID
	var exact []*big.Int
	for link, a := range q.layer.arcOf {
		if a != noArc && q.lengths[a]+q.lengths[a.reverse()] > 0 {
			weight := big.NewInt(q.lengths[a] + q.lengths[a.reverse()])
			weight.Mul(weight, big.NewInt(int64(q.layer.in.Links[link].Bandwidth())))
			links, exact = append(links, network.LinkID(link)), append(exact, weight)
			q.offered.Add(q.offered, weight)
			q.unit.GCD(nil, nil, q.unit, weight)
		}
	}
	if least := new(big.Int).Quo(q.offered, big.NewInt(mostWeight)); q.unit.Cmp(least) <= 0 {
		q.unit.Add(least, big.NewInt(1))
	}
	for i, link := range links {
		weight := Weight(exact[i].Quo(exact[i], q.unit).Int64())
		if standby, isProtected := q.layer.standbys[link]; isProtected {
			q.pairs = append(q.pairs, burden{[]network.LinkID{link, standby}, weight})
		} else {
			q.Links, q.Weights = append(q.Links, link), append(q.Weights, weight)
		}
	}
}

// under returns the bottleneck for a limit on utilization.
func (q *inequality) under(limit network.Utilization) *Bottleneck {
	spare := new(big.Int).Mul(q.offered, big.NewInt(int64(limit)))
	if spare.Sub(spare, q.neededInFull()); spare.Sign() < 0 {
		return &Bottleneck{q, -1}
	}
	spare.Quo(spare, big.NewInt(max(1, int64(limit))))
	return &Bottleneck{q, Weight(spare.Quo(spare, q.unit).Int64())}
}

func (q *inequality) neededInFull() *big.Int {
	return new(big.Int).Mul(q.needed, big.NewInt(int64(network.Full)))
}

// WeightOf returns 0 for a link that is no part of the bottleneck.
func (q *inequality) WeightOf(link network.LinkID) Weight {
	if at, found := slices.BinarySearch(q.Links, link); found {
		return q.Weights[at]
	}
	return 0
}

func (q *inequality) totalOf(links []network.LinkID) (total Weight) {
	for _, link := range links {
		total += q.WeightOf(link)
	}
	for _, pair := range q.pairsAmong(links) {
		total += pair.weight
	}
	return total
}

func (q *inequality) pairsAmong(links []network.LinkID) (among []burden) {
	for _, pair := range q.pairs {
		if slices.Contains(links, pair.links[0]) && slices.Contains(links, pair.links[1]) {
			among = append(among, pair)
		}
	}
	return among
}

// AddsUp reports whether some links weigh what they do one by one. That fails only if a 1+1 pair is among them.
func (q *inequality) AddsUp(links []network.LinkID) bool { return len(q.pairsAmong(links)) == 0 }

// holdsIn reports whether all of its routers live in a state.
func (q *inequality) holdsIn(s State) bool {
	return !slices.ContainsFunc(s.Dead, func(node network.NodeID) bool {
		_, found := slices.BinarySearch(q.Routers, node)
		return found
	})
}

// Needs returns the least limit under which the bottleneck lets some links be down, or [Never].
func (q *inequality) Needs(down []network.LinkID) network.Utilization {
	left := new(big.Int).Mul(q.unit, big.NewInt(-int64(q.totalOf(down))))
	if left.Add(left, q.offered); left.Sign() == 0 {
		return Never
	}
	least, rest := new(big.Int).QuoRem(q.neededInFull(), left, new(big.Int))
	if least.Add(least, big.NewInt(int64(rest.Sign()))); !least.IsInt64() {
		return Never
	}
	return network.Utilization(least.Int64())
}

// IsExceededIn reports whether the bottleneck shows that the traffic does not fit in a state.
func (b *Bottleneck) IsExceededIn(s State) bool { return b.totalOf(s.Down) > b.Slack && b.holdsIn(s) }

// Cover returns the fewest of some links that weigh more than the slack, in order. All of them must.
func (b *Bottleneck) Cover(down []network.LinkID) []network.LinkID {
	burdens := b.pairsAmong(down)
	for i, link := range down {
		burdens = append(burdens, burden{down[i : i+1], b.WeightOf(link)})
	}
	slices.SortStableFunc(burdens, func(x, y burden) int { return cmp.Compare(y.weight, x.weight) })
	cover := []network.LinkID{}
	for total := Weight(0); total <= b.Slack; burdens = burdens[1:] {
		cover, total = append(cover, burdens[0].links...), total+burdens[0].weight
	}
	slices.Sort(cover)
	return cover
}

// MostDown returns the most that some links can count, each as often as counts says, if they are down
// within the slack. It is -1 if the slack is negative.
func (b *Bottleneck) MostDown(links []network.LinkID, counts []int) int {
	weights := make([]Weight, len(links))
	for i, link := range links {
		weights[i] = b.WeightOf(link)
	}
	return graph.MostCounted(weights, counts, b.Slack)
}

// Written spells the bottleneck for the checker.
func (q *inequality) Written() (written certificate.Bottleneck) {
	in := q.layer.in
	for link, a := range q.layer.arcOf {
		if a != noArc && q.lengths[a]+q.lengths[a.reverse()] > 0 {
			written.Lengths = append(written.Lengths, certificate.Length{Link: in.Links[link].Name, Forth: q.lengths[a], Back: q.lengths[a.reverse()]})
		}
	}
	if len(q.without) > 0 {
		written.Without = in.NodeNames(q.without)
	}
	return written
}

// List collects the bottlenecks that some evidence refers to. The zero value is empty.
type List struct {
	Written []certificate.Bottleneck
	placeOf map[*inequality]int
}

// Place returns a bottleneck's index in the list, and adds it if it is new. It is nil for none.
func (l *List) Place(b *Bottleneck) *int {
	if b == nil {
		return nil
	}
	if _, known := l.placeOf[b.inequality]; !known {
		if l.placeOf == nil {
			l.placeOf = map[*inequality]int{}
		}
		l.placeOf[b.inequality], l.Written = len(l.Written), append(l.Written, b.Written())
	}
	return new(l.placeOf[b.inequality])
}
