package evidence

import (
	"math"
	"math/big"
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// AmpleCapacity returns a whole number of Gbit/s at which one link carries all demands within the limit on
// utilization. It is infinite if there is traffic, and that limit is 0.
func AmpleCapacity(in *network.Instance) float64 {
	var total network.Bandwidth
	for i := range in.Demands {
		total += in.Demands[i].Bandwidth()
	}
	if total == 0 {
		return 1
	}
	return 1 + math.Ceil(total.Gbps()*float64(network.Full)/float64(in.UtilizationLimit()))
}

// TrafficCut is the plainest bottleneck: a cut, and the traffic that crosses it in its busier direction.
type TrafficCut struct {
	From              []network.NodeID // the routers on the side that sends it
	Traffic, Capacity network.Bandwidth

	residual *model.Residual
}

// TrafficCutOf returns the cut between the two vertices of g. It is nil if g has more or fewer, or no traffic crosses.
func TrafficCutOf(g *model.Residual) *TrafficCut {
	if g.Size() != 2 {
		return nil
	}
	var sent [2]network.Bandwidth
	side := g.VertexOf()
	for i := range g.Demands {
		if d := &g.Demands[i]; side[d.Source] != side[d.Target] {
			sent[side[d.Source]] += d.Bandwidth()
		}
	}
	c := &TrafficCut{From: g.Members[0], Traffic: sent[0], residual: g}
	if sent[1] > sent[0] {
		c.From, c.Traffic = g.Members[1], sent[1]
	}
	if c.Traffic == 0 {
		return nil
	}
	for _, edge := range g.Edges {
		c.Capacity += g.Links[edge.Link].Bandwidth()
	}
	return c
}

// Loss is capacity that some failure takes from a cut, however its links are routed.
type Loss struct {
	Capacity network.Bandwidth
	// IsShared says that it is the busiest risks' share of all links, and not just the largest links.
	IsShared bool
}

// FatalLoss returns a loss to some risks that leaves too little for the traffic, or nil if counting shows none.
// Each link must ride one of the risks, so k failures can take the k largest, or the k busiest risks' even share.
func (c *TrafficCut) FatalLoss(risks []network.RiskID) *Loss {
	g := c.residual
	var barrier []network.FiberID
	for _, id := range risks {
		if len(g.Risks[id].Routers) > 0 { // its failure would end some demands
			return nil
		}
		barrier = append(barrier, g.Risks[id].Fibers...)
	}
	var capacities []network.Bandwidth
	var largest network.Bandwidth
	r := newRegions(g.Instance, barrier)
	for _, edge := range g.Edges {
		if r.fewestCrossings(edge.Link) == 0 {
			return nil
		}
		capacities = append(capacities, g.Links[edge.Link].Bandwidth())
	}
	slices.Sort(capacities)
	for _, capacity := range capacities[max(0, len(capacities)-g.K):] {
		largest += capacity
	}
	shared := c.Capacity / network.Bandwidth(max(1, len(risks))) * network.Bandwidth(min(g.K, len(risks)))
	loss := &Loss{Capacity: max(largest, shared), IsShared: shared > largest}
	if c.fitsIn(c.Capacity - loss.Capacity) {
		return nil
	}
	return loss
}

// fitsIn reports whether so much capacity carries the traffic, within the limit on utilization.
func (c *TrafficCut) fitsIn(capacity network.Bandwidth) bool {
	offered := new(big.Int).Mul(big.NewInt(int64(capacity)), big.NewInt(int64(c.residual.UtilizationLimit())))
	return offered.Cmp(new(big.Int).Mul(big.NewInt(int64(c.Traffic)), big.NewInt(int64(network.Full)))) >= 0
}
