package main

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the script that makes a shell complete commands, flags and files",
		ArgsUsage: "bash|zsh|fish",
		Action:    printCompletionScript,
	}
}

func printCompletionScript(c *cli.Context) error {
	script, known := map[string]string{"bash": bashCompletion, "zsh": zshCompletion, "fish": fishCompletion}[c.Args().First()]
	if !known || c.NArg() != 1 {
		return errors.New("completion needs one shell: bash, zsh or fish")
	}
	fmt.Fprint(c.App.Writer, script)
	return nil
}

// completeCommand answers the scripts, which pass the words up to the cursor. It prints
// the line "files", or the line "words" and then a word, a tab and a description on each.
func completeCommand() *cli.Command {
	return &cli.Command{Name: "__complete", Hidden: true, Action: func(c *cli.Context) error {
		offered := complete(c.App, c.Args().Slice())
		if offered.files {
			fmt.Fprintln(c.App.Writer, "files")
			return nil
		}
		fmt.Fprintln(c.App.Writer, "words")
		for _, word := range offered.words {
			fmt.Fprintf(c.App.Writer, "%s\t%s\n", word.text, word.description)
		}
		return nil
	}}
}
