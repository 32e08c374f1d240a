package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/format"
)

// instanceFlags are the flags of every command that reads an instance.
func instanceFlags() []cli.Flag {
	return append([]cli.Flag{
		&cli.IntFlag{Name: "k", Base: 10, Usage: "survive any `N` failures", DefaultText: "the file's k, or 1"},
		&cli.StringFlag{Name: "physical", Usage: "read the fibers from `FILE`", TakesFile: true},
		&cli.StringFlag{Name: "logical", Usage: "read the links from `FILE`; alone, each is its own fiber", TakesFile: true},
		&cli.StringFlag{Name: "srlgs", Usage: "add the shared-risk groups in the table `FILE`", TakesFile: true},
		nodeFailuresFlag(),
		routerFailuresFlag(),
		&cli.StringSliceFlag{Name: "optional", Usage: "let the routers in `NAMES` be cut off"},
		&cli.Float64Flag{Name: "max-length", Usage: "allow no lightpath longer than `LENGTH`", DefaultText: "no limit"},
		&cli.IntFlag{Name: "max-hops", Base: 10, Usage: "allow no lightpath of more than `N` fibers", DefaultText: "no limit"},
		&cli.StringFlag{Name: "alias", Usage: "pair routers with physical nodes as the table `FILE` says", TakesFile: true},
		continuityFlag(),
		&cli.StringSliceFlag{Name: "down", Usage: "take the fibers, risk groups, nodes, routers or links in `NAMES` to be out already; k more may fail"},
	}, topologyFlags()...)
}

func nodeFailuresFlag() cli.Flag {
	return &cli.BoolFlag{Name: "node-failures", Usage: "let nodes fail too", DisableDefaultText: true}
}

func routerFailuresFlag() cli.Flag {
	return &cli.BoolFlag{Name: "router-failures", Usage: "let routers fail too", DisableDefaultText: true}
}

func continuityFlag() cli.Flag {
	return &cli.BoolFlag{Name: "continuity", Usage: "keep each wavelength on one channel from end to end", DisableDefaultText: true}
}

func fromFlag() cli.Flag {
	return &cli.StringFlag{Name: "from", Usage: "count moves from today's mapping in `FILE`", DefaultText: "the links' own routes", TakesFile: true}
}

// topologyFlags say how to read a single layer.
func topologyFlags() []cli.Flag {
	return append([]cli.Flag{
		&cli.StringFlag{Name: "wavelengths", Usage: "read the wavelengths in the files, and give `N` to each fiber that has none; \"file\" only reads them"},
		&cli.StringSliceFlag{Name: "column", Usage: "read a column or attribute as a key of ours: `KEY=HEADING`, such as srlg=Trench; may be repeated"},
		&cli.StringSliceFlag{Name: "ignore", Usage: "leave out the column, attribute or sheet `HEADING`; may be repeated"},
		&cli.StringSliceFlag{Name: "where", Usage: "keep only the rows with one of some values: `HEADING=A,B`; may be repeated"},
		&cli.BoolFlag{Name: "strict", Usage: "refuse any guess and any unread column", DisableDefaultText: true},
		&cli.BoolFlag{Name: "exact-names", Usage: "keep apart names that differ only in case, spacing or the spelling of a number", DisableDefaultText: true},
		&cli.StringFlag{Name: "length-unit", Usage: "convert lengths to `UNIT` km, m, mi or ft, and read bare numbers in it"},
		&cli.BoolFlag{Name: "merge-twins", Usage: "read rows A,B and B,A as two directions of one edge", DisableDefaultText: true},
		&cli.BoolFlag{Name: "keep-twins", Usage: "read rows A,B and B,A as parallel edges, not as two directions of one", DisableDefaultText: true},
		&cli.BoolFlag{Name: "drop-external", Usage: "leave out nodes marked \"Internal 0\", which are other networks", DisableDefaultText: true},
		&cli.BoolFlag{Name: "use-ids", Usage: "name nodes by their ids, even if they have labels", DisableDefaultText: true},
	}, mapFlags()...)
}

// readingOptions returns what [topologyFlags] say, in a source with no files.
func readingOptions(c *cli.Context) (format.Source, error) {
	src := format.Source{
		Ignore: c.StringSlice("ignore"), Strict: c.Bool("strict"), ExactNames: c.Bool("exact-names"), LengthUnit: c.String("length-unit"),
		KeepTwins: c.Bool("keep-twins"), MergeTwins: c.Bool("merge-twins"), DropExternal: c.Bool("drop-external"), UseIDs: c.Bool("use-ids"),
		Continuity: c.Bool("continuity"), NodeFailures: c.Bool("node-failures"), RouterFailures: c.Bool("router-failures"),
	}
	err := src.ParseChoices(c.StringSlice("column"), c.StringSlice("where"))
	if c.IsSet("wavelengths") && err == nil {
		err = src.ParseWavelengths(c.String("wavelengths"))
	}
	return src, cmp.Or(err, setMapOptions(c, &src.Map))
}

