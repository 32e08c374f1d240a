package main

import (
	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
)

// The headings under which help lists flags.
const (
	mainFlags      cmdline.Category = "Everyday flags"
	outputFlags    cmdline.Category = "Output"
	ruleFlags      cmdline.Category = "Risks and rules"
	demandFlags    cmdline.Category = "Traffic"
	searchFlags    cmdline.Category = "Search"
	selectionFlags cmdline.Category = "Choosing instances"
	limitFlags     cmdline.Category = "Limits on each run"
	readingFlags   cmdline.Category = "Reading files"
	drawnFlags     cmdline.Category = "Drawn routes"
)

const description = `A design has two layers: fibers between nodes, and IP links between routers.
A mapping routes each link over a path of fibers, and is k-survivable if no k failures disconnect the routers.
verify finds such a mapping or proves that none exists.

An instance is one JSON file, or - for standard input, or two topology files named by --physical and --logical.
Flags follow the command, before or after file names.
The answer goes to standard output; notes and progress go to standard error.`

func newProgram() *cmdline.Program {
	program := &cmdline.Program{
		Name:        "verify",
		Summary:     "decide whether IP links can be routed over fibers to survive any k failures",
		Description: description,
		SeeAlso:     "The folders docs and examples, installed in share/doc/ksmart, describe the file formats and hold the files that the examples read.",
		Package:     "ksmart",
		Version:     ksmart.Version,
		Exits: []string{
			exitYes:     "Feasible, the check passed, or the command did its job.",
			exitNo:      "Infeasible, the check failed, or a benchmark found a disagreement.",
			exitFault:   "Bad usage, bad input or an internal fault. One line on standard error gives the cause.",
			exitUnknown: "Unknown: out of time or memory, interrupted, or the search was restricted.",
		},
		Categories: []cmdline.Category{mainFlags, outputFlags, ruleFlags, demandFlags, searchFlags, selectionFlags, limitFlags, readingFlags, drawnFlags},
	}
	program.Sections = []cmdline.Section{
		{Title: "Ask about a design", Commands: []cmdline.Command{withinMemory(solveCommand()), checkCommand(), withinMemory(explainCommand()), withinMemory(repairCommand()), infoCommand()}},
		{Title: "Use other solvers and machines", Commands: []cmdline.Command{exportCommand(), splitCommand(), joinCommand()}},
		{Title: "Benchmark", Commands: []cmdline.Command{generateCommand(), benchCommand(), summarizeCommand(), baselineCommand()}},
		{Title: "Set up", Commands: []cmdline.Command{completionCommand(), manualCommand(program)}},
	}
	program.Hidden = []cmdline.Command{completeCommand(program), supervisorCommand()}
	return program
}
