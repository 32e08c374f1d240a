package main

import (
	"github.com/urfave/cli/v2"

	_ "github.com/ksmart/ksmart/internal/startup" // huge pages for the heap
)

// On an easy instance, starting up and reading are most of the run.

// forgetParsedFlags has a command drop the declarations of its flags once their values are
// known. Otherwise each question about an absent flag runs a regular expression on every
// flag's name, to look for an environment variable that none of ours has.
func forgetParsedFlags(command *cli.Command) {
	before := command.Before
	command.Before = func(c *cli.Context) error {
		if len(command.Flags) > 1 { // the commands that list flags have only --help
			command.Flags = nil
		}
		if before == nil {
			return nil
		}
		return before(c)
	}
}
