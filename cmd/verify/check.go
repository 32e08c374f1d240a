package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/internal/show"
)

type checkOptions struct {
	source                format.Source
	result, mapping, from string
	upTo                  int
	failures              audit.Detail
	reply                 replyOptions
}

func checkCommand() cmdline.Command {
	var o checkOptions
	return timed(cmdline.Command{
		Name:      "check",
		Summary:   "audit today's or anyone's mapping, or check a saved result",
		Arguments: instanceArgument,
		Examples: []cmdline.Example{
			{Purpose: "Find the failures that split a network as it is routed today", Exit: int(exitNo), Lines: []string{
				"verify check examples/planner/network.xlsx",
			}},
			{Purpose: "See how full its links get after each failure", Exit: int(exitNo), Lines: []string{
				"verify check examples/planner/network.xlsx --demands examples/planner/demands.csv",
			}},
			{Purpose: "Check a saved result, with no solver", Lines: []string{
				"verify solve examples/two-links.json --out result.json",
				"verify check examples/two-links.json --result result.json",
			}},
		},
		Flags: slices.Concat([]cmdline.Flag{
			{
				Name: "result", Category: mainFlags, Value: cmdline.One(&o.result, cmdline.PathOrStdin),
				Usage: "check the result saved in `FILE`",
			},
			{
				Name: "mapping", Category: mainFlags, Value: cmdline.One(&o.mapping, cmdline.PathOrStdin), Absent: "the links' own routes",
				Usage: "judge the mapping in `FILE`",
			},
			{
				Name: "failures", Category: mainFlags, Value: cmdline.One(&o.failures, cmdline.OneOf(audit.Count, audit.List)),
				Usage: "`HOW` to report all of a mapping's disconnecting failures up to k",
			},
		}, sourceFlags(&o.source), []cmdline.Flag{fromFlag(&o.from), upToFlag(&o.upTo)}, o.reply.flags()),
		Run: o.run,
	})
}

func (o *checkOptions) run(ctx context.Context, std cmdline.Streams, arguments []string) error {
	switch {
	case o.result != "" && o.mapping != "":
		return errors.New("check needs either --result FILE or --mapping FILE")
	case o.result == "" && o.from != "":
		return errors.New("--from goes with --result; judge today's mapping with --mapping")
	case o.result == "" && o.upTo != 0:
		return errors.New("--up-to goes with --result; count a mapping's failures with -k and --failures count")
	case o.result != "" && o.failures != "":
		return errors.New("--failures goes with --mapping")
	}
	o.source.OwnRoutes = o.from == "" && o.mapping == ""
	in, err := openInstance(ctx, std, o.source, arguments, o.result, format.RoutesFile(o.mapping), format.RoutesFile(o.from))
	if err != nil {
		return err
	}
	if err := o.reply.check(in.files); err != nil {
		return err
	}
	judge := o.judgeMapping
	if o.result != "" {
		judge = o.judgeResult
	}
	judgment, err := judge(ctx, in)
	if err != nil {
		return err
	}
	if err := o.reply.deliver(ctx, in, show.Judgment(in.reading(), judgment), nil); err != nil {
		return err
	}
	switch {
	case judgment.Unfinished:
		return exitUnknown
	case !judgment.Valid:
		return exitNo
	}
	return nil
}

func (o *checkOptions) judgeResult(ctx context.Context, in *input) (*audit.Judgment, error) {
	in.note(in.Reroute()...) // as the search that gave the result did
	saved, err := in.readResult(ctx, o.result)
	if err != nil {
		return nil, err
	}
	today, err := in.readToday(ctx, o.from, objective.Metric(saved.Metric()))
	if err != nil {
		return nil, err
	}
	judgment := audit.JudgeResult(ctx, in.Instance, &saved, today.Mapping)
	judgment.RequireUpTo(&saved, o.upTo)
	return judgment, nil
}

// judgeMapping takes the lightpaths as they are given, so none goes round what is down.
func (o *checkOptions) judgeMapping(ctx context.Context, in *input) (*audit.Judgment, error) {
	whole, rerouted := in.Instance, *in.Input
	rerouted.Reroute()
	// This leaves out of the instance what is down or not yet built.
	mapping, err := read(ctx, in.std, func() (format.Mapping, error) {
		mapping, notes, err := in.Mapping(ctx, o.mapping)
		in.note(notes...)
		return mapping, err
	})
	if errors.Is(err, format.ErrNoRoutes) {
		return nil, fmt.Errorf("check needs either --result FILE or --mapping FILE, since %w", err)
	}
	if err != nil {
		return nil, err
	}
	judgment := audit.JudgeMapping(ctx, in.Instance, rerouted.Instance, mapping.Routes, o.failures)
	judgment.Outage, judgment.Whole = mapping.Outage, whole
	return judgment, nil
}
