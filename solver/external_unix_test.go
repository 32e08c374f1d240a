//go:build unix

package solver

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// impostor is a script that stands first on PATH in place of a solver.
type impostor struct{ home, temp string }

// Each script first starts a grandchild, and notes both process numbers.
const impostorPrologue = "#!/bin/sh\nsleep 60 &\necho $$ $! >\"$0.part\" && mv \"$0.part\" \"${0%/*}/pids\"\n"

func impersonate(t *testing.T, name, script string) impostor {
	t.Helper()
	i := impostor{t.TempDir(), t.TempDir()}
	if err := os.WriteFile(filepath.Join(i.home, name), []byte(impostorPrologue+script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", i.home+":"+os.Getenv("PATH"))
	t.Setenv("TMPDIR", i.temp)
	return i
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(10 * time.Second); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Errorf("waited in vain until %s", what)
			return
		}
	}
}

func (i impostor) started(t *testing.T) (pids [2]int) {
	t.Helper()
	eventually(t, "the program started", func() bool {
		text, _ := os.ReadFile(filepath.Join(i.home, "pids"))
		_, err := fmt.Sscan(string(text), &pids[0], &pids[1])
		return err == nil
	})
	return pids
}

func (i impostor) leavesNothing(t *testing.T) {
	t.Helper()
	for _, pid := range i.started(t) {
		eventually(t, "its processes ended", func() bool {
			// In a container, nobody may reap an orphan.
			stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
			return syscall.Kill(pid, 0) != nil || strings.Contains(string(stat), ") Z ")
		})
	}
	eventually(t, "its files were gone", func() bool {
		entries, err := os.ReadDir(i.temp)
		return err == nil && len(entries) == 0
	})
}

// solveWith poses a problem whose only solution is that both of two variables are 1.
func solveWith(ctx context.Context, name string) (Status, error) {
	if name == "cadical" {
		sat, err := Cadical(formulaOf(2, Clause{1, 2}, Clause{1, -2}, Clause{-1, 2}))
		if err != nil {
			return Undecided, err
		}
		answer, err := sat.Solve(ctx, unlimited)
		return answer.Status, err
	}
	p := new(Program)
	p.Add([]Term{{p.NewBinary(1), 1e9}, {p.NewBinary(1), 1}}, AtLeast, 1e9+1)
	ilp, err := ilpSolvers[name](p)
	if err != nil {
		return Undecided, err
	}
	solution, err := ilp.Solve(ctx, Optimum)
	return solution.Status, err
}

var externalNames = []string{"cadical", "cbc", "lp_solve"}

func cadicalSays(output, proof string, code int) string {
	return fmt.Sprintf("printf '%s'; printf '%s' >%s; exit %d", output, proof, proofFile, code)
}

func lpSolveSays(listing string, code int) string {
	return fmt.Sprintf(`printf '\nActual values of the variables:\n%s'; exit %d`, listing, code)
}

func cbcSays(result string, values ...float64) string {
	saved, _ := binary.Append(nil, binary.NativeEndian, []int32{1, 2})
	saved, _ = binary.Append(saved, binary.NativeEndian, append(append([]float64{2, 0, 0}, values...), 0, 0))
	var octal strings.Builder
	for _, b := range saved {
		fmt.Fprintf(&octal, `\%03o`, b)
	}
	return fmt.Sprintf(`printf 'ksmart read with 0 errors\nResult - %s\nTotal time\n'; printf '%s' >%s`, result, &octal, solutionFile)
}

const cbcOptimal = "Optimal solution found"

var honestScripts = map[string]string{
	"cadical":  cadicalSays(`s SATISFIABLE\nv 1 2 0\n`, "", 10),
	"cbc":      cbcSays(cbcOptimal, 1, 1-1e-9),
	"lp_solve": lpSolveSays(`x0 1\nx1 1\n`, 0),
}

var faultyScripts = map[string]map[string]string{
	"cadical": {
		"lies":                 cadicalSays(`s SATISFIABLE\nv 1 -2 0\n`, "", 10),
		"values cut off":       cadicalSays(`s SATISFIABLE\nv 1 2`, "", 10),
		"strange variable":     cadicalSays(`s SATISFIABLE\nv 1 7 0\n`, "", 10),
		"code disagrees":       cadicalSays(`s SATISFIABLE\nv 1 2 0\n`, "", 20),
		"two verdicts":         cadicalSays(`s SATISFIABLE\ns UNSATISFIABLE\n`, `a\0`, 20),
		"strange count":        cadicalSays(`s SATISFIABLE\nv 1 2 0\nc conflicts: -1\n`, "", 10),
		"gives up":             cadicalSays(`c UNKNOWN\n`, "", 0),
		"no proof":             "echo s UNSATISFIABLE; exit 20",
		"proof without an end": cadicalSays(`s UNSATISFIABLE\n`, `a\2\0`, 20),
		"proof cut in a step":  cadicalSays(`s UNSATISFIABLE\n`, `a\2\0a`, 20),
		"proof of nonsense":    cadicalSays(`s UNSATISFIABLE\n`, `z\0a\0`, 20),
		"proof out of range":   cadicalSays(`s UNSATISFIABLE\n`, `a\6\0a\0`, 20),
	},
	"cbc": {
		"lies by one in 1e9": cbcSays(cbcOptimal, 1, 0),
		"fraction":           cbcSays(cbcOptimal, 1, 0.6),
		"not a number":       cbcSays(cbcOptimal, 1, math.NaN()),
		"values cut off":     cbcSays(cbcOptimal, 1),
		"no values":          honestScripts["cbc"] + "; rm " + solutionFile,
		"stops short":        cbcSays("Stopped on solution limit", 1, 1),
		"two verdicts":       cbcSays(cbcOptimal+`\nResult - Problem proven infeasible`, 1, 1),
		"log cut off":        `printf 'ksmart read with 0 errors\nResult - Problem proven infeasible'`,
	},
	"lp_solve": {
		"lies by one in 1e9": lpSolveSays(`x0 1\nx1 0\n`, 0),
		"out of bounds":      lpSolveSays(`x0 2\nx1 1\n`, 0),
		"values cut off":     lpSolveSays(`x0 1\n`, 0),
		"value cut off":      lpSolveSays(`x0 1\nx1 1`, 0),
		"strange column":     lpSolveSays(`x0 1\nx7 1\n`, 0),
		"stops short":        lpSolveSays(`x0 1\nx1 1\n`, 1),
		"code alone":         "exit 2",
		"words alone":        "echo This problem is infeasible",
	},
}

