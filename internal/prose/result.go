package prose

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/network"
)

// Result writes the answer of `verify solve`.
func Result(w io.Writer, in *network.Instance, r *ksmart.Result) {
	fmt.Fprintln(w, Verdict(r.Verdict, r.K, r.Reason))
	s := r.Stats
	fmt.Fprintf(w, "Contraction: %s and %s became %s and %s.\n",
		Count(s.Routers, "router"), Count(s.Links, "link"), Count(s.ResidualRouters, "piece"), Count(s.ResidualLinks, "link"))
	if r.Certificate != nil {
		fmt.Fprintln(w, "Reason:", Refutation(in, r.Certificate))
	}
	if r.Certified {
		fmt.Fprintf(w, "Certified: the checker accepted the evidence; %.3f s in all.\n", s.Seconds)
	}
	mapping(w, in, r.Mapping)
}

// Verdict is the first line of an answer.
func Verdict(verdict ksmart.Verdict, k int, reason string) string {
	switch verdict {
	case ksmart.Feasible:
		return fmt.Sprintf("feasible: a mapping keeps the routers connected %s.", anyFailures(k))
	case ksmart.Infeasible:
		return fmt.Sprintf("infeasible: no mapping keeps the routers connected %s.", anyFailures(k))
	default:
		return fmt.Sprintf("unknown: %s. Nothing is proved for k=%d.", reason, k)
	}
}

func mapping(w io.Writer, in *network.Instance, routes []certificate.Route) {
	if len(routes) == 0 {
		return
	}
	fmt.Fprintln(w, "Mapping:")
	width := 0
	for _, link := range in.Links {
		width = max(width, len([]rune(Name(link.Name))))
	}
	joined := func(names []string, separator string) string {
		shown := make([]string, len(names))
		for i, name := range names {
			shown[i] = Name(name)
		}
		return strings.Join(shown, separator)
	}
	for _, route := range routes {
		fmt.Fprintf(w, "  %-*s  %s  [%s]\n", width, Name(route.Link), joined(route.Nodes, " - "), joined(route.Fibers, " "))
	}
}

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
		var links, fibers []string
		for _, bundle := range r.Bundles {
			links = append(links, bundle.Links...)
			for _, toll := range bundle.Tolls {
				fibers = append(fibers, d.tolled(toll)...)
			}
		}
		links, fibers = inOrder(links, d.index.Links), inOrder(fibers, d.index.Fibers)
		return fmt.Sprintf("by counting, %s cannot keep far enough apart on %s.\n  Links: %s.\n  Fibers: %s.",
			Count(len(links), "link"), Count(len(fibers), "fiber"), list(links, d.link), list(fibers, d.fiber))
	default:
		var links []string
		for _, lemma := range r.Lemmas {
			if links = append(links, lemma.Cut...); lemma.Link != "" {
				links = append(links, lemma.Link)
			}
		}
		if links = inOrder(links, d.index.Links); len(links) == 0 {
			return "the links do not connect the routers."
		}
		return fmt.Sprintf("however %s routed, some failure severs a cut (a proof of %s).\n  Links: %s.",
			plural(len(links), "this link is", fmt.Sprintf("these %d links are", len(links))), Count(len(r.Proof), "step"), list(links, d.link))
	}
}

func smallCut(routers, cut []string, noun string, describe func(string) string) string {
	if len(cut) == 0 {
		return fmt.Sprintf("no chain of %ss joins %s and %s.", noun, Name(routers[0]), Name(routers[1]))
	}
	return fmt.Sprintf("losing just %s parts %s from %s: %s.", Count(len(cut), noun), Name(routers[0]), Name(routers[1]), list(cut, describe))
}

func (d describer) tolled(toll certificate.Toll) []string {
	if toll.Fiber != "" {
		return []string{toll.Fiber}
	}
	inside := make([]bool, len(d.in.Nodes))
	for _, name := range toll.Around {
		inside[d.index.Nodes[name]] = true
	}
	var border []string
	for _, fiber := range d.in.Fibers {
		if inside[fiber.Source] != inside[fiber.Target] {
			border = append(border, fiber.Name)
		}
	}
	return border
}

// inOrder sorts names as the instance lists them, each once.
func inOrder[ID ~int32](names []string, index map[string]ID) []string {
	slices.SortFunc(names, func(a, b string) int { return int(index[a] - index[b]) })
	return slices.Compact(names)
}
