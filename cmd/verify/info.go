package main

import (
	"errors"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/format/text"
)

func infoCommand() *cli.Command {
	return &cli.Command{
		Name:      "info",
		Usage:     "show what is read from a topology file, and what is merged or dropped",
		ArgsUsage: "FILE",
		Flags:     append(topologyFlags(), jsonFlag()),
		Action:    runInfo,
	}
}

func runInfo(c *cli.Context) error {
	if c.Args().First() == "" {
		return errors.New("info needs a topology file")
	}
	if c.NArg() > 1 {
		return fmt.Errorf("unexpected argument %q: info reads one file", c.Args().Get(1))
	}
	source, err := instanceSource(c)
	if err != nil {
		return err
	}
	summary, err := format.Summarize(c.Context, source)
	if err != nil {
		return err
	}
	if c.Bool("json") {
		return printJSON(c, summary)
	}
	out := tabwriter.NewWriter(c.App.Writer, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "format:\t%s\n", summary.Format)
	if summary.Name != "" {
		fmt.Fprintf(out, "name:\t%s\n", text.Printable(summary.Name))
	}
	if summary.Logical == nil {
		printLayerSummary(out, "", summary.LayerSummary)
	} else {
		printLayerSummary(out, "physical ", summary.LayerSummary)
		printLayerSummary(out, "logical ", *summary.Logical)
	}
	if summary.RouterFailures {
		fmt.Fprintln(out, "router failures:\tyes")
	}
	if summary.Continuity {
		fmt.Fprintln(out, "continuity:\tyes")
	}
	for _, note := range summary.Notes {
		fmt.Fprintf(out, "note:\t%s\n", note)
	}
	return out.Flush()
}

func printLayerSummary(out io.Writer, prefix string, s format.LayerSummary) {
	for _, row := range [...]struct {
		label    string
		count    int
		evenZero bool
	}{
		{"nodes", s.Nodes, true},
		{"edges", s.Edges, true},
		{"components", s.Components, true},
		{"edge connectivity", s.EdgeConnectivity, true},
		{"parallel edges", s.ParallelEdges, false},
		{"edges with length", s.Lengths, false},
		{"nodes with position", s.Positions, false},
		{"external nodes", s.External, false},
		{"nodes with site", s.Sited, false},
		{"optional nodes", s.Optional, false},
		{"protected edges", s.Protected, false},
		{"edges with rules", s.Restricted, false},
		{"edges with wavelengths", s.Wavelengths, false},
		{"edges with route", s.Routes, false},
		{"risk groups", s.Groups, false},
		{"risk groups with equipment", s.Equipment, false},
	} {
		if row.count > 0 || row.evenZero {
			fmt.Fprintf(out, "%s%s:\t%d\n", prefix, row.label, row.count)
		}
	}
	if len(s.Ignored) > 0 {
		fmt.Fprintf(out, "%signored:\t%s\n", prefix, text.Some(s.Ignored))
	}
}