// This shows that each faulty script fails for its fault, and not for being a script.
func TestAnHonestImpostorIsBelieved(t *testing.T) {
	for name, script := range honestScripts {
		t.Run(name, func(t *testing.T) {
			defer impersonate(t, name, script).leavesNothing(t)
			if status, err := solveWith(t.Context(), name); status != Satisfiable || err != nil {
				t.Errorf("got status %d and error %v", status, err)
			}
		})
	}
}

func TestAFaultyProgramYieldsNoStatus(t *testing.T) {
	for _, name := range externalNames {
		refused := func(fault, script string) {
			t.Run(name+"/"+fault, func(t *testing.T) {
				defer impersonate(t, name, script).leavesNothing(t)
				status, err := solveWith(t.Context(), name)
				if status != Undecided || err == nil || !strings.HasPrefix(err.Error(), name+" failed: ") {
					t.Errorf("got status %d and error %v", status, err)
				}
			})
		}
		refused("silent", "")
		refused("nonsense", "echo the quick brown fox")
		refused("crashes after answering", "("+honestScripts[name]+"); kill -s SEGV $$")
		refused("is killed after answering", "("+honestScripts[name]+"); kill -s KILL $$")
		refused("fails after answering", "("+honestScripts[name]+"); exit 99")
		for fault, script := range faultyScripts[name] {
			refused(fault, script)
		}
	}
}

func TestTrimExposesAFalseRefutation(t *testing.T) {
	defer impersonate(t, "cadical", cadicalSays(`s UNSATISFIABLE\n`, `a\3\0a\0`, 20)).leavesNothing(t)
	f := formulaOf(1, Clause{1})
	answer, err := startCadical(t, f).Solve(t.Context(), unlimited)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Trim(t.Context(), f, answer.Proof); err == nil {
		t.Errorf("%v passed as a refutation", answer.Proof)
	}
}

const hang = "trap '' INT TERM HUP; sleep 60"

func TestAHungProgramEndsWithTheContext(t *testing.T) {
	for _, name := range externalNames {
		t.Run(name, func(t *testing.T) {
			fake := impersonate(t, name, "("+honestScripts[name]+"); "+hang)
			defer fake.leavesNothing(t)
			ctx, cancel := context.WithCancel(t.Context())
			go func() {
				fake.started(t)
				cancel()
			}()
			if status, err := solveWith(ctx, name); status != Undecided || !errors.Is(err, context.Canceled) {
				t.Errorf("got status %d and error %v", status, err)
			}
		})
	}
}

func TestNothingOutlivesOurDeath(t *testing.T) {
	const role = "KSMART_TEST_VICTIM"
	if os.Getenv(role) != "" {
		_, err := solveWith(t.Context(), "cbc")
		t.Fatalf("the solver returned, with error %v", err)
	}
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			fake := impersonate(t, "cbc", hang)
			defer fake.leavesNothing(t)
			victim := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestNothingOutlivesOurDeath$")
			victim.Env, victim.SysProcAttr = append(os.Environ(), role+"=1"), &syscall.SysProcAttr{Setpgid: true}
			if err := victim.Start(); err != nil {
				t.Fatal(err)
			}
			if group, err := syscall.Getpgid(fake.started(t)[0]); err != nil || group == victim.Process.Pid {
				t.Errorf("the program is in group %d, with error %v", group, err)
			}
			// A terminal signals the whole group.
			if err := syscall.Kill(-victim.Process.Pid, signal); err != nil {
				t.Error(err)
			}
			if err := victim.Wait(); victim.ProcessState.Exited() {
				t.Errorf("the victim did not die of the signal: %v", err)
			}
		})
	}
}

func TestAMissingProgramSaysHowToInstallIt(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for _, name := range externalNames {
		if _, err := solveWith(t.Context(), name); !errors.Is(err, ErrNotInstalled) || !strings.Contains(err.Error(), "apt install") {
			t.Errorf("%s: got error %v", name, err)
		}
	}
}

func TestCadicalIgnoresOptionsInTheEnvironment(t *testing.T) {
	t.Setenv("CADICAL_BINARY", "false")
	f := pigeonhole(3)
	decides(t, startCadical(t, f), f, Unsatisfiable)
}
