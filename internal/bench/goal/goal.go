// Package goal counts what anyone's mapping costs, apart from the search. A row here gives an
// objective its manifest column, its key in the records, and its place in findings and summaries.
package goal

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/network"
)

// Goal is a cost that can be minimized.
type Goal struct {
	Name    ksmart.Metric
	require func(*network.Instance) error
	cost    counter // nil if only the checker counts it
}

// counter works out a cost, unless that is out of reach or ctx ends.
type counter func(context.Context, *network.Instance, Answer) (float64, error)

// plainly makes a counter of a cost that is quickly added up.
func plainly(cost func(*network.Instance, Answer) float64) counter {
	return func(_ context.Context, in *network.Instance, a Answer) (float64, error) { return cost(in, a), nil }
}

// Answer is a well-formed mapping, with what some goals need beside it.
type Answer struct {
	Mapping  network.Mapping
	Channels network.Channels // nil if none were assigned
	Today    network.Mapping  // nil if it is not known
}

// All lists the goals.
func All() []Goal {
	return []Goal{
		{Name: ksmart.Hops, cost: plainly(hops)},
		{Name: ksmart.Length, cost: plainly(length), require: (*network.Instance).RequireLengths},
		{Name: ksmart.Wavelengths, cost: plainly(wavelengths)},
		{Name: ksmart.Moves, cost: plainly(moves)},
		{Name: ksmart.Failures},
		{Name: ksmart.Utilization, cost: utilization, require: requireDemands},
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

// NeedsToday reports whether the cost is relative to today's mapping.
func (g Goal) NeedsToday() bool { return objective.Metric(g.Name).NeedsToday() }

// Lifted returns the instance without the limit that the goal stands in for, or in itself if there is none.
func (g Goal) Lifted(in *network.Instance) *network.Instance {
	return objective.Metric(g.Name).Lifted(in)
}

// Require returns what an instance lacks for this cost, or nil.
func (g Goal) Require(in *network.Instance) error {
	if g.require == nil {
		return nil
	}
	return g.require(in)
}

// Costs returns an answer's cost under each goal that applies. It leaves out a utilization that is
// out of reach, or not known when ctx ends.
func Costs(ctx context.Context, in *network.Instance, a Answer) map[ksmart.Metric]float64 {
	costs := map[ksmart.Metric]float64{}
	for _, g := range All() {
		lacksChannels := g.Name == ksmart.Wavelengths && in.Continuity && a.Channels == nil
		if g.cost == nil || g.Require(in) != nil || a.Today == nil && g.NeedsToday() || lacksChannels {
			continue
		}
		if cost, err := g.cost(ctx, in, a); err == nil {
			costs[g.Name] = cost
		}
	}
	return costs
}

func hops(_ *network.Instance, a Answer) (total float64) {
	for _, path := range a.Mapping {
		total += float64(len(path))
	}
	return total
}

func length(in *network.Instance, a Answer) float64 {
	total := 0.0 // the sum of all paths could overflow a Distance
	for _, path := range a.Mapping {
		for _, fiber := range path {
			total += float64(in.Fibers[fiber].Distance())
		}
	}
	return total / float64(network.DistanceOf(1))
}

// wavelengths is the fullest fiber's load or, with continuity, the channels that are used.
func wavelengths(in *network.Instance, a Answer) float64 {
	if !in.Continuity {
		return float64(slices.Max(append(in.Loads(a.Mapping), 0)))
	}
	var used []network.Channel
	for link, path := range a.Mapping {
		if len(path) > 0 {
			used = append(used, a.Channels[link]...)
		}
	}
	slices.Sort(used)
	return float64(len(slices.Compact(used)))
}

func moves(_ *network.Instance, a Answer) (moved float64) {
	for link, path := range a.Mapping {
		if !slices.Equal(path, a.Today[link]) {
			moved++
		}
	}
	return moved
}

func requireDemands(in *network.Instance) error {
	if !in.HasTraffic() {
		return errors.New("there are no demands")
	}
	return nil
}

// utilization is the least whole percent at which the traffic fits after every failure that is judged.
func utilization(ctx context.Context, in *network.Instance, a Answer) (float64, error) {
	in, err := certificate.Accepting(ctx, in)
	if err != nil {
		return 0, err
	}
	peak, err := census.PeakOf(ctx, model.New(in), a.Mapping, network.Percent)
	if err == nil && peak.Needs == traffic.Never {
		err = errors.New("some failure leaves a demand no path")
	}
	return float64(peak.Needs / network.Percent), err
}
