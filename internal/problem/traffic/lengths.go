package traffic

import (
	"math"
	"slices"
)

// finestLength bounds the longest arc of a bottleneck, unless routers are so many that paths need less.
const finestLength = 1 << 40

// lengthsAround returns the lengths of the cut around the routers that one can reach.
func (b *balancer) lengthsAround(stranded router) []int64 {
	b.paths.to(stranded, b.metric)
	lengths := make([]int64, len(b.head))
	for a := range arc(len(lengths)) {
		if b.paths.of[b.tail(a)] != unreached && b.paths.of[b.head[a]] == unreached {
			lengths[a] = 1
		}
	}
	return lengths
}

// dualLengths returns the prices of the lowest peak, as whole numbers.
//
// The arcs that are down have no price. Each gets the least length at which it is no shortcut to any
// sink, so that the lengths hold for other states too, and are as strong there as they can be.
func (b *balancer) dualLengths() []int64 {
	prices := make([]int64, len(b.head))
	for column, price := range wholeNumbers(b.peakRow, min(finestLength, mostWeight/int64(len(b.out)*len(b.out)))) {
		prices[b.tight[column]] = price
	}
	for a, bandwidth := range b.bandwidth {
		if bandwidth == 0 {
			prices[a] = unreached
		}
	}
	lengths := make([]int64, len(b.head))
	for _, target := range b.sinks {
		b.paths.to(target, prices)
		for r, distance := range b.paths.of {
			if distance == unreached { // it has no traffic for this sink, so any distance will do
				b.paths.of[r] = 0
			}
		}
		for a := range arc(len(lengths)) {
			lengths[a] = max(lengths[a], b.paths.of[b.tail(a)]-b.paths.of[b.head[a]])
		}
	}
	return lengths
}

// wholeNumbers returns numbers of at most limit, in the proportions of some that are not negative.
// Prices are nearly always small fractions of each other, and those are found exactly.
func wholeNumbers(values []float64, limit int64) []int64 {
	largest, scale := slices.Max(values), int64(1)
	for _, value := range values {
		denominator := denominatorOf(max(0, value) / largest * float64(scale))
		if denominator == 0 || denominator > limit/scale {
			scale = limit
			break
		}
		scale *= denominator
	}
	whole := make([]int64, len(values))
	for i, value := range values {
		whole[i] = int64(math.Round(max(0, value) / largest * float64(scale)))
	}
	return whole
}

// denominatorOf returns the least number that makes x whole, by continued fractions. It is 0 if that
// is too large to tell from rounding errors.
func denominatorOf(x float64) int64 {
	const tolerance, largest = 1e-8, 1e5
	before, denominator := 0.0, 1.0
	for rest := x; denominator < largest; {
		if scaled := x * denominator; math.Abs(scaled-math.Round(scaled)) < tolerance {
			return int64(denominator)
		}
		rest = 1 / (rest - math.Floor(rest))
		before, denominator = denominator, before+math.Floor(rest)*denominator
	}
	return 0
}
