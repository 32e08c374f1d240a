package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/prose"
	"github.com/ksmart/ksmart/internal/report"
	"github.com/ksmart/ksmart/network"
)

func repairCommand() *cli.Command {
	return &cli.Command{
		Name:      "repair",
		Usage:     "find the fewest new links or fibers that make a design feasible",
		ArgsUsage: "[INSTANCE.json]",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "add", Usage: "add `WHAT`: links or fibers"},
			&cli.StringFlag{Name: "choices", Usage: "take new fibers from the table `FILE`, which may give costs", DefaultText: "beside existing ones", TakesFile: true},
			&cli.StringFlag{Name: "out", Usage: "save the repaired instance in `FILE`", TakesFile: true},
		}, instanceFlags(), searchFlags(), []cli.Flag{jsonFlag(), reportFlag()}),
		Before: repairUsage,
		Action: onInstance(repair),
	}
}

func repairUsage(c *cli.Context) error {
	switch add := ksmart.Addable(c.String("add")); {
	case add != ksmart.AddLinks && add != ksmart.AddFibers:
		return errors.New("repair needs --add links or --add fibers")
	case c.IsSet("choices") && (add != ksmart.AddFibers || c.String("choices") == "" || c.String("choices") == "-"):
		return errors.New("--choices needs a file name, and goes with --add fibers")
	}
	return nil
}

func repair(ctx context.Context, c *cli.Context, in *network.Instance) error {
	source := instanceSource(c)
	inputs := source.Files()
	additions := ksmart.Additions{Add: ksmart.Addable(c.String("add")), MaxLength: source.MaxLength, MaxHops: source.MaxHops}
	if c.IsSet("choices") {
		inputs = append(inputs, c.String("choices"))
		var err error
		if additions.Choices, err = read(ctx, c, func() ([]ksmart.Choice, error) { return readChoices(c, in) }); err != nil {
			return err
		}
	}
	if err := checkOutputs(c, inputs, "out", "report"); err != nil {
		return err
	}
	repaired, err := withOptions(c, func(options ksmart.Options) (*ksmart.Repaired, error) {
		return ksmart.Repair(ctx, in, additions, options)
	})
	if err != nil {
		return err
	}
	if err := answer(c, repaired, func(w io.Writer) { prose.Repair(w, in, repaired) }); err != nil {
		return err
	}
	if err := errors.Join(saveRepaired(c, repaired, inputs), saveReport(c, func() report.Page { return repairPage(in, repaired) })); err != nil {
		return err
	}
	return exitFor(repaired.Verdict)
}

func readChoices(c *cli.Context, in *network.Instance) ([]ksmart.Choice, error) {
	fibers, costs, notes, err := format.ReadChoices(c.String("choices"), in)
	printNotes(c, notes...)
	choices := make([]ksmart.Choice, len(fibers))
	for i, fiber := range fibers {
		choices[i] = ksmart.Choice{Fiber: fiber, Cost: costs[i]}
	}
	return choices, err
}

func saveRepaired(c *cli.Context, repaired *ksmart.Repaired, inputs []string) error {
	if !c.IsSet("out") {
		return nil
	}
	if repaired.Instance == nil {
		printNotes(c, fmt.Sprintf("%q is not written, as there is no repair", c.String("out")))
		return nil
	}
	data, err := format.MarshalInstance(repaired.Instance)
	if err != nil {
		return err
	}
	return format.WriteFile(c.String("out"), data, inputs...)
}
