// Command verify decides whether an IP-over-WDM design can survive k failures.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/urfave/cli/v2"
)

// exitCode ends a command that has already said all that it has to say.
type exitCode int

const (
	exitYes     exitCode = 0
	exitNo      exitCode = 1
	exitFault   exitCode = 2
	exitUnknown exitCode = 3
)

func (e exitCode) Error() string { return fmt.Sprint("exit status ", int(e)) }

func main() {
	paceCollector()
	os.Exit(int(run(os.Args, os.Stdin, os.Stdout, os.Stderr)))
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) (code exitCode) {
	fault := func(err error) exitCode {
		fmt.Fprintln(stderr, "verify:", oneLine(err.Error()))
		return exitFault
	}
	defer func() {
		if cause := recover(); cause != nil {
			code = fault(fmt.Errorf("internal fault: %v", cause))
		}
	}()
	out := bufio.NewWriter(stdout)
	app := newApp()
	app.Reader, app.Writer, app.ErrWriter = stdin, out, stderr
	args, err := flagsFirst(app, args)
	if err == nil {
		err = app.Run(args)
	}
	if flushed := out.Flush(); flushed != nil {
		return fault(fmt.Errorf("writing the answer: %w", flushed))
	}
	if err == nil || errors.As(err, &code) {
		return code
	}
	return fault(err)
}

func newApp() *cli.App {
	app := &cli.App{
		Name:  "verify",
		Usage: "decide whether IP links can be routed over fibers to survive any k failures",
		Description: "Exit status: 0 feasible, or the check passed; 1 infeasible, or the check failed;\n" +
			"2 bad usage or input; 3 unknown.",
		Commands: []*cli.Command{solveCommand(), checkCommand(), explainCommand(), repairCommand(), infoCommand(), exportCommand(), splitCommand(), joinCommand(), generateCommand(), benchCommand(), summarizeCommand(), baselineCommand(), completionCommand(), manualCommand(), completeCommand(), supervisorCommand()},
		Flags:    []cli.Flag{versionFlag()},
		Action:   noCommand,
		// Errors are printed, and exit codes chosen, in one place.
		ExitErrHandler:            func(*cli.Context, error) {},
		OnUsageError:              usageError,
		DisableSliceFlagSeparator: true,
	}
	for _, command := range app.Commands {
		command.OnUsageError = usageError
		command.HideHelpCommand = true // a file may be named "help"
		forgetParsedFlags(command)
	}
	return app
}

func noCommand(c *cli.Context) error {
	var names []string
	for _, command := range c.App.VisibleCommands() {
		names = append(names, command.Name)
	}
	if c.NArg() == 0 {
		return fmt.Errorf("no command is given; the commands are %s", strings.Join(names, ", "))
	}
	return fmt.Errorf("there is no command %q; the commands are %s", c.Args().First(), strings.Join(names, ", "))
}

func usageError(c *cli.Context, err error, _ bool) error {
	return fmt.Errorf("%w; see %s --help", err, c.Command.HelpName)
}
