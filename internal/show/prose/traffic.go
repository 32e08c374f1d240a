package prose

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/network"
)

// How many failures and links the text of a traffic audit lists. The other forms have them all.
const (
	maxCongestions = 10
	maxFullLinks   = 5
)

// Traffic returns the sentences on an audit of the traffic.
func Traffic(in *network.Instance, a *audit.Traffic) []string {
	var t Text
	newDescriber(in).traffic(&t, a)
	return t.Sentences()
}

// traffic says how full the links get, and lists the failures after which the traffic does not fit.
// With demands, an audit that is nil was stopped at its start.
func (d describer) traffic(t *Text, a *audit.Traffic) {
	if !d.in.HasTraffic() {
		return
	}
	if a == nil {
		t.say("The audit of the traffic was stopped before it had any figure; check with a longer --timeout gives them.")
		return
	}
	peak := ""
	switch {
	case len(a.Failure) > 0:
		peak = fmt.Sprintf(", and at %s %s", percent(a.Utilization), d.after(a.Failure))
	case a.Complete && a.Tried > 1:
		peak = ", and no failure makes any link fuller than that"
	}
	t.sayf("Traffic: under %s, the fullest link is at %s while nothing fails%s. The limit is %s.",
		audit.RoutingName(a.Routing), percent(a.Normal), peak, percent(a.Limit))
	congested := slices.DeleteFunc(slices.Clone(a.Worst), func(f audit.TrafficFailure) bool { return !f.IsCongested() })
	switch {
	case slices.ContainsFunc(congested, func(f audit.TrafficFailure) bool { return len(f.Failure) == 0 }):
		t.say("The traffic does not fit even while nothing fails.")
	case a.Congested > 0 && a.Complete:
		t.sayf("In all, the traffic does not fit after %s.", text.Count(int(a.Congested), "failure"))
	case a.Congested > 0:
		t.sayf("The traffic does not fit after at least %s.", text.Count(int(a.Congested), "failure"))
	}
	if !a.Complete {
		t.sayf("The audit of the traffic was stopped after the smallest %s, so links may get fuller; check with a longer --timeout tries more.",
			text.Count(int(a.Tried), "failure"))
	}
	t.list(func(w io.Writer) {
		d.congestions(w, congested)
		d.fullestLinks(w, a.Links)
	})
}

func (d describer) congestions(w io.Writer, congested []audit.TrafficFailure) {
	if len(congested) > 0 {
		fmt.Fprintln(w, "Worst for the traffic:")
	}
	for i, f := range congested[:min(len(congested), maxCongestions)] {
		fmt.Fprintf(w, "%3d. %s.\n", i+1, sentenceCase(d.harmToTraffic(&f)))
	}
	if more := len(congested) - maxCongestions; more > 0 {
		fmt.Fprintf(w, "  and %d more, which --json, --tables and --report list.\n", more)
	}
}

func (d describer) fullestLinks(w io.Writer, links []audit.LinkLoad) {
	if len(links) > 0 {
		fmt.Fprintln(w, "Fullest links:")
	}
	for _, link := range links[:min(len(links), maxFullLinks)] {
		fmt.Fprintf(w, "  %s: %s %s.\n", d.link(link.Link), percent(link.Utilization), d.after(link.Failure))
	}
}

// congestion names the worst failure that the audit has or, failing that, the one that the checker found.
func (d describer) congestion(found *certificate.Congestion, a *audit.Traffic) string {
	if a != nil && a.Worst[0].IsCongested() {
		return "the traffic does not fit: " + d.harmToTraffic(&a.Worst[0])
	}
	return "the traffic does not fit " + d.after(found.Failure)
}

// harmToTraffic is a clause on a failure after which the traffic does not fit.
func (d describer) harmToTraffic(f *audit.TrafficFailure) string {
	var harms []string
	if f.Lost > 0 {
		harms = append(harms, gbps(f.Lost)+" is lost")
	}
	if len(f.Overloads) > 0 {
		harms = append(harms, d.overloads(f.Overloads))
	}
	return d.after(f.Failure) + ", " + strings.Join(harms, " and ")
}

// overloads names the fullest, and counts the other links.
func (d describer) overloads(all []audit.LinkOverload) string {
	fullest, links := all[0], map[string]bool{}
	for _, o := range all {
		links[o.Link] = true
	}
	level := "at " + percent(fullest.Utilization)
	if limit := model.LimitInPercent(d.in); fullest.Utilization <= limit { // by rounding
		level = "just over " + percent(limit)
	}
	clause := fmt.Sprintf("%s is %s", d.link(fullest.Link), level)
	if len(links) > 1 {
		clause += fmt.Sprintf(", with %s over the limit", text.Count(len(links)-1, "more link"))
	}
	return clause
}

// after says when something holds.
func (d describer) after(failure []string) string {
	if len(failure) == 0 {
		return anyFailures(0)
	}
	return "after the failure of " + list(failure, d.briefRisk)
}

// sentenceCase takes a clause that opens with one of our own words.
func sentenceCase(clause string) string { return strings.ToUpper(clause[:1]) + clause[1:] }

func percent(x float64) string { return number(x) + "%" }

func gbps(x float64) string { return number(x) + " Gbit/s" }

// demands continues the sentence of [sizes], if there are any.
func demands(in *network.Instance) string {
	if !in.HasTraffic() {
		return ""
	}
	var total network.Bandwidth
	for i := range in.Demands {
		total += in.Demands[i].Bandwidth()
	}
	return fmt.Sprintf("; %s of %s in all", text.Count(len(in.Demands), "demand"), gbps(total.Gbps()))
}
