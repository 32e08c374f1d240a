// Package harness does the work of the commands generate, bench, summarize and baseline.
// It exports nothing, since only cmd/verify needs it; other programs use package bench.
package harness

import (
	"context"
	"io"

	"github.com/ksmart/ksmart/bench/internal/baseline"
	"github.com/ksmart/ksmart/bench/internal/measure"
	"github.com/ksmart/ksmart/internal/benchcmd"
	"github.com/ksmart/ksmart/network"
)

func init() { benchcmd.Register(harness{}) }

type harness struct{}

func (harness) Supervise(ctx context.Context, in io.Reader, out io.Writer) error {
	return measure.Supervise(ctx, in, out)
}

func (harness) Baseline(name string) (func(context.Context, *network.Instance) benchcmd.Answer, error) {
	heuristic, err := baseline.Parse(name)
	return heuristic.Run, err
}
