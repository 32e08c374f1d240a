package runner

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
)

func TestOtherAnswer(t *testing.T) {
	const routes = `[{"link": "l0", "fibers": ["f0"]}]`
	for output, want := range map[string]string{
		`{"verdict": "infeasible", "seconds": 1}`:             "infeasible, 0 routes",
		`{"verdict": "infeasible", "certificate": "by hand"}`: "infeasible, 0 routes",
		`{"verdict": "Unknown", "mapping": ` + routes + `}`:   "unknown, 0 routes",
		`{"verdict": "feasible", "mapping": null}`:            "feasible, 0 routes",
		"[info] go\n{\n\"mapping\":\n" + routes + "\n}\r\n":   "feasible, 1 routes",
		routes:                   "feasible, 1 routes",
		"link,fibers\nl0,f0\n":   "feasible, 1 routes",
		"working\nINFEASIBLE\n":  "infeasible, 0 routes",
		"not feasible":           "neither a verdict nor a mapping",
		"":                       "neither a verdict nor a mapping",
		`{"status": "ok"}`:       "neither a verdict nor a mapping",
		`{"verdict": "feasible"`: "neither a verdict nor a mapping",
		`{"verdict": "yes"}`:     `its verdict "yes" is none of`,
		`[{"fibers": []}]`:       `a route has no "link"`,
	} {
		a, err := otherAnswer([]byte(output), scenario.New(0, "A-B", "A-B"))
		got := fmt.Sprintf("%v, %d routes", a.claim.Verdict, len(a.claim.Mapping))
		if err != nil {
			got = err.Error()
		}
		if err == nil && got != want || !strings.Contains(got, want) {
			t.Errorf("%q gives %q, want %q", output, got, want)
		}
	}
}

func TestWhatIsKeptOfAProgramsFigures(t *testing.T) {
	// The process took 11 s, of a limit of 10.
	for figures, want := range map[string]string{
		`"seconds": 9.5, "lower_bound": 7, "optimal": true`:     "finished 9.5 7 true",
		`"seconds": 10.5, "lower_bound": 7`:                     "timeout 10.5 7 false",
		`"seconds": 12`:                                         "timeout - - false",
		`"seconds": -1, "lower_bound": null`:                    "timeout - - false",
		`"seconds": "few", "lower_bound": [], "optimal": "yes"`: "timeout - - false",
		`"up_to": 2, "lower_bound": 7, "optimal": true`:         "timeout - - false",
		`"metric": "length", "lower_bound": 7, "optimal": true`: "timeout - - false",
	} {
		a, err := otherAnswer([]byte(`{"verdict": "feasible", `+figures+`}`), scenario.New(0, "A-B", "A-B"))
		if err != nil {
			t.Fatal(err)
		}
		record := bench.Record{Ending: bench.Finished, Seconds: 11, Settings: bench.Settings{Minimize: "hops", TimeoutSeconds: 10}}
		a.addTo(&record)
		show := func(value *float64) string {
			if value == nil {
				return "-"
			}
			return fmt.Sprint(*value)
		}
		if got := fmt.Sprintf("%s %s %s %v", record.Ending, show(record.ReportedSeconds), show(record.LowerBound), record.Optimal); got != want {
			t.Errorf("%s gives %q, want %q", figures, got, want)
		}
	}
}
