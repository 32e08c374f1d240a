package oracle

import (
	"math/big"
	"math/rand/v2"

	"github.com/ksmart/ksmart/network"
)

// AddTraffic draws demands, capacities, metrics and a limit on utilization, for the routing that the
// instance has. Call it last: mostly the best mapping then fills a link exactly to the limit, or goes
// a bit a second over it.
func AddTraffic(in *network.Instance, random *rand.Rand) {
	drawTraffic(in, random)
	var peak *big.Rat
	if random.IntN(4) > 0 {
		peak = Ask(in).LeastPeak()
	}
	for tries := 0; peak == nil && tries < 4; tries++ {
		peak = remainsOf(in, failure{links: random.Uint64() & random.Uint64()}).peak(in.Routing)
	}
	if peak != nil && peak.Sign() > 0 {
		fillTo(in, peak, random)
	}
	switch random.IntN(4) {
	case 0:
		addBit(&in.Demands[random.IntN(len(in.Demands))])
	case 1:
		for i := range in.Demands {
			addBit(&in.Demands[i])
		}
	}
}

func addBit(d *network.Demand) { d.Rate = (d.Bandwidth() + 1).Gbps() }

// drawTraffic gives each rate and capacity a few bits a second.
func drawTraffic(in *network.Instance, random *rand.Rand) {
	capacities := [][]network.Bandwidth{{1}, {1, 2}, {1, 4, 10}, {2, 3, 5, 7}}[random.IntN(4)]
	hasMetrics := random.IntN(2) == 0
	for id := range in.Links {
		in.Links[id].Capacity = new(capacities[random.IntN(len(capacities))].Gbps())
		if hasMetrics {
			in.Links[id].Metric = new(1 + random.IntN(3))
		}
	}
	anyRouter := func() network.NodeID { return in.Routers[random.IntN(len(in.Routers))] }
	in.Demands = nil
	for range 1 + random.IntN(6) {
		d := network.Demand{Source: anyRouter(), Target: anyRouter(), Rate: network.Bandwidth(random.IntN(10)).Gbps()}
		for tries := 0; d.Source == d.Target && tries < 2; tries++ {
			d.Target = anyRouter()
		}
		in.Demands = append(in.Demands, d)
	}
}

// fillTo draws a limit on utilization, and scales rates and capacities of a few bits a second so that
// what was a peak is now exactly that limit.
func fillTo(in *network.Instance, peak *big.Rat, random *rand.Rand) {
	tenths := []int64{1000, 1000, 800, 770, 1500, 625}[random.IntN(6)] // of a percent
	in.MaxUtilization = new(float64(tenths) / 10)
	factor := new(big.Rat).Quo(big.NewRat(tenths, 1000), peak)
	unit := max(1, []int64{1, 1e6, 1e11, 1e11}[random.IntN(4)]/factor.Denom().Int64())
	for id := range in.Links {
		link := &in.Links[id]
		link.Capacity = new((link.Bandwidth() * network.Bandwidth(unit*factor.Denom().Int64())).Gbps())
	}
	for i := range in.Demands {
		d := &in.Demands[i]
		d.Rate = (d.Bandwidth() * network.Bandwidth(unit*factor.Num().Int64())).Gbps()
	}
}
