package traffic

import (
	"context"
	"math/big"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/network"
)

// routing returns the evidence that a state's traffic fits, or else a bottleneck that it exceeds.
func (j *Judge) routing(ctx context.Context, s State) (none certificate.Routing, exceeded *Bottleneck, err error) {
	b, in := j.balancer, j.layer.in
	if exceeded, _ := j.Recall(s); exceeded != nil {
		return none, exceeded, nil
	}
	if err := j.balance(ctx, s); err != nil {
		return none, nil, err
	}
	if exceeded, _ := j.Recall(s); exceeded != nil {
		return none, exceeded, nil
	}
	rates := b.exactRates(j.limit)
	if rates == nil {
		return none, nil, ErrTooClose
	}
	routing := certificate.Routing{Down: in.LinkNames(s.Down)}
	if len(s.Dead) > 0 {
		routing.Dead = in.NodeNames(s.Dead)
	}
	base, err := j.base(ctx)
	if err != nil {
		return none, nil, err
	}
	trees := j.layer.writeTrees(b.next, base)
	for i, d := range b.detours {
		if rates[i].Sign() > 0 {
			written := certificate.Detour{At: b.nameOf(b.tail(d.arc)), Via: b.nameOf(b.head[d.arc]), Rate: certificate.Fraction(rates[i].RatString())}
			trees[d.sink].Detours = append(trees[d.sink].Detours, written)
		}
	}
	if trees = slices.DeleteFunc(trees, func(t certificate.Tree) bool { return len(t.Next)+len(t.Detours) == 0 }); len(trees) > 0 {
		routing.Trees = trees
	}
	return routing, nil, nil
}

// writeTrees returns, by sink, the arcs of some trees that others do not have.
func (l *Layer) writeTrees(next, others []arc) []certificate.Tree {
	trees := make([]certificate.Tree, len(l.sinks))
	for s, target := range l.sinks {
		trees[s].To = l.nameOf(target)
	}
	for p, a := range next {
		if a == noArc || a == others[p] {
			continue
		}
		tree := &trees[p/len(l.out)]
		if tree.Next == nil {
			tree.Next = map[string]string{}
		}
		tree.Next[l.nameOf(l.tail(a))] = l.nameOf(l.head[a])
	}
	return trees
}

// exactRates returns the rate of each detour in bit/s, as the present basis has them in exact
// arithmetic. It returns nil unless they make a routing within a limit.
func (b *balancer) exactRates(limit network.Utilization) []*big.Rat {
	flows, loads := b.exactTreeFlows()
	// Each tight arc is an equation: its load is its capacity times the peak, which is the last unknown.
	system, peak := make([]equation, len(b.tight)), len(b.detours)
	for column, a := range b.tight {
		system[column] = equation{map[int]*big.Rat{peak: big.NewRat(-int64(b.bandwidth[a]), 1)}, big.NewRat(-int64(loads[a]), 1)}
	}
	for i, d := range b.detours {
		for _, step := range b.cycleOf(d.sink, d.arc) {
			if column := b.column[step.arc]; column >= 0 {
				system[column].factors[i] = big.NewRat(int64(step.sign), 1)
			}
		}
	}
	solution := solve(system)
	if solution == nil || !b.isRouting(solution[:peak], flows, loads, limit) {
		return nil
	}
	return solution[:peak]
}

// exactTreeFlows returns, by place and by arc, the traffic that the trees would carry with no detours.
func (b *balancer) exactTreeFlows() (flows, loads []network.Bandwidth) {
	flows, loads = make([]network.Bandwidth, len(b.flow)), make([]network.Bandwidth, len(b.load))
	for s := range sink(len(b.sinks)) {
		b.sort(s)
		for _, r := range slices.Backward(b.order[1:]) {
			p := b.placeOf(s, r)
			flows[p] += b.rate(r, s)
			flows[b.placeOf(s, b.head[b.next[p]])] += flows[p]
			loads[b.next[p]] += flows[p]
		}
	}
	return flows, loads
}

// isRouting reports whether the trees, with detours of these rates, have no negative flow and keep within a limit.
func (b *balancer) isRouting(rates []*big.Rat, treeFlows, treeLoads []network.Bandwidth, limit network.Utilization) bool {
	flows, loads := map[place]*big.Rat{}, make([]*big.Rat, len(treeLoads))
	for a, load := range treeLoads {
		loads[a] = big.NewRat(int64(load), 1)
	}
	for i, d := range b.detours {
		for at, step := range b.cycleOf(d.sink, d.arc) {
			change, p := rates[i], b.placeOf(d.sink, b.tail(step.arc))
			if step.sign < 0 {
				change = new(big.Rat).Neg(change)
			}
			if loads[step.arc].Add(loads[step.arc], change); at == 0 {
				continue
			}
			if flows[p] == nil {
				flows[p] = big.NewRat(int64(treeFlows[p]), 1)
			}
			flows[p].Add(flows[p], change)
		}
	}
	for _, flow := range flows {
		if flow.Sign() < 0 {
			return false
		}
	}
	share := big.NewRat(int64(limit), int64(network.Full))
	for a, load := range loads {
		if allowed := big.NewRat(int64(b.bandwidth[a]), 1); load.Cmp(allowed.Mul(allowed, share)) > 0 {
			return false
		}
	}
	return !slices.ContainsFunc(rates, func(rate *big.Rat) bool { return rate.Sign() < 0 })
}
