package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// offer is what may stand at the cursor: file names, or some words.
type offer struct {
	files bool
	words []offeredWord
}

type offeredWord struct{ text, description string }

// fixedValues lists the values of a flag that has a closed set. A test holds it to the flag's usage.
func fixedValues(flag string) []string {
	return map[string][]string{
		"--add":      {"links", "fibers", "wavelengths"},
		"--backend":  {"auto", "learner", "gophersat", "cadical", "lp_solve", "cbc"},
		"--design":   {"ring", "tight", "mesh", "sparse", "near"},
		"--expected": {"feasible", "infeasible", "unknown"},
		"--failures": {"count", "list"},
		"--format":   {"cnf", "mps", "lp", "drat", "instance"},
		"--minimize": {"failures", "hops", "length", "wavelengths", "moves"},
		"--reduce":   {"smart", "patterns", "none"},
	}[flag]
}

// complete takes the words after the program's name. The last is the one being typed.
func complete(app *cli.App, words []string) offer {
	if len(words) == 0 {
		words = []string{""}
	}
	before, typed := words[:len(words)-1], words[len(words)-1]
	switch {
	case len(before) == 0 && strings.HasPrefix(typed, "-"):
		return offerFlags(flagEntries(app.VisibleFlags()), nil, typed)
	case len(before) == 0 || slices.Equal(before, []string{"help"}):
		var commands []offeredWord
		for _, command := range app.VisibleCommands() {
			commands = append(commands, offeredWord{command.Name, command.Usage})
		}
		return offerMatches(commands, typed)
	case app.Command(before[0]) == nil || before[0] == "help":
		return offer{}
	}
	return completeInCommand(app.Command(before[0]), before[1:], typed)
}

func completeInCommand(command *cli.Command, before []string, typed string) offer {
	flags := flagEntries(append(ownFlags(command), cli.HelpFlag))
	var given []string
	position := 0
	for i := 0; i < len(before); i++ {
		word := before[i]
		if word == "--" {
			return offerArgument(command, position+len(before[i+1:]), typed)
		}
		if len(word) < 2 || word[0] != '-' {
			position++
			continue
		}
		name, _, hasValue := strings.Cut(word, "=")
		flag := flagNamed(flags, name)
		given = append(given, flag.name)
		if flag.placeholder != "" && !hasValue {
			if i++; i == len(before) {
				return offerValues(flag, typed)
			}
		}
	}
	if !strings.HasPrefix(typed, "-") {
		if argument := offerArgument(command, position, typed); argument.files || len(argument.words) > 0 {
			return argument
		}
	} else if name, value, hasValue := strings.Cut(typed, "="); hasValue {
		return offerValues(flagNamed(flags, name), value)
	}
	return offerFlags(flags, given, typed)
}

// flagNamed takes one dash or two, as the parser does. An unknown flag counts as a switch.
func flagNamed(flags []flagEntry, name string) flagEntry {
	for _, flag := range flags {
		if strings.TrimLeft(flag.name, "-") == strings.TrimLeft(name, "-") {
			return flag
		}
	}
	return flagEntry{}
}

func offerFlags(flags []flagEntry, given []string, typed string) offer {
	var words []offeredWord
	for _, flag := range flags {
		if flag.repeats || !slices.Contains(given, flag.name) {
			words = append(words, offeredWord{flag.name, flag.usage})
		}
	}
	return offerMatches(words, typed)
}

func offerValues(flag flagEntry, typed string) offer {
	if flag.takesFile {
		return offer{files: true}
	}
	listed := ""
	if flag.placeholder == "LIST" {
		listed = typed[:strings.LastIndex(typed, ",")+1]
	}
	var words []offeredWord
	for _, value := range fixedValues(flag.name) {
		if !slices.Contains(strings.Split(listed, ","), value) {
			words = append(words, offeredWord{text: listed + value})
		}
	}
	return offerMatches(words, typed)
}

// offerArgument reads the command's synopsis: "a|b" is a choice, "..." repeats, and the rest are files.
func offerArgument(command *cli.Command, position int, typed string) offer {
	arguments := strings.Fields(command.ArgsUsage)
	if position >= len(arguments) {
		return offer{files: strings.HasSuffix(command.ArgsUsage, "...")}
	}
	if !strings.Contains(arguments[position], "|") {
		return offer{files: true}
	}
	var words []offeredWord
	for choice := range strings.SplitSeq(arguments[position], "|") {
		words = append(words, offeredWord{text: choice})
	}
	return offerMatches(words, typed)
}

func offerMatches(words []offeredWord, typed string) offer {
	return offer{words: slices.DeleteFunc(words, func(word offeredWord) bool { return !strings.HasPrefix(word.text, typed) })}
}
