package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart/internal/benchcmd"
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
	summary, err := benchcmd.Registered().Summarize(benchcmd.Summarize{Files: files, Outputs: summaryOutputs(c), Note: notePrinter(c)})
	return reportSummary(c, summary, err)
}

func summaryOutputs(c *cli.Context) benchcmd.Outputs {
	return benchcmd.Outputs{
		Records: c.String("out"), CSV: c.String("csv"), Page: c.String("report"),
		CheckOutputs: func(inputs []string) error { return checkOutputs(c, inputs, "out", "csv", "report") },
	}
}

// reportSummary prints what is known, even if the work ended in an error, and chooses
// the exit code. A contradiction outranks an interrupt.
func reportSummary(c *cli.Context, summary benchcmd.Summary, err error) error {
	if summary == nil {
		return err
	}
	err = cmp.Or(err, answer(c, summary, summary.WriteText))
	if summary.Contradictions() > 0 && (err == nil || errors.Is(err, context.Canceled)) {
		return exitNo
	}
	return cmp.Or(err, summary.Failure())
}
