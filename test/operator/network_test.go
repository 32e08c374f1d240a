package operator

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/network"
)

// eachNetwork runs a benchmark on three draws of 100 routers, 400 links and about 540 risks.
func eachNetwork(b *testing.B, run func(*testing.B, *network.Instance)) {
	b.Helper()
	for seed := 1; seed <= 3; seed++ {
		b.Run(fmt.Sprint("seed", seed), func(b *testing.B) {
			in, _, err := ksmart.ReadInstance(draw(b, "--seed", fmt.Sprint(seed)) + ".json")
			if err != nil {
				b.Fatal(err)
			}
			in.LengthUnit = "km"
			run(b, in)
		})
	}
}

// draw saves a network, and returns its path without the extension.
func draw(b *testing.B, flags ...string) (stem string) {
	b.Helper()
	stem = filepath.Join(b.TempDir(), "network")
	arguments := append([]string{shared.Path(b, "tools", "operator_network.py"), stem}, flags...)
	if out, err := exec.CommandContext(b.Context(), shared.Program(b, "python3"), arguments...).CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	return stem
}

// capacities are those of the links between two hubs and of all others, in Gbit/s.
type capacities struct {
	name        string
	core, metro float64
}

// With even capacities one metro ring sets the peak. With a thin core, many links between hubs do together.
var shapes = []capacities{{"even", 100, 100}, {"thin-core", 40, 400}}

// withTraffic adds a full gravity matrix of 4 Tbit/s, in which a router is as large as it has links.
func withTraffic(in *network.Instance, shape capacities) *network.Instance {
	const totalGbps = 4000
	random, sizes := rand.New(rand.NewPCG(1, 1)), map[network.NodeID]float64{}
	isHub := func(router network.NodeID) bool { return strings.HasPrefix(in.Nodes[router].Name, "H") }
	for id := range in.Links {
		link := &in.Links[id]
		if link.Capacity = &shape.metro; isHub(link.Source) && isHub(link.Target) {
			link.Capacity = &shape.core
		}
		sizes[link.Source] += 0.5 / float64(len(in.Links))
		sizes[link.Target] += 0.5 / float64(len(in.Links))
	}
	for _, source := range in.Routers {
		for _, target := range in.Routers {
			if rate := totalGbps * sizes[source] * sizes[target] * (0.7 + 0.6*random.Float64()); source != target {
				in.Demands = append(in.Demands, network.Demand{Source: source, Target: target, Rate: math.Round(rate*1000) / 1000})
			}
		}
	}
	return in
}

func solved(b *testing.B, in *network.Instance) *ksmart.Result {
	b.Helper()
	result, err := ksmart.Solve(b.Context(), in, ksmart.Options{})
	if err != nil || !result.Certified {
		b.Fatalf("got %+v, %v; want a verdict", result, err)
	}
	return result
}
