package prose

import (
	"fmt"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/evidence"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// Refutation says in a sentence or two what an accepted certificate shows.
func Refutation(in *network.Instance, r *certificate.Refutation) string {
	d := newDescriber(in)
	switch r.Kind {
	case certificate.LinkCut:
		return smallCut(r.Routers, r.Links, "link", d.link)
	case certificate.FiberCut:
		return smallCut(r.Routers, r.Fibers, "fiber", d.fiber)
	case certificate.NoLightpath:
		return fmt.Sprintf("link %s has no allowed lightpath.", d.link(r.Links[0]))
	case certificate.Tolls:
		links, fibers := in.LinkNames(evidence.Links(in, r)), in.FiberNames(evidence.Fibers(in, r))
		return fmt.Sprintf("by counting, %s cannot keep far enough apart on %s.\n  Links: %s.\n  Fibers: %s.",
			text.Count(len(links), "link"), text.Count(len(fibers), "fiber"), list(links, d.link), list(fibers, d.fiber))
	default:
		links := in.LinkNames(evidence.Links(in, r))
		if len(links) == 0 {
			return "the links do not connect the routers."
		}
		return fmt.Sprintf("however %s routed, some failure severs a cut (a proof of %s).\n  Links: %s.",
			plural(len(links), "this link is", fmt.Sprintf("these %d links are", len(links))), text.Count(len(r.Proof), "step"), list(links, d.link))
	}
}

func smallCut(routers, cut []string, noun string, describe func(string) string) string {
	if len(cut) == 0 {
		return fmt.Sprintf("no chain of %ss joins %s and %s.", noun, Name(routers[0]), Name(routers[1]))
	}
	return fmt.Sprintf("losing just %s parts %s from %s: %s.", text.Count(len(cut), noun), Name(routers[0]), Name(routers[1]), list(cut, describe))
}
