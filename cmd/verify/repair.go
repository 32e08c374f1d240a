package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/question/repair"
	"github.com/ksmart/ksmart/internal/show"
)

type repairOptions struct {
	source format.Source
	offer  offerOptions
	from   string
	search question.Options
	reply  replyOptions
}

// offerOptions say what a repair may add.
type offerOptions struct {
	add     repair.Addable
	choices string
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
				Name: "add", Category: mainFlags, Value: cmdline.One(&o.offer.add, addable),
				Usage: "add `WHAT`",
			},
			{
				Name: "choices", Category: mainFlags, Value: cmdline.One(&o.offer.choices, cmdline.Path), Absent: "any links, fibers beside existing ones, or capacity on any link",
				Usage: "take new fibers or links, or the links that may gain capacity, from the table `FILE`, which may give costs",
			},
			fromFlag(&o.from),
			outFlag(&o.reply.out, "save the repaired instance, with today's routes, in `FILE`"),
		}, sourceFlags(&o.source), solverFlags(&o.search), o.reply.flags()),
		Run: o.run,
	})
}

func (o *repairOptions) run(ctx context.Context, std cmdline.Streams, arguments []string) error {
	if o.offer.add == "" {
		return errors.New("repair needs --add " + cmdline.Series(addable.Choices, "or"))
	}
	if err := o.offer.check(); err != nil {
		return err
	}
	o.source.Traffic.AddsLinks, o.source.OwnRoutes = o.offer.add.HasLinks(), o.from == ""
	in, err := loadInstance(ctx, std, o.source, arguments, o.offer.choices, format.RoutesFile(o.from))
	if err != nil {
		return err
	}
	offer, err := read(ctx, std, func() (certificate.Offer, error) { return in.readOffer(o.offer) })
	if err != nil {
		return err
	}
	if err := o.reply.check(in.files); err != nil {
		return err
	}
	today, err := read(ctx, std, func() (moves.Routing, error) { return in.anyRoutes(o.from) })
	if err != nil {
		return err
	}
	answer, err := withProgress(ctx, in, &o.search, true, func() (*repair.Answer, error) { return repair.Ask(ctx, in.Instance, offer, today, o.search) })
	if err != nil {
		return err
	}
	var out content
	if answer.Instance != nil {
		out = routedFile(answer.Instance, format.Today(answer.Today), in.notes)
	} else if o.reply.out != "" {
		printNotes(std, fmt.Sprintf("%q is not written, as there is no repair", o.reply.out))
	}
	if err := o.reply.deliver(ctx, in, show.Repair(in.reading(), answer), out); err != nil {
		return err
	}
	return exitFor(answer.Verdict)
}

func (o offerOptions) check() error {
	if o.choices != "" && (o.add == "" || o.add == repair.AddWavelengths) {
		return errors.New("--choices goes with --add links, fibers or capacity")
	}
	return nil
}

func (in *input) readOffer(o offerOptions) (certificate.Offer, error) {
	offer := certificate.Offer{Add: o.add, MaxLength: in.source.MaxLength, MaxHops: in.source.MaxHops, Capacity: in.source.Traffic.Capacity}
	if o.choices == "" {
		return offer, nil
	}
	if o.add == repair.AddCapacity {
		rows, notes, err := in.Upgrades(o.choices)
		in.note(notes...)
		offer.Upgrades = make([]certificate.Upgrade, len(rows))
		for i, row := range rows {
			offer.Upgrades[i] = certificate.Upgrade{Link: row.Link, Cost: row.Cost, Most: row.Most}
		}
		return offer, err
	}
	choices, notes, err := in.Choices(o.choices, o.add == repair.AddLinks)
	in.note(notes...)
	for _, choice := range choices {
		if choice.IsLink {
			offer.Links = append(offer.Links, certificate.LinkChoice{Source: choice.Source, Target: choice.Target, Cost: choice.Cost})
		} else {
			offer.Choices = append(offer.Choices, certificate.FiberChoice{Fiber: choice.Fiber, Cost: choice.Cost})
		}
	}
	if len(choices) == 0 { // which is not the same as no list
		offer.Choices = []certificate.FiberChoice{}
	}
	return offer, err
}

// anyRoutes reads today's routes from a file, or else the links' own. A repair can do without those.
func (in *input) anyRoutes(from string) (moves.Routing, error) {
	today, notes, err := in.Today(from)
	in.note(notes...)
	switch {
	case err == nil || from != "":
		return moves.Routing(today), err
	case !errors.Is(err, format.ErrNoRoutes):
		in.note("no moves are counted, since the links' own routes cannot be read: " + err.Error())
	}
	return moves.Routing{}, nil
}
