package show

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/internal/show/tables"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// forms returns a view's text, JSON, page and table of sentences, by name.
func forms(t *testing.T, v View) map[string]string {
	t.Helper()
	var text, object, page strings.Builder
	v.WriteText(&text)
	folder := t.TempDir()
	err := errors.Join(v.WriteJSON(&object), v.WritePage(t.Context(), &page), tables.Save(folder, v.Tables()))
	summary, readErr := os.ReadFile(filepath.Join(folder, "summary.csv"))
	if err := errors.Join(err, readErr); err != nil {
		t.Fatal(err)
	}
	return map[string]string{"text": text.String(), "JSON": object.String(), "page": page.String(), "summary": string(summary)}
}

func TestEveryFormSaysThatFailuresWereNotCounted(t *testing.T) {
	in := scenario.New(1, "A-B B-C", "A-B B-C")
	a, err := solve.Ask(t.Context(), in, solve.Options{Minimize: objective.Failures})
	if err != nil {
		t.Fatal(err)
	}
	a.Cost, a.Uncounted, a.Audit.Complete = nil, "there was no time", false
	v := Solution(Reading{Instance: in}, a)
	for name, form := range forms(t, v) {
		found := "At least 2 failures of up to 1 risk disconnect it"
		if name == "JSON" {
			found = `"complete": false`
		}
		if !strings.Contains(form, a.Uncounted) || !strings.Contains(form, found) {
			t.Errorf("the %s lacks %q or %q", name, a.Uncounted, found)
		}
	}
	if page := v.page(); page.Audit != a.Audit || page.Mapping == nil {
		t.Errorf("the page draws the audit %v of the mapping %v", page.Audit, page.Mapping)
	}
}

func TestOnlyTablesAndThePageAuditTheTrafficOfASolution(t *testing.T) {
	in := scenario.WithTraffic(scenario.New(1, "A-B A-B", "A-B A-B"), 100, "A>B:70")
	a, err := solve.Ask(t.Context(), in, solve.Options{})
	if err != nil || a.Traffic != nil {
		t.Fatalf("the answer is %+v, with the error %v", a, err)
	}
	for name, form := range forms(t, Solution(Reading{Instance: in}, a).WithTraffic(t.Context())) {
		if strings.Contains(form, "at 35% while nothing fails, and at 70% after") != (name == "page" || name == "summary") {
			t.Errorf("the %s is\n%s", name, form)
		}
	}
}

// From the hundredth on, a move's line in the text is not indented.
func TestNoListingReachesTheSummary(t *testing.T) {
	const links = 120
	in := scenario.New(0, "A-B", strings.Repeat("A-B ", links))
	a, err := solve.Ask(t.Context(), in, solve.Options{Minimize: objective.Moves, Today: make(network.Mapping, links)})
	if err != nil {
		t.Fatal(err)
	}
	for name, form := range forms(t, Solution(Reading{Instance: in}, a)) {
		if strings.Contains(form, "120. l") != (name == "text") {
			t.Errorf("the text alone should list the last move, but see the %s", name)
		}
	}
}

func TestTimeOutStopsTheLayoutOfALargeReport(t *testing.T) {
	in := scenario.RingsOnTorus(rand.New(rand.NewPCG(1, 1)), 173, 3, 1)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	start := time.Now()
	var page strings.Builder
	err := Judgment(Reading{Instance: in}, &audit.Judgment{}).WritePage(ctx, &page)
	if err != nil || !strings.Contains(page.String(), "The layout was stopped early") || time.Since(start) > 5*time.Second {
		t.Errorf("after %v the error is %v, or the page does not say that it was stopped", time.Since(start), err)
	}
}
