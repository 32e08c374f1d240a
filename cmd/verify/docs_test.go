package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/shlex"
)

var (
	fencedBlock = regexp.MustCompile("(?s)```(sh|console)\n(.*?)```")
	timeTaken   = regexp.MustCompile(`[\d.]+ s in all`)
)

// TestTheDocsCommandsAnswerAsShown runs each page's commands in order, beside a copy of the examples.
func TestTheDocsCommandsAnswerAsShown(t *testing.T) {
	root := filepath.Join("..", "..")
	for _, page := range []string{"README.md", "docs/guide.md", "docs/method.md", "docs/referee.md"} {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			if err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS(filepath.Join(root, "examples"))); err != nil {
				t.Fatal(err)
			}
			text, err := os.ReadFile(filepath.Join(root, page))
			commands := commandsIn(string(text))
			if err != nil || len(commands) == 0 {
				t.Fatal("no commands:", err)
			}
			for _, c := range commands {
				c.run(t, folder)
			}
		})
	}
}

// shownCommand is a call of verify on a page. In its output, "..." stands for any text.
type shownCommand struct{ arguments, output string }

func commandsIn(page string) (commands []shownCommand) {
	page = strings.ReplaceAll(page, "go run ./cmd/verify", "verify")
	for _, block := range fencedBlock.FindAllStringSubmatch(page, -1) {
		session := "\n" + strings.TrimSpace(block[2])
		if showsNoOutput := block[1] == "sh"; showsNoOutput {
			session = strings.ReplaceAll(session, "\n", "\n...\n$ ") + "\n..."
		}
		for entry := range strings.SplitSeq(session, "\n$ ") {
			line, output, _ := strings.Cut(entry, "\n")
			if arguments, isOurs := strings.CutPrefix(line, "verify "); isOurs {
				commands = append(commands, shownCommand{arguments, output})
			}
		}
	}
	return commands
}

func (c shownCommand) run(t *testing.T, folder string) {
	t.Helper()
	arguments, err := shlex.Split(c.arguments)
	if err != nil {
		t.Fatal(err)
	}
	process := exec.CommandContext(t.Context(), "verify", arguments...) // TestMain puts it on PATH
	process.Dir, process.Env = folder, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	output, err := process.CombinedOutput()
	if code := process.ProcessState.ExitCode(); code != int(exitYes) && code != int(exitNo) {
		t.Fatalf("verify %s: %v\n%s", c.arguments, err, output)
	}
	untimed := func(text string) string { return timeTaken.ReplaceAllString(strings.TrimSpace(text), "some time") }
	pattern := strings.ReplaceAll(regexp.QuoteMeta(untimed(c.output)), regexp.QuoteMeta("..."), ".*")
	if !regexp.MustCompile("(?s)^" + pattern + "$").MatchString(untimed(string(output))) {
		t.Errorf("verify %s printed\n%s\nbut the page shows\n%s", c.arguments, output, c.output)
	}
}
