package repair

import (
	"iter"
	"slices"
)

// addition is one of the things that a catalog offers: a [pair] of routers to link, or else
// an index that the catalog knows.
type addition int64

// plan is a sorted multiset of additions. Its links come last.
type plan []addition

func (p plan) with(a addition) plan {
	at, _ := slices.BinarySearch(p, a)
	return slices.Insert(slices.Clone(p), at, a)
}

func (p plan) count(a addition) int {
	first, _ := slices.BinarySearch(p, a)
	beyond, _ := slices.BinarySearch(p, a+1)
	return beyond - first
}

// amounts yields each addition once, with its count.
func (p plan) amounts() iter.Seq2[addition, int] {
	return func(yield func(addition, int) bool) {
		for rest := p; len(rest) > 0 && yield(rest[0], rest.count(rest[0])); {
			rest = rest[rest.count(rest[0]):]
		}
	}
}

// split parts a plan's links from the rest.
func (p plan) split() (rest, links plan) {
	at, _ := slices.BinarySearch(p, linkBit)
	return p[:at:at], p[at:]
}

// matching maps each place in one plan to the place of the same addition in another, if it has one.
func matching(from, to plan) map[int]int {
	places := map[int]int{}
	for i, j := 0, 0; i < len(from) && j < len(to); {
		switch {
		case from[i] < to[j]:
			i++
		case from[i] > to[j]:
			j++
		default:
			places[i] = j
			i, j = i+1, j+1
		}
	}
	return places
}
