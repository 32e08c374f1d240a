package operator

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ksmart/ksmart/internal/bench/measure"
	"github.com/ksmart/ksmart/internal/testkit/shared"
)

// job is a command of verify that must reach its answer within a time, and within mostMemory.
type job struct {
	name string
	// draw has the flags that draw its network, which the command calls NETWORK.
	draw, command string
	limit         time.Duration
	isAnswered    func(answer) bool
}

const mostMemory = 512 << 20

// answer has the keys of the commands' JSON that say how far they got.
type answer struct {
	Verdict    string
	Objective  float64
	LowerBound float64 `json:"lower_bound"`
	Optimal    bool
	Audit      struct{ Complete bool }
	Conflict   struct{ Minimal bool }
	Plan       struct{ Safe, Impossible bool }
}

func isOptimal(a answer) bool { return a.Optimal }

func isBounded(a answer) bool { return a.LowerBound > 0 }

func isWithinATenth(a answer) bool { return isBounded(a) && a.Objective <= 1.1*a.LowerBound }

// BenchmarkJobs runs each job at 100 and 1,000 routers, on three draws.
func BenchmarkJobs(b *testing.B) {
	verify := build(b)
	for _, size := range []struct {
		routers, scale, traps string
		// feasibleSeeds draw networks that survive one failure, as many large ones do not.
		feasibleSeeds string
		isCloseAtK2   func(answer) bool
	}{{"100", "1", "3", "1 5 21", isWithinATenth}, {"1000", "10", "30", "5 7 11", isBounded}} {
		trapped := "--traps " + size.traps
		jobs := []job{
			{"verdict", "", "solve NETWORK.json", 10 * time.Second, func(a answer) bool { return a.Verdict == "feasible" }},
			{"failures", trapped, "solve NETWORK.json --minimize failures", 20 * time.Second, isOptimal},
			{"repair", trapped, "repair NETWORK.json --add fibers", 20 * time.Second, isOptimal},
			{"wavelengths", "", "solve NETWORK.json --minimize wavelengths", 10 * time.Second, isOptimal},
			{"audit-k2", "", "check NETWORK.json --mapping NETWORK.today.json -k 2", 20 * time.Second, func(a answer) bool { return a.Audit.Complete }},
			{"explain", "--waves 8", "explain NETWORK.json", 30 * time.Second, func(a answer) bool { return a.Conflict.Minimal }},
			{"failures-k2", "", "solve NETWORK.json --minimize failures -k 2", 30 * time.Second, size.isCloseAtK2},
		}
		for _, j := range jobs {
			seeds := size.feasibleSeeds
			if j.draw != "" { // it is meant to be infeasible
				seeds = "1 5 21"
			}
			for seed := range strings.FieldsSeq(seeds) {
				b.Run(size.routers+"/"+j.name+"/seed"+seed, func(b *testing.B) {
					stem := draw(b, slices.Concat(strings.Fields(j.draw), []string{"--scale", size.scale, "--seed", seed})...)
					j.measure(b, verify, stem)
				})
			}
		}
	}
}

// BenchmarkScarceJobs runs jobs on saved networks that have little room to spare.
func BenchmarkScarceJobs(b *testing.B) {
	verify := build(b)
	isSettled := func(a answer) bool { return a.Optimal && (a.Plan.Safe || a.Plan.Impossible) }
	for _, j := range []job{
		{"scarce-moves", "", "solve NETWORK.json --minimize moves --from NETWORK.today.json", 30 * time.Second, isOptimal},
		{"scarce-length", "", "solve NETWORK.json --minimize length --continuity", 30 * time.Second, isOptimal},
		{"k2-order", "", "solve NETWORK.json --minimize moves --from NETWORK.today.json", 30 * time.Second, isSettled},
		{"tiny-repair", "", "repair NETWORK.json --add links", time.Second, func(a answer) bool { return a.Verdict == "infeasible" }},
	} {
		b.Run(j.name, func(b *testing.B) {
			j.measure(b, verify, filepath.Join(shared.Path(b, "benchmark", "operator"), j.name))
		})
	}
}

// build returns the program, so that a job's memory is that of a process of its own.
func build(b *testing.B) (verify string) {
	b.Helper()
	verify = filepath.Join(b.TempDir(), "verify")
	if out, err := exec.CommandContext(b.Context(), "go", "build", "-o", verify, "../../cmd/verify").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	return verify
}

func (j job) measure(b *testing.B, verify, stem string) {
	b.Helper()
	folder := b.TempDir()
	run := measure.Job{Path: verify, Arguments: []string{"verify"}, Stdout: filepath.Join(folder, "out"), Stderr: filepath.Join(folder, "err")}
	for word := range strings.FieldsSeq(j.command) {
		run.Arguments = append(run.Arguments, strings.ReplaceAll(word, "NETWORK", stem))
	}
	run.Arguments = append(run.Arguments, "--json", "--timeout", j.limit.String())
	for b.Loop() {
		outcome, err := measure.Run(b.Context(), verify, run)
		if err != nil {
			b.Fatal(err)
		}
		var a answer
		printed, err := os.ReadFile(run.Stdout)
		if err == nil {
			err = json.Unmarshal(printed, &a)
		}
		if err != nil || !j.isAnswered(a) || outcome.PeakBytes > mostMemory {
			b.Errorf("got %+v, %v after %+v", a, err, outcome)
		}
		b.ReportMetric(float64(outcome.PeakBytes>>20), "MiB")
		if a.Objective > 0 {
			b.ReportMetric(a.Objective, "objective")
			b.ReportMetric(a.LowerBound, "bound")
		}
	}
}
