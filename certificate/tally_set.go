package certificate

import (
	"math/bits"
	"slices"
)

// failureSet has a bit for each failure of a tally. The methods that return one change their receiver.
type failureSet []uint64

func newFailureSet(failures int) failureSet { return make(failureSet, (failures+63)/64) }

func (s failureSet) add(place int) { s[place/64] |= 1 << (place % 64) }

func (s failureSet) setTo(other failureSet) failureSet {
	copy(s, other)
	return s
}

// unite takes nil for the empty set.
func (s failureSet) unite(other failureSet) failureSet {
	for i, word := range other {
		s[i] |= word
	}
	return s
}

func (s failureSet) intersect(other failureSet) failureSet {
	for i := range s {
		s[i] &= other[i]
	}
	return s
}

func (s failureSet) size() (size int64) {
	for _, word := range s {
		size += int64(bits.OnesCount64(word))
	}
	return size
}

func (s failureSet) meets(other failureSet) bool {
	for i, word := range s {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}

func (s failureSet) within(other failureSet) bool {
	for i, word := range s {
		if word&^other[i] != 0 {
			return false
		}
	}
	return true
}

// commonTo returns the failures that are in each of one or more sets.
func commonTo(sets []failureSet) failureSet {
	common := slices.Clone(sets[0])
	for _, set := range sets[1:] {
		common.intersect(set)
	}
	return common
}
