package main

import (
	"context"
	"errors"

	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/question/parts/folder"
	"github.com/ksmart/ksmart/internal/show"
)

type joinOptions struct{ reply replyOptions }

func joinCommand() cmdline.Command {
	var o joinOptions
	return timed(cmdline.Command{
		Name:      "join",
		Summary:   "make one result of those of the parts that split wrote",
		Arguments: "FOLDER",
		Examples: []cmdline.Example{
			{Purpose: "Decide an instance in two parts", Exit: int(exitNo), Lines: []string{
				"verify split examples/nsfnet-infeasible.json --parts 2 --out run",
				"verify solve run/part-1.json --out run/part-1.result.json",
				"verify solve run/part-2.json --out run/part-2.result.json",
				"verify join run --out result.json",
			}},
		},
		Flags: []cmdline.Flag{outFlag(&o.reply.out, "save the result with its certificate in `FILE`"), jsonFlag(&o.reply.json)},
		Run:   o.run,
	})
}

func (o *joinOptions) run(ctx context.Context, std cmdline.Streams, arguments []string) error {
	if len(arguments) != 1 || arguments[0] == "" {
		return errors.New("join needs the one folder that split wrote")
	}
	parts, err := read(ctx, std, func() (*folder.Folder, error) { return folder.Read(ctx, arguments[0]) })
	if err != nil {
		return err
	}
	in := &input{std: std, files: parts.Files()}
	in.note(parts.Notes...)
	if err := o.reply.check(in.files); err != nil {
		return err
	}
	joined, err := parts.Join(ctx)
	if err != nil {
		return err
	}
	view := show.Joined(show.Reading{Instance: parts.Whole, Notes: parts.Notes, Outage: parts.Outage, Unused: parts.Unused}, joined)
	if err := o.reply.deliver(ctx, in, view, view.WriteJSON); err != nil {
		return err
	}
	return exitFor(joined.Verdict)
}
