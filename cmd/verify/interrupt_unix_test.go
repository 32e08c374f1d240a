//go:build unix

package main

import (
	"bufio"
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/ksmart/ksmart/internal/base/tuning"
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

// The test does just what the reminder says.
func TestALongOptimizerSaysWhatItHasAndHowToStopIt(t *testing.T) {
	hard, err := format.MarshalInstance(scenario.HardToMinimize())
	if err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), "verify", "solve", "-", "--minimize", "hops", "--workers", "1")
	var stdout bytes.Buffer
	command.Env, command.Stdin, command.Stdout = append(os.Environ(), tuning.Variable+"=FirstReminder=20ms"), bytes.NewReader(hard), &stdout
	stderr, _ := command.StderrPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	reminder := regexp.MustCompile("^verify: after [0-9]+s, minimize: best ([0-9]+), bound [0-9]+, .*`kill ([0-9]+)` stops it")
	var said []string
	for lines := bufio.NewScanner(stderr); said == nil && lines.Scan(); {
		said = reminder.FindStringSubmatch(lines.Text())
	}
	if said == nil || said[2] != strconv.Itoa(command.Process.Pid) {
		t.Fatalf("the reminder is %q", said)
	}
	if err := command.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	err = command.Wait()
	total := regexp.MustCompile("Total hops: ([0-9]+), not proved optimal").FindStringSubmatch(stdout.String())
	if err != nil || total == nil {
		t.Fatalf("%v with %q", err, &stdout)
	}
	promised, _ := strconv.Atoi(said[1])
	if got, _ := strconv.Atoi(total[1]); got > promised {
		t.Errorf("it had %d hops, and gives %d", promised, got)
	}
}

func TestTimeOutDoesNotWaitForAnIdlePipe(t *testing.T) {
	folder := t.TempDir()
	idle := filepath.Join(folder, "manifest.json") // the file that join reads
	if err := syscall.Mkfifo(idle, 0o600); err != nil {
		t.Fatal(err)
	}
	var all sync.WaitGroup
	for _, args := range [][]string{
		{"solve", idle},
		{"check", idle},
		{"explain", idle},
		{"repair", idle, "--add", "links"},
		{"info", idle},
		{"export", idle, "--format", "cnf"},
		{"split", idle, "--out", t.TempDir()},
		{"join", folder},
		{"generate", "--physical", idle},
		{"summarize", idle},
		{"baseline", "shortest-paths", idle},
	} {
		all.Go(func() {
			command := exec.CommandContext(t.Context(), "verify", append(args, "--timeout", "1ms")...)
			output, err := command.CombinedOutput()
			if exitCode(command.ProcessState.ExitCode()) != exitUnknown || !strings.Contains(string(output), stoppedReading) {
				t.Errorf("%s: %v with %q", args, err, output)
			}
		})
	}
	all.Wait()
}
