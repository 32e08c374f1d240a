package main

import (
	"context"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/prose"
	"github.com/ksmart/ksmart/network"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "decide whether a k-survivable mapping exists",
		ArgsUsage: "[INSTANCE.json]",
		Flags: slices.Concat(instanceFlags(), searchFlags(), []cli.Flag{
			jsonFlag(),
			&cli.StringFlag{Name: "out", Usage: "save the result with its certificate in `FILE`", TakesFile: true},
		}),
		Action: onInstance(solve),
	}
}

func solve(ctx context.Context, c *cli.Context, in *network.Instance) error {
	if err := checkOutputs(c, inputFiles(c), "out"); err != nil {
		return err
	}
	result, err := withOptions(c, func(options ksmart.Options) (*ksmart.Result, error) {
		return ksmart.Solve(ctx, in, options)
	})
	if err != nil {
		return err
	}
	// The answer is printed first, so that a full disk does not lose it.
	if c.Bool("json") {
		err = printJSON(c, result)
	} else {
		prose.Result(c.App.Writer, in, result)
	}
	if err == nil && c.IsSet("out") {
		err = saveJSON(c, result)
	}
	if err != nil {
		return err
	}
	return exitFor(result.Verdict)
}

func saveJSON[T any](c *cli.Context, value T) error {
	data, err := format.MarshalJSON(value)
	if err != nil {
		return err
	}
	return format.WriteFile(c.String("out"), data, inputFiles(c)...)
}
