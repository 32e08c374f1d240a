package main

import (
	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart/internal/format/geo"
)

// mapFlags say what to make of drawn routes.
func mapFlags() []cli.Flag {
	const usual = "10 times --shared-within"
	return []cli.Flag{
		&cli.StringFlag{Name: "shared-within", Usage: "make risk groups of fibers whose drawn routes run within `DISTANCE` of each other, such as 50m"},
		&cli.StringFlag{Name: "shared-length", Usage: "count only routes that run together for more than `DISTANCE`", DefaultText: usual},
		&cli.StringFlag{Name: "shared-beyond", Usage: "count only what lies beyond `DISTANCE` from a site of both fibers", DefaultText: usual},
		&cli.BoolFlag{Name: "shared-crossings", Usage: "make risk groups of fibers whose routes cross too", DisableDefaultText: true},
		&cli.StringFlag{Name: "join-within", Usage: "join drawn lines whose ends are within `DISTANCE`", DefaultText: "1m"},
	}
}

func setMapOptions(c *cli.Context, options *geo.Options) error {
	options.SharedCrossings = c.Bool("shared-crossings")
	return options.ParseDistances(func(flag string) (string, bool) { return c.String(flag), c.IsSet(flag) })
}
