package solver

import (
	"context"
	"errors"
	"fmt"
	"os/exec"

	"github.com/ksmart/ksmart/solver/internal/process"
)

// ErrNotInstalled means that a solver's program is not on PATH.
var ErrNotInstalled = errors.New("not installed")

// chatter is the most that a program may print besides its solution, in bytes.
const chatter = 1 << 26

// executable is a solver's program.
type executable struct{ name, path string }

func find(name, debianPackage, homebrewFormula string) (executable, error) {
	path, err := exec.LookPath(name)
	if err != nil {
		return executable{}, fmt.Errorf("%s is %w: put it on PATH, for example with `apt install %s` or `brew install %s`",
			name, ErrNotInstalled, debianPackage, homebrewFormula)
	}
	return executable{name, path}, nil
}

// inScratch does one run's work in a directory of its own. No result comes with an error.
func inScratch[Result Answer | Solution](ctx context.Context, program executable, work func(*process.Scratch) (Result, error)) (Result, error) {
	var result, nothing Result
	scratch, err := process.NewScratch()
	if err == nil {
		defer scratch.Close()
		result, err = work(scratch)
	}
	switch {
	case ctx.Err() != nil:
		return nothing, ctx.Err()
	case err != nil:
		return nothing, fmt.Errorf("%s failed: %w", program.name, err)
	}
	return result, nil
}
