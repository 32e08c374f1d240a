package prose

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question/repair"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/network"
)

// Repair words the answer of `verify repair`.
func Repair(in *network.Instance, r *repair.Answer) *Text {
	judged := evidence.Judged(in, &r.Claim)
	d, t := newDescriber(judged), &Text{}
	d.accepted(t, r.Accepted)
	switch {
	case r.Verdict == certificate.Unknown:
		t.Headline = fmt.Sprintf("unknown: %s before a repair was found.", r.Reason)
		if r.IsOutOfReach {
			t.Headline = fmt.Sprintf("unknown: no repair was found, as %s.", r.Reason)
		}
	case r.Verdict == certificate.Infeasible:
		t.Headline = fmt.Sprintf("unrepairable: %s.", r.Reason)
		if r.Certificate != nil {
			d.refutation(t, r.Certificate)
		}
	case len(r.Added) == 0:
		noun := strings.ReplaceAll(singular(r.Add), "s,", " or ")
		t.Headline = fmt.Sprintf("feasible: the routers can stay connected%s %s%s with no new %s.",
			andTraffic(in, "can fit"), judgedFailures(judged, r.K), andDiversity(in, ", and the diverse links apart,"), noun)
	default:
		t.Headline = fmt.Sprintf("repaired: with %s, the routers stay connected%s %s%s.",
			amounts(r.Added), andTraffic(in, "fits"), judgedFailures(judged, r.K), andDiversity(in, ", and the diverse links keep apart"))
		t.list(func(w io.Writer) { listAdditions(w, r) })
		t.say(optimality(r))
	}
	sizes(t, in)
	if r.Plan != nil {
		transition(t, r)
	}
	t.list(func(w io.Writer) { mapping(w, r.Instance, r.Mapping) })
	return t
}

// transition says what to move, once the additions are made.
func transition(t *Text, r *repair.Answer) {
	d, start, fewest := newDescriber(r.Instance), "Move", "the fewest possible"
	if len(r.Added) > 0 {
		start, fewest = "Make the additions first. Then move", "the fewest with these additions"
	}
	switch links := text.Count(len(r.Moved), "link"); {
	case len(r.Moved) == 0:
		t.say("No link has to move from today's route.")
	case r.MovedOptimal:
		t.sayf("%s %s from today's routes, which is %s.", start, links, fewest)
	default:
		t.sayf("%s %s from today's routes. That is not proved %s; a long --timeout may find fewer.", start, links, fewest)
	}
	if len(r.Retuned) > 0 {
		t.sayf("%s must change channels too: %s.", text.Count(len(r.Retuned), "other link"), list(r.Retuned, d.link))
	}
	if r.Plan.Downtime != nil && len(r.Averaged) > 0 {
		t.sayf("For downtime, %s %s taken to be as reliable as the average fiber, for its length where that is known.", list(r.Averaged, Name), plural(len(r.Averaged), "is", "are each"))
	}
	isRated := func(a repair.Added) bool { return a.Kind == repair.AddFibers && !slices.Contains(r.Averaged, a.ID) }
	if r.Plan.Downtime != nil && slices.ContainsFunc(r.Added, isRated) {
		t.say("For downtime, a new fiber has the unavailability of its row among the choices, or else of the fiber that it runs beside.")
	}
	d.plan(t, &solve.Answer{Result: &verdict.Result{Claim: r.Claim}, Plan: r.Plan})
}

func andDiversity(in *network.Instance, clause string) string {
	if !in.HasDiversity() {
		return ""
	}
	return clause
}

func andTraffic(in *network.Instance, fits string) string {
	if !in.HasTraffic() {
		return ""
	}
	return " and the traffic " + fits
}

// Additions says in one sentence what a repair adds, and where.
func Additions(r *repair.Answer) string {
	d, byID := newDescriber(r.Instance), map[string]repair.Added{}
	var ids []string
	for _, added := range r.Added {
		ids, byID[added.ID] = append(ids, added.ID), added
	}
	return "Add " + list(ids, func(id string) string {
		switch added := byID[id]; added.Kind {
		case repair.AddWavelengths:
			return text.Count(added.Wavelengths, "wavelength") + " to " + d.fiber(id)
		case repair.AddCapacity:
			return number(added.Capacity) + " Gbit/s to " + d.link(id)
		case repair.AddLinks:
			return "the link " + d.link(id)
		default:
			return "the fiber " + d.fiber(id)
		}
	}) + "."
}

func singular(kind repair.Addable) string { return strings.TrimSuffix(string(kind), "s") }

// amounts returns "1 new link and 2 new fibers".
func amounts(all []repair.Added) string {
	counts, gained := map[repair.Addable]int{}, 0.0
	for _, added := range all {
		counts[added.Kind] += max(1, added.Wavelengths)
		gained += added.Capacity
	}
	if links := counts[repair.AddCapacity]; links > 0 {
		return fmt.Sprintf("%s Gbit/s more on %s", number(gained), text.Count(links, "link"))
	}
	var phrases []string
	for _, kind := range []repair.Addable{repair.AddLinks, repair.AddFibers, repair.AddWavelengths} {
		if counts[kind] > 0 {
			phrases = append(phrases, text.Count(counts[kind], "new "+singular(kind)))
		}
	}
	return strings.Join(phrases, " and ")
}

// isPriced reports whether the cost is more than a count.
func isPriced(r *repair.Answer) bool {
	return slices.ContainsFunc(r.Added, func(a repair.Added) bool {
		return (a.Kind == repair.AddFibers || a.Kind == repair.AddLinks) && a.Cost != 1 || a.Kind == repair.AddCapacity && a.Cost != a.Capacity
	})
}

func listAdditions(w io.Writer, r *repair.Answer) {
	d, priced := newDescriber(r.Instance), isPriced(r)
	for _, added := range r.Added {
		fmt.Fprintf(w, "  %s (%s - %s)", Name(added.ID), Name(added.Source), Name(added.Target))
		switch r.Add {
		case repair.AddLinksAndFibers:
			fmt.Fprintf(w, ", a %s", singular(added.Kind))
		case repair.AddWavelengths:
			limit := *d.in.Fibers[d.index.Fibers[added.ID]].Wavelengths
			fmt.Fprintf(w, ", from %d to %s", limit-added.Wavelengths, text.Count(limit, "wavelength"))
		case repair.AddCapacity:
			capacity := d.in.Links[d.index.Links[added.ID]].Bandwidth()
			fmt.Fprintf(w, ", from %s to %s", number((capacity - network.BandwidthOf(added.Capacity)).Gbps()), gbps(capacity.Gbps()))
		}
		if added.Kind == repair.AddLinks && added.Capacity > 0 {
			fmt.Fprintf(w, ", of %s Gbit/s", number(added.Capacity))
		}
		if priced {
			fmt.Fprintf(w, ", at a cost of %s", number(added.Cost))
		}
		fmt.Fprintln(w)
	}
}

func optimality(r *repair.Answer) string {
	switch {
	case !r.Optimal:
		return fmt.Sprintf("The cost, %s, is not proved optimal: the lower bound is %s. A long --timeout may close the gap.", number(r.Cost), number(r.LowerBound))
	case isPriced(r):
		return fmt.Sprintf("The cost, %s, is optimal.", number(r.Cost))
	case r.Add == repair.AddCapacity:
		return "That is optimal: less capacity cannot do it."
	case r.Add == repair.AddLinksAndFibers:
		return "That is optimal: fewer additions cannot do it."
	}
	return fmt.Sprintf("That is optimal: fewer %s cannot do it.", r.Add)
}
