package runner

import (
	"os"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/bench/goal"
	"github.com/ksmart/ksmart/internal/bench/manifest"
)

func TestTodaysMappingCountsOnlyUnderMoves(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"suite.csv": "name,physical,logical,from\ngiven,pair.csv,pair.csv,today.csv\nnone,pair.csv,pair.csv,\n",
		"pair.csv":  "id,source,target\nx,A,B\ny,A,B\n",
		"today.csv": "link,fibers\nx,x\ny,x\n",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	entries, _, err := manifest.Read("suite.csv")
	if err != nil {
		t.Fatal(err)
	}
	hops, _ := goal.Named("hops")
	moves, _ := goal.Named("moves")
	plain, _, err := LoadProblem(entries[0], hops)
	if err != nil || plain.Today != nil {
		t.Fatalf("got %v and the error %v", plain.Today, err)
	}
	p, _, err := LoadProblem(entries[0], moves)
	if err != nil || p.Digest == plain.Digest {
		t.Fatalf("got the digests %s and %s, and the error %v", p.Digest, plain.Digest, err)
	}
	record := bench.Record{Verdict: certificate.Feasible, Certified: true}
	err = p.AddCosts(t.Context(), &record, []certificate.Route{{Link: "x", Fibers: []string{"x"}}, {Link: "y", Fibers: []string{"y"}}})
	if err != nil || record.Costs.Mapping["moves"] != 1 || *record.Hops != 2 {
		t.Errorf("got %+v and the error %v", record.Costs, err)
	}
	if _, _, err := LoadProblem(entries[1], moves); err == nil || !strings.Contains(err.Error(), `row 3: the goal needs today's mapping`) {
		t.Errorf("got the error %v", err)
	}
	for minimize, want := range map[string]string{"moves": "--minimize=moves --from today.json", "hops": "--minimize=hops"} {
		command := strings.Join(new(Runner).Product(bench.Settings{Minimize: minimize}).arguments("in.json", "today.json"), " ")
		if !strings.HasSuffix(command, want) {
			t.Errorf("the command is %q, want it to end in %q", command, want)
		}
	}
}
