package bench_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/network"
)

func ExampleRead() {
	results := strings.NewReader(`
{"version":1,"name":"ring","settings":{"reduce":"smart"},"ending":"finished","verdict":"feasible","certified":true,"seconds":0.004}
{"version":1,"name":"ring","settings":{"reduce":"none"},"ending":"timeout","verdict":"unknown","certified":false,"seconds":10}
`)
	records, err := bench.Read(results)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range records {
		fmt.Println(r.Name, r.Settings.Reduce, r.Ending, r.Verdict, r.Seconds)
	}
	// Output:
	// ring smart finished feasible 0.004
	// ring none timeout unknown 10
}

// fewestHops routes each link by breadth-first search, with no thought of failures.
func fewestHops(_ context.Context, in *network.Instance) (network.Mapping, error) {
	var mapping network.Mapping
	for _, link := range in.Links {
		paths := map[network.NodeID]network.Lightpath{link.Source: {}}
		for queue := []network.NodeID{link.Source}; len(queue) > 0; queue = queue[1:] {
			at := queue[0]
			for id, fiber := range in.Fibers {
				next := fiber.Other(at)
				if (fiber.Source == at || fiber.Target == at) && paths[next] == nil {
					paths[next] = append(slices.Clone(paths[at]), network.FiberID(id))
					queue = append(queue, next)
				}
			}
		}
		mapping = append(mapping, paths[link.Target])
	}
	return mapping, nil
}

// Draw a suite, and hold a heuristic against the exact answers.
func Example() {
	ctx := context.Background()
	suite, _, err := bench.Generate(ctx, bench.Plan{Maps: []string{"torus:3x4"}, Designs: []string{"ring", "mesh"}, Routers: []string{"6"}, Count: 2})
	if err != nil {
		log.Fatal(err)
	}
	for _, instance := range suite {
		c, err := bench.CrossCheck(ctx, instance, fewestHops, ksmart.Options{Minimize: ksmart.Hops})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %v, %s", instance.Name, c.Exact.Verdict, c.Outcome)
		if c.Outcome == bench.Mapped {
			fmt.Printf(", %v hops against a bound of %v", c.Costs[ksmart.Hops], c.Exact.LowerBound)
		}
		fmt.Println()
	}
	// Output:
	// torus3x4-k1-ring-r6-s0: feasible, wrong-mapping
	// torus3x4-k1-mesh-r6-s0: feasible, wrong-mapping
	// torus3x4-k1-ring-r6-s1: feasible, wrong-mapping
	// torus3x4-k1-mesh-r6-s1: feasible, mapped, 15 hops against a bound of 15
}
