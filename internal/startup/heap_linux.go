package startup

// Most Linux systems give huge pages only to memory that asks for them, and Go's heap does
// not. One fault then does the work of 512, each of which is dear on a virtual machine.

import (
	"iter"
	"syscall"
	"unsafe"
)

const (
	hugePage = 2 << 20
	// hugeHeap is how much of the heap asks for huge pages. Only those in use take memory.
	hugeHeap = 32 << 20
	// fillerSize is large enough for the runtime to hand it out without touching it.
	fillerSize = 40 << 10
)

// filler is global so that it is allocated on the heap.
var filler *[fillerSize]byte

func init() {
	start := skipToHugePage()
	adviseHugePages(start) // before mapHeap allocates there
	mapHeap()
	adviseHugePages(start)
}

// skipToHugePage uses up the heap as far as the next huge page, and returns its address.
// The present one already has small pages in it.
func skipToHugePage() uintptr {
	fill := func() (end uintptr) {
		filler = new([fillerSize]byte)
		return uintptr(unsafe.Pointer(filler)) + fillerSize
	}
	start := (fill() + hugePage - 1) &^ (hugePage - 1)
	for range hugePage / fillerSize {
		if fill() > start {
			break
		}
	}
	return start
}

// mapHeap has the runtime map hugeHeap at once, since advice does not reach what it maps later.
// Stacks come from the heap in powers of two, and return to it without a collection.
func mapHeap() {
	run, stop := iter.Pull(func(func(struct{}) bool) { reserve[[hugeHeap / 2]byte](false) })
	defer stop()
	run()
}

// adviseHugePages ignores failure, which leaves the pages small.
func adviseHugePages(start uintptr) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, hugeHeap, syscall.MADV_HUGEPAGE)
}

// reserve makes the runtime find room on the stack for a Frame, which is never touched. A
// large variable would be moved to the heap, but the result of a call is not.
//
//go:noinline
func reserve[Frame any](call bool) {
	if call {
		frame[Frame]() //nolint:staticcheck // the room for its result is the effect
	}
}

//go:noinline
func frame[Frame any]() (zero Frame) { return zero }
