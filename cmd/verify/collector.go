package main

// By default Go collects garbage whenever the heap has doubled, from 4 MiB on. That is too
// often for a short run, and lets a large instance take twice the memory that it needs.

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/ksmart/ksmart/internal/base/work"
)

const (
	// Between two collections the heap may grow by leastGrowth bytes, or by leastPercent if that is more.
	leastGrowth  = 20 << 20
	leastPercent = 50
	// smallestHeap is the size that Go takes any smaller heap to have.
	smallestHeap = 4 << 20
)

// paceCollector sets that pace for the rest of the process, unless the user has set another.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		paceFor(0)
	}
}

// paceFor sets the pace for a heap with so many live bytes, and again after the next collection.
func paceFor(live uint64) {
	debug.SetGCPercent(int(growthPercent(live)))
	runtime.AddCleanup(new(*int), func(struct{}) { paceFor(work.LiveBytes()) }, struct{}{})
}

func growthPercent(live uint64) uint64 {
	return max(leastPercent, 100*leastGrowth/max(live, smallestHeap))
}
