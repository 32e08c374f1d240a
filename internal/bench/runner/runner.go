// Package runner runs programs on instances, each in a process of its own, and has
// their evidence checked in another.
package runner

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/internal/bench/measure"
	"github.com/ksmart/ksmart/network"
)

const (
	// reportingGrace lets ksmart, which stops itself at the limit, check and print its best
	// mapping and bound. It is long because only a run that hangs uses it up.
	reportingGrace = 30 * time.Second
	maxReasonBytes = 300

	// The files in the scratch folder.
	instanceFile = "instance.json"
	todayFile    = "today.json"
	claimFile    = "claim.json"
	stdoutFile   = "stdout"
	stderrFile   = "stderr"
)

// Runner runs one program at a time.
type Runner struct {
	executable, build, scratch string
	installed                  os.FileInfo // the executable, as it was at the start
}

// New returns a runner for the verify command in executable. The caller must close it.
func New(executable string) (*Runner, error) {
	installed, err := os.Stat(executable)
	if err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp("", "ksmart-bench-")
	if err == nil {
		scratch, err = filepath.Abs(scratch)
	}
	return &Runner{executable, digestFiles(executable), scratch, installed}, err
}

// Close removes the runner's temporary files.
func (r *Runner) Close() { _ = os.RemoveAll(r.scratch) }

func (r *Runner) file(name string) string { return filepath.Join(r.scratch, name) }

func duration(seconds float64) time.Duration {
	return time.Duration(math.Round(seconds * float64(time.Second)))
}

// Run returns the record of one run. Whatever the program does is in the record; an
// error is ctx's or the runner's own.
func (r *Runner) Run(ctx context.Context, c Contender, p Problem) (bench.Record, error) {
	record := bench.Record{
		Version: bench.Version, Name: p.Name, Digest: p.Digest, K: p.K, Routers: len(p.Routers), Links: len(p.Links),
		Product: ksmart.Version(), Label: c.Label, Settings: c.Settings,
	}
	job := measure.Job{
		Path: c.path, Arguments: c.arguments(r.file(instanceFile), r.file(todayFile)), KillAfter: c.killAfter(), MemoryBytes: c.Settings.MemoryBytes,
	}
	outcome, output, err := r.measure(ctx, job, p)
	if err != nil {
		return record, err
	}
	record.Ending, record.Reason = outcome.Ending, outcome.Reason
	record.Seconds, record.CPUSeconds, record.PeakBytes = outcome.Seconds, &outcome.CPUSeconds, outcome.PeakBytes
	if outcome.Ending != bench.Finished {
		return record, nil
	}

	var a answer
	if c.own() {
		a, err = ownAnswer(output)
	} else {
		a, err = otherAnswer(output, p.Instance)
	}
	if err != nil {
		record.Ending, record.Reason = bench.Failed, r.whyFailed(outcome, err)
		return record, nil
	}
	a.addTo(&record)
	if !a.hasEvidence() {
		return record, nil
	}
	if !c.own() { // ksmart's output is checked just as it was printed
		if record.Check = p.addFlows(ctx, &a.claim, c.Settings); record.Check != nil {
			return record, ctx.Err()
		}
		output, err = json.Marshal(a.claim)
		if err != nil {
			return record, err
		}
	}
	if err := r.check(ctx, p, output, &record); err != nil {
		return record, err
	}
	counting, cancel := withCheckTime(ctx, c.Settings)
	defer cancel()
	err = p.AddCosts(counting, &record, a.claim.Mapping)
	return record, cmp.Or(err, ctx.Err())
}

// measure writes the instance anew each time, since a program may have changed it.
func (r *Runner) measure(ctx context.Context, job measure.Job, p Problem) (outcome measure.Outcome, output []byte, err error) {
	job.Stdout, job.Stderr = r.file(stdoutFile), r.file(stderrFile)
	for _, stale := range [...]string{r.file(instanceFile), job.Stdout, job.Stderr} {
		_ = os.Remove(stale) // a file that is truncated instead gets flushed as the program exits
	}
	if err := os.WriteFile(r.file(instanceFile), p.instanceJSON, 0o600); err != nil {
		return outcome, nil, err
	}
	if p.Today != nil {
		if err := os.WriteFile(r.file(todayFile), p.todayJSON, 0o600); err != nil {
			return outcome, nil, err
		}
	}
	outcome, err = measure.Run(ctx, r.executable, job)
	if err == nil && outcome.Ending == bench.Finished {
		output, err = os.ReadFile(job.Stdout)
	}
	// Otherwise the runs of a new build would be recorded under the old one's digest.
	if now, statErr := os.Stat(r.executable); statErr != nil || !os.SameFile(now, r.installed) {
		err = fmt.Errorf("%s was replaced while it ran; run the command again", r.executable)
	}
	return outcome, output, err
}

// whyFailed prefers the last line of the program's standard error, if its exit code is not 0.
func (r *Runner) whyFailed(outcome measure.Outcome, unreadable error) string {
	if outcome.ExitCode == 0 {
		return shortened(unreadable.Error())
	}
	reason := unreadable.Error()
	if file, err := os.Open(r.file(stderrFile)); err == nil {
		_, _ = file.Seek(-maxReasonBytes, io.SeekEnd) // a shorter file is read from its start
		if end, _ := io.ReadAll(file); len(lastLine(end)) > 0 {
			reason = string(lastLine(end))
		}
		_ = file.Close()
	}
	return fmt.Sprintf("exit code %d: %s", outcome.ExitCode, shortened(reason))
}

func shortened(reason string) string {
	if len(reason) > maxReasonBytes {
		reason = reason[:maxReasonBytes] + "..."
	}
	return strings.ToValidUTF8(reason, "")
}

// Try runs ksmart on a tiny instance, so that a bad setting or a missing back end is one
// error and not a file full of failed runs.
func (r *Runner) Try(ctx context.Context, c Contender) error {
	var b network.Builder
	for range 2 {
		b.Fiber("A", "B")
		b.Link("A", "B")
	}
	in := b.Instance(1)
	in.Fibers[0].Length, in.Fibers[1].Length = new(1.0), new(1.0)
	in.Links[0].Capacity, in.Links[1].Capacity = new(1.0), new(1.0)
	in.Demands = []network.Demand{{Source: in.Routers[0], Target: in.Routers[1], Rate: 1}}
	p, err := NewProblem(in, network.Mapping{{0}, {1}})
	if err != nil {
		return err
	}
	record, err := r.Run(ctx, c, p)
	if err == nil && record.Ending == bench.Failed {
		err = errors.New(strings.TrimPrefix(record.Reason, "exit code 2: "+ownName+": "))
	}
	return err
}
