package graph

// Heap is a min-heap with integer keys. Unlike container/heap it neither
// allocates nor calls through an interface, which matters to Dijkstra's algorithm.
type Heap[Key ~int64, Value comparable] struct {
	entries []heapEntry[Key, Value]
}

type heapEntry[Key ~int64, Value comparable] struct {
	key   Key
	value Value
}

// Len returns the number of entries.
func (h *Heap[Key, Value]) Len() int { return len(h.entries) }

// Clear removes all entries.
func (h *Heap[Key, Value]) Clear() { h.entries = h.entries[:0] }

// Least returns the least key of a heap that is not empty.
func (h *Heap[Key, Value]) Least() Key { return h.entries[0].key }

// Push adds an entry.
func (h *Heap[Key, Value]) Push(key Key, value Value) {
	h.entries = append(h.entries, heapEntry[Key, Value]{})
	entries, at := h.entries, len(h.entries)-1
	for at > 0 {
		parent := (at - 1) / 2
		if entries[parent].key <= key {
			break
		}
		entries[at], at = entries[parent], parent
	}
	entries[at] = heapEntry[Key, Value]{key, value}
}

// Pop removes and returns an entry with the least key.
func (h *Heap[Key, Value]) Pop() (Key, Value) {
	entries, size := h.entries, len(h.entries)-1
	least, last := entries[0], entries[size]
	at := 0
	for child := 1; child < size; child = 2*at + 1 {
		right := 0 // in this form it needs no jump, which would be mispredicted half of the time
		if entries[child+1].key < entries[child].key {
			right = 1
		}
		child += right
		if last.key <= entries[child].key {
			break
		}
		entries[at], at = entries[child], child
	}
	entries[at] = last
	h.entries = entries[:size]
	return least.key, least.value
}
