// Package method says what a search method is. The methods are in the folders beneath it,
// and internal/search has the table of them.
package method

import (
	"context"
	"math"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Method works on one problem, in as many turns as it is given. The problem is fixed when
// the method is made.
//
// A method need not be complete, and nothing that it returns is trusted: the checker sees it first.
type Method interface {
	// Run goes on from where the last call stopped, for about budget steps. The same calls on
	// one goroutine give the same outcomes, so it never looks at the clock.
	//
	// A spent budget is no error. If ctx ends, Run returns soon with ctx's error and with what it
	// had found before. After an error it is not called again.
	Run(ctx context.Context, budget work.Steps) (Outcome, error)
}

// Func is a function that keeps the contract of a [Method].
type Func func(ctx context.Context, budget work.Steps) (Outcome, error)

// Run implements [Method].
func (f Func) Run(ctx context.Context, budget work.Steps) (Outcome, error) { return f(ctx, budget) }

// Uncounted stands for [Outcome.Measure] that there was no time to count.
const Uncounted int64 = math.MaxInt64

// Outcome is what a method has found so far. The zero value is nothing.
type Outcome struct {
	// Plan, if it has a mapping, solves the problem. The method does not change it afterward.
	model.Plan
	// Refutation says that no mapping does.
	Refutation *certificate.Refutation
	// Bound holds for the cost of every solution.
	Bound *certificate.Bound
	// Measure is the plan's cost, where that takes a search to find: its outages, or its utilization.
	Measure int64
	// Core lists the failures that the refutation names, where others were excused.
	Core [][]network.RiskID
	// Final says that further turns would add nothing.
	Final bool
}

// Decided reports whether the outcome holds a verdict.
func (o Outcome) Decided() bool { return o.Mapping != nil || o.Refutation != nil }
