package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/question/repair"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/internal/show"
)

type checkOptions struct {
	source                format.Source
	result, mapping, from string
	baseline              string
	offer                 offerOptions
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
			{Purpose: "Fail only on what is new since an earlier network", Lines: []string{
				"verify check examples/planner/network.xlsx --baseline examples/planner/circuits-core.csv",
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
			{
				Name: "baseline", Category: mainFlags, Value: cmdline.One(&o.baseline, cmdline.Path),
				Usage: "fail only on what is new or worse since `FILE`: an earlier --out, network or table of links",
			},
			{
				Name: "add", Category: mainFlags, Value: cmdline.One(&o.offer.add, addable),
				Usage: "check the result as a repair of the instance, which could add `WHAT`",
			},
			{
				Name: "choices", Category: mainFlags, Value: cmdline.One(&o.offer.choices, cmdline.Path),
				Usage: "the table `FILE` from which that repair could choose",
			},
		}, sourceFlags(&o.source), []cmdline.Flag{fromFlag(&o.from), upToFlag(&o.upTo), outFlag(&o.reply.out, "save the answer as JSON in `FILE`, for --baseline")}, o.reply.flags()),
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
	case o.offer.add != "" && (o.result == "" || o.from != "" || o.upTo != 0):
		return errors.New("--add goes with --result, and with neither --from nor --up-to")
	case o.result != "" && o.failures != "":
		return errors.New("--failures goes with --mapping")
	case o.result != "" && o.baseline != "":
		return errors.New("--baseline compares mappings; give a result's with --mapping")
	case o.baseline == "-":
		return errors.New("--baseline needs a file, not standard input")
	}
	if err := o.offer.check(); err != nil {
		return err
	}
	o.source.Traffic.AddsLinks, o.source.OwnRoutes = o.offer.add.HasLinks(), o.from == "" && o.mapping == ""
	in, err := openInstance(ctx, std, o.source, arguments, o.result, o.baseline, o.offer.choices, format.RoutesFile(o.mapping), format.RoutesFile(o.from))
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
	answer := show.Judgment(in.reading(), judgment)
	if err := o.reply.deliver(ctx, in, answer, answer.WriteJSON); err != nil {
		return err
	}
	switch changes := judgment.Changes; {
	case changes != nil && changes.CountNew() > 0:
		return exitNo
	case changes != nil && changes.Complete:
		return nil
	case changes != nil || judgment.Unfinished:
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
	if o.offer.add != "" {
		return o.judgeRepair(ctx, in, &saved)
	}
	today, err := in.readToday(ctx, o.from, objective.Metric(saved.Metric()))
	if err != nil {
		return nil, err
	}
	judgment := audit.JudgeResult(ctx, in.Instance, &saved, today.Mapping)
	judgment.RequireUpTo(&saved, o.upTo)
	return judgment, nil
}

func (o *checkOptions) judgeRepair(ctx context.Context, in *input, saved *format.SavedResult) (*audit.Judgment, error) {
	offer, err := read(ctx, in.std, func() (certificate.Offer, error) { return in.readOffer(o.offer) })
	if err != nil {
		return nil, err
	}
	completed, err := repair.Completed(offer, in.Instance)
	if err != nil {
		return nil, err
	}
	return audit.JudgeRepair(ctx, in.Instance, completed, saved)
}

func (o *checkOptions) judgeMapping(ctx context.Context, in *input) (*audit.Judgment, error) {
	judge, err := readRoutes(ctx, in, o.mapping)
	if errors.Is(err, format.ErrNoRoutes) {
		return nil, fmt.Errorf("check needs either --result FILE or --mapping FILE, since %w", err)
	}
	if err != nil {
		return nil, err
	}
	options := audit.Options{Detail: o.failures, ListAll: o.reply.out != ""}
	if o.baseline != "" {
		if options.Baseline, err = o.readBaseline(ctx, in); err != nil {
			return nil, fmt.Errorf("--baseline: %w", err)
		}
	}
	return judge(ctx, options), nil
}

// mappingJudge judges a mapping that has been read.
type mappingJudge func(context.Context, audit.Options) *audit.Judgment

// readRoutes takes the lightpaths in a file, or else the links' own, as they are given. So none goes round what is down.
func readRoutes(ctx context.Context, in *input, path string) (mappingJudge, error) {
	whole, rerouted := in.Instance, *in.Input
	rerouted.Reroute()
	// This leaves out of the instance what is down or not yet built.
	mapping, err := read(ctx, in.std, func() (format.Mapping, error) {
		mapping, notes, err := in.Mapping(ctx, path)
		in.note(notes...)
		return mapping, err
	})
	return func(ctx context.Context, options audit.Options) *audit.Judgment {
		judgment := audit.JudgeMapping(ctx, in.Instance, rerouted.Instance, mapping.Routes, options)
		judgment.During(mapping.Outage, whole)
		return judgment
	}, err
}

// readBaseline reads a saved answer, or else audits an earlier network.
func (o *checkOptions) readBaseline(ctx context.Context, in *input) (*audit.Judgment, error) {
	baseline := &audit.Judgment{}
	isSaved, err := read(ctx, in.std, func() (bool, error) { return format.ReadCheck(o.baseline, baseline) })
	if err == nil && !isSaved {
		baseline, err = o.auditEarlier(ctx, in)
	}
	if err != nil {
		return nil, err
	}
	if err := baseline.RequireBaseline(); err != nil {
		return nil, fmt.Errorf("%s: %w", o.baseline, err)
	}
	return baseline, nil
}

// auditEarlier leaves half of the time to the present network. It passes on the notes that are its own.
func (o *checkOptions) auditEarlier(ctx context.Context, now *input) (*audit.Judgment, error) {
	earlier := &input{std: now.std}
	earlier.std.Err = io.Discard
	var err error
	earlier.Input, err = read(ctx, now.std, func() (opened *format.Input, err error) {
		opened, earlier.notes, err = now.OpenEarlier(o.baseline)
		return opened, err
	})
	if err != nil {
		return nil, err
	}
	judge, err := readRoutes(ctx, earlier, "")
	if errors.Is(err, format.ErrNoRoutes) {
		return nil, fmt.Errorf("%s: %w; audit it with --mapping and --out, and give that answer", o.baseline, err)
	}
	if err != nil {
		return nil, err
	}
	for _, note := range earlier.notes {
		if !slices.Contains(now.notes, note) {
			now.note("baseline: " + note)
		}
	}
	ctx, stop := work.Share(ctx, 0.5)
	defer stop()
	return judge(ctx, audit.Options{ListAll: true, Brief: true}), nil
}
