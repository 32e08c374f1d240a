package generate

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// Traffic is a model of demands. The zero value draws none.
type Traffic string

// Gravity gives each router a size, and each pair traffic in proportion to the product of theirs.
const Gravity Traffic = "gravity"

// ParseTraffic reads a model's name, or "" for none.
func ParseTraffic(name string) (Traffic, error) {
	if model := Traffic(name); model == "" || model == Gravity {
		return model, nil
	}
	return "", fmt.Errorf("the traffic %s is not %s", text.Quote(name), Gravity)
}

// All in Gbit/s.
const (
	meanSent     = 200 // by one router
	capacityStep = 100
)

// addGravity draws a demand for each ordered pair of routers, and gives each link the least
// capacity that ECMP by hops fills at most half while nothing fails.
func addGravity(ctx context.Context, random *rand.Rand, in *network.Instance) {
	sizes, sum, squares := make([]float64, len(in.Routers)), 0.0, 0.0
	for i := range sizes {
		sizes[i] = float64(1 + random.IntN(10)) // whole, so that every processor rounds alike
		sum, squares = sum+sizes[i], squares+sizes[i]*sizes[i]
	}
	const megabits = 1000 // in a gigabit; rates are whole ones
	scale := megabits * meanSent * float64(len(sizes)) / (sum*sum - squares)
	for i, source := range in.Routers {
		for j, target := range in.Routers {
			if i != j {
				in.Demands = append(in.Demands, network.Demand{Source: source, Target: target, Rate: math.Ceil(scale*sizes[i]*sizes[j]) / megabits})
			}
		}
	}
	for link, both := range evenTraffic(ctx, in) {
		// One step more at an exact tie keeps rounding from tipping a link over half.
		const slack = 1e-6
		steps := math.Floor((2*max(both[0], both[1])+slack)/capacityStep) + 1
		in.Links[link].Capacity = new(steps * capacityStep)
	}
}

// evenTraffic returns what each link carries in its two directions, where each router splits
// evenly over the links that lead one hop closer.
func evenTraffic(ctx context.Context, in *network.Instance) [][2]float64 {
	edges := make([]edge, len(in.Links))
	for i, link := range in.Links {
		edges[i] = edge{A: vertex(link.Source), B: vertex(link.Target)}
	}
	steps, carried := stepsOf(len(in.Nodes), edges), make([][2]float64, len(edges))
	toward := map[network.NodeID][]network.Demand{}
	for _, d := range in.Demands {
		toward[d.Target] = append(toward[d.Target], d)
	}
	for _, target := range in.Routers {
		if ctx.Err() != nil {
			break
		}
		waiting := map[vertex]float64{}
		for _, d := range toward[target] {
			waiting[vertex(d.Source)] += d.Rate
		}
		order, hops := byHops(steps, vertex(target))
		for _, at := range slices.Backward(order) {
			closer := slices.DeleteFunc(slices.Clone(steps[at]), func(s step) bool { return hops[s.to] >= hops[at] })
			for _, s := range closer {
				share := waiting[at] / float64(len(closer))
				waiting[s.to] += share
				carried[s.id/2][s.id%2] += share
			}
		}
	}
	return carried
}

// byHops lists the vertices that a start reaches, nearest first.
func byHops(steps [][]step, start vertex) (order []vertex, hops map[vertex]int) {
	order, hops = []vertex{start}, map[vertex]int{start: 0}
	for i := 0; i < len(order); i++ {
		for _, s := range steps[order[i]] {
			if _, seen := hops[s.to]; !seen {
				order, hops[s.to] = append(order, s.to), hops[order[i]]+1
			}
		}
	}
	return order, hops
}
