package shrink

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/internal/bench/goal"
	"github.com/ksmart/ksmart/internal/bench/judge"
	"github.com/ksmart/ksmart/internal/bench/manifest"
	"github.com/ksmart/ksmart/internal/bench/runner"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/network"
)

// Saver keeps an instance file for each finding.
type Saver struct {
	Runner *runner.Runner
	Folder string
	// Budget is the time for shrinking each one. With 0 they are saved as they are.
	Budget time.Duration
}

// Save returns the path of a finding's instance. One that is there already is kept.
func (s Saver) Save(ctx context.Context, finding judge.Finding, entry manifest.Entry, contender runner.Contender) (string, error) {
	run := finding.Run
	sum := sha256.Sum256(fmt.Appendf(nil, "%s %s %v %v", run.Digest, finding.Metric, run.Settings, s.Budget))
	path := filepath.Join(s.Folder, fmt.Sprintf("%s.%s.%x.json", manifest.FileName(run.Name), finding.Kind, sum[:4]))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	in, _, err := entry.Load()
	if err != nil {
		return "", err
	}
	// Neither a label nor today's mapping would hold for a smaller instance.
	minimized, _ := goal.Named(judge.Minimized(run))
	in = minimized.Lifted(in)
	if s.Budget > 0 && finding.Kind != judge.AgainstLabel && !minimized.NeedsToday() {
		in = s.shrink(ctx, in, finding, contender)
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}
	data, err := format.MarshalInstance(in)
	if err == nil {
		err = os.MkdirAll(s.Folder, 0o777)
	}
	if err == nil {
		err = format.WriteFile(path, data)
	}
	return path, err
}

// shrink keeps the true verdict as well as the finding, and does not let a screen become
// enough. Otherwise most would end as two routers with no fiber between them.
func (s Saver) shrink(ctx context.Context, in *network.Instance, finding judge.Finding, contender runner.Contender) *network.Instance {
	ctx, cancel := context.WithTimeout(ctx, s.Budget)
	defer cancel()
	original := referenceRun(ctx, in, "")
	if !original.Certified {
		return in
	}
	screened := func(r bench.Record) bool { return r.Stats.DecidedBy == "screen" }
	return Instance(ctx, in, func(smaller *network.Instance) bool {
		truth := referenceRun(ctx, smaller, finding.Metric)
		if truth.Verdict != original.Verdict || screened(truth) && !screened(original) {
			return false
		}
		p, err := runner.NewProblem(smaller, nil)
		if err != nil {
			return false
		}
		claim, err := s.Runner.Run(ctx, contender, p)
		truth.Name, truth.Digest = claim.Name, claim.Digest
		findings := judge.Gather([]bench.Record{truth, claim}).Findings(&claim)
		return err == nil && slices.ContainsFunc(findings, func(f judge.Finding) bool { return f.Kind == finding.Kind })
	})
}

// referenceRun solves in this process, since nothing is measured and trials must be cheap.
// An error leaves the verdict unknown.
func referenceRun(ctx context.Context, in *network.Instance, metric ksmart.Metric) bench.Record {
	result, err := ksmart.Solve(ctx, in, ksmart.Options{Minimize: metric})
	if err != nil {
		return bench.Record{}
	}
	record := bench.Record{
		Settings: bench.Settings{Minimize: string(metric)}, Verdict: result.Verdict, Certified: result.Certified,
		Optimal: result.Cost != nil && result.Optimal, Stats: &bench.Stats{DecidedBy: result.Stats.DecidedBy},
	}
	if (runner.Problem{Instance: in}).AddCosts(ctx, &record, result.Mapping) != nil {
		return bench.Record{}
	}
	return record
}
