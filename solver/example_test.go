package solver_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"

	"github.com/ksmart/ksmart/solver"
)

// A formula is solved, grows until it has no solution, and is refuted.
func Example() {
	ctx := context.Background()
	var f solver.Formula
	a, b := f.NewVariable(true), f.NewVariable(true)
	f.Add(a, b)
	f.Add(-a, -b)
	f.Add(a, -b)

	sat := solver.Gophersat(&f)
	answer, err := sat.Solve(ctx, math.MaxInt64)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Assignment)

	f.Add(-a, b)
	if answer, err = sat.Solve(ctx, math.MaxInt64); err != nil {
		log.Fatal(err)
	}
	proof, err := solver.Trim(ctx, &f, answer.Proof)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Status == solver.Unsatisfiable, len(proof))
	// Output:
	// [true false]
	// true 2
}

func ExampleProgram_WriteLP() {
	var p solver.Program
	narrow, wide, load := p.NewBinary(2), p.NewBinary(3), p.NewFlow(10)
	p.Add([]solver.Term{{Column: load, Coefficient: 1}, {Column: narrow, Coefficient: -4}, {Column: wide, Coefficient: -9}}, solver.AtMost, 0)
	p.Add([]solver.Term{{Column: load, Coefficient: 1}}, solver.AtLeast, 5)
	if err := p.WriteLP(os.Stdout, []string{load.String() + " is the load"}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \ x2 is the load
	// Minimize
	//  cost: + 2 x0 + 3 x1 + 0 x2
	// Subject To
	//  r0: - 4 x0 - 9 x1 + 1 x2 <= 0
	//  r1: + 1 x2 >= 5
	// Bounds
	//  0 <= x2 <= 10
	// Binaries
	//  x0
	//  x1
	// End
}
