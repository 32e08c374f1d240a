package main

import (
	"context"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/network"
)

// instanceFlags are the flags of every command that reads an instance.
func instanceFlags() []cli.Flag {
	return append([]cli.Flag{
		&cli.IntFlag{Name: "k", Base: 10, Usage: "survive any `N` failures", DefaultText: "the file's k, or 1"},
		&cli.StringFlag{Name: "physical", Usage: "read the fibers from `FILE`", TakesFile: true},
		&cli.StringFlag{Name: "logical", Usage: "read the links from `FILE`", TakesFile: true},
		&cli.StringFlag{Name: "srlgs", Usage: "add the shared-risk groups in the table `FILE`", TakesFile: true},
		&cli.BoolFlag{Name: "node-failures", Usage: "let nodes fail too", DisableDefaultText: true},
		&cli.Float64Flag{Name: "max-length", Usage: "allow no lightpath longer than `LENGTH`", DefaultText: "no limit"},
		&cli.IntFlag{Name: "max-hops", Base: 10, Usage: "allow no lightpath of more than `N` fibers", DefaultText: "no limit"},
		&cli.StringFlag{Name: "alias", Usage: "pair routers with physical nodes as the table `FILE` says", TakesFile: true},
	}, topologyFlags()...)
}

// topologyFlags say how to read a single layer.
func topologyFlags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "keep-twins", Usage: "read rows A,B and B,A as parallel edges, not as two directions of one", DisableDefaultText: true},
		&cli.BoolFlag{Name: "drop-external", Usage: "leave out nodes marked \"Internal 0\", which are other networks", DisableDefaultText: true},
		&cli.BoolFlag{Name: "use-ids", Usage: "name nodes by their ids, even if they have labels", DisableDefaultText: true},
	}
}

func instanceSource(c *cli.Context) format.Source {
	src := format.Source{
		Instance: c.Args().First(), Physical: c.String("physical"), Logical: c.String("logical"), Stdin: c.App.Reader,
		Alias: c.String("alias"), Groups: c.String("srlgs"), NodeFailures: c.Bool("node-failures"),
		KeepTwins: c.Bool("keep-twins"), DropExternal: c.Bool("drop-external"), UseIDs: c.Bool("use-ids"),
	}
	if c.IsSet("k") {
		src.K = new(c.Int("k"))
	}
	if c.IsSet("max-length") {
		src.MaxLength = new(c.Float64("max-length"))
	}
	if c.IsSet("max-hops") {
		src.MaxHops = new(c.Int("max-hops"))
	}
	return src
}

// input is an instance, with the notes on all the files that were read for the command.
type input struct {
	*network.Instance
	notes []string
}

// note prints notes at once, and keeps them for the answer.
func (in *input) note(c *cli.Context, notes []string) {
	printNotes(c, notes...)
	in.notes = append(in.notes, notes...)
}

// readMapping reads the mapping in the file that a flag names.
func (in *input) readMapping(ctx context.Context, c *cli.Context, flag string) ([]certificate.Route, error) {
	return read(ctx, c, func() ([]certificate.Route, error) {
		routes, notes, err := format.ReadMapping(c.String(flag), c.App.Reader, in.Instance)
		in.note(c, notes)
		return routes, err
	})
}

// loadInstance reads the instance that the command line names, and prints the notes on it.
func loadInstance(c *cli.Context) (*input, error) {
	if c.NArg() > 1 {
		return nil, fmt.Errorf("unexpected argument %q: give one instance file, or --physical and --logical", c.Args().Get(1))
	}
	// An unset shell variable must not silently drop a file that changes the verdict.
	for _, flag := range [...]string{"physical", "logical", "srlgs", "alias"} {
		if c.IsSet(flag) && c.String(flag) == "" {
			return nil, fmt.Errorf("--%s needs a file name", flag)
		}
	}
	in, notes, err := format.Load(instanceSource(c))
	if err != nil {
		return nil, err
	}
	printNotes(c, notes...)
	return &input{in, notes}, nil
}

// inputFiles lists every file that loadInstance reads.
func inputFiles(c *cli.Context) []string { return instanceSource(c).Files() }
