//go:build unix

package main

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
)

func TestCtrlCReportsWhatIsKnown(t *testing.T) {
	hard, err := format.MarshalInstance(scenario.RingsOnTorus(rand.New(rand.NewPCG(1, 1)), 70, 4900, 3))
	if err != nil {
		t.Fatal(err)
	}
	saved := filepath.Join(t.TempDir(), "result.json")
	command := exec.Command("verify", "solve", "-", "--out", saved)
	var stdout bytes.Buffer
	command.Stdout = &stdout
	// The instance is larger than a pipe, so once it is written the program is reading, and listening.
	stdin, _ := command.StdinPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	if _, err := stdin.Write(hard); err != nil || stdin.Close() != nil {
		t.Fatal(err)
	}
	time.Sleep(time.Second)
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	_ = command.Wait() // the exit code is looked at below
	result, _ := os.ReadFile(saved)
	if code := command.ProcessState.ExitCode(); code != 3 || !strings.HasPrefix(stdout.String(), "unknown: interrupted") || !bytes.Contains(result, []byte(`"unknown"`)) {
		t.Errorf("exit %d with %q, and the file %q", code, &stdout, result)
	}
}

func TestTimeOutDoesNotWaitForAnIdlePipe(t *testing.T) {
	idle, feed := io.Pipe()
	defer func() { _ = feed.Close() }()
	var stderr bytes.Buffer
	if code := run([]string{"verify", "solve", "-", "--timeout", "1ms"}, idle, io.Discard, &stderr); code != exitUnknown {
		t.Errorf("exit %d with %q", code, &stderr)
	}
}
