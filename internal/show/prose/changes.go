package prose

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/question/audit"
)

// Status is how a finding stands to a baseline.
type Status string

// The statuses, from the most urgent.
const (
	New     Status = "new"
	Worse   Status = "worse"
	Untried Status = "untried"
	Fixed   Status = "fixed"
	Kept    Status = "kept"
)

var statuses = []Status{New, Worse, Untried, Fixed, Kept}

// Change is a finding of any kind. Its words use bare names, since the present network may have lost what a baseline names.
type Change struct {
	Status Status
	Kind   string
	// Failure is nil unless the finding is about one, and Harm is what that does.
	Failure []string
	Harm    string
	// What is a clause, and Was is the baseline's if it is worse.
	What, Was string
}

// Changes lists all findings, the most urgent first. It takes nil too.
func Changes(c *audit.Changes) []Change {
	if c == nil {
		return nil
	}
	all := slices.Concat(
		changesOf(c.Lists, disconnection),
		changesOf(c.Diversity, func(s audit.Sharing) Change {
			return Change{Kind: "diversity", What: list(s.Links, Name) + " share " + list(s.Risks, Name)}
		}),
		changesOf(c.Traffic, func(f audit.TrafficFailure) Change {
			return changeOf("traffic", f.Failure, congests(f))
		}),
		changesOf(c.Faults, func(f audit.Fault) Change { return Change{Kind: f.Kind, What: text.Printable(f.Reason)} }),
	)
	slices.SortStableFunc(all, func(a, b Change) int { return slices.Index(statuses, a.Status) - slices.Index(statuses, b.Status) })
	return all
}

func changesOf[F audit.Finding](l audit.Lists[F], describe func(F) Change) (changes []Change) {
	was := map[string]string{}
	for _, f := range l.Was {
		was[audit.KeyOf(f.Names())] = describe(f).What
	}
	add := func(status Status, findings []F) {
		for _, f := range findings {
			c := describe(f)
			if c.Status, c.Was = status, was[audit.KeyOf(f.Names())]; c.Was != "" {
				c.Status = Worse
			}
			changes = append(changes, c)
		}
	}
	add(New, l.New)
	add(Untried, l.Untried)
	add(Fixed, l.Fixed)
	add(Kept, l.Kept)
	return changes
}

func changeOf(kind string, failure []string, harm string) Change {
	subject := "the failure of " + list(failure, Name)
	if len(failure) == 0 {
		subject = "with nothing failed, the network"
	}
	return Change{Kind: kind, Failure: failure, Harm: harm, What: subject + " " + harm}
}

func disconnection(f audit.Failure) Change {
	return changeOf("disconnection", f.Failure, "cuts off "+list(f.Isolated, Name))
}

func congests(f audit.TrafficFailure) string {
	var harms []string
	if f.Lost > 0 {
		harms = append(harms, "loses "+gbps(f.Lost))
	}
	if len(f.Overloads) > 0 {
		harms = append(harms, fmt.Sprintf("fills %s to %s", Name(f.Overloads[0].Link), percent(f.Overloads[0].Utilization)))
	}
	return strings.Join(harms, " and ")
}

// changes says whether a gate passes, and lists all but what is kept.
func changes(t *Text, c *audit.Changes) {
	all, counts := Changes(c), map[Status]int{}
	for _, change := range all {
		counts[change.Status]++
	}
	t.sayf("Against the baseline: %d new, %d worse, %d fixed and %d kept.", counts[New], counts[Worse], counts[Fixed], counts[Kept])
	if !c.Complete {
		t.say("The comparison is not complete, so more may be new: the audit was stopped, or found too many failures to list.")
	}
	if !c.BaselineComplete && counts[New] > 0 {
		t.say("The baseline does not list all that is judged now, so some of what is called new may be old.")
	}
	if counts[Untried] > 0 {
		t.sayf("%s of the baseline could not be tried again, and may not be fixed.", text.Count(counts[Untried], "finding"))
	}
	t.list(func(w io.Writer) {
		listed := all[:len(all)-counts[Kept]]
		for _, change := range listed[:min(len(listed), maxDescribed)] {
			was := ""
			if change.Was != "" {
				was = " Before, " + change.Was + "."
			}
			fmt.Fprintf(w, "  %s: %s.%s\n", sentenceCase(string(change.Status)), change.What, was)
		}
		if more := len(listed) - maxDescribed; more > 0 {
			fmt.Fprintf(w, "  and %d more, which --json, --tables and --report list.\n", more)
		}
	})
}
