package prose

import (
	"fmt"
	"io"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/network"
)

// reason is what an accepted certificate shows, in a sentence. Its details name what it involves.
type reason struct {
	sentence string
	details  []string
}

func (d describer) refutation(t *Text, r *certificate.Refutation) {
	why := d.reason(r)
	t.say("Reason: " + why.sentence)
	t.list(func(w io.Writer) {
		for _, detail := range why.details {
			fmt.Fprintln(w, " ", detail)
		}
	})
}

func (d describer) reason(r *certificate.Refutation) reason {
	in := d.in
	switch r.Kind {
	case certificate.LinkCut:
		return reason{sentence: smallCut(r.Routers, r.Links, "link", d.link)}
	case certificate.FiberCut:
		return reason{sentence: smallCut(r.Routers, r.Fibers, "fiber", d.fiber)}
	case certificate.NoLightpath:
		return reason{sentence: fmt.Sprintf("link %s has no allowed lightpath.", d.link(r.Links[0]))}
	}
	if evidence.RestsOnDiversity(r) {
		return d.lackOfDiversity(r)
	}
	if evidence.RestsOnTraffic(r) {
		return d.lackOfCapacity(r)
	}
	if len(evidence.Parts(r)) > 0 {
		return reason{sentence: "the mappings were split into cases, and each case is refuted."}
	}
	if r.Kind == certificate.Cases && in.HasLimits() && (in.Continuity || len(evidence.Full(in, r)) > 0) {
		return d.shortage(r)
	}
	if evidence.Parted(in, &network.Risk{}) != nil && len(evidence.Links(in, r)) == 0 {
		return reason{sentence: "the links do not connect the routers."}
	}
	var shared []string // the risks in the proof that are more than one fiber
	risks := in.Risks()
	for _, id := range evidence.Risks(in, r) {
		risk := &risks[id]
		if risk.Kind == network.FiberRisk {
			continue
		}
		// Under --accept unavoidable such a risk is accepted, though a claim of a smaller k does not list it.
		if parted := in.NodeNames(evidence.Parted(in, risk)); len(parted) > 0 && !in.AcceptUnavoidable {
			return reason{sentence: fmt.Sprintf("losing just %s parts %s from %s, however the links are routed.", d.risk(risk.Name), Name(parted[0]), Name(parted[1]))}
		}
		shared = append(shared, risk.Name)
	}
	why := d.proof(r)
	if len(shared) == 1 {
		why.details = append(why.details, "Besides single fibers, the proof involves only "+d.risk(shared[0])+".")
	}
	return why
}

// proof is for the kinds of refutation that are too long to retell.
func (d describer) proof(r *certificate.Refutation) reason {
	links := d.in.LinkNames(evidence.Links(d.in, r))
	switch {
	case r.Kind == certificate.Tolls:
		fibers := d.in.FiberNames(evidence.Fibers(d.in, r))
		return reason{
			fmt.Sprintf("by counting, %s cannot keep far enough apart on %s.", text.Count(len(links), "link"), text.Count(len(fibers), "fiber")),
			[]string{"Links: " + list(links, d.link) + ".", "Fibers: " + list(fibers, d.fiber) + "."},
		}
	case len(links) == 0:
		return reason{sentence: fmt.Sprintf("however the links are routed, some failure severs a cut (%s).", sizeOf(r))}
	default:
		subject := plural(len(links), "this link is", fmt.Sprintf("these %d links are", len(links)))
		sentence := fmt.Sprintf("however %s routed, some failure severs a cut (%s).", subject, sizeOf(r))
		if evidence.HasDrawing(r) {
			sentence += " The proof follows where lightpaths would have to cross; verify explain narrows it down."
		}
		return reason{sentence, []string{"Links: " + list(links, d.link) + "."}}
	}
}

func (d describer) shortage(r *certificate.Refutation) reason {
	fits := "fits within the fibers' limits"
	if d.in.Continuity {
		fits += " with each link on the same channels from end to end"
	}
	why := reason{sentence: fmt.Sprintf("the wavelengths run out: no mapping that survives %s (%s).", fits, sizeOf(r))}
	if full := d.in.FiberNames(evidence.Full(d.in, r)); len(full) > 0 {
		why.details = []string{"Fibers that limit it: " + list(full, d.limitedFiber) + "."}
	}
	return why
}

func sizeOf(r *certificate.Refutation) string {
	if r.Kind == certificate.Cases { // each split adds one leaf
		return "a proof by counting, in " + text.Count((len(r.Cases)+1)/2, "case")
	}
	return "a proof of " + text.Count(len(r.Proof), "step")
}

func smallCut(routers, cut []string, noun string, describe func(string) string) string {
	if len(cut) == 0 {
		return fmt.Sprintf("no chain of %ss joins %s and %s.", noun, Name(routers[0]), Name(routers[1]))
	}
	return fmt.Sprintf("losing just %s parts %s from %s: %s.", text.Count(len(cut), noun), Name(routers[0]), Name(routers[1]), list(cut, describe))
}
