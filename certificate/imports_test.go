package certificate_test

import (
	"go/build"
	"strings"
	"testing"
)

func TestTheCheckerImportsOnlyNetworkAndTheStandardLibrary(t *testing.T) {
	for _, dir := range []string{".", "../network"} {
		pkg, err := build.ImportDir(dir, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range pkg.Imports {
			if host, _, _ := strings.Cut(path, "/"); strings.Contains(host, ".") && path != "github.com/ksmart/ksmart/network" {
				t.Errorf("package %s imports %s", pkg.Name, path)
			}
		}
	}
}
