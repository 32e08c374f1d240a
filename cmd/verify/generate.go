package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart/internal/bench/generate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/format/text"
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
	case c.Int("count") < 1:
		return fmt.Errorf("--count is %d, but must be 1 or more", c.Int("count"))
	}
	if err := checkOutputs(c, c.StringSlice("physical"), "out"); err != nil {
		return err
	}
	ctx, stop := untilInterrupt(c.Context)
	defer stop()
	plan, err := read(ctx, c, func() (generate.Plan, error) { return generatePlan(c) })
	switch {
	case err != nil:
		return err
	case c.IsSet("suite"):
		err = generateSuite(ctx, c, plan)
	case plan.Size() > 1:
		return fmt.Errorf("that is %d instances, which need --suite FOLDER", plan.Size())
	default:
		err = generateOne(ctx, c, plan)
	}
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(c.App.ErrWriter, "verify: interrupted; nothing was written")
		return exitUnknown
	}
	return err
}

func generatePlan(c *cli.Context) (plan generate.Plan, err error) {
	plan.Seed, plan.Count = c.Uint64("seed"), c.Int("count")
	if plan.Designs, err = parseList(c, "design", generate.ParseDesign); err != nil {
		return plan, err
	}
	if plan.Routers, err = parseList(c, "routers", generate.ParseRouters); err != nil {
		return plan, err
	}
	if plan.Ks, err = parseList(c, "k", parseK); err != nil {
		return plan, err
	}
	if plan.Maps, err = parseList(c, "map", generate.ParseMap); err != nil {
		return plan, err
	}
	for _, path := range c.StringSlice("physical") {
		m, notes, err := generate.ReadMap(format.Source{Physical: path, KeepTwins: c.Bool("keep-twins"), DropExternal: c.Bool("drop-external"), UseIDs: c.Bool("use-ids")})
		if err != nil {
			return plan, err
		}
		if slices.ContainsFunc(plan.Maps, func(other generate.Map) bool { return other.Name == m.Name }) {
			return plan, fmt.Errorf("two maps are named %q; rename the file %q", m.Name, path)
		}
		printNotes(c, notes...)
		plan.Maps = append(plan.Maps, m)
	}
	return plan, nil
}

func parseK(text string) (int, error) {
	k, err := strconv.Atoi(text)
	if err != nil || k < 0 || k > format.MaxK {
		return 0, fmt.Errorf("%q is not a number from 0 to %d", text, format.MaxK)
	}
	return k, nil
}

// parseList reads a flag whose items are separated by commas.
func parseList[T any](c *cli.Context, flag string, parse func(string) (T, error)) ([]T, error) {
	if c.String(flag) == "" && !c.IsSet(flag) {
		return nil, nil
	}
	var values []T
	var seen []string
	for item := range strings.SplitSeq(c.String(flag), ",") {
		item = strings.TrimSpace(item)
		if item == "" || slices.Contains(seen, item) {
			return nil, fmt.Errorf("--%s is %q, which has an empty or repeated item", flag, c.String(flag))
		}
		value, err := parse(item)
		if err != nil {
			return nil, fmt.Errorf("--%s: %w", flag, err)
		}
		values, seen = append(values, value), append(seen, item)
	}
	return values, nil
}

func generateOne(ctx context.Context, c *cli.Context, plan generate.Plan) error {
	for in, err := range plan.Instances(ctx) {
		if err != nil {
			return err
		}
		data, err := format.MarshalInstance(in)
		if err != nil {
			return err
		}
		if c.IsSet("out") {
			return format.WriteFile(c.String("out"), data, c.StringSlice("physical")...)
		}
		_, err = c.App.Writer.Write(data)
		return err
	}
	return ctx.Err()
}

func generateSuite(ctx context.Context, c *cli.Context, plan generate.Plan) error {
	instances, err := plan.WriteSuite(ctx, c.String("suite"), func(reason error) { printNotes(c, reason.Error()) })
	if err == nil {
		fmt.Fprintf(c.App.Writer, "%s lists %s\n", oneLine(filepath.Join(c.String("suite"), generate.ManifestName)), text.Count(instances, "instance"))
	}
	return err
}