// instanceSource has the files' names even with an error.
func instanceSource(c *cli.Context) (format.Source, error) {
	src, err := readingOptions(c)
	src.Instance, src.Physical, src.Logical, src.Stdin = c.Args().First(), c.String("physical"), c.String("logical"), c.App.Reader
	src.Alias, src.Groups = c.String("alias"), c.String("srlgs")
	if c.IsSet("k") {
		src.K = new(c.Int("k"))
	}
	if c.IsSet("max-length") {
		src.MaxLength = new(c.Float64("max-length"))
	}
	if c.IsSet("max-hops") {
		src.MaxHops = new(c.Int("max-hops"))
	}
	src.OwnRoutes = !c.IsSet("from") && !c.IsSet("mapping") && (c.Command.Name == "check" || c.String("minimize") == string(ksmart.Moves))
	down, downErr := format.SplitNames("down", c.StringSlice("down")...)
	optional, optionalErr := format.SplitNames("optional", c.StringSlice("optional")...)
	src.Down, src.Optional = down, optional
	return src, cmp.Or(err, downErr, optionalErr)
}

// judgesMapping reports whether the lightpaths are given, so that none goes round what is down.
func judgesMapping(c *cli.Context) bool { return c.Command.Name == "check" && !c.IsSet("result") }

// input is an instance, with the notes on all the files that were read for the command.
type input struct {
	*format.Input
	source format.Source
	notes  []string
}

// note prints notes at once, and keeps them for the answer.
func (in *input) note(c *cli.Context, notes []string) {
	printNotes(c, notes...)
	in.notes = append(in.notes, notes...)
}

// readMapping reads --mapping, or else the links' own routes. It leaves out of the instance
// what is down or not yet built.
func (in *input) readMapping(ctx context.Context, c *cli.Context) (format.Mapping, error) {
	return read(ctx, c, func() (format.Mapping, error) {
		mapping, notes, err := in.Mapping(ctx, c.String("mapping"))
		if errors.Is(err, format.ErrNoRoutes) {
			err = fmt.Errorf("check needs either --result FILE or --mapping FILE, since %w", err)
		}
		in.note(c, notes)
		return mapping, err
	})
}

// readToday reads --from, or else the links' own routes. It is empty unless the metric is moves.
func (in *input) readToday(ctx context.Context, c *cli.Context, metric string) (format.Today, error) {
	if metric != string(ksmart.Moves) {
		if c.IsSet("from") {
			in.note(c, []string{"--from is not read, since no moves are counted"})
		}
		return format.Today{}, nil
	}
	return read(ctx, c, func() (format.Today, error) {
		today, notes, err := in.Today(c.String("from"))
		if errors.Is(err, format.ErrNoRoutes) {
			err = fmt.Errorf("moves are counted from today's mapping, but %w; give it with --from FILE", err)
		}
		in.note(c, notes)
		return today, err
	})
}

// loadInstance reads the instance that the command line names, and prints the notes on it.
func loadInstance(c *cli.Context) (*input, error) {
	if c.NArg() > 1 {
		return nil, fmt.Errorf("unexpected argument %q: give one instance file, or --physical and --logical", c.Args().Get(1))
	}
	// An unset shell variable must not silently drop a file that changes the verdict.
	for _, flag := range [...]string{"physical", "logical", "srlgs", "alias", "from", "mapping"} {
		if c.IsSet(flag) && c.String(flag) == "" {
			return nil, fmt.Errorf("--%s needs a file name", flag)
		}
	}
	if files := inputFiles(c); c.String("from") == "-" && slices.Contains(files[:len(files)-1], "-") {
		return nil, errors.New(`only one file can be "-", standard input`)
	}
	source, err := instanceSource(c)
	if err != nil {
		return nil, err
	}
	in, notes, err := format.Open(source)
	if err != nil {
		return nil, err
	}
	if !judgesMapping(c) {
		notes = append(notes, in.Reroute()...)
	}
	printNotes(c, notes...)
	return &input{in, source, notes}, nil
}

// inputFiles lists the files of the instance and of today's mapping.
func inputFiles(c *cli.Context) []string {
	source, _ := instanceSource(c) // loadInstance reports it
	if c.String("from") != "" {
		return append(source.Files(), format.RoutesFile(c.String("from")))
	}
	return source.Files()
}
