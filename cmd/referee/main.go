// Referee confirms that a model which `verify export` wrote is true of an instance:
//
//	referee INSTANCE.json MODEL
//
// It leaves the model's proof to a third party's checker, and prints what that proof then shows.
// It exits with 0 if it confirms the model, with 1 if not, and with 2 if it cannot read the files.
//
// It is meant to be read by whoever has to trust it. So it uses only the standard library, shares no code
// with the program that it checks, and prefers a plain loop to a fast one.
package main

import (
	"fmt"
	"io"
	"os"
)

// formats has a function for each kind of model, by the first byte of its file. The function confirms
// all of the model, and returns what a proof about it shows.
var formats = map[byte]func(in *instance, model string) (string, error){'c': confirmClauses, '%': confirmVIPR}

func main() { os.Exit(run(os.Args[1:], os.Stdout, os.Stderr)) }

func run(arguments []string, stdout, stderr io.Writer) (exitCode int) {
	fail := func(code int, err error) int {
		fmt.Fprintln(stderr, "referee:", err)
		return code
	}
	if len(arguments) != 2 {
		fmt.Fprintln(stderr, "usage: referee INSTANCE.json MODEL")
		return 2
	}
	text, err := os.ReadFile(arguments[0])
	if err != nil {
		return fail(2, err)
	}
	in, err := readInstance(text)
	if err != nil {
		return fail(2, fmt.Errorf("%s is not as `verify export --format instance` writes it: %w", arguments[0], err))
	}
	model, err := os.ReadFile(arguments[1])
	if err != nil {
		return fail(2, err)
	}
	if len(model) == 0 || formats[model[0]] == nil {
		return fail(2, fmt.Errorf("%s is not a model that `verify export --result` writes", arguments[1]))
	}
	shown, err := formats[model[0]](in, string(model))
	if err != nil {
		return fail(1, fmt.Errorf("REFUSED: %w", err))
	}
	fmt.Fprintf(stdout, "CONFIRMED: the model is true of the instance %s.\n%s\n", in, shown)
	return 0
}

// require refuses the model unless something holds. Any other panic, as from an index in the file that is out
// of range, refuses it too.
func require(holds bool, format string, arguments ...any) {
	if !holds {
		panic(fmt.Sprintf(format, arguments...))
	}
}
