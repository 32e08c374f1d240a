package graph

// Marks is a set of ids that empties in constant time.
type Marks[ID ~int32] struct {
	stamps []uint32
	now    uint32
}

// NewMarks returns an empty set for the ids below size.
func NewMarks[ID ~int32](size int) Marks[ID] {
	return Marks[ID]{stamps: make([]uint32, size), now: 1}
}

// Clear empties the set.
func (m *Marks[ID]) Clear() {
	m.now++
	if m.now == 0 {
		clear(m.stamps)
		m.now = 1
	}
}

// Has reports whether id is in the set.
func (m *Marks[ID]) Has(id ID) bool { return m.stamps[id] == m.now }

// Add puts id in the set, and reports whether it is new.
func (m *Marks[ID]) Add(id ID) bool {
	isNew := m.stamps[id] != m.now
	m.stamps[id] = m.now
	return isNew
}
