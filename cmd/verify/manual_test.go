package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestManualExamplesRun(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join("..", "..", "examples"))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	for _, example := range manualExamples {
		var output strings.Builder
		if got := run(strings.Fields(example.command), strings.NewReader(""), &output, &output); got != example.exit {
			t.Errorf("%s: %v, want %v\n%s", example.command, got, example.exit, &output)
		}
	}
}

func TestManualHasEveryFlagUnderItsCommand(t *testing.T) {
	var page strings.Builder
	app := newApp()
	writeManual(&page, app)
	for _, command := range app.VisibleCommands() {
		_, section, found := strings.Cut(page.String(), ".SS verify "+command.Name)
		if !found {
			t.Errorf("%s has no section", command.Name)
		}
		section, _, _ = strings.Cut(section, "\n.S")
		for _, flag := range command.Flags {
			if !strings.Contains(section, `\-`+roff(flag.Names()[0])+`\fR`) {
				t.Errorf("the section on %s lacks the flag %s", command.Name, flag.Names()[0])
			}
		}
	}
}

func TestRoffKeepsTextFromBecomingRequests(t *testing.T) {
	got, want := roff(".csv or \\n\n\n'a' \"-k\""), `\&.csv or \en`+"\n.PP\n"+`\(aqa\(aq \(dq\-k\(dq`
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
