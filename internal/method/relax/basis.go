package relax

import (
	"context"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

const (
	// finestWeight is what a unit of cost is worth in tolls, unless that would overflow.
	finestWeight = 1 << 16
	// largestSum bounds both the weighted costs and the tolls, so that no sum overflows.
	largestSum = 1 << 59
	// totalNoise is the most by which the noise on the columns' costs may lower a bound.
	totalNoise = 0.005
)

// Basis is the read-only data that all relaxations of one problem share. It is not a simplex basis.
type Basis struct {
	graph    *model.Residual
	goal     route.Objective
	limited  bool // the fibers' wavelengths count
	widest   int  // the most that a link counts at one fiber
	excused  census.Set
	frozen   network.Mapping
	portable bool
	// widths has each width of a link once, and widthOf each link's place in it.
	widths, widthOf []int
	// tooNarrow holds, for each width of a link, the fibers that cannot carry it.
	tooNarrow map[int][]network.FiberID
	lengths   []network.Distance // by fiber
	// shortest has each link's cheapest lightpath, or nil.
	shortest network.Mapping
	// distances holds, for the links' targets, each node's least cost to them. On a very
	// large map some are nil.
	distances [][]route.Cost

	meanCost float64    // of a fiber: the program's unit
	noise    float64    // the most that is added to a column's cost
	weight   route.Cost // what a unit of cost is worth in tolls
}

// Question is the problem to relax.
type Question struct {
	Graph *model.Residual
	// Frozen, unless nil, has the lightpaths of the links inside pieces. Wavelengths are then ignored.
	Frozen network.Mapping
	Goal   route.Objective
	// Excused, unless nil, holds failures that need not be survived. Each limit then names
	// the one failure that it is about.
	Excused census.Set
	// Portable leaves out the limits that no outside proof holds.
	Portable bool
}

// NewBasis prepares to bound the cost of a question's mappings.
func NewBasis(ctx context.Context, q Question) (*Basis, error) {
	m, goal := q.Graph.Model, q.Goal
	b := &Basis{
		graph: q.Graph, frozen: q.Frozen, goal: goal, excused: q.Excused, portable: q.Portable,
		limited: q.Frozen == nil && m.HasLimits(), tooNarrow: map[int][]network.FiberID{}, widest: 1,
		shortest: make(network.Mapping, len(m.Links)), distances: make([][]route.Cost, len(m.Nodes)),
	}
	if m.HasTraffic() {
		b.widest = mostCount
	}
	for id := range m.Fibers {
		b.lengths = append(b.lengths, m.Fibers[id].Distance())
	}
	total := 0.0
	for _, cost := range goal.Fibers {
		total += float64(cost)
	}
	paths, scratch, cached := route.NewFinder(m), goal, 0
	scratch.Fibers = slices.Clone(goal.Fibers)
	for link := range network.LinkID(len(m.Links)) {
		width, target := m.Links[link].Width(), m.Site(m.Links[link].Target)
		if _, known := b.tooNarrow[width]; b.limited && !known {
			b.tooNarrow[width], b.widest = m.TooNarrow(width), max(b.widest, width)
		}
		if !slices.Contains(b.widths, width) {
			b.widths = append(b.widths, width)
		}
		b.widthOf = append(b.widthOf, slices.Index(b.widths, width))
		unblock := scratch.Fibers.Block(b.tooNarrow[width])
		b.shortest[link] = paths.Best(ctx, link, &scratch)
		unblock()
		if total > 0 && b.distances[target] == nil && cached < tuning.MostCachedDistances {
			b.distances[target], cached = paths.Distances(target, goal.Fibers), cached+len(m.Nodes)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	b.meanCost = max(1, total/float64(1+len(goal.Fibers)))
	total += float64(goal.Move)
	b.noise = totalNoise / float64(1+len(m.Links))
	b.weight = route.Cost(max(1, min(finestWeight, largestSum/(1+total*float64(len(m.Links))))))
	return b, nil
}

// MeanCost returns what a fiber costs on average.
func (b *Basis) MeanCost() float64 { return b.meanCost }

// Untolled returns the bound that needs no toll: the cost of the shortest lightpaths.
func (b *Basis) Untolled() Proof {
	if slices.ContainsFunc(b.shortest, func(path network.Lightpath) bool { return path == nil }) {
		return Proof{Least: Impossible, Value: math.Inf(1)}
	}
	least := b.goal.Total(b.shortest)
	return Proof{Least: least, Value: float64(least), weight: 1}
}
