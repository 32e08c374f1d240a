package reduce_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/reduce"
)

// Two triangles of routers, joined by two links but only one fiber.
func twoTriangles() *network.Instance {
	var b network.Builder
	for _, ends := range [][2]string{{"A", "B"}, {"B", "C"}, {"C", "A"}, {"X", "Y"}, {"Y", "Z"}, {"Z", "X"}} {
		b.Fiber(ends[0], ends[1])
		b.Link(ends[0], ends[1])
	}
	b.Fiber("A", "X")
	b.Link("A", "X")
	b.Link("B", "Y")
	return b.Instance(1)
}

func ExampleContract() {
	in := twoTriangles()
	contraction, err := reduce.Contract(context.Background(), in)
	if err != nil {
		log.Fatal(err)
	}
	for _, piece := range contraction.Pieces() {
		fmt.Println("piece:", in.NodeNames(piece))
	}
	fmt.Println("links left:", in.LinkNames(contraction.Links()))

	refutation, err := contraction.Screen(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("infeasible:", refutation.Kind, refutation.Fibers)
	// Output:
	// piece: [A B C]
	// piece: [X Y Z]
	// links left: [l6 l7]
	// infeasible: fiber-cut [f6]
}

// A reduction of your own proposes lightpaths, and is measured by the links that it leaves.
func ExampleContraction_Extend() {
	in := twoTriangles()
	whole, err := reduce.Whole(in)
	if err != nil {
		log.Fatal(err)
	}
	proposal := make(network.Mapping, len(in.Links))
	proposal[0], proposal[1], proposal[2] = network.Lightpath{0}, network.Lightpath{1}, network.Lightpath{2}
	smaller, err := whole.Extend(context.Background(), proposal)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(whole.Links()), "links became", len(smaller.Links()))
	// Output: 8 links became 5
}
