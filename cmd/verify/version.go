package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart"
)

// versionFlag stands in for App.Version, which would look the version up at every start.
func versionFlag() cli.Flag {
	return &cli.BoolFlag{Name: "version", Usage: "print the version", DisableDefaultText: true, Action: printVersion}
}

func printVersion(c *cli.Context, wanted bool) error {
	if !wanted {
		return nil
	}
	if c.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q: --version goes alone", c.Args().First())
	}
	fmt.Fprintln(c.App.Writer, c.App.Name, "(ksmart)", ksmart.Version())
	return exitYes
}
