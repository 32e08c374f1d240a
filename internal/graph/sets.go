// Package graph holds the small data structures and algorithms that know nothing
// of either layer.
package graph

// Sets is a union-find structure over the ids below its length.
type Sets[ID ~int32] []ID

// NewSets puts each of size ids in a set of its own.
func NewSets[ID ~int32](size int) Sets[ID] { return AllIDs[ID](size) }

// AllIDs lists the ids below size, in order.
func AllIDs[ID ~int32](size int) []ID {
	ids := make([]ID, size)
	for id := range ids {
		ids[id] = ID(id)
	}
	return ids
}

// Find returns the representative of id's set.
func (s Sets[ID]) Find(id ID) ID {
	for s[id] != id {
		s[id] = s[s[id]]
		id = s[id]
	}
	return id
}

// Together reports whether a and b are in one set.
func (s Sets[ID]) Together(a, b ID) bool { return s.Find(a) == s.Find(b) }

// Join merges the sets of a and b, and reports whether they were apart.
func (s Sets[ID]) Join(a, b ID) bool {
	a, b = s.Find(a), s.Find(b)
	s[max(a, b)] = min(a, b)
	return a != b
}
