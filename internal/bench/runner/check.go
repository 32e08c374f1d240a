package runner

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"slices"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/bench/measure"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
)

// minCheckTime is the least time that a check gets, however short the limit.
const minCheckTime = time.Minute

// checkTime returns 0 for no limit.
func checkTime(limits bench.Settings) time.Duration {
	if limits.TimeoutSeconds == 0 {
		return 0
	}
	return max(duration(limits.TimeoutSeconds), minCheckTime)
}

// withCheckTime limits the work on a mapping that is done in this process.
func withCheckTime(ctx context.Context, limits bench.Settings) (context.Context, context.CancelFunc) {
	if limit := checkTime(limits); limit > 0 {
		return context.WithTimeout(ctx, limit)
	}
	return context.WithCancel(ctx)
}

// addFlows gives another program's mapping the evidence about traffic, for or against it, that the
// checker needs. If that cannot be had, it returns the check as one that did not finish.
func (p Problem) addFlows(ctx context.Context, claim *certificate.Claim, limits bench.Settings) (unfinished *bench.Check) {
	if !p.HasTraffic() || claim.Verdict != certificate.Feasible {
		return nil
	}
	ctx, cancel := withCheckTime(ctx, limits)
	defer cancel()
	mapping, malformed := certificate.Resolve(p.Instance, claim.Mapping)
	if malformed != nil { // the check will say so
		return nil
	}
	flows, err := evidence.Flows(ctx, model.New(p.Instance), mapping)
	switch {
	case work.EndedBy(ctx, err):
		return &bench.Check{Ending: bench.OutOfTime}
	case err != nil:
		return &bench.Check{Ending: bench.Failed, Reason: shortened(err.Error())}
	}
	claim.Flows = flows
	claim.Version = max(claim.Version, evidence.LowestVersion(claim))
	return nil
}

// judgment is what `verify check --result --json` prints.
type judgment struct {
	Valid, Unfinished bool
	Reason            string
	// Checked lists the keys of the result that the check confirmed.
	Checked []string
}

// check has a run's claim checked in a process of its own, and notes in the record what holds.
func (r *Runner) check(ctx context.Context, p Problem, claim []byte, record *bench.Record) error {
	if err := os.WriteFile(r.file(claimFile), claim, 0o600); err != nil {
		return err
	}
	limits := record.Settings
	job := measure.Job{
		Path: r.executable, Arguments: []string{ownName, "check", r.file(instanceFile), "--result", r.file(claimFile), "--json"},
		MemoryBytes: limits.MemoryBytes, KillAfter: checkTime(limits),
	}
	if limits.Against == "" && needsToday(limits) {
		job.Arguments = append(job.Arguments, "--from", r.file(todayFile))
	}
	outcome, output, err := r.measure(ctx, job, p)
	record.Check = &bench.Check{Ending: outcome.Ending, Reason: outcome.Reason, Seconds: outcome.Seconds, PeakBytes: outcome.PeakBytes}
	if err != nil || outcome.Ending != bench.Finished {
		return err
	}
	var j judgment
	if json.Unmarshal(output, &j) != nil || j.Unfinished {
		record.Check.Ending, record.Check.Reason = bench.Failed, r.whyFailed(outcome, errors.New("the check gave no judgment"))
	} else {
		j.addTo(record)
	}
	return nil
}

func (j judgment) addTo(record *bench.Record) {
	record.Certified, record.Check.Valid, record.Check.Refused = j.Valid, j.Valid, !j.Valid
	if !j.Valid {
		record.Check.Reason = shortened(j.Reason)
		return
	}
	// The mapping of an infeasible instance has only this cost, which the checker has just counted.
	if record.Settings.Minimize == string(ksmart.Failures) && record.Objective != nil && slices.Contains(j.Checked, "objective") {
		record.Costs = &bench.Costs{Mapping: map[ksmart.Metric]float64{ksmart.Failures: *record.Objective}}
	}
	record.BoundCertified = record.LowerBound != nil && slices.Contains(j.Checked, "lower_bound")
	record.OptimumCertified = record.Optimal && slices.Contains(j.Checked, "optimal")
}
