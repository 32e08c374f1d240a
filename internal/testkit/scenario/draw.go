package scenario

import (
	"fmt"
	"math/rand/v2"

	"github.com/ksmart/ksmart/network"
)

// RingsOnTorus lays (k+1)/2 random rings of links, for odd k, on a side by side
// torus of fibers. With many routers it is infeasible, though no screen says so.
func RingsOnTorus(random *rand.Rand, side, routers, k int) *network.Instance {
	var b network.Builder
	name := func(node int) string { return fmt.Sprint("n", node) }
	for node := range side * side {
		b.Fiber(name(node), name(node-node%side+(node+1)%side))
		b.Fiber(name(node), name((node+side)%(side*side)))
	}
	chosen := random.Perm(side * side)[:routers]
	for range (k + 1) / 2 {
		order := random.Perm(routers)
		for i := range order {
			b.Link(name(chosen[order[i]]), name(chosen[order[(i+1)%routers]]))
		}
	}
	return b.Instance(k)
}

// HardToMinimize has a mapping that is found at once, and whose fewest hops take far longer to prove than any test runs.
func HardToMinimize() *network.Instance { return RingsOnTorus(rand.New(rand.NewPCG(1, 1)), 20, 60, 1) }
