package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart/internal/benchcmd"
	"github.com/ksmart/ksmart/internal/format"
)

func generateCommand() *cli.Command {
	return &cli.Command{
		Name:  "generate",
		Usage: "draw a seeded instance, or a suite of them with its manifest",
		Flags: append([]cli.Flag{
			&cli.StringSliceFlag{Name: "physical", Usage: "take the map in `FILE`; may be repeated", TakesFile: true},
			&cli.StringFlag{Name: "map", Usage: "make the maps in `LIST`: lattice:4x6, torus:4x6, harary:20x3, gabriel:100"},
			&cli.StringFlag{Name: "design", Value: "mesh", Usage: "draw the designs in `LIST`: ring, tight, mesh, sparse, near, regular:DEGREE"},
			&cli.StringFlag{Name: "routers", Value: "50%", Usage: "`LIST` of router counts, or shares of the nodes that can be routers"},
			&cli.StringFlag{Name: "k", Value: "1", Usage: "draw for each k in `LIST`"},
			&cli.Uint64Flag{Name: "seed", Base: 10, Usage: "draw with the seed `N`"},
			&cli.IntFlag{Name: "count", Base: 10, Value: 1, Usage: "draw each combination with `N` seeds in a row"},
			&cli.StringFlag{Name: "out", Usage: "save one instance in `FILE`", DefaultText: "standard output", TakesFile: true},
			&cli.StringFlag{Name: "suite", Usage: "save every combination and a manifest in the new `FOLDER`", TakesFile: true},
			continuityFlag(),
			nodeFailuresFlag(),
			routerFailuresFlag(),
		}, topologyFlags()...),
		Action: runGenerate,
	}
}

func runGenerate(c *cli.Context) error {
	switch {
	case c.NArg() > 0:
		return fmt.Errorf("unexpected argument %q: name a map file with --physical", c.Args().First())
	case !c.IsSet("physical") && !c.IsSet("map"):
		return errors.New("generate needs --physical FILE, or a --map such as gabriel:100")
	case slices.Contains(c.StringSlice("physical"), "-") || slices.Contains(c.StringSlice("physical"), ""):
		return errors.New("--physical needs a file name")
	case c.IsSet("suite") && (c.IsSet("out") || c.String("suite") == ""):
		return errors.New("give either --out FILE or --suite FOLDER")
	case c.String("wavelengths") == "file" && c.IsSet("map"):
		return errors.New("a --map has no file to read wavelengths from; give their number")
	case c.Int("count") < 1:
		return fmt.Errorf("--count is %d, but must be 1 or more", c.Int("count"))
	}
	if err := checkOutputs(c, c.StringSlice("physical"), "out"); err != nil {
		return err
	}
	request, err := generateRequest(c)
	if err != nil {
		return err
	}
	ctx := untilInterrupt(c.Context)
	draw, err := read(ctx, c, func() (func(context.Context) error, error) { return benchcmd.Registered().Plan(request) })
	if err != nil {
		return err
	}
	err = draw(ctx)
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(c.App.ErrWriter, "verify: interrupted; nothing was written")
		return exitUnknown
	}
	return err
}

func generateRequest(c *cli.Context) (benchcmd.Generate, error) {
	designs, designErr := parseList(c, "design", verbatim)
	routers, routersErr := parseList(c, "routers", verbatim)
	ks, kErr := parseList(c, "k", parseK)
	maps, mapErr := parseList(c, "map", verbatim)
	source, sourceErr := readingOptions(c)
	var physical []format.Source
	for _, path := range c.StringSlice("physical") {
		source.Physical = path
		physical = append(physical, source)
	}
	return benchcmd.Generate{
		Physical: physical, Adjust: source.Adjust, Maps: maps, Designs: designs, Routers: routers, Ks: ks, Seed: c.Uint64("seed"), Count: c.Int("count"),
		Suite: c.String("suite"), Out: c.String("out"), Stdout: c.App.Writer, Note: notePrinter(c),
	}, cmp.Or(designErr, routersErr, kErr, mapErr, sourceErr)
}

func parseK(text string) (int, error) {
	k, err := strconv.Atoi(text)
	if err != nil || k < 0 || k > format.MaxK {
		return 0, fmt.Errorf("%q is not a number from 0 to %d", text, format.MaxK)
	}
	return k, nil
}
