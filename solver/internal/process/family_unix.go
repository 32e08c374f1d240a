//go:build unix

package process

import (
	"os/exec"
	"syscall"
)

// A guard is a shell that acts when its input ends, which happens when we die,
// however we die. Linux's parent-death signal would reach neither grandchildren
// nor files.
const (
	killGroup = `kill -s KILL 0`
	// The first attempt fails if the dying program creates a file meanwhile.
	removeDir = `command -p rm -rf "$1" || command -p rm -rf "$1"`
)

// family is a process group, out of reach of the terminal's Ctrl-C.
type family struct {
	// leader is reaped last, so that the group's number cannot pass to a stranger.
	leader *exec.Cmd
	// sweeper is outside the group, since files are read after the group is killed.
	sweeper *exec.Cmd
}

func newFamily(dir string) (*family, error) {
	leader, err := startGuard(killGroup, dir)
	if err != nil {
		return nil, err
	}
	sweeper, err := startGuard(removeDir, dir)
	if err != nil {
		dismiss(leader)
		return nil, err
	}
	return &family{leader, sweeper}, nil
}

func startGuard(action, dir string) (*exec.Cmd, error) {
	guard := exec.Command("/bin/sh", "-c", "read -r line; "+action, "ksmart-guard", dir)
	guard.Env = []string{}
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if _, err := guard.StdinPipe(); err != nil {
		return nil, err
	}
	return guard, guard.Start()
}

func killGroupOf(guard *exec.Cmd) { _ = syscall.Kill(-guard.Process.Pid, syscall.SIGKILL) }

func dismiss(guard *exec.Cmd) {
	killGroupOf(guard)
	_ = guard.Wait()
}

func (f *family) start(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: f.leader.Process.Pid}
	return cmd.Start()
}

func (f *family) kill() { killGroupOf(f.leader) }

func (f *family) close() {
	dismiss(f.leader)
	dismiss(f.sweeper)
}
