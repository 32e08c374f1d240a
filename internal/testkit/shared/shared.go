// Package shared finds what tests need from outside the repository.
package shared

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Path returns the path of a file in the folder "shared" beside the checkout.
// Where that file is absent the test is skipped, except in CI, where it fails.
func Path(t testing.TB, elements ...string) string {
	t.Helper()
	_, thisFile, _, _ := runtime.Caller(0)
	root := filepath.Join(filepath.Dir(thisFile), "..", "..", "..", "..", "shared")
	path := filepath.Join(append([]string{root}, elements...)...)
	if _, err := os.Stat(path); err != nil {
		Missing(t, path)
	}
	return path
}

// Program returns the path of a program, skipping or failing as [Path] does.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "the program "+name)
	}
	return path
}

// PythonWith returns a Python that has a module, skipping or failing as [Path] does.
func PythonWith(t testing.TB, module string) string {
	t.Helper()
	for _, python := range [...]string{"/usr/bin/python3", "python3"} {
		if exec.Command(python, "-c", "import importlib.util, sys; sys.exit(not importlib.util.find_spec(sys.argv[1]))", module).Run() == nil {
			return python
		}
	}
	Missing(t, "the Python module "+module)
	return ""
}

// Missing skips the test for lack of something, except in CI, where it fails.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is absent, and CI allows no skip", what)
	}
	t.Skipf("skipped: %s is absent", what)
}
