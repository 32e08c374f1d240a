package prose

import (
	"fmt"
	"io"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/question/audit"
)

// maxDescribed is how many failures a text describes.
const maxDescribed = 25

// disconnectedAlready speaks of the failure of no risk at all.
const disconnectedAlready = "It is disconnected already."

// audit lists the failures that disconnect a mapping, worst first. One that was stopped may
// still have counted all.
func (d describer) audit(t *Text, a *audit.Audit, k int, countedAll bool) {
	t.say(found(a, k, countedAll) + " " + d.remedy(a))
	if a.Repeats > 0 {
		t.sayf("The list leaves out %d, since the same routers are cut off with one risk fewer.", a.Repeats)
	}
	if a.Unlisted() > 0 {
		t.sayf("Only the worst %d are kept; check --failures list names the others too.", len(a.Worst))
	}
	if len(a.Worst) > 0 {
		t.list(func(w io.Writer) {
			d.worst(w, a)
			d.likeliest(w, a.Likeliest)
		})
	}
}

func (d describer) worst(w io.Writer, a *audit.Audit) {
	fmt.Fprintln(w, "Worst first:")
	for i, failure := range a.Worst[:min(len(a.Worst), maxDescribed)] {
		d.breach(w, fmt.Sprintf("%3d. ", i+1), &failure.Breach)
		if failure.Unavoidable {
			fmt.Fprintln(w, "     Unavoidable: no routing survives it.")
		}
	}
	if more := len(a.Worst) - maxDescribed; more > 0 {
		fmt.Fprintf(w, "  and %d more, which --json, --tables and --report list.\n", more)
	}
}

func found(a *audit.Audit, k int, countedAll bool) string {
	count := int(a.Count)
	failures := fmt.Sprintf("%s of up to %s %s it", text.Count(count, "failure"), text.Count(k, "risk"), plural(count, "disconnects", "disconnect"))
	switch {
	case k == 0 && count > 0:
		return disconnectedAlready
	case a.Complete || countedAll:
		return "In all, " + failures + "."
	case count == 0:
		return "The audit was stopped before it found a failure that disconnects it."
	}
	return "At least " + failures + "; the search was stopped, and check with a longer --timeout may find more."
}

// remedy says which failures rerouting can fix. That was judged for each by itself, and without the limits.
func (d describer) remedy(a *audit.Audit) string {
	examined, fixable := int(a.Examined()), int(a.Examined()-a.Unavoidable)
	if examined == 0 {
		return "There was no time to describe any."
	}
	var scope, caveat string
	if a.Unexamined > 0 {
		scope = fmt.Sprintf("There was time to examine only the first %d. ", examined)
	}
	if d.in.HasLimits() {
		caveat = " if the wavelengths allow"
	}
	if fixable > 1 {
		caveat += ", though perhaps not all at once"
	}
	switch fixable {
	case 0:
		return scope + plural(examined, "No routing could avoid it.", "No routing could avoid any of them.")
	case examined:
		return scope + "Rerouting can fix " + plural(fixable, "it", "each of them") + caveat + "."
	}
	return fmt.Sprintf("%sNo routing could avoid %d of them. Rerouting can fix %s%s.", scope, a.Unavoidable,
		plural(fixable, "the other", fmt.Sprint("each of the other ", fixable)), caveat)
}

// breach starts with a bullet, and aligns its other lines under the first.
func (d describer) breach(w io.Writer, bullet string, b *certificate.Breach) {
	if len(b.Failure) == 0 {
		fmt.Fprintf(w, "%sRouters cut off, though nothing fails: %s.\n", bullet, list(b.Isolated, d.router))
		return
	}
	fmt.Fprintf(w, "%sFailure: %s.\n", bullet, list(b.Failure, d.risk))
	if len(b.Down) > 0 {
		fmt.Fprintf(w, "%*sLinks down: %s.\n", len(bullet), "", list(b.Down, d.link))
	}
	fmt.Fprintf(w, "%*sRouters cut off: %s.\n", len(bullet), "", list(b.Isolated, d.router))
}
