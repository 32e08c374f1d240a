package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/urfave/cli/v2"
)

// On an easy instance, starting up and reading are most of the run.

// postponeCollection lets the heap reach 24 MiB, not 4, before it is first collected, since
// nearly all that reading allocates stays in use. After that the usual pace holds.
func postponeCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const firstPercent = 600
	usual := debug.SetGCPercent(firstPercent)
	runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, usual)
}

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
