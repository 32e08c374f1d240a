package certificate

type queued struct {
	key  int64
	item int
}

// queue is a binary heap with the least key first.
type queue []queued

func (q *queue) push(key int64, item int) {
	*q = append(*q, queued{key, item})
	for heap, at := *q, len(*q)-1; heap[(at-1)/2].key > key; at = (at - 1) / 2 {
		heap[at], heap[(at-1)/2] = heap[(at-1)/2], heap[at]
	}
}

func (q *queue) pop() queued {
	least, heap := (*q)[0], *q
	heap[0] = heap[len(heap)-1]
	heap = heap[:len(heap)-1]
	for at, child := 0, 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].key < heap[child].key {
			child++
		}
		if heap[at].key <= heap[child].key {
			break
		}
		heap[at], heap[child] = heap[child], heap[at]
	}
	*q = heap
	return least
}
