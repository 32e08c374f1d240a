package prose

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// Repair writes the answer of `verify repair`.
func Repair(w io.Writer, in *network.Instance, r *ksmart.Repaired) {
	noun := strings.TrimSuffix(string(r.Add), "s")
	switch {
	case r.Verdict == ksmart.Unknown:
		fmt.Fprintf(w, "unknown: %s before a repair was found.\n", r.Reason)
	case r.Verdict == ksmart.Infeasible:
		fmt.Fprintf(w, "unrepairable: %s.\n", r.Reason)
		if r.Certificate != nil {
			fmt.Fprintln(w, "Reason:", Refutation(in, r.Certificate))
		}
	case len(r.Added) == 0:
		fmt.Fprintf(w, "feasible: the routers can stay connected %s with no new %s.\n", anyFailures(r.K), noun)
	default:
		fmt.Fprintf(w, "repaired: with %s, the routers stay connected %s.\n", text.Count(len(r.Added), "new "+noun), anyFailures(r.K))
		additions(w, r, noun)
	}
	sizes(w, in)
	mapping(w, r.Instance, r.Mapping)
}

func additions(w io.Writer, r *ksmart.Repaired, noun string) {
	priced := slices.ContainsFunc(r.Added, func(a ksmart.Added) bool { return a.Cost != 1 })
	for _, added := range r.Added {
		fmt.Fprintf(w, "  %s (%s - %s)", Name(added.ID), Name(added.Source), Name(added.Target))
		if priced {
			fmt.Fprintf(w, ", at a cost of %s", number(added.Cost))
		}
		fmt.Fprintln(w)
	}
	switch {
	case r.Optimal && priced:
		fmt.Fprintf(w, "The cost, %s, is optimal.\n", number(r.Cost))
	case r.Optimal:
		fmt.Fprintf(w, "That is optimal: fewer %ss cannot do it.\n", noun)
	default:
		fmt.Fprintf(w, "The cost, %s, is not proved optimal: the lower bound is %s. A long --timeout may close the gap.\n", number(r.Cost), number(r.LowerBound))
	}
}
