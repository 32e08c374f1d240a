package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/prose"
)

// searchFlags are the flags of every command that runs the solver.
func searchFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "reduce", Value: string(ksmart.ReduceSmart), Usage: "reduce at `LEVEL` smart, patterns or none"},
		timeoutFlag(),
		&cli.Uint64Flag{Name: "seed", Base: 10, Usage: "seed the search with `N`; with --workers 1 it reproduces a run"},
		&cli.IntFlag{Name: "workers", Base: 10, Usage: "search on `N` threads", DefaultText: "one per core"},
	}
}

// withOptions runs a search under the command line's options, and shows its progress.
func withOptions[T any](c *cli.Context, search func(ksmart.Options) (T, error)) (T, error) {
	line := startProgress(c.App.ErrWriter)
	defer line.end()
	return search(ksmart.Options{
		Reduce:  ksmart.Reduction(c.String("reduce")),
		Seed:    c.Uint64("seed"),
		Workers: c.Int("workers"),
		Progress: func(p ksmart.Progress) {
			line.set(fmt.Sprintf("%s: %s and %s left", p.Stage, prose.Count(p.ResidualRouters, "piece"), prose.Count(p.ResidualLinks, "link")))
		},
	})
}
