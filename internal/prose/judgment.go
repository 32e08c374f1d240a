package prose

import (
	"fmt"
	"io"
	"strings"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/audit"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/outage"
	"github.com/ksmart/ksmart/network"
)

// Judgment writes the answer of `verify check`.
func Judgment(w io.Writer, in *network.Instance, j *audit.Judgment) {
	d := newDescriber(in)
	switch {
	case j.Unfinished:
		fmt.Fprintf(w, "unknown: %s.\n", j.Reason)
	case j.Valid:
		fmt.Fprintf(w, "valid: %s.\n", j.Reason)
	case j.Breach != nil:
		fmt.Fprintf(w, "invalid: the mapping is not %d-survivable.\n", j.K)
	default:
		fmt.Fprintf(w, "invalid: %s.\n", j.Reason)
	}
	sizes(w, in)
	if j.Outage != nil {
		outageAlone(w, j.Outage)
	}
	if len(j.Checked) > 0 {
		fmt.Fprintf(w, "Checked: %s.\n", list(j.Checked, Name))
		if len(j.Unchecked) > 0 {
			fmt.Fprintf(w, "Not checked: %s.\n", list(j.Unchecked, Name))
		}
	}
	switch cut := j.MinCut; {
	case cut == nil:
		d.breach(w, j.Breach)
	case cut.None:
		fmt.Fprintln(w, "No failure of any size disconnects it.")
	case cut.Size == nil:
		fmt.Fprintf(w, "The smallest failure that disconnects it has at least %s; the search for it was stopped.\n", text.Count(cut.LowerBound, "risk"))
	default:
		fmt.Fprintf(w, "The smallest failure that disconnects it has %s.\n", text.Count(*cut.Size, "risk"))
		d.breach(w, cut.Breach)
	}
	if j.Failures != nil {
		failures(w, j.Failures, j.K)
	}
}

func outageAlone(w io.Writer, e *outage.Effect) {
	down, cutOff := "no link", "no router"
	if len(e.Down) > 0 {
		down = list(e.Down, Name)
	}
	if len(e.Isolated) > 0 {
		cutOff = list(e.Isolated, Name)
	}
	fmt.Fprintf(w, "The outage of %s alone takes down %s, and cuts off %s. This answer is about further failures during it.\n", list(e.Out, Name), down, cutOff)
}

func (d describer) breach(w io.Writer, b *certificate.Breach) {
	if b == nil {
		return
	}
	if len(b.Failure) > 0 {
		fmt.Fprintf(w, "  Failure: %s.\n  Links down: %s.\n", list(b.Failure, d.risk), list(b.Down, d.link))
	}
	fmt.Fprintf(w, "  Routers cut off: %s.\n", list(b.Isolated, Name))
}

func failures(w io.Writer, f *audit.Failures, k int) {
	atLeast := ""
	if !f.Complete {
		atLeast = " found before the count was stopped"
	}
	fmt.Fprintf(w, "Disconnecting failures of up to %s: %d%s.\n", text.Count(k, "risk"), f.Count, atLeast)
	for size, count := range f.BySize {
		if count > 0 {
			fmt.Fprintf(w, "  With %s: %d.\n", text.Count(size, "risk"), count)
		}
	}
	for _, failure := range f.List {
		names := make([]string, len(failure))
		for i, name := range failure {
			names[i] = Name(name)
		}
		fmt.Fprintf(w, "  {%s}\n", strings.Join(names, ", "))
	}
	if unlisted := f.Count - int64(len(f.List)); f.List != nil && unlisted > 0 {
		fmt.Fprintf(w, "  and %d more.\n", unlisted)
	}
}
