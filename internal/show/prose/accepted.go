package prose

import (
	"strings"

	"github.com/ksmart/ksmart/network"
)

// accepted lists, beside a verdict, the failures that it is not about.
func (d describer) accepted(t *Text, failures [][]string) {
	if len(failures) > 0 {
		t.sayf("Accepted, and so not judged: %s.", d.failureList(failures))
	}
}

// failureList joins the risks of each failure with a plus, as --accept does.
func (d describer) failureList(failures [][]string) string {
	described := make([]string, len(failures))
	for i, failure := range failures[:min(len(failures), maxNamed)] {
		risks := make([]string, len(failure))
		for j, risk := range failure {
			risks[j] = d.briefRisk(risk)
		}
		described[i] = strings.Join(risks, " + ")
	}
	return list(described, func(words string) string { return words })
}

// judgedFailures is like [anyFailures], but claims nothing of those that are accepted.
func judgedFailures(in *network.Instance, k int) string { return anyFailures(k) + unaccepted(in, k) }

// unaccepted follows the words for some failures, if any may be accepted.
func unaccepted(in *network.Instance, failures int) string {
	if failures == 0 || (len(in.Accepted) == 0 && !in.AcceptUnavoidable) {
		return ""
	}
	return plural(failures, " that is not accepted", " that are not accepted")
}
