package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/repair"
	"github.com/ksmart/ksmart/internal/show"
)

type repairOptions struct {
	source  format.Source
	add     repair.Addable
	choices string
	search  question.Options
	reply   replyOptions
}

var addables = cmdline.OneOf(repair.AddLinks, repair.AddFibers, repair.AddWavelengths, repair.AddLinksAndFibers, repair.AddCapacity)

// addable takes links and fibers in either order.
var addable = cmdline.Type[repair.Addable]{Choices: addables.Choices, Parse: func(text string) (repair.Addable, error) {
	if text == "fibers,links" {
		return repair.AddLinksAndFibers, nil
	}
	return addables.Parse(text)
}}

func repairCommand() cmdline.Command {
	var o repairOptions
	return timed(cmdline.Command{
		Name:      "repair",
		Summary:   "find the fewest new links, fibers, wavelengths or Gbit/s that make a design feasible",
		Arguments: instanceArgument,
		Examples: []cmdline.Example{
			{Purpose: "Add the fewest links, and save the repaired design", Lines: []string{
				"verify repair examples/nsfnet-infeasible.json --add links --out fixed.json",
			}},
			{Purpose: "Choose the cheapest of some new fibers", Lines: []string{
				"verify repair examples/two-links.json --add fibers --choices examples/two-links-choices.csv",
			}},
		},
		Flags: slices.Concat([]cmdline.Flag{
			{
				Name: "add", Category: mainFlags, Value: cmdline.One(&o.add, addable),
				Usage: "add `WHAT`",
			},
			{
				Name: "choices", Category: mainFlags, Value: cmdline.One(&o.choices, cmdline.Path), Absent: "fibers beside existing ones, or capacity on any link",
				Usage: "take new fibers, or the links that may gain capacity, from the table `FILE`, which may give costs",
			},
			outFlag(&o.reply.out, "save the repaired instance in `FILE`"),
		}, sourceFlags(&o.source), solverFlags(&o.search), o.reply.flags()),
		Run: o.run,
	})
}

func (o *repairOptions) run(ctx context.Context, std cmdline.Streams, arguments []string) error {
	switch {
	case o.add == "":
		return errors.New("repair needs --add " + cmdline.Series(addable.Choices, "or"))
	case o.choices != "" && (o.add == repair.AddLinks || o.add == repair.AddWavelengths):
		return errors.New("--choices goes with --add fibers or --add capacity")
	}
	o.source.Traffic.AddsLinks = o.add.HasLinks()
	in, err := loadInstance(ctx, std, o.source, arguments, o.choices)
	if err != nil {
		return err
	}
	additions := repair.Additions{Add: o.add, MaxLength: o.source.MaxLength, MaxHops: o.source.MaxHops, Capacity: o.source.Traffic.Capacity}
	switch {
	case o.choices == "":
	case o.add == repair.AddCapacity:
		additions.Upgrades, err = read(ctx, std, func() ([]repair.Upgrade, error) { return in.readUpgrades(o.choices) })
	default:
		additions.Choices, err = read(ctx, std, func() ([]repair.PricedFiber, error) { return in.readChoices(o.choices) })
	}
	if err != nil {
		return err
	}
	if err := o.reply.check(in.files); err != nil {
		return err
	}
	answer, err := withProgress(in, &o.search, func() (*repair.Answer, error) { return repair.Ask(ctx, in.Instance, additions, o.search) })
	if err != nil {
		return err
	}
	var out content
	if answer.Instance != nil {
		out = instanceFile(answer.Instance, in.notes)
	} else if o.reply.out != "" {
		printNotes(std, fmt.Sprintf("%q is not written, as there is no repair", o.reply.out))
	}
	if err := o.reply.deliver(ctx, in, show.Repair(in.reading(), answer), out); err != nil {
		return err
	}
	return exitFor(answer.Verdict)
}

func (in *input) readUpgrades(path string) ([]repair.Upgrade, error) {
	rows, notes, err := in.Upgrades(path)
	in.note(notes...)
	upgrades := make([]repair.Upgrade, len(rows))
	for i, row := range rows {
		upgrades[i] = repair.Upgrade(row)
	}
	return upgrades, err
}

func (in *input) readChoices(path string) ([]repair.PricedFiber, error) {
	fibers, costs, notes, err := in.Choices(path)
	in.note(notes...)
	choices := make([]repair.PricedFiber, len(fibers))
	for i, fiber := range fibers {
		choices[i] = repair.PricedFiber{Fiber: fiber, Cost: costs[i]}
	}
	return choices, err
}
