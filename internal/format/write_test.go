package format

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func requireContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func must(t *testing.T, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestOutputsThatAreRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "in", "input")
	save(t, "locked", "kept")
	must(t, os.Link("in", "hard"), os.Symlink("in", "soft"), os.Mkdir("sub", 0o755), os.Chmod("locked", 0o444))
	for path, fault := range map[string]string{
		"in": "never overwritten", "sub/../in": "never overwritten", "hard": "never overwritten", "soft": "never overwritten",
		"sub/../new": "named twice", "sub": "is a folder", "no/out": `the folder "no" does not exist`, "locked": "read-only", "": "empty", "-": "give a file name",
	} {
		fails(fault).check(t, "", nil, CheckOutput(path, "-", "in", "new"))
		fails(fault).check(t, "", nil, WriteFile(path, []byte("x"), "-", "in", "new"))
	}
	requireContent(t, "in", "input")
}

func TestWriteFileFollowsLinksAndLeavesNothingBehind(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Symlink("out", "link"), CheckOutput("link"), WriteFile("link", []byte("one")), os.Chmod("out", 0o600), WriteFile("link", []byte("two")))
	requireContent(t, "out", "two")
	if names, err := filepath.Glob("*"); err != nil || !reflect.DeepEqual(names, []string{"link", "out"}) {
		t.Errorf("the folder holds %v (%v)", names, err)
	}
	if info, err := os.Stat("out"); err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the permissions were not kept: %v %v", info.Mode(), err)
	}
}

func TestDevicesAreWrittenToDirectly(t *testing.T) {
	// The plan is checked first, so that a fault here cannot replace the device.
	if out, err := planOutput(os.DevNull, []string{os.DevNull}); err != nil || !out.stream {
		t.Fatalf("%s is not taken for a stream: %v", os.DevNull, err)
	}
	must(t, CheckOutput(os.DevNull), WriteFile(os.DevNull, []byte("x")))
}

func TestLayoutKeepsTheValue(t *testing.T) {
	tricky := rapid.OneOf(rapid.String(), rapid.StringOf(rapid.RuneFrom([]rune("\"\\{}[],: \u009b\x7f"))))
	values := rapid.MapOf(tricky, rapid.SliceOfN(rapid.MapOfN(tricky, rapid.SliceOfN(tricky, 0, 3), 0, 3), 0, 3))
	rapid.Check(t, func(t *rapid.T) {
		value := values.Draw(t, "value")
		data, err := MarshalJSON(value)
		if err != nil {
			t.Fatal(err)
		}
		var again map[string][]map[string][]string
		if err := json.Unmarshal(data, &again); err != nil || !reflect.DeepEqual(value, again) || strings.ContainsAny(string(data), "\u009b\x7f") {
			t.Fatalf("%v in\n%s", err, data)
		}
	})
}
