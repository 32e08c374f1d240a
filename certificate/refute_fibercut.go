package certificate

import (
	"context"
	"fmt"
)

// checkFiberCut accepts at most k unprotected fibers without which the sites of two required
// routers are apart.
//
// Each of the fibers is a risk that kills no router. The lightpaths of any chain of links between
// the two routers lead from one site to the other, so one of them rides a fiber of the cut.
func checkFiberCut(_ context.Context, d *design, _ *budget, r *Refutation) error {
	fibers, err := d.fibersNamed(r.Fibers)
	if err != nil {
		return err
	}
	if len(fibers) > d.K {
		return fmt.Errorf("the cut has %d fibers, more than k=%d", len(fibers), d.K)
	}
	for _, fiber := range fibers {
		if d.Fibers[fiber].Protected {
			return fmt.Errorf("fiber %q is protected", d.Fibers[fiber].Name)
		}
	}
	failure, err := d.risksNamed(r.Fibers) // no other risk has a fiber's name
	if err != nil {
		return fmt.Errorf("a fiber of the cut is accepted, so %w", err)
	}
	if err := d.requireJudged(failure); err != nil {
		return err
	}
	a, b, err := d.twoRouters(r.Routers)
	if err != nil {
		return err
	}
	if joinedByFibers(d.Instance, setOf(len(d.Fibers), fibers)).together(d.Site(a), d.Site(b)) {
		return fmt.Errorf("the fibers are no cut: %q and %q stay joined without them", r.Routers[0], r.Routers[1])
	}
	return nil
}
