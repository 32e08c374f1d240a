package prose

import (
	"fmt"
	"io"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/problem/outage"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/network"
)

// Judgment words the answer of `verify check`.
func Judgment(in *network.Instance, j *audit.Judgment) *Text {
	d := newDescriber(in)
	t := &Text{Headline: d.validity(j)}
	d.accepted(t, j.Accepted)
	if j.Changes != nil {
		changes(t, j.Changes)
	}
	if j.ValidIfAccepted != nil {
		t.sayf("It fails only through what no routing survives: %s. With --accept unavoidable it is valid.", d.failureList(j.ValidIfAccepted))
	}
	sizes(t, in)
	if j.Outage != nil {
		newDescriber(j.Whole).outageAlone(t, j.Outage)
	}
	if len(j.Checked) > 0 {
		t.sayf("Checked: %s.", list(j.Checked, Name))
		if len(j.Unchecked) > 0 {
			t.sayf("Not checked: %s.", list(j.Unchecked, Name))
		}
	}
	d.faults(t, j)
	if len(j.Overloads) == 0 && requirement.Wavelengths.IsAsked(in) {
		d.fullest(t, audit.Ridden(j.Mapping, j.Returns))
	}
	wasAudited := j.Traffic != nil || j.Audit != nil // a saved result mostly is not
	if wasAudited && j.Breach == nil {               // the more urgent of the two audits comes first
		d.traffic(t, j.Traffic)
	}
	if j.MinCut != nil && (j.K > 0 || j.Breach == nil) { // otherwise the audit says the same
		minCut(t, j.MinCut, len(j.Accepted) > 0)
	}
	switch a := j.Audit; {
	case a != nil && (a.Count > 0 || !a.Complete):
		d.audit(t, a, j.K, j.Failures != nil && j.Failures.Complete)
	case j.Breach != nil:
		t.list(func(w io.Writer) { d.breach(w, "  ", j.Breach) })
	case j.MinCut != nil && j.MinCut.Breach != nil && j.Congestion == nil && j.Sharing == nil:
		t.list(func(w io.Writer) { d.breach(w, "  ", j.MinCut.Breach) })
	}
	if j.Failures != nil {
		failures(t, j.Failures, j.K)
	}
	if wasAudited && j.Breach != nil {
		d.traffic(t, j.Traffic)
	}
	d.downtime(t, j.Downtime)
	return t
}

func (d describer) validity(j *audit.Judgment) string {
	switch {
	case j.Unfinished:
		return "unknown: " + j.Reason + "."
	case j.Valid:
		return "valid: " + j.Reason + "."
	case j.Breach != nil:
		return fmt.Sprintf("invalid: the mapping is not %d-survivable.", j.K)
	case j.Sharing != nil:
		return fmt.Sprintf("invalid: %s must be diverse, but share a risk.", list(j.Sharing.Links, Name))
	case j.Congestion != nil:
		return "invalid: " + d.congestion(j.Congestion, j.Traffic) + "."
	}
	return "invalid: " + j.Reason + "."
}

func minCut(t *Text, cut *audit.MinCut, hasAccepted bool) {
	save := ""
	if hasAccepted {
		save = ", apart from those that are accepted"
	}
	switch {
	case cut.None:
		t.sayf("No failure of any size disconnects it%s.", save)
	case cut.Size == nil:
		t.sayf("It stays connected %s; the search for a larger failure that disconnects it was stopped.", anyFailures(cut.LowerBound-1))
	case *cut.Size == 0:
		t.say(disconnectedAlready)
	default:
		t.sayf("The smallest failure that disconnects it has %s%s.", text.Count(*cut.Size, "risk"), save)
	}
}

func (d describer) outageAlone(t *Text, e *outage.Effect) {
	down, cutOff := "no link", "no router"
	if len(e.Down) > 0 {
		down = list(e.Down, d.link)
	}
	if len(e.Isolated) > 0 {
		cutOff = list(e.Isolated, d.router)
	}
	t.sayf("The outage of %s alone takes down %s, and cuts off %s. This answer is about further failures during it.", list(e.Out, Name), down, cutOff)
}

// faults says what is wrong with a mapping while nothing fails.
func (d describer) faults(t *Text, j *audit.Judgment) {
	some(t, "Broken rule", j.BrokenRules, func(rule string) string { return rule })
	some(t, "Not diverse", j.Sharings, d.sharing)
	some(t, "Overload", j.Overloads, func(o *certificate.Overload) string {
		return fmt.Sprintf("%s carries %s, over its limit of %d, for %s", d.fiber(o.Fiber), text.Count(o.Load, "wavelength"), o.Limit, list(o.Links, Name))
	})
	some(t, "Clash", j.Clashes, func(c *certificate.Clash) string {
		if len(c.Links) == 1 {
			return fmt.Sprintf("%s takes channel %d, which %s does not have", Name(c.Links[0]), c.Channel, d.fiber(c.Fiber))
		}
		return fmt.Sprintf("%s both take channel %d of %s", list(c.Links, Name), c.Channel, d.fiber(c.Fiber))
	})
	switch {
	case j.Assigned != nil:
		t.say("Channels: the mapping gives none, but they can be assigned, as --json and --tables show.")
	case j.ChannelFault != "" && j.ChannelFault != j.Reason:
		t.sayf("Channels: %s.", j.ChannelFault)
	}
}

// some has a sentence for each of the first few faults of a kind.
func some[Fault string | audit.Sharing | *certificate.Overload | *certificate.Clash](t *Text, title string, faults []Fault, describe func(Fault) string) {
	for _, fault := range faults[:min(len(faults), maxNamed)] {
		t.sayf("%s: %s.", title, describe(fault))
	}
	if len(faults) > maxNamed {
		t.sayf("%s: %d more, which --json lists.", title, len(faults)-maxNamed)
	}
}

func failures(t *Text, f *audit.Failures, k int) {
	cutShort := ""
	if !f.Complete {
		cutShort = " found before the count was stopped"
	}
	t.sayf("Disconnecting failures of up to %s: %d%s.", text.Count(k, "risk"), f.Count, cutShort)
	t.list(func(w io.Writer) { listFailures(w, f) })
}

func listFailures(w io.Writer, f *audit.Failures) {
	for size, count := range f.BySize {
		switch {
		case count == 0:
		case size == 0:
			fmt.Fprintf(w, "  With nothing failed: %d.\n", count)
		default:
			fmt.Fprintf(w, "  With %s: %d.\n", text.Count(size, "risk"), count)
		}
	}
	for _, failure := range f.List {
		fmt.Fprintf(w, "  {%s}\n", joined(failure, ", "))
	}
	if unlisted := f.Count - int64(len(f.List)); f.List != nil && unlisted > 0 {
		fmt.Fprintf(w, "  and %d more.\n", unlisted)
	}
}
