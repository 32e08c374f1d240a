// Package ksmart decides exactly whether the links of an IP-over-WDM design can be
// routed over its fibers so that the routers stay connected after any k failures and, if
// the instance has demands, so that the traffic still fits on the links that are left.
//
// It contracts the logical layer with Kurant and Thiran's k-SMART, decides what is
// left by SAT or ILP, and checks the certificate of each verdict before giving it.
// [Audit] judges a mapping that came from elsewhere, such as a network's routes of today, and
// says how full each link gets.
// Every function here is safe to call from several goroutines, and none changes
// its instance.
package ksmart

import (
	"context"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/network"
)

// Solve decides whether the instance has a k-survivable mapping.
//
// If ctx ends first, the verdict is [Unknown] and the error nil, and nothing is
// left running. An error means a malformed instance, bad options, or a fault in a
// solver or in ksmart: never a verdict.
func Solve(ctx context.Context, instance *network.Instance, options Options) (*Result, error) {
	asked := solve.Options{
		Options: options.common(), Reduce: search.ReductionName(options.Reduce), Contraction: options.Contraction,
		Candidates: options.Candidates, Minimize: objective.Metric(options.Minimize), UpTo: options.UpTo, Today: options.From, MaxK: options.MaxK,
		Portable: options.Portable,
	}
	decided, err := solve.Decide(ctx, instance, asked)
	if err != nil {
		return nil, err
	}
	result := newResult(decided)
	result.FeasibleIfAccepted = solve.FeasibleIfAccepted(ctx, instance, decided, asked)
	return result, nil
}

// WithinMemory returns a context that ends early enough for the process to stay within some bytes. Any
// function here then returns what it knows, as it does at a deadline. It counts the whole process's live
// heap, which may take half of those bytes; [runtime/debug.SetMemoryLimit] keeps the garbage within the rest.
func WithinMemory(ctx context.Context, bytes int64) (context.Context, context.CancelFunc) {
	return work.WithinMemory(ctx, bytes)
}

// The public types are copies of the answers under internal/question, since a released type
// cannot become an alias. copy_test.go holds that no copy loses anything.

// copyEach keeps a nil list nil, and an empty one empty, as JSON tells them apart.
func copyEach[From, To any](list []From, copyOne func(From) To) []To {
	if list == nil {
		return nil
	}
	copies := make([]To, len(list))
	for i, entry := range list {
		copies[i] = copyOne(entry)
	}
	return copies
}
