package graph

// MostCounted returns the highest sum of counts over items whose weights add up to at most room, or
// -1 if room is negative. This is the knapsack problem, as the checker solves it.
func MostCounted[Weight ~int | ~int64](weights []Weight, counts []int, room Weight) int {
	if room < 0 {
		return -1
	}
	lightest := []Weight{0} // by count: the least weight that counts that much or more
	for i, weight := range weights {
		before := len(lightest)
		for range counts[i] {
			lightest = append(lightest, room+1)
		}
		for count := len(lightest) - 1; count > 0; count-- {
			if rest := max(0, count-counts[i]); rest < before {
				lightest[count] = min(lightest[count], lightest[rest]+weight)
			}
		}
		for lightest[len(lightest)-1] > room {
			lightest = lightest[:len(lightest)-1]
		}
	}
	return len(lightest) - 1
}
