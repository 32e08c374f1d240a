package prose

import (
	"fmt"
	"io"
	"strings"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// Result writes the answer of `verify solve`.
func Result(w io.Writer, in *network.Instance, r *ksmart.Result) {
	fmt.Fprintln(w, Verdict(r.Verdict, r.K, r.Reason))
	sizes(w, in)
	s := r.Stats
	fmt.Fprintf(w, "Contraction: %s and %s became %s and %s.\n",
		text.Count(s.Routers, "router"), text.Count(s.Links, "link"), text.Count(s.ResidualRouters, "piece"), text.Count(s.ResidualLinks, "link"))
	switch {
	case r.MaxK != nil:
		fmt.Fprintf(w, "Largest k: %d. No mapping survives %s.\n", r.K, text.Count(r.K+1, "failure"))
	case r.AnyK:
		fmt.Fprintln(w, "Largest k: there is none. The mapping survives every failure.")
	case r.Verdict == ksmart.Feasible && r.Reason != "":
		fmt.Fprintf(w, "Largest k: at least %d; %s.\n", r.K, r.Reason)
	}
	if r.Cost != nil {
		fmt.Fprintln(w, cost(r.Cost))
	} else if r.Verdict == ksmart.Feasible {
		fmt.Fprintln(w, total(in, r.Mapping))
	}
	if r.Certificate != nil {
		fmt.Fprintln(w, "Reason:", Refutation(in, r.Certificate))
	}
	if r.Certified {
		fmt.Fprintf(w, "Certified: the checker accepted the evidence; %.3f s in all.\n", s.Seconds)
	}
	mapping(w, in, r.Mapping)
}

func cost(c *ksmart.Cost) string {
	if c.Optimal {
		return fmt.Sprintf("Total %s: %s, which is optimal.", c.Metric, number(c.Objective))
	}
	return fmt.Sprintf("Total %s: %s, not proved optimal. The certified lower bound is %s, a gap of %.1f%%.",
		c.Metric, number(c.Objective), number(c.LowerBound), gap(c.Objective, c.LowerBound))
}

// Closing says how far a cost and its bound have come.
func Closing(objective, lowerBound float64) string {
	return fmt.Sprintf("best %s, bound %s, gap %.1f%%", number(objective), number(lowerBound), gap(objective, lowerBound))
}

// gap is in percent of the objective.
func gap(objective, lowerBound float64) float64 {
	if objective == 0 {
		return 0
	}
	return 100 * (1 - lowerBound/objective)
}

// total adds up a mapping that was not minimized.
func total(in *network.Instance, routes []certificate.Route) string {
	index, hops, length := in.Index(), 0, 0.0
	for _, route := range routes {
		var distance network.Distance
		for _, fiber := range route.Fibers {
			distance += in.Fibers[index.Fibers[fiber]].Distance()
		}
		hops, length = hops+len(route.Fibers), length+float64(distance)
	}
	if len(in.Fibers) == 0 || in.RequireLengths() != nil {
		return fmt.Sprintf("Total hops: %d. --minimize hops finds the fewest.", hops)
	}
	length /= float64(network.DistanceOf(1))
	return fmt.Sprintf("Total length: %s, in %s. --minimize length finds the least.", number(length), text.Count(hops, "hop"))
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
