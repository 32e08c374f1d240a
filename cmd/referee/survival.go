package main

// What is left of the logical layer while some links are down.

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// parts sorts the required routers that live into the sets that the links which are up connect.
func (in *instance) parts(down, dead []string) (parts [][]string) {
	isDown := map[string]bool{}
	for _, link := range down {
		isDown[link] = true
	}
	left := slices.DeleteFunc(each(in.Logical.Routers, router.name), func(r string) bool { return in.routers[r].Optional || slices.Contains(dead, r) })
	for len(left) > 0 {
		has := in.logical.component(left[0], func(link string) bool { return !isDown[link] })
		parts = append(parts, slices.DeleteFunc(slices.Clone(left), func(r string) bool { return !has(r) }))
		left = slices.DeleteFunc(left, has)
	}
	return parts
}

// lengths gives each link one from its source, and one back. Add up load times length over all directions.
// If the traffic fits, that sum is at least what is needed and at most what is offered.
type lengths = map[string][2]int64

// offered adds up, over the links that are up, the limit on utilization times capacity times both lengths.
func (in *instance) offered(given lengths, limit int64, down []string) *big.Int {
	total, isCounted := new(big.Int), map[string]bool{}
	for _, l := range in.links {
		working := cmp.Or(l.Protects, l.ID) // a 1+1 pair is its working link
		forth, back := given[working][0], given[working][1]
		require(min(forth, back) >= 0 && max(forth, back) <= 1<<60, "a length is out of range")
		if forth+back > 0 && !isCounted[working] && !slices.Contains(down, l.ID) {
			total, isCounted[working] = total.Add(total, traffic(limit, in.links[working].Capacity, forth+back)), true
		}
	}
	return total
}

// needed adds up rate times distance, over the demands whose ends live.
func (in *instance) needed(given lengths, dead []string) *big.Int {
	const farthest = 1 << 61 // any distance will do for a demand that has no path
	length := func(l *edge, from string) int64 {
		switch {
		case in.links[l.ID].Protects != "":
			return closed
		case from == l.Source:
			return given[l.ID][0]
		}
		return given[l.ID][1]
	}
	total, distances := new(big.Int), map[string]map[string]int64{}
	for _, d := range in.Demands {
		if distances[d.Source] == nil {
			distances[d.Source] = in.logical.distances(d.Source, math.MaxInt, length)
		}
		distance, hasPath := distances[d.Source][d.Target]
		if !hasPath || distance > farthest {
			distance = farthest
		}
		if !intersects(dead, []string{d.Source, d.Target}) {
			total.Add(total, traffic(100e6, d.Rate, distance))
		}
	}
	return total
}

// traffic is a share, in millionths of a percent, of so many Gbit/s over a length.
func traffic(share int64, gigabits float64, length int64) *big.Int {
	product := big.NewInt(int64(math.Round(gigabits * 1e9)))
	return product.Mul(product, big.NewInt(share)).Mul(product, big.NewInt(length))
}
