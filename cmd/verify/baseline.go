package main

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart/internal/benchcmd"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/network"
)

func baselineCommand() *cli.Command {
	return &cli.Command{
		Name:      "baseline",
		Usage:     "try a simple heuristic and print its answer as JSON, for bench --against",
		ArgsUsage: "shortest-paths|pattern-smart INSTANCE.json",
		Action:    runBaseline,
	}
}

func runBaseline(c *cli.Context) error {
	if c.NArg() != 2 {
		return errors.New("baseline needs a name, shortest-paths or pattern-smart, and one instance file")
	}
	heuristic, err := benchcmd.Registered().Baseline(c.Args().First())
	if err != nil {
		return err
	}
	ctx := untilInterrupt(c.Context)
	in, err := read(ctx, c, func() (*network.Instance, error) {
		in, notes, err := format.Load(format.Source{Instance: c.Args().Get(1), Stdin: c.App.Reader})
		printNotes(c, notes...)
		return in, err
	})
	if err != nil {
		return err
	}
	answer := heuristic(ctx, in)
	if err := printJSON(c, answer); err != nil {
		return fmt.Errorf("writing the answer: %w", err)
	}
	return exitFor(answer.Verdict)
}
