package ksmart_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/network"
)

func ExampleSolve() {
	var design network.Builder
	design.Fiber("Ghent", "Lille")
	design.Fiber("Ghent", "Mons")
	design.Fiber("Mons", "Lille")
	design.Link("Ghent", "Lille")
	design.Link("Ghent", "Lille")

	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	result, err := ksmart.Solve(ctx, design.Instance(1), ksmart.Options{})
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println(result.Verdict, "certified:", result.Certified)
	for _, route := range result.Mapping {
		fmt.Println(route.Link, route.Nodes)
	}
	// Output:
	// feasible certified: true
	// l0 [Ghent Lille]
	// l1 [Ghent Mons Lille]
}
