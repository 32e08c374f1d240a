// Package goal is the one table of what a mapping can cost. A row here gives a goal its
// manifest column, its key in the records, and its place in findings and summaries.
package goal

import (
	"slices"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/network"
)

// Goal is a cost that can be minimized.
type Goal struct {
	Name ksmart.Metric
	// NeedsToday says that the cost is relative to today's mapping.
	NeedsToday bool
	require    func(*network.Instance) error
	cost       func(in *network.Instance, mapping, today network.Mapping) float64
}

// All lists the goals.
func All() []Goal {
	return []Goal{
		{Name: ksmart.Hops, cost: hops},
		{Name: ksmart.Length, cost: length, require: (*network.Instance).RequireLengths},
		{Name: "wavelengths", cost: fullestLoad},
		{Name: "moves", cost: moves, NeedsToday: true},
	}
}

// Named returns the goal of that name, or the zero goal, which requires nothing.
func Named(name ksmart.Metric) (g Goal, found bool) {
	for _, g := range All() {
		if g.Name == name {
			return g, true
		}
	}
	return Goal{}, false
}

// Require returns what an instance lacks for this cost, or nil.
func (g Goal) Require(in *network.Instance) error {
	if g.require == nil {
		return nil
	}
	return g.require(in)
}

// Costs returns a well-formed mapping's cost under each goal that applies. today may be nil.
func Costs(in *network.Instance, mapping, today network.Mapping) map[ksmart.Metric]float64 {
	costs := map[ksmart.Metric]float64{}
	for _, g := range All() {
		if g.Require(in) == nil && (today != nil || !g.NeedsToday) {
			costs[g.Name] = g.cost(in, mapping, today)
		}
	}
	return costs
}

func hops(_ *network.Instance, mapping, _ network.Mapping) (total float64) {
	for _, path := range mapping {
		total += float64(len(path))
	}
	return total
}

func length(in *network.Instance, mapping, _ network.Mapping) float64 {
	total := 0.0 // the sum of all paths could overflow a Distance
	for _, path := range mapping {
		for _, fiber := range path {
			total += float64(in.Fibers[fiber].Distance())
		}
	}
	return total / float64(network.DistanceOf(1))
}

func fullestLoad(in *network.Instance, mapping, _ network.Mapping) (fullest float64) {
	loads := make([]float64, len(in.Fibers))
	for _, path := range mapping {
		for _, fiber := range path {
			loads[fiber]++
			fullest = max(fullest, loads[fiber])
		}
	}
	return fullest
}

func moves(_ *network.Instance, mapping, today network.Mapping) (moved float64) {
	for link, path := range mapping {
		if !slices.Equal(path, today[link]) {
			moved++
		}
	}
	return moved
}
