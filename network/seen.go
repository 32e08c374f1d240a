package network

import "math/bits"

// indexSet finds repeats in a list whose length is known. It holds indexes into that list, in
// a hash table that is several times quicker to set up than a map. Each slot is 0 or an index plus 1.
type indexSet []int32

// newIndexSet returns a set with room for size entries, in spare if that is large enough. Spare must be all 0.
func newIndexSet(size int, spare indexSet) indexSet {
	slots := 2 << bits.Len(uint(size))
	if slots <= len(spare) {
		return spare[:slots]
	}
	return make(indexSet, slots)
}

// add reports whether the entry at index is new. Equal entries must have equal hashes.
func (s indexSet) add(index int, hash uint64, equals func(earlier int) bool) bool {
	last := uint64(len(s) - 1)
	slot := hash & last
	for ; s[slot] != 0; slot = (slot + 1) & last {
		if equals(int(s[slot] - 1)) {
			return false
		}
	}
	s[slot] = int32(index + 1)
	return true
}
