package startup

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// The runtime promises none of what this package counts on, so a new Go could undo it in silence.
func TestMostOfTheEarlyHeapAsksForHugePages(t *testing.T) {
	maps, err := os.ReadFile("/proc/self/smaps")
	if _, missing := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil || missing != nil {
		return // this kernel has nothing to ask for
	}
	advised, kilobytes := 0, 0
	for line := range strings.Lines(string(maps)) {
		switch words := strings.Fields(line); {
		case words[0] == "Size:":
			kilobytes, _ = strconv.Atoi(words[1])
		case words[0] == "VmFlags:" && slices.Contains(words, "hg"):
			advised += kilobytes << 10
		}
	}
	if advised < hugeHeap*3/4 {
		t.Errorf("%d bytes ask for huge pages, of %d", advised, hugeHeap)
	}
}
