package relax

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

const (
	// finestWeight is what a unit of cost is worth in tolls, unless that would overflow.
	finestWeight = 1 << 16
	// largestSum bounds both the weighted costs and the tolls, so that no sum overflows.
	largestSum = 1 << 59
	// totalNoise is the most units of cost that noise may hide from a bound.
	totalNoise = 0.005
	// maxCachedDistances caps, in nodes times targets, the tables that guide path searches.
	maxCachedDistances = 16 << 20
)

// Basis is what the relaxations of one problem share.
type Basis struct {
	graph    *model.Residual
	costs    route.Costs
	shortest network.Mapping
	// distances holds, for the links' targets, each node's least cost to them. On a very
	// large map some are nil.
	distances [][]route.Cost

	meanCost float64 // of a fiber: the program's unit
	noise    float64 // the most that is added to a column's cost
	weight   route.Cost
}

// NewBasis prepares to bound the cost of m's mappings. Each link must have a lightpath.
func NewBasis(ctx context.Context, m *model.Model, costs route.Costs) (*Basis, error) {
	b := &Basis{graph: m.Whole(), costs: costs, shortest: make(network.Mapping, len(m.Links)), distances: make([][]route.Cost, len(m.Nodes))}
	paths, scratch, cached := route.NewFinder(m), slices.Clone(costs), 0
	for link := range b.shortest {
		b.shortest[link] = paths.Cheapest(ctx, network.LinkID(link), scratch)
		if target := m.Links[link].Target; b.distances[target] == nil && cached < maxCachedDistances {
			b.distances[target], cached = paths.Distances(target, costs), cached+len(m.Nodes)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	total := 0.0
	for _, cost := range costs {
		total += float64(cost)
	}
	b.meanCost = max(1, total/float64(1+len(costs)))
	b.noise = totalNoise / float64(1+len(m.Links))
	b.weight = route.Cost(max(1, min(finestWeight, largestSum/(1+total*float64(len(m.Links))))))
	return b, nil
}

// MeanCost returns what a fiber costs on average.
func (b *Basis) MeanCost() float64 { return b.meanCost }

// Untolled returns the bound that needs no toll: the cost of the shortest lightpaths.
func (b *Basis) Untolled() Proof {
	least := b.costs.Total(b.shortest)
	return Proof{Least: least, Value: float64(least), weight: 1}
}
