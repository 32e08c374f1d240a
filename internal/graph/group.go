package graph

// Group collects values under the keys below size, in one allocation. It calls
// list twice, and list must put the same pairs both times.
func Group[Key ~int32, Value comparable](size int, list func(put func(Key, Value))) [][]Value {
	counts, total := make([]int32, size), 0
	list(func(key Key, _ Value) {
		counts[key]++
		total++
	})
	groups, store := make([][]Value, size), make([]Value, total)
	for key, count := range counts {
		groups[key], store = store[:0:count], store[count:]
	}
	list(func(key Key, value Value) { groups[key] = append(groups[key], value) })
	return groups
}
