package certificate

import (
	"context"
	"fmt"
)

// checkLinkCut accepts at most k exposed links without which two required routers are apart.
//
// Under any mapping, each of the links rides a risk that kills no router. When those risks
// fail together, both routers live and nothing joins them.
func checkLinkCut(_ context.Context, d *design, _ *budget, r *Refutation) error {
	links, err := d.linksNamed(r.Links)
	if err != nil {
		return err
	}
	if len(links) > d.K {
		return fmt.Errorf("the cut has %d links, more than k=%d", len(links), d.K)
	}
	for _, link := range links {
		if !d.isExposed(link) {
			return fmt.Errorf("link %q can ride protected fibers alone, or its failure may be accepted", d.Links[link].Name)
		}
	}
	a, b, err := d.twoRouters(r.Routers)
	if err != nil {
		return err
	}
	if d.joinedWithout(setOf(len(d.Links), links)).together(a, b) {
		return fmt.Errorf("the links are no cut: %q and %q stay joined without them", r.Routers[0], r.Routers[1])
	}
	return nil
}
