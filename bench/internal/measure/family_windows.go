package measure

import (
	"errors"
	"os"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// family is a job object that holds the supervisor itself. All that it starts is
// born into the job, and dies when the supervisor exits.
type family struct{ job windows.Handle }

type jobLimits = windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION

func newFamily() (f family, err error) {
	if f.job, err = windows.CreateJobObject(nil, nil); err != nil {
		return f, err
	}
	limits := jobLimits{BasicLimitInformation: windows.JOBOBJECT_BASIC_LIMIT_INFORMATION{LimitFlags: windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE}}
	_, err = windows.SetInformationJobObject(f.job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	return f, errors.Join(err, windows.AssignProcessToJobObject(f.job, windows.CurrentProcess()))
}

func ownGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP}
}

func (family) kill(program *os.Process) { _ = program.Kill() }

// peakBytes is the most memory that any one process of the job committed.
func (f family) peakBytes(*os.ProcessState) int64 {
	var usage jobLimits
	if windows.QueryInformationJobObject(f.job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&usage)), uint32(unsafe.Sizeof(usage)), nil) != nil {
		return 0
	}
	return int64(usage.PeakProcessMemoryUsed)
}
