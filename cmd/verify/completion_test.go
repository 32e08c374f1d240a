package main

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestComplete(t *testing.T) {
	app := newApp()
	app.Setup()
	for line, want := range map[string]string{
		"so":                                 "solve",
		"__":                                 "",
		"--v":                                "--version",
		"help rep":                           "repair",
		"help solve ":                        "",
		"nonsense ":                          "",
		"solve ":                             "FILES",
		"solve --json ":                      "FILES",
		"solve -k 2 ":                        "FILES",
		"solve -k ":                          "",
		"solve -- -":                         "FILES",
		"solve a.json b":                     "",
		"solve a.json --out ":                "FILES",
		"solve a.json --out=r":               "FILES",
		"solve --back":                       "--backend",
		"solve --backend=cbc --back":         "",
		"solve --backend c":                  "cadical cbc",
		"solve -backend=g":                   "gophersat",
		"solve --reduce smart,":              "",
		"bench --reduce smart,":              "smart,patterns smart,none",
		"bench --against a --ag":             "--against",
		"baseline p":                         "pattern-smart",
		"baseline pattern-smart ":            "FILES",
		"summarize first.jsonl other.jsonl ": "FILES",
		"completion ":                        "bash zsh fish",
		"manual ":                            "--help",
	} {
		offered := complete(app, strings.Split(line, " "))
		var got []string
		if offered.files {
			got = append(got, "FILES")
		}
		for _, word := range offered.words {
			got = append(got, word.text)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q offers %q, want %q", line, got, want)
		}
	}
}

func TestCompletionAgreesWithUsage(t *testing.T) {
	// Such as "a or b", "a, b or c" and "a, b, c", but not "LIST, a".
	enumeration := regexp.MustCompile(`(?:^| )[a-z_]+(?:(?:, | or )[a-z_]+:?)+`)
	word := regexp.MustCompile(`[a-z_]+:?`)
	for _, command := range newApp().Commands {
		for _, flag := range flagEntries(command.Flags) {
			if (strings.HasPrefix(flag.placeholder, "FILE") || flag.placeholder == "FOLDER") && !flag.takesFile {
				t.Errorf("%s %s lacks TakesFile", command.Name, flag.name)
			}
			values := fixedValues(flag.name)
			if values == nil {
				continue
			}
			listed := word.FindAllString(strings.Join(enumeration.FindAllString(flag.usage, -1), " "), -1)
			listed = slices.DeleteFunc(listed, func(item string) bool { return item == "or" || strings.HasSuffix(item, ":") }) // "regular:" needs a number
			if !slices.Equal(slices.Compact(slices.Sorted(slices.Values(listed))), slices.Sorted(slices.Values(values))) {
				t.Errorf("%s %s completes to %q, but its usage lists %q", command.Name, flag.name, values, listed)
			}
		}
	}
}
