package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// flagEntry is what the man page and the completions say about a flag.
type flagEntry struct {
	name        string // with its dashes
	placeholder string // empty for a switch
	usage       string
	defaultText string
	takesFile   bool
	repeats     bool
}

func flagEntries(flags []cli.Flag) []flagEntry {
	var entries []flagEntry
	for _, flag := range flags {
		if documented, ok := flag.(cli.DocGenerationFlag); ok {
			entries = append(entries, newFlagEntry(documented))
		}
	}
	return entries
}

func newFlagEntry(flag cli.DocGenerationFlag) flagEntry {
	entry := flagEntry{name: "--" + flag.Names()[0], usage: strings.ReplaceAll(flag.GetUsage(), "`", "")}
	if len(flag.Names()[0]) == 1 {
		entry.name = entry.name[1:]
	}
	if flag.TakesValue() {
		entry.placeholder, entry.defaultText = "VALUE", flag.GetDefaultText()
		if parts := strings.Split(flag.GetUsage(), "`"); len(parts) > 2 {
			entry.placeholder = parts[1]
		}
	}
	switch flag := flag.(type) {
	case *cli.StringFlag:
		entry.takesFile = flag.TakesFile
	case *cli.StringSliceFlag:
		entry.takesFile, entry.repeats = flag.TakesFile, true
	}
	return entry
}

// ownFlags leaves out --help, which the parser adds only to the command that it runs.
func ownFlags(command *cli.Command) []cli.Flag {
	return slices.DeleteFunc(command.VisibleFlags(), func(flag cli.Flag) bool { return flag == cli.HelpFlag })
}
