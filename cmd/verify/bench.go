package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	_ "github.com/ksmart/ksmart/bench/harness" // registers itself with benchcmd
	"github.com/ksmart/ksmart/internal/benchcmd"
)

func benchCommand() *cli.Command {
	return &cli.Command{
		Name:      "bench",
		Usage:     "run a suite of instances under several settings, and beside other programs",
		ArgsUsage: "MANIFEST.csv",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "out", Usage: "append a JSON line per run to `FILE`, and skip the runs that it holds", TakesFile: true},
			&cli.BoolFlag{Name: "retry-failed", Usage: "repeat the runs in --out that crashed or gave no answer", DisableDefaultText: true},
			continuityFlag(),
		}, contenderFlags(), selectionFlags(), []cli.Flag{
			&cli.StringFlag{Name: "save", Usage: "save an instance for each disagreement in `FOLDER`", DefaultText: "beside --out", TakesFile: true},
			&cli.StringFlag{Name: "shrink", Value: "3s", Usage: "spend up to `TIME` on making each one small; 0 saves it as it is"},
		}, summaryFlags()),
		Action: runBench,
	}
}

// supervisorCommand is how bench starts each program. It is not for users.
func supervisorCommand() *cli.Command {
	return &cli.Command{Name: benchcmd.SupervisorCommand, Hidden: true, Action: func(c *cli.Context) error {
		ctx := untilInterrupt(c.Context)
		return benchcmd.Registered().Supervise(ctx, c.App.Reader, c.App.Writer)
	}}
}

func runBench(c *cli.Context) error {
	request, err := benchRequest(c)
	if err != nil {
		return err
	}
	ctx := untilInterrupt(c.Context)
	line := startProgress(c.App.ErrWriter)
	request.Progress = line.set
	summary, err := benchcmd.Registered().Run(ctx, request)
	line.end()
	err = reportSummary(c, summary, err)
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(c.App.ErrWriter, "verify: interrupted; with --out, the same command goes on from here")
		return exitUnknown
	}
	return err
}

func benchRequest(c *cli.Context) (benchcmd.Run, error) {
	if c.Args().First() == "" {
		return benchcmd.Run{}, errors.New("bench needs a manifest; verify generate --suite makes one")
	}
	if c.NArg() > 1 {
		return benchcmd.Run{}, fmt.Errorf("unexpected argument %q: bench reads one manifest", c.Args().Get(1))
	}
	shrink, shrinkErr := parseSpan(c, "shrink")
	disagreements := c.String("save")
	if out := c.String("out"); !c.IsSet("save") && out != "" {
		disagreements = strings.TrimSuffix(out, filepath.Ext(out)) + "-disagreements"
	}
	selection, selectionErr := parseSelection(c)
	contenders, contendersErr := parseContenders(c)
	return benchcmd.Run{
		Manifest: c.Args().First(), Selection: selection, Contenders: contenders, Outputs: summaryOutputs(c),
		Continuity: c.Bool("continuity"), RetryFailed: c.Bool("retry-failed"), Disagreements: disagreements, Shrink: shrink, Note: notePrinter(c),
	}, cmp.Or(selectionErr, contendersErr, shrinkErr)
}

func notePrinter(c *cli.Context) func(string) {
	return func(note string) { printNotes(c, note) }
}
