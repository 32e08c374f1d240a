package network_test

import (
	"fmt"

	"github.com/ksmart/ksmart/network"
)

func Example() {
	var b network.Builder
	ab, bc, ca := b.Fiber("A", "B"), b.Fiber("B", "C"), b.Fiber("C", "A")
	link := b.Link("A", "C")
	in := b.Instance(1)
	in.Groups = []network.Group{{Name: "duct", Fibers: []network.FiberID{ab, ca}}}
	in.Links[link].MaxHops = new(1)

	fmt.Println(in.Validate())
	for _, risk := range in.Risks() {
		fmt.Println(risk.Name, in.FiberNames(risk.Fibers))
	}
	fmt.Println(in.CheckRules(link, network.Lightpath{ab, bc}))
	// Output:
	// <nil>
	// f0 [f0]
	// f1 [f1]
	// f2 [f2]
	// duct [f0 f2]
	// the lightpath of link "l0" has 2 hops, over its limit of 1
}
