package bench

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/bench/goal"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/network"
)

// Heuristic looks for a survivable mapping, and returns nil if it gives up. It must not
// change the instance.
type Heuristic func(context.Context, *network.Instance) (network.Mapping, error)

// Outcome says how a heuristic fared on an instance.
type Outcome string

// The outcomes. Later releases may add more.
const (
	// Mapped means that the checker accepted the heuristic's mapping.
	Mapped Outcome = "mapped"
	// WrongMapping means that the checker refused it.
	WrongMapping Outcome = "wrong-mapping"
	// Missed means that it gave up, and ksmart has a certified mapping.
	Missed Outcome = "missed"
	// GaveUp means that it gave up, and ksmart's verdict is infeasible or unknown.
	GaveUp Outcome = "gave-up"
)

// Comparison holds a heuristic's answer beside ksmart's.
type Comparison struct {
	Outcome Outcome
	// Mapping is what the heuristic returned, and Elapsed how long it took.
	Mapping network.Mapping
	Elapsed time.Duration
	// Refusal says why a mapping is wrong. It is a [*certificate.Breach] if a failure breaks it,
	// a [*certificate.Congestion] if the traffic does not fit after one, and a [*certificate.Sharing] if
	// diverse links share a risk.
	Refusal error
	// Costs are those of an accepted mapping, under each metric that the instance allows.
	Costs map[ksmart.Metric]float64
	// Exact is ksmart's result. Under [ksmart.Options.Minimize] it bounds the cost.
	Exact *ksmart.Result

	_ struct{}
}

// CrossCheck runs a heuristic, has the trusted checker judge its mapping, and then solves
// the instance under options. If ctx ends while it solves, the exact verdict is unknown.
// An error is the heuristic's, that of [ksmart.Solve], or says that the check was cut short, by ctx
// or by its size. Under [ksmart.Utilization] the mapping need not keep the instance's limit on that.
func CrossCheck(ctx context.Context, instance *network.Instance, heuristic Heuristic, options ksmart.Options) (*Comparison, error) {
	if options.MaxK {
		return nil, errors.New("a cross-check is for the instance's own k, so MaxK cannot be set")
	}
	if err := instance.Validate(); err != nil {
		return nil, err
	}
	start := time.Now()
	mapping, err := heuristic(ctx, instance)
	if err != nil {
		return nil, fmt.Errorf("the heuristic: %w", err)
	}
	c := &Comparison{Mapping: mapping, Elapsed: time.Since(start)}
	if mapping != nil {
		minimized, _ := goal.Named(options.Minimize)
		c.Refusal = evidence.CheckMapping(ctx, model.New(minimized.Lifted(instance)), mapping)
		if work.EndedBy(ctx, c.Refusal) || work.IsOutOfReach(c.Refusal) || errors.Is(c.Refusal, certificate.ErrTooLarge) {
			return nil, c.Refusal
		}
		if c.Refusal == nil {
			c.Costs = goal.Costs(ctx, instance, goal.Answer{Mapping: mapping, Today: options.From})
		}
	}
	c.Exact, err = ksmart.Solve(ctx, instance, options)
	switch {
	case err != nil:
		return nil, err
	case c.Refusal != nil:
		c.Outcome = WrongMapping
	case mapping != nil:
		c.Outcome = Mapped
	case c.Exact.Verdict == ksmart.Feasible:
		c.Outcome = Missed
	default:
		c.Outcome = GaveUp
	}
	return c, nil
}
