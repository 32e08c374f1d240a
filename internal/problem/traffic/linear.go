package traffic

import (
	"math/big"

	"github.com/ksmart/ksmart/network"
)

// Linear returns the inequality as one about capacities, which holds whatever they are: capacity times length,
// over the links that are up, must be at least needed. That is in Gbit/s, for a limit on utilization above 0.
// The lengths are by link, and the longest is 1.
func (q *inequality) Linear(limit network.Utilization) (lengths []float64, needed float64) {
	lengths = make([]float64, len(q.layer.arcOf))
	both := func(link network.LinkID) int64 {
		a := q.layer.arcOf[link]
		return q.lengths[a] + q.lengths[a.reverse()]
	}
	longest := int64(1)
	for _, link := range q.Links {
		longest = max(longest, both(link))
	}
	for _, link := range q.Links {
		lengths[link] = float64(both(link)) / float64(longest)
	}
	inFull, _ := new(big.Float).SetInt(q.neededInFull()).Float64()
	return lengths, inFull / float64(limit) / float64(longest) / float64(network.BandwidthOf(1))
}
