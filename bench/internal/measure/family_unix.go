//go:build unix

package measure

import (
	"os"
	"runtime"
	"syscall"
)

// family is the process group that the program leads.
type family struct{}

func newFamily() (family, error) { return family{}, nil }

// ownGroup also keeps the terminal's Ctrl-C away, so that it cannot pass for an answer.
func ownGroup() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

func (family) kill(leader *os.Process) {
	_ = syscall.Kill(-leader.Pid, syscall.SIGKILL)
	_ = leader.Kill() // it may have left its group
}

func (family) peakBytes(state *os.ProcessState) int64 {
	usage, known := state.SysUsage().(*syscall.Rusage)
	if !known {
		return 0
	}
	peak := int64(usage.Maxrss) //nolint:unconvert // it has 32 bits on some systems
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak << 10
}
