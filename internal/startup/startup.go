// Package startup readies the Go runtime for a short run, in which page faults, stack
// copies and garbage collection take longer than the work. Importing it has that effect, so
// only a program should. Nothing here changes what a program computes.
//
// It imports next to nothing, so that it is initialized before the packages that allocate.
package startup

// workingStack is more than reading a file or searching needs.
const workingStack = 32 << 10

func init() {
	useHugePages()
	growStack()
}

// Go runs work in a new goroutine that starts with a working stack.
func Go(work func()) {
	go func() {
		growStack()
		work()
	}()
}

// growStack gives the calling goroutine a working stack in one step, while it has few frames
// to copy. Each later doubling would look up every frame in the program's tables.
func growStack() { reserve[[workingStack]byte](false) }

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
