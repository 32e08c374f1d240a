package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/bench/generate"
	"github.com/ksmart/ksmart/internal/bench/harness"
	"github.com/ksmart/ksmart/internal/format"
)

type generateOptions struct {
	request  harness.GenerateRequest
	physical []string
	// source says how to read each of those, and what to add to every instance.
	source format.Source
}

// design is left for the harness to judge, since it may hold a number.
var design = cmdline.Type[string]{Parse: cmdline.Text.Parse, Choices: generate.DesignNames()}

var failureCount = cmdline.Type[int]{Parse: func(text string) (int, error) {
	k, err := strconv.Atoi(text)
	if err != nil || k < 0 || k > format.MaxK {
		return 0, cmdline.MustBe(text, fmt.Sprint("a number from 0 to ", format.MaxK))
	}
	return k, nil
}}

func generateCommand() cmdline.Command {
	var o generateOptions
	return timed(cmdline.Command{
		Name:    "generate",
		Summary: "draw a seeded instance, or a suite of them with its manifest",
		Examples: []cmdline.Example{
			{Purpose: "Draw one instance", Lines: []string{
				"verify generate --map gabriel:30 --routers 8 --out drawn.json",
			}},
			{Purpose: "Draw a suite on a map of your own", Lines: []string{
				"verify generate --physical examples/planner/fibers.csv --design ring,mesh --routers 6 --count 2 --suite suite",
			}},
		},
		Flags: slices.Concat([]cmdline.Flag{
			{
				Name: "physical", Category: mainFlags, Value: cmdline.Append(&o.physical, cmdline.Path),
				Usage: "take the map in `FILE`",
			},
			{
				Name: "map", Category: mainFlags, Value: cmdline.List(&o.request.Maps, cmdline.Text),
				Usage: "make the maps in `LIST`, such as lattice:4x6, torus:4x6, harary:20x3 or gabriel:100",
			},
			{
				Name: "design", Category: mainFlags, Value: cmdline.List(&o.request.Designs, design), Default: "mesh",
				Usage: "draw the designs in `LIST`, each regular:DEGREE or a name",
			},
			{
				Name: "routers", Category: mainFlags, Value: cmdline.List(&o.request.Routers, cmdline.Text), Default: "50%",
				Usage: "`LIST` of router counts, or shares of the nodes that can be routers",
			},
			{
				Name: "k", Category: mainFlags, Value: cmdline.List(&o.request.Ks, failureCount), Default: "1",
				Usage: "draw for each k in `LIST`",
			},
			{
				Name: "seed", Category: mainFlags, Value: cmdline.One(&o.request.Seed, cmdline.Uint64), Default: "0",
				Usage: "draw with the seed `N`",
			},
			{
				Name: "count", Category: mainFlags, Value: cmdline.One(&o.request.Count, cmdline.Positive), Default: "1",
				Usage: "draw each combination with `N` seeds in a row",
			},
			{
				Name: "traffic", Category: demandFlags, Value: cmdline.One(&o.request.Traffic, cmdline.OneOf(generate.Gravity)), Absent: "no demands",
				Usage: "draw demands, and capacities that they fill at most half, by the `MODEL`",
			},
			outFlag(&o.request.Out, "save one instance in `FILE`, and do not print it"),
			{
				Name: "suite", Category: outputFlags, Value: cmdline.One(&o.request.Suite, cmdline.Folder),
				Usage: "save every combination and a manifest in the new `FOLDER`",
			},
		}, adjustingFlags(&o.source), carryingFlags(&o.source.Traffic), layerFlags(&o.source)),
		Run: o.run,
	})
}

func (o *generateOptions) run(ctx context.Context, std cmdline.Streams, arguments []string) error {
	request := o.request
	switch {
	case len(arguments) > 0:
		return fmt.Errorf("unexpected argument %q: name a map file with --physical", arguments[0])
	case len(o.physical)+len(request.Maps) == 0:
		return errors.New("generate needs --physical FILE, or a --map such as gabriel:100")
	case request.Suite != "" && request.Out != "":
		return errors.New("give either --out FILE or --suite FOLDER")
	case request.Traffic == "" && len(o.source.Traffic.Dependents()) > 0:
		return fmt.Errorf("%s needs demands; add --traffic %s", o.source.Traffic.Dependents()[0], generate.Gravity)
	case o.source.ReadWavelengths && len(request.Maps) > 0:
		return errors.New("a --map has no file to read wavelengths from; give their number")
	}
	if err := checkOutputs(o.physical, request.Out); err != nil {
		return err
	}
	for _, path := range o.physical {
		source := o.source
		source.Physical, source.Traffic = path, format.TrafficOptions{} // a map has no traffic
		request.Physical = append(request.Physical, source)
	}
	request.Adjust, request.Stdout, request.Note = o.source.Adjust, std.Out, notePrinter(std)
	draw, err := read(ctx, std, func() (func(context.Context) error, error) { return harness.Plan(request) })
	if err != nil {
		return err
	}
	err = draw(ctx)
	if work.EndedBy(ctx, err) {
		return stopped(std, work.WhyEnded(ctx)+"; nothing was written")
	}
	return err
}
