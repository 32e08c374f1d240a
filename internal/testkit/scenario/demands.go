package scenario

import (
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/network"
)

// Carrying gives each link of an instance one capacity, and adds demands such as "A>B:10 B>C:2.5".
// It returns the instance.
func Carrying(in *network.Instance, capacity float64, demands string) *network.Instance {
	for id := range in.Links {
		in.Links[id].Capacity = new(capacity)
	}
	nodes := in.Index().Nodes
	for word := range strings.FieldsSeq(demands) {
		ends, amount, _ := strings.Cut(word, ":")
		source, target, _ := strings.Cut(ends, ">")
		rate, err := strconv.ParseFloat(amount, 64)
		if err != nil {
			panic(err)
		}
		in.Demands = append(in.Demands, network.Demand{Source: nodes[source], Target: nodes[target], Rate: rate})
	}
	return in
}

// DrawDemands gives an instance small capacities and a few demands, so that links are often exactly full.
func DrawDemands(in *network.Instance, random *rand.Rand) {
	for id := range in.Links {
		in.Links[id].Capacity = new(float64(2 + random.IntN(3)))
	}
	anyRouter := func() network.NodeID { return in.Routers[random.IntN(len(in.Routers))] }
	for range min(len(in.Routers), 4) {
		in.Demands = append(in.Demands, network.Demand{Source: anyRouter(), Target: anyRouter(), Rate: float64(1 + random.IntN(4))})
	}
}
