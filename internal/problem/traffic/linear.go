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
	longest := 1.0
	for link, a := range q.layer.arcOf {
		if a != noArc { // so a 1+1 pair's length is on its working link
			lengths[link] = float64(q.lengths[a] + q.lengths[a.reverse()])
			longest = max(longest, lengths[link])
		}
	}
	for link := range lengths {
		lengths[link] /= longest
	}
	inFull, _ := new(big.Float).SetInt(q.neededInFull()).Float64()
	return lengths, inFull / float64(limit) / longest / float64(network.BandwidthOf(1))
}
