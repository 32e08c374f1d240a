package prose_test

import (
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/internal/show/prose"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func written(text *prose.Text) string {
	var body strings.Builder
	text.WriteBody(&body)
	return text.Headline + "\n" + body.String()
}

func TestAJudgmentSaysWhatIsKnown(t *testing.T) {
	free := scenario.New(1, "A-B", "A-B")
	for _, c := range []struct {
		in   *network.Instance
		j    audit.Judgment
		want string
	}{
		{free, audit.Judgment{Unfinished: true, Reason: "the proof is too large", Breach: &certificate.Breach{}}, "unknown: the proof is too large.\n"},
		{free, audit.Judgment{MinCut: &audit.MinCut{Size: new(0)}}, "\nIt is disconnected already.\n"},
		{free, audit.Judgment{MinCut: &audit.MinCut{LowerBound: 3}}, "\nIt stays connected after any 2 failures; the search"},
		{free, audit.Judgment{K: 1, Audit: &audit.Audit{Count: 1, Complete: true}}, "disconnects it. Rerouting can fix it.\n"},
		{free.WithLimit(1), audit.Judgment{K: 1, Audit: &audit.Audit{Count: 1, Complete: true}}, "Rerouting can fix it if the wavelengths allow.\n"},
		{free, audit.Judgment{K: 1, Audit: &audit.Audit{Count: 3, Unavoidable: 2, Complete: true}}, "avoid 2 of them. Rerouting can fix the other.\n"},
		{free, audit.Judgment{K: 1, Audit: &audit.Audit{}}, "\nThe audit was stopped before it found a failure"},
		{free, audit.Judgment{K: 2, Audit: &audit.Audit{Count: 9, Unexamined: 7}}, "\nAt least 9 failures of up to 2 risks"},
		{
			free, audit.Judgment{K: 2, Audit: &audit.Audit{Count: 9, Unexamined: 7, Unavoidable: 2}, Failures: &audit.Failures{Count: 9, Complete: true}},
			"\nIn all, 9 failures of up to 2 risks disconnect it. There was time to examine only the first 2. No routing could avoid any of them.\n",
		},
	} {
		if text := written(prose.Judgment(c.in, &c.j)); !strings.Contains(text, c.want) {
			t.Errorf("want %q in\n%s", c.want, text)
		}
	}
}

func TestAPlanClaimsOnlyWhatWasChecked(t *testing.T) {
	free := scenario.New(1, "A-B A-B", "A-B A-B")
	continuous := *free
	continuous.Continuity = true
	together, apart := network.Mapping{{0}, {0}}, network.Mapping{{0}, {1}}
	for _, c := range []struct {
		in       *network.Instance
		today    network.Mapping
		channels network.Channels
		want     string
	}{
		{free, together, nil, "no move adds a disconnecting failure of up to 1 risk."},
		{free.WithLimit(2), together, nil, "no move overloads a fiber or adds"},
		{&continuous, together, nil, "no move adds"},
		{&continuous, together, network.Channels{{1}, {2}}, "no move takes a channel in use or adds"},
		{&continuous, together, network.Channels{{1}, {1}}, "Today's channels clash in 1 place already"},
		{&continuous, apart, nil, "today's routes will do."},
		{&continuous, apart, network.Channels{{1}, {2}}, "today's mapping will do."},
		{continuous.WithLimit(1), apart, network.Channels{{1}, {2}}, "No link has to move, but this mapping retunes 1 link,"},
	} {
		answer, err := solve.Ask(t.Context(), c.in, solve.Options{Minimize: objective.Moves, Today: c.today, TodayChannels: c.channels})
		if err != nil {
			t.Fatal(err)
		}
		if text := written(prose.Solution(c.in, answer)); !strings.Contains(text, c.want) {
			t.Errorf("want %q in\n%s", c.want, text)
		}
	}
}

func TestAnUnsafePlanSaysWhatIsAtRisk(t *testing.T) {
	in := scenario.New(1, "A-B A-B", "A-B A-B")
	in.Links[0].Avoid, in.Links[1].Avoid = []network.FiberID{0}, []network.FiberID{1}
	answer, err := solve.Ask(t.Context(), in, solve.Options{Minimize: objective.Moves, Today: network.Mapping{{0}, {1}}})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"is the best that was found, and has 1 unsafe move: no. 1.", "it adds 1 failure: f1.", "cut off: B, until l1 has moved."} {
		if text := written(prose.Solution(in, answer)); !strings.Contains(text, want) {
			t.Errorf("want %q in\n%s", want, text)
		}
	}
}
