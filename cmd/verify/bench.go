package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/internal/bench/journal"
	"github.com/ksmart/ksmart/internal/bench/manifest"
	"github.com/ksmart/ksmart/internal/bench/measure"
	"github.com/ksmart/ksmart/internal/bench/runner"
	"github.com/ksmart/ksmart/internal/bench/shrink"
	"github.com/ksmart/ksmart/internal/bench/summary"
)

func benchCommand() *cli.Command {
	return &cli.Command{
		Name:      "bench",
		Usage:     "run a suite of instances under several settings, and beside other programs",
		ArgsUsage: "MANIFEST.csv",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "out", Usage: "append a JSON line per run to `FILE`, and skip the runs that it holds", TakesFile: true},
			&cli.BoolFlag{Name: "retry-failed", Usage: "repeat the runs in --out that crashed or gave no answer", DisableDefaultText: true},
		}, contenderFlags(), selectionFlags(), []cli.Flag{
			&cli.StringFlag{Name: "save", Usage: "save an instance for each disagreement in `FOLDER`", DefaultText: "beside --out", TakesFile: true},
			&cli.StringFlag{Name: "shrink", Value: "3s", Usage: "spend up to `TIME` on making each one small; 0 saves it as it is"},
		}, summaryFlags()),
		Action: runBench,
	}
}

// supervisorCommand is how bench starts each program. It is not for users.
func supervisorCommand() *cli.Command {
	return &cli.Command{Name: measure.SupervisorCommand, Hidden: true, Action: func(c *cli.Context) error {
		ctx, stop := untilInterrupt(c.Context)
		defer stop()
		return measure.Supervise(ctx, c.App.Reader, c.App.Writer)
	}}
}

func runBench(c *cli.Context) error {
	if c.Args().First() == "" {
		return errors.New("bench needs a manifest; verify generate --suite makes one")
	}
	if c.NArg() > 1 {
		return fmt.Errorf("unexpected argument %q: bench reads one manifest", c.Args().Get(1))
	}
	ctx, stop := untilInterrupt(c.Context)
	defer stop()
	executable, err := os.Executable()
	if err != nil {
		return err
	}
	r, err := runner.New(executable)
	if err != nil {
		return err
	}
	defer r.Close()

	b := benchmark{c: c, runner: r}
	if err = b.prepare(ctx); err == nil {
		defer b.suite.Journal.Close()
		err = b.run(ctx)
	}
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(c.App.ErrWriter, "verify: interrupted; with --out, the same command goes on from here")
		return exitUnknown
	}
	return err
}

// benchmark is one call of the command.
type benchmark struct {
	c      *cli.Context
	runner *runner.Runner
	suite  runner.Suite
	saver  shrink.Saver
	inputs []string
}

// prepare finds every fault that it can before the first run.
func (b *benchmark) prepare(ctx context.Context) (err error) {
	c, path := b.c, b.c.Args().First()
	entries, notes, err := manifest.Read(path)
	if err != nil {
		return err
	}
	printNotes(c, notes...)
	b.inputs = []string{path}
	for _, entry := range entries {
		b.inputs = append(b.inputs, entry.Source.Files()...)
	}
	b.suite = runner.Suite{Journal: &journal.Journal{}, RetryFailed: c.Bool("retry-failed")}
	if b.suite.Entries, err = selectEntries(c, entries); err != nil {
		return err
	}
	if b.suite.Contenders, err = chooseContenders(ctx, c, b.runner); err != nil {
		return err
	}
	if b.saver, err = chooseSaver(c, b.runner); err != nil {
		return err
	}
	if err = checkSummaryOutputs(c, b.inputs); err != nil {
		return err
	}
	if err = b.readInstances(ctx); err == nil && c.IsSet("out") {
		b.suite.Journal, b.suite.Earlier, err = journal.Open(c.String("out"))
	}
	return err
}

func (b *benchmark) readInstances(ctx context.Context) error {
	noted := map[string]bool{}
	for _, entry := range b.suite.Entries {
		in, notes, err := entry.Load()
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		if b.c.String("minimize") == "length" && in.RequireLengths() != nil {
			return fmt.Errorf("--minimize length needs every length, but in %q %w", entry.Name, in.RequireLengths())
		}
		for _, note := range notes {
			if !noted[note] { // many rows share a map
				noted[note] = true
				printNotes(b.c, note)
			}
		}
	}
	return nil
}

func (b *benchmark) run(ctx context.Context) error {
	line := startProgress(b.c.App.ErrWriter)
	b.suite.Starting = func(done int, instance string) {
		line.set(fmt.Sprintf("run %d of %d: %s", done+1, len(b.suite.Entries)*len(b.suite.Contenders), instance))
	}
	records, err := b.runner.RunSuite(ctx, b.suite)
	s := summary.New(records, b.suite.Earlier)
	if err == nil && b.saver.Folder != "" {
		err = b.saveFindings(ctx, s, line)
	}
	line.end()
	if err != nil && len(records) == 0 {
		return err
	}
	// What is known is reported even after an error.
	if reported := reportSummary(b.c, s, b.inputs); err == nil || errors.Is(reported, exitNo) && ctx.Err() != nil {
		return reported
	}
	return err
}

func (b *benchmark) saveFindings(ctx context.Context, s *summary.Summary, line *progressLine) (err error) {
	for i := range s.Findings {
		finding := &s.Findings[i]
		line.set(fmt.Sprintf("saving disagreement %d of %d: %s", i+1, len(s.Findings), finding.Name))
		entry, accused := b.partiesOf(finding.Source.Run)
		if finding.Saved, err = b.saver.Save(ctx, finding.Source, entry, accused); err != nil {
			return err
		}
	}
	return nil
}

func (b *benchmark) partiesOf(run *bench.Record) (manifest.Entry, runner.Contender) {
	entries, contenders := b.suite.Entries, b.suite.Contenders
	return entries[slices.IndexFunc(entries, func(e manifest.Entry) bool { return e.Name == run.Name })],
		contenders[slices.IndexFunc(contenders, func(c runner.Contender) bool { return c.Settings == run.Settings })]
}
