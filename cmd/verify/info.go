package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"text/tabwriter"

	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/format/text"
)

type infoOptions struct {
	source format.Source
	json   bool
}

func infoCommand() cmdline.Command {
	var o infoOptions
	return timed(cmdline.Command{
		Name:      "info",
		Summary:   "show what is read from a topology file, and what is merged or dropped",
		Arguments: "FILE",
		Examples: []cmdline.Example{
			{Purpose: "See what is made of a table of fibers", Lines: []string{
				"verify info examples/planner/fibers.csv",
			}},
			{Purpose: "See the traffic, and the capacities that must carry it", Lines: []string{
				"verify info examples/planner/network.xlsx --demands examples/planner/demands.csv",
			}},
			{Purpose: "Count the risks that drawn routes share", Lines: []string{
				"verify info examples/valley/fibers.geojson --shared-within 50m",
			}},
		},
		Flags: append(slices.Concat(planningFlags(&o.source), trafficFlags(&o.source.Traffic), layerFlags(&o.source)), jsonFlag(&o.json)),
		Run:   o.run,
	})
}

func (o *infoOptions) run(ctx context.Context, std cmdline.Streams, arguments []string) error {
	if len(arguments) == 0 || arguments[0] == "" {
		return errors.New("info needs a topology file")
	}
	if len(arguments) > 1 {
		return fmt.Errorf("unexpected argument %q: info reads one file", arguments[1])
	}
	o.source.Instance, o.source.Stdin = arguments[0], std.In
	// The counting is part of the reading, and has the same grace.
	counting, stop := work.Outlasting(ctx, readingGrace)
	defer stop()
	summary, err := read(ctx, std, func() (format.Summary, error) { return format.Summarize(counting, o.source) })
	switch {
	case work.EndedBy(counting, err):
		return stopped(std, stoppedReading)
	case err != nil:
		return err
	case o.json:
		return printJSON(std, summary)
	}
	return printSummary(std.Out, summary)
}

func printSummary(w io.Writer, summary format.Summary) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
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
	printCount(out, "diverse groups", summary.Diverse)
	printCount(out, "1+1 pairs", summary.Pairs)
	printCount(out, "accepted failures", summary.Accepted)
	if summary.AcceptUnavoidable {
		fmt.Fprintln(out, "accept unavoidable:\tyes")
	}
	if summary.Traffic != nil {
		printTrafficSummary(out, summary.Traffic)
	}
	for _, note := range summary.Notes {
		fmt.Fprintf(out, "note:\t%s\n", note)
	}
	return out.Flush()
}

// printCount prints nothing for 0.
func printCount(out io.Writer, label string, count int) {
	if count > 0 {
		fmt.Fprintf(out, "%s:\t%d\n", label, count)
	}
}

func printTrafficSummary(out io.Writer, s *format.TrafficSummary) {
	decimal := func(number float64) string { return strconv.FormatFloat(number, 'f', -1, 64) }
	each := decimal(s.LeastCapacity)
	if s.MostCapacity != s.LeastCapacity {
		each += " to " + decimal(s.MostCapacity)
	}
	fmt.Fprintf(out, "demands:\t%d\n", s.Demands)
	fmt.Fprintf(out, "total traffic:\t%s Gbit/s\n", decimal(s.Total))
	fmt.Fprintf(out, "capacities:\t%s Gbit/s each, %s in all\n", each, decimal(s.TotalCapacity))
	fmt.Fprintf(out, "routing:\t%v\n", s.Routing)
	fmt.Fprintf(out, "max utilization:\t%s%%\n", decimal(s.MaxUtilization))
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
		{"edges with capacity", s.Capacities, false},
		{"edges with metric", s.Metrics, false},
		{"edges with route", s.Routes, false},
		{"edges with unavailability", s.RatedEdges, false},
		{"nodes with unavailability", s.RatedNodes, false},
		{"risk groups", s.Groups, false},
		{"risk groups with equipment", s.Equipment, false},
		{"risk groups with unavailability", s.RatedGroups, false},
	} {
		if row.count > 0 || row.evenZero {
			fmt.Fprintf(out, "%s%s:\t%d\n", prefix, row.label, row.count)
		}
	}
	if len(s.Ignored) > 0 {
		fmt.Fprintf(out, "%signored:\t%s\n", prefix, text.Some(s.Ignored))
	}
}
