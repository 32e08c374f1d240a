package prose_test

import (
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/internal/show/prose"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// twoLinks has two fibers and two links of 100 Gbit/s between A and B.
func twoLinks(demands string) *network.Instance {
	return scenario.WithTraffic(scenario.New(1, "A-B A-B", "A-B A-B"), 100, demands)
}

// wantPhrases fails unless a text has each phrase or, if that starts with "!", lacks it.
func wantPhrases(t *testing.T, text *prose.Text, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if bare, isUnwanted := strings.CutPrefix(phrase, "!"); strings.Contains(written(text), bare) == isUnwanted {
			t.Errorf("want %q of\n%s", phrase, written(text))
		}
	}
}

func TestAMappingThatOnlyCongestsIsNotSaidToSurvive(t *testing.T) {
	judged := func(in *network.Instance) *audit.Judgment {
		routes := []certificate.Route{{Link: "l0", Fibers: []string{"f0"}}, {Link: "l1", Fibers: []string{"f1"}}}
		return audit.JudgeMapping(t.Context(), in, in, routes, audit.Options{})
	}
	in := twoLinks("A>B:120")
	j := judged(in)
	wantPhrases(t, prose.Judgment(in, j), "!surviv", "!cut off", "does not fit after 2 failures",
		"invalid: the traffic does not fit: after the failure of f0 (A - B), l1 (A - B) is at 120%.\n")
	j.Traffic.Complete = false
	wantPhrases(t, prose.Judgment(in, j), "after at least 2 failures", "stopped after the smallest 3 failures")
	j.Traffic = nil
	wantPhrases(t, prose.Judgment(in, j), "invalid: the traffic does not fit after the failure of f0 (A - B).\n", "stopped before it had any figure")

	in = twoLinks("A>B:100.000001")
	wantPhrases(t, prose.Judgment(in, judged(in)), "l1 (A - B) is just over 100%.")
	in = twoLinks("A>B:100")
	wantPhrases(t, prose.Judgment(in, judged(in)), "valid: the mapping is 1-survivable, and the traffic fits.", "!does not fit")
}

func TestASolutionSaysWhatHoldsOfTheTraffic(t *testing.T) {
	byECMP := twoLinks("A>B:70").WithUtilization(80)
	byECMP.Routing = network.ECMP
	for _, c := range []struct {
		in       *network.Instance
		minimize objective.Metric
		want     []string
	}{
		{byECMP, "", []string{"fits within 80% of capacity under ECMP.", "; 1 demand of 70 Gbit/s in all.", "!Contraction"}},
		{twoLinks("B>A:90 A>B:5").WithUtilization(80), "", []string{
			"infeasible: no mapping both keeps", "90 Gbit/s must leave B over 2 links, which may carry 160 Gbit/s while all are up: l0 (A - B) and l1 (A - B).",
		}},
		{scenario.WithTraffic(scenario.New(1, "A-B", "A-B"), 100, "A>B:1"), "", []string{"no mapping keeps the routers connected after any 1 failure.\n"}},
		{twoLinks("A>B:70"), objective.Utilization, []string{"fits within 70% of", "70%, which is the least possible.\n"}},
		{twoLinks("A>B:120"), objective.Utilization, []string{"fits within 120% of", "So no mapping keeps within the instance's limit of 100%."}},
		{twoLinks("A>B:80.2").WithUtilization(80.5), objective.Utilization, []string{"That is above the instance's limit of 80.5%.", "!no mapping"}},
		{twoLinks("A>B:70"), objective.Failures, []string{"stays connected, and carries the traffic, after any 1 failure."}},
		{twoLinks("A>B:250"), objective.Failures, []string{"disconnected or congested by 3 failures", "does not fit even while nothing fails", "!3 failures of up to"}},
	} {
		answer, err := solve.Ask(t.Context(), c.in, solve.Options{Minimize: c.minimize})
		if err != nil {
			t.Fatal(err)
		}
		wantPhrases(t, prose.Solution(c.in, answer), c.want...)
	}
}

func TestProgressCountsNoPiecesWithTraffic(t *testing.T) {
	got := prose.Progress(twoLinks("A>B:1"), question.Progress{Stage: "reroute", ResidualRouters: 2})
	if want := "reroute: looking for a mapping that carries 1 demand"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
