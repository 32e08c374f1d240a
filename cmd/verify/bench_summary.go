package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart/internal/bench/journal"
	"github.com/ksmart/ksmart/internal/bench/summary"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/format/text"
)

func summarizeCommand() *cli.Command {
	return &cli.Command{
		Name:      "summarize",
		Usage:     "merge and sum up the result files of bench",
		ArgsUsage: "RESULTS.jsonl...",
		Flags:     append([]cli.Flag{&cli.StringFlag{Name: "out", Usage: "save the merged records in `FILE`", TakesFile: true}}, summaryFlags()...),
		Action:    runSummarize,
	}
}

func summaryFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "csv", Usage: "save a row per run in `FILE`", TakesFile: true},
		&cli.StringFlag{Name: "report", Usage: "save the summary with plots as the page `FILE`", TakesFile: true},
		jsonFlag(),
	}
}

func runSummarize(c *cli.Context) error {
	files := c.Args().Slice()
	if len(files) == 0 {
		return errors.New("summarize needs one or more result files of bench")
	}
	if err := checkSummaryOutputs(c, files); err != nil {
		return err
	}
	records, notes, err := journal.Merge(files)
	if err != nil {
		return err
	}
	if len(records) == 0 {
		return errors.New("the result files hold no run")
	}
	printNotes(c, notes...)
	if c.IsSet("out") {
		merged, err := journal.Marshal(records...)
		if err == nil {
			err = format.WriteFile(c.String("out"), merged, files...)
		}
		if err != nil {
			return err
		}
	}
	return reportSummary(c, summary.New(records, nil), files)
}

// checkSummaryOutputs also refuses two outputs of one name that is still free.
func checkSummaryOutputs(c *cli.Context, inputs []string) error {
	flags, flagOf := []string{"out", "csv", "report"}, map[string]string{}
	for _, flag := range flags {
		if path, err := filepath.Abs(c.String(flag)); err == nil && c.String(flag) != "" {
			if flagOf[path] != "" {
				return fmt.Errorf("--%s and --%s name the same file", flagOf[path], flag)
			}
			flagOf[path] = flag
		}
	}
	return checkOutputs(c, inputs, flags...)
}

// reportSummary prints and saves a summary, and returns the exit code that it calls for.
func reportSummary(c *cli.Context, s *summary.Summary, inputs []string) error {
	var printed, saved, drawn error
	if c.Bool("json") {
		printed = printJSON(c, s)
	} else {
		s.WriteText(c.App.Writer)
	}
	if c.IsSet("out") {
		inputs = append([]string{c.String("out")}, inputs...)
	}
	if c.IsSet("csv") {
		saved = format.WriteFile(c.String("csv"), s.CSV(), inputs...)
	}
	if c.IsSet("report") {
		drawn = format.WriteFile(c.String("report"), s.Page(), inputs...)
	}
	if err := cmp.Or(printed, saved, drawn); err != nil {
		return err
	}
	if s.Contradictions() > 0 {
		return exitNo
	}
	if failures := s.Failures(); len(failures) > 0 {
		first := failures[0]
		reason := first.Reason
		if first.Check != nil {
			reason = "in the check, " + first.Check.Reason
		}
		return fmt.Errorf("%s failed, the first on %q: %s", text.Count(len(failures), "run"), first.Name, reason)
	}
	return nil
}
