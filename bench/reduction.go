package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/reduce"
)

// Reduction contracts an instance, as [reduce.Contract] does. It must not change the instance.
// It should return when its context ends: otherwise it is left running, and slows the later runs.
type Reduction func(context.Context, *network.Instance) (*reduce.Contraction, error)

// ReductionOptions apply to both reductions alike. The zero value is the default.
type ReductionOptions struct {
	// Timeout is for each run, to reduce and solve together. 0 is no limit.
	Timeout time.Duration
	// Solve steers the search from each contraction. Here an empty Reduce means [ksmart.ReduceNone],
	// which contracts no further. Minimize, MaxK, Candidates and Contraction cannot be set.
	Solve ksmart.Options

	_ struct{}
}

// ReductionReport is what [CompareReduction] measured. It prints as a short summary.
type ReductionReport struct {
	// Pairs are in the order of the suite.
	Pairs []ReductionPair

	_ struct{}
}

// ReductionPair holds the two runs on one instance.
type ReductionPair struct {
	Instance *network.Instance
	// Expected is the suite's label, or unknown.
	Expected ksmart.Verdict
	// Yours is the run of the caller's reduction, and KSMART that of [reduce.Contract].
	Yours, KSMART ReductionRun

	_ struct{}
}

// Contradicted reports whether the two verdicts and the label include both feasible and infeasible.
func (p ReductionPair) Contradicted() bool {
	said := map[ksmart.Verdict]bool{p.Expected: true, p.Yours.Verdict: true, p.KSMART.Verdict: true}
	return said[ksmart.Feasible] && said[ksmart.Infeasible]
}

// ReductionRun is one reduction of an instance, and the search from there.
type ReductionRun struct {
	// Ending is [Finished], [OutOfTime] or [Failed].
	Ending Ending
	// Err says why the run failed. For a panic, the stack follows its first line.
	Err error
	// Verdict is certified, or else unknown.
	Verdict ksmart.Verdict
	// The residual graph is what the reduction left. Both are 0 if it gave no contraction in time.
	ResidualRouters, ResidualLinks int
	// SolveTime includes the check of the verdict.
	ReduceTime, SolveTime time.Duration

	_ struct{}
}

// CompareReduction reduces each instance of a suite with k-SMART and with yours, and solves it
// from each contraction, one run at a time. With limits on fibers, continuity or demands, the
// search may have to reroute inside the pieces, so its time says less about the residual graph.
//
// If yours returns an error or panics, only that run fails. The error returned here is of a
// bad argument, of k-SMART's run, or ctx's. The last two come with the pairs that are complete.
func CompareReduction(ctx context.Context, suite Suite, yours Reduction, options ReductionOptions) (*ReductionReport, error) {
	if yours == nil {
		return nil, errors.New("there is no reduction to compare")
	}
	if err := options.validate(); err != nil {
		return nil, err
	}
	for i, instance := range suite.Instances {
		if err := instance.Validate(); err != nil {
			return nil, fmt.Errorf("instance %d of the suite: %w", i, err)
		}
	}
	options.Solve.Reduce = cmp.Or(options.Solve.Reduce, ksmart.ReduceNone)
	report := &ReductionReport{}
	for i, instance := range suite.Instances {
		pair := ReductionPair{Instance: instance, Expected: suite.Expected[instance]}
		pair.KSMART = options.run(ctx, instance, reduce.Contract)
		if err := cmp.Or(ctx.Err(), pair.KSMART.Err); err != nil {
			return report, fmt.Errorf("%s: %w", nameOf(instance, i), err)
		}
		pair.Yours = options.run(ctx, instance, yours)
		if err := ctx.Err(); err != nil {
			return report, fmt.Errorf("%s: %w", nameOf(instance, i), err)
		}
		report.Pairs = append(report.Pairs, pair)
	}
	return report, nil
}

func nameOf(instance *network.Instance, place int) string {
	return cmp.Or(text.Printable(instance.Name), fmt.Sprint("instance ", place))
}

func (o ReductionOptions) validate() error {
	switch s := o.Solve; {
	case o.Timeout < 0:
		return fmt.Errorf("the time limit is %v, but must be 0 or more", o.Timeout)
	case s.Minimize != "" || s.MaxK || s.Candidates != 0 || s.Contraction != nil:
		return errors.New("reductions are compared on the verdict of each instance, so Minimize, MaxK, Candidates and Contraction cannot be set")
	}
	return nil
}

// run reduces an instance and solves what is left, within the time limit.
func (o ReductionOptions) run(ctx context.Context, instance *network.Instance, reduction Reduction) (run ReductionRun) {
	if o.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.Timeout)
		defer cancel()
	}
	r := reduction.guarded(ctx, instance)
	run.ReduceTime = r.elapsed
	switch {
	case ctx.Err() != nil && (r.err == nil || errors.Is(r.err, ctx.Err())):
		run.Ending = OutOfTime
		return run
	case r.err != nil:
		run.Ending, run.Err = Failed, r.err
		return run
	case r.contraction == nil || r.contraction.Instance() != instance:
		run.Ending, run.Err = Failed, errors.New("the reduction returned no contraction of this instance")
		return run
	}
	run.ResidualRouters, run.ResidualLinks = len(r.contraction.Pieces()), len(r.contraction.Links())

	o.Solve.Contraction = r.contraction
	start := time.Now()
	result, err := ksmart.Solve(ctx, instance, o.Solve)
	run.SolveTime = time.Since(start)
	switch {
	case err != nil:
		run.Ending, run.Err = Failed, err
	case result.Verdict == ksmart.Unknown && ctx.Err() != nil:
		run.Ending = OutOfTime
	default:
		run.Ending, run.Verdict = Finished, result.Verdict
	}
	return run
}

// reduced is what came of calling a reduction.
type reduced struct {
	contraction *reduce.Contraction
	err         error
	elapsed     time.Duration
}

// guarded calls the reduction on a goroutine of its own, so that neither a panic nor an
// endless loop costs the rest of the suite.
func (reduction Reduction) guarded(ctx context.Context, instance *network.Instance) reduced {
	done, start := make(chan reduced, 1), time.Now()
	go func() {
		r := reduced{err: errors.New("the reduction ended its goroutine without returning")}
		defer func() {
			if cause := recover(); cause != nil {
				r.err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
			r.elapsed = time.Since(start)
			done <- r
		}()
		r.contraction, r.err = reduction(ctx, instance)
	}()
	select {
	case r := <-done:
		return r
	case <-ctx.Done():
		return reduced{err: ctx.Err(), elapsed: time.Since(start)}
	}
}
