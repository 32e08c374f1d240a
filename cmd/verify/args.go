package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// flagsFirst moves a command's flags ahead of its file names, where the parser
// stops looking for them. It also refuses a repeated flag, whose first value the
// parser would drop in silence.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) < 3 || app.Command(args[1]) == nil {
		return args, nil
	}
	command := app.Command(args[1])
	flags, files := slices.Clone(args[:2]), []string{"--"}
	given := map[cli.Flag]bool{}
	for rest := args[2:]; len(rest) > 0; rest = rest[1:] {
		arg := rest[0]
		if arg == "--" {
			files = append(files, rest[1:]...)
			break
		}
		if len(arg) < 2 || arg[0] != '-' {
			files = append(files, arg)
			continue
		}
		flags = append(flags, arg)
		name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		at := slices.IndexFunc(command.Flags, func(flag cli.Flag) bool { return slices.Contains(flag.Names(), name) })
		if at < 0 {
			continue // the parser reports it
		}
		flag := command.Flags[at]
		if _, repeats := flag.(*cli.StringSliceFlag); given[flag] && !repeats {
			return nil, fmt.Errorf("the flag %s is given twice", strings.SplitN(arg, "=", 2)[0])
		}
		given[flag] = true
		if _, isSwitch := flag.(*cli.BoolFlag); !isSwitch && !hasValue {
			rest = rest[1:]
			if len(rest) == 0 {
				return nil, fmt.Errorf("the flag %s needs a value", arg)
			}
			flags = append(flags, rest[0])
		}
	}
	if len(files) == 1 {
		return flags, nil
	}
	return append(flags, files...), nil
}
