package encode_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/reduce"
	"github.com/ksmart/ksmart/solver"
)

// Contract an instance, give the rest to a solver, and lift its answer.
func ExampleAsClauses() {
	ctx := context.Background()
	var b network.Builder
	ring := []string{"A", "B", "C", "D", "E", "F", "G", "H"} // too long for a pattern
	for i, name := range ring {
		b.Fiber(name, ring[(i+1)%len(ring)])
		b.Link(name, ring[(i+1)%len(ring)])
	}
	in := b.Instance(1)

	contraction, err := reduce.Contract(ctx, in)
	if err != nil {
		log.Fatal(err)
	}
	clauses, err := encode.AsClauses(ctx, in, contraction.Pieces())
	if err != nil {
		log.Fatal(err)
	}
	// Any solver will do: clauses.Formula.WriteDIMACS writes the formula out.
	answer, err := solver.Gophersat(clauses.Formula).Solve(ctx, math.MaxInt64)
	if err != nil || answer.Status != solver.Satisfiable {
		log.Fatal(answer.Status, err)
	}
	residual, err := clauses.Lightpaths(ctx, answer.Assignment)
	if err != nil {
		log.Fatal(err)
	}
	mapping, err := contraction.Lift(ctx, residual)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(contraction.Links()), "links were left, and ride", mapping)
	// Output: 8 links were left, and ride [[0] [1] [2] [3] [4] [5] [6] [7]]
}
