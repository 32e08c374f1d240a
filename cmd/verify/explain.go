package main

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/explain"
	"github.com/ksmart/ksmart/internal/show"
)

type explainOptions struct {
	source format.Source
	search question.Options
	reply  replyOptions
}

func explainCommand() cmdline.Command {
	var o explainOptions
	return timed(cmdline.Command{
		Name:      "explain",
		Summary:   "say why a design is infeasible, and what part of it survives",
		Arguments: instanceArgument,
		Examples: []cmdline.Example{
			{Purpose: "See why a design is infeasible, in words and on a page", Exit: int(exitNo), Lines: []string{
				"verify explain examples/nsfnet-infeasible.json --report why.html",
			}},
		},
		Flags: slices.Concat(sourceFlags(&o.source), solverFlags(&o.search), o.reply.flags()),
		Run:   o.run,
	})
}

func (o *explainOptions) run(ctx context.Context, std cmdline.Streams, arguments []string) error {
	in, err := loadInstance(ctx, std, o.source, arguments)
	if err != nil {
		return err
	}
	if err := o.reply.check(in.files); err != nil {
		return err
	}
	answer, err := withProgress(ctx, in, &o.search, false, func() (*explain.Answer, error) { return explain.Ask(ctx, in.Instance, o.search) })
	if err != nil {
		return err
	}
	if err := o.reply.deliver(ctx, in, show.Explanation(in.reading(), answer), nil); err != nil {
		return err
	}
	return exitFor(answer.Verdict)
}
