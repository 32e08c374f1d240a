package certificate_test

import (
	"context"
	"fmt"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/network"
)

// Two links join A and C over a triangle of fibers.
func Example() {
	var b network.Builder
	ab, bc, ca := b.Fiber("A", "B"), b.Fiber("B", "C"), b.Fiber("C", "A")
	b.Link("A", "C")
	b.Link("A", "C")
	in, ctx := b.Instance(1), context.Background()

	fmt.Println(certificate.CheckMapping(ctx, in, network.Mapping{{ca}, {ca}}))
	fmt.Println(certificate.CheckMapping(ctx, in, network.Mapping{{ca}, {ab, bc}}))

	in.K = 2
	fmt.Println(certificate.Check(ctx, in, &certificate.Claim{
		Version: certificate.Version, Verdict: certificate.Infeasible, K: 2,
		Certificate: &certificate.Refutation{Kind: certificate.LinkCut, Routers: []string{"A", "C"}, Links: []string{"l0"}},
	}))
	// Output:
	// the failure of ["f2"] takes down the links ["l0" "l1"] and cuts off the routers ["C"]
	// <nil>
	// the links are no cut: "A" and "C" stay joined without them
}
