package certificate

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// bottleneck is an inequality that has been confirmed. After any failure that kills none of its
// routers, the traffic fits only if the weights of the links that are down add up to at most slack.
type bottleneck struct {
	weights map[network.LinkID]*big.Int // without those of 0
	lengths map[network.LinkID]int64    // of the same links: the sum of their two
	slack   *big.Int                    // may be negative
	routers map[network.NodeID]bool
	// A 1+1 pair has one weight, its working link's, which is down only if both links are.
	tables *demandTables
}

func readBottlenecks(ctx context.Context, d *design, b *budget, written []Bottleneck) ([]*bottleneck, error) {
	bottlenecks := make([]*bottleneck, len(written))
	for i := range written {
		var err error
		if bottlenecks[i], err = readBottleneck(ctx, d, &written[i]); err != nil {
			return nil, fmt.Errorf("bottleneck %d: %w", i, err)
		}
		b.spend(len(bottlenecks[i].weights) + len(bottlenecks[i].routers))
		if err := b.check(ctx); err != nil {
			return nil, err
		}
	}
	return bottlenecks, nil
}

// readBottleneck works out the inequality that some lengths give.
//
// Add up load times length over all directions. Each demand adds at least its rate times its
// distance, and taking links down shortens no distance. Each link that is up adds at most the
// limit on utilization times its weight, which is its capacity times its two lengths. So the
// weight that is up, times the limit, is at least the sum over the demands.
func readBottleneck(ctx context.Context, d *design, written *Bottleneck) (*bottleneck, error) {
	if !d.HasTraffic() {
		return nil, errors.New("the instance has no demands")
	}
	without, err := d.routersNamed(written.Without)
	if err != nil {
		return nil, err
	}
	lengths, err := readLengths(d, written.Lengths)
	if err != nil {
		return nil, err
	}
	b, total := &bottleneck{weights: map[network.LinkID]*big.Int{}, routers: map[network.NodeID]bool{}, tables: &d.demandTables}, new(big.Int)
	b.lengths = map[network.LinkID]int64{}
	for link := range network.LinkID(len(d.Links)) {
		if both := lengths[2*link] + lengths[2*link+1]; both > 0 && d.Links[link].Protects == nil {
			b.lengths[link], b.weights[link] = both, exactProduct(both, int64(d.Links[link].Bandwidth()))
			total.Add(total, b.weights[link])
		}
	}
	needed, search, isLeftOut := new(big.Int), newSinkSearch(&d.demandTables), setOf(len(d.Nodes), without)
	for _, sink := range d.sinks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		search.run(sink, lengths)
		for node, root := range d.joined { // so a further link between them, of length 0, shortens no distance
			if search.distance[node] != search.distance[root] {
				return nil, fmt.Errorf("a new link between %q and %q could shorten a distance", d.Nodes[node].Name, d.Nodes[root].Name)
			}
		}
		for _, demand := range d.demandsTo[sink] {
			// A demand with no path is never carried, so any distance would do for it.
			distance := min(search.distance[demand.source], maxPrice)
			if distance > 0 && !isLeftOut[sink] && !isLeftOut[demand.source] {
				needed.Add(needed, exactProduct(distance, int64(demand.rate)))
				b.routers[sink], b.routers[demand.source] = true, true
			}
		}
	}
	b.slack = slackOf(total, needed, d.UtilizationLimit())
	return b, nil
}

// slackOf returns the most weight that can be taken from total, so that the rest times the limit is
// still at least needed. It is negative if none can.
func slackOf(total, needed *big.Int, limit network.Utilization) *big.Int {
	switch {
	case needed.Sign() == 0:
		return total
	case limit == 0:
		return big.NewInt(-1)
	}
	spare := new(big.Int).Mul(total, big.NewInt(int64(limit)))
	spare.Sub(spare, new(big.Int).Mul(needed, big.NewInt(int64(network.Full))))
	return spare.Div(spare, big.NewInt(int64(limit))) // which rounds down below 0 too
}

// readLengths returns the length of each direction.
func readLengths(d *design, written []Length) ([]int64, error) {
	names := make([]string, len(written))
	for i := range written {
		names[i] = written[i].Link
	}
	links, err := d.linksNamed(names)
	if err != nil {
		return nil, err
	}
	lengths := make([]int64, 2*len(d.Links))
	for i, link := range links {
		if err := errors.Join(checkMultiplier("length", written[i].Forth), checkMultiplier("length", written[i].Back)); err != nil {
			return nil, err
		}
		lengths[2*link], lengths[2*link+1] = written[i].Forth, written[i].Back
	}
	return lengths, nil
}

// bottleneckAt returns the one that a limit or a lemma refers to.
func bottleneckAt(bottlenecks []*bottleneck, place int) (*bottleneck, error) {
	if place < 0 || place >= len(bottlenecks) {
		return nil, fmt.Errorf("there is no bottleneck %d", place)
	}
	return bottlenecks[place], nil
}

// slackWithout returns the weight that may still go down once some different links have.
func (b *bottleneck) slackWithout(down []network.LinkID) *big.Int {
	left := new(big.Int).Set(b.slack)
	for _, link := range b.tables.lostOf(down) {
		if weight := b.weights[link]; weight != nil {
			left.Sub(left, weight)
		}
	}
	return left
}

// holdsWithout reports whether the inequality still holds once some routers are dead.
func (b *bottleneck) holdsWithout(dead []network.NodeID) bool {
	return !slices.ContainsFunc(dead, func(router network.NodeID) bool { return b.routers[router] })
}

// isExceededIn reports whether the bottleneck shows that the traffic does not fit in a state.
func (b *bottleneck) isExceededIn(s state) bool {
	return b.holdsWithout(s.dead) && b.slackWithout(s.down).Sign() < 0
}

// mostDown returns the most that some links can count, each as often as counts says, if they are
// down and weigh no more than slack. It is -1 if slack is negative.
func (b *bottleneck) mostDown(ctx context.Context, links []network.LinkID, counts []int64, slack *big.Int) (int64, error) {
	weights := make([]*big.Int, len(links))
	for i, link := range links {
		weights[i] = b.weights[link]
		if _, isProtected := b.tables.standbys[link]; isProtected || weights[i] == nil {
			weights[i] = new(big.Int)
		}
	}
	return mostCounted(ctx, weights, counts, slack)
}
