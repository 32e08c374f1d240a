package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart"
)

const manualDescription = `A design has two layers: fibers between nodes, and IP links between routers.
A mapping routes each link over a path of fibers, and is k-survivable if no k failures disconnect the routers.
verify finds such a mapping or proves that none exists.

An instance is one JSON file, or - for standard input, or two topology files named by --physical and --logical.
Flags follow the command, before or after file names.
The answer goes to standard output; notes and progress go to standard error.`

var exitMeanings = [...]string{
	exitYes:     "Feasible, the check passed, or the command did its job.",
	exitNo:      "Infeasible, the check failed, or a benchmark found a disagreement.",
	exitFault:   "Bad usage, bad input or an internal fault. One line on standard error gives the cause.",
	exitUnknown: "Unknown: out of time, interrupted, or the search was restricted.",
}

// manualExamples are run by the tests, in this order, in a copy of the examples folder.
var manualExamples = [...]struct {
	purpose, command string
	exit             exitCode
}{
	{"Decide a design, and save the result:", "verify solve nsfnet.json --out result.json", exitYes},
	{"Check that result with no solver:", "verify check nsfnet.json --result result.json", exitYes},
	{"Find how many failures a design can survive:", "verify solve nsfnet-k2.json --max-k --timeout 30s", exitYes},
	{"See why a design is infeasible:", "verify explain nsfnet-infeasible.json --report why.html", exitNo},
	{"Make it feasible with the fewest new links:", "verify repair nsfnet-infeasible.json --add links --out fixed.json", exitYes},
}

func manualCommand() *cli.Command {
	return &cli.Command{Name: "manual", Usage: "print the man page, in roff", Action: func(c *cli.Context) error {
		if c.NArg() > 0 {
			return fmt.Errorf("unexpected argument %q: manual prints one page for all commands", c.Args().First())
		}
		writeManual(c.App.Writer, c.App)
		return nil
	}}
}

func writeManual(w io.Writer, app *cli.App) {
	fmt.Fprintf(w, ".TH VERIFY 1 \"\" \"ksmart %s\" \"User Commands\"\n", roff(ksmart.Version()))
	fmt.Fprint(w, ".nh\n.ad l\n") // a hyphenated flag could not be searched for
	fmt.Fprintf(w, ".SH NAME\n%s \\- %s\n", app.Name, roff(app.Usage))
	fmt.Fprintf(w, ".SH SYNOPSIS\n.B %s\n.I command\n.RI [ flags ]\n.RI [ files ]\n", app.Name)
	fmt.Fprintf(w, ".SH DESCRIPTION\n%s\n", roff(manualDescription))
	fmt.Fprintln(w, ".SH OPTIONS")
	writeManualFlags(w, app.VisibleFlags())
	fmt.Fprintln(w, ".SH COMMANDS")
	for _, command := range app.VisibleCommands() {
		writeManualCommand(w, app.Name, command)
	}
	fmt.Fprintln(w, ".SH EXIT STATUS")
	for code, meaning := range exitMeanings {
		fmt.Fprintf(w, ".TP\n.B %d\n%s\n", code, roff(meaning))
	}
	fmt.Fprint(w, ".SH EXAMPLES\nThese files are in the\n.I examples\nfolder.\n")
	for _, example := range manualExamples {
		fmt.Fprintf(w, ".PP\n%s\n.RS 4\n.nf\n.B %s\n.fi\n.RE\n", roff(example.purpose), roff(example.command))
	}
	fmt.Fprint(w, ".SH SEE ALSO\nThe\n.I docs\nand\n.I examples\nfolders, installed in\n.IR share/doc/ksmart ,\ndescribe the file formats and hold sample instances.\n")
}

func writeManualCommand(w io.Writer, program string, command *cli.Command) {
	synopsis, flags := program+" "+command.Name, ownFlags(command)
	if len(flags) > 0 {
		synopsis += " [flags]"
	}
	fmt.Fprintf(w, ".SS %s\n", roff(strings.TrimSpace(synopsis+" "+command.ArgsUsage)))
	fmt.Fprintf(w, "%s.\n", roff(strings.ToUpper(command.Usage[:1])+command.Usage[1:]))
	if command.Description != "" {
		fmt.Fprintf(w, ".PP\n%s\n", roff(command.Description))
	}
	writeManualFlags(w, flags)
}

func writeManualFlags(w io.Writer, flags []cli.Flag) {
	for _, flag := range flagEntries(flags) {
		fmt.Fprintf(w, ".TP\n\\fB%s\\fR", roff(flag.name))
		if flag.placeholder != "" {
			fmt.Fprintf(w, " \\fI%s\\fR", roff(flag.placeholder))
		}
		fmt.Fprintf(w, "\n%s", roff(flag.usage))
		if flag.defaultText != "" {
			fmt.Fprintf(w, " (default: %s)", roff(flag.defaultText))
		}
		fmt.Fprintln(w)
	}
}

// roff makes text print as it stands, with a blank line between paragraphs.
func roff(text string) string {
	lines := strings.Split(strings.NewReplacer(`\`, `\e`, "-", `\-`, `"`, `\(dq`, "'", `\(aq`).Replace(text), "\n")
	for i, line := range lines {
		if line == "" {
			lines[i] = ".PP"
		} else if line[0] == '.' {
			lines[i] = `\&` + line
		}
	}
	return strings.Join(lines, "\n")
}
