package harness

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/bench/manifest"
	"github.com/ksmart/ksmart/internal/bench/runner"
)

func selectEntries(entries []manifest.Entry, selection Selection) ([]manifest.Entry, error) {
	entries = slices.DeleteFunc(entries, func(e manifest.Entry) bool {
		wrongName := selection.Only != nil && !selection.Only.MatchString(e.Name)
		wrongLabel := selection.Expected != nil && !slices.Contains(selection.Expected, e.Expected)
		return wrongName || wrongLabel
	})
	if len(entries) == 0 {
		return nil, errors.New("--only and --expected leave none of the manifest's instances")
	}
	// Shards take rows in turn, since neighbors tend to be equally hard.
	var shard []manifest.Entry
	for i, entry := range entries {
		if i%selection.Shard.Count == selection.Shard.Number-1 {
			shard = append(shard, entry)
		}
	}
	return shard, nil
}

func chooseContenders(ctx context.Context, r *runner.Runner, request Contenders) ([]runner.Contender, error) {
	if err := tuning.Err(); err != nil { // or every run would be recorded as failed
		return nil, err
	}
	settings := bench.Settings{
		Minimize: string(request.Minimize), Portable: request.Portable, Seed: request.Seed, Workers: request.Workers,
		TimeoutSeconds: request.Timeout.Seconds(), MemoryBytes: request.MemoryBytes, GraceSeconds: request.Grace.Seconds(),
	}
	var contenders []runner.Contender
	for _, backend := range request.Backends {
		for _, reduction := range request.Reductions {
			settings.Backend, settings.Reduce = string(backend), string(reduction)
			product := r.Product(settings)
			if err := r.Try(ctx, product); err != nil {
				return nil, err
			}
			contenders = append(contenders, product)
		}
	}
	for _, command := range request.Against {
		program, err := r.Against(command, settings)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(contenders, func(other runner.Contender) bool { return other.Settings == program.Settings }) {
			return nil, fmt.Errorf("--against %q is given twice", program.Settings.Against)
		}
		contenders = append(contenders, program)
	}
	return contenders, nil
}
