package main

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/show"
)

type solveOptions struct {
	source format.Source
	from   string
	search solve.Options
	reply  replyOptions
}

func solveCommand() cmdline.Command {
	var o solveOptions
	return timed(cmdline.Command{
		Name:      "solve",
		Summary:   "decide whether a k-survivable mapping exists",
		Arguments: instanceArgument,
		Examples: []cmdline.Example{
			{Purpose: "Decide a design, and save the result with its certificate", Lines: []string{
				"verify solve examples/nsfnet.json --out result.json",
			}},
			{Purpose: "Find the fewest links to reroute, so that today's network survives", Lines: []string{
				"verify solve examples/planner/network.xlsx --minimize moves --report plan.html",
			}},
		},
		Flags: slices.Concat(sourceFlags(&o.source), []cmdline.Flag{
			minimizeFlag(&o.search.Minimize),
			upToFlag(&o.search.UpTo),
			fromFlag(&o.from),
			{
				Name: "max-k", Category: mainFlags, Value: cmdline.Switch(&o.search.MaxK),
				Usage: "find the largest k that has a survivable mapping",
			},
			outFlag(&o.reply.out, "save the result with its certificate in `FILE`"),
			reduceFlag(&o.search.Reduce),
			portableFlag(&o.search.Portable),
			{
				Name: "candidates", Category: searchFlags, Value: cmdline.One(&o.search.Candidates, cmdline.Positive), Absent: "all",
				Usage: "try only each link's `N` shortest lightpaths",
			},
		}, solverFlags(&o.search.Options), o.reply.flags()),
		Run: o.run,
	})
}

func (o *solveOptions) run(ctx context.Context, std cmdline.Streams, arguments []string) error {
	if o.search.MaxK && o.source.K != nil {
		return errors.New("--max-k finds k itself, so -k cannot go with it")
	}
	o.source.OwnRoutes = o.search.Minimize.NeedsToday() && o.from == ""
	in, err := loadInstance(ctx, std, o.source, arguments, format.RoutesFile(o.from))
	if err != nil {
		return err
	}
	if err := o.reply.check(in.files); err != nil {
		return err
	}
	today, err := in.readToday(ctx, o.from, o.search.Minimize)
	if err != nil {
		return err
	}
	o.search.Today, o.search.TodayChannels = today.Mapping, today.Channels
	answer, err := withProgress(ctx, in, &o.search.Options, o.search.Minimize != "", func() (*solve.Answer, error) { return solve.Ask(ctx, in.Instance, o.search) })
	if err != nil {
		return err
	}
	view := show.Solution(in.reading(), answer)
	if err := o.reply.deliver(ctx, in, view, view.WriteJSON); err != nil {
		return err
	}
	if answer.Reason != "" { // also when some k is feasible, but the largest is not known
		return exitUnknown
	}
	return exitFor(answer.Verdict)
}
