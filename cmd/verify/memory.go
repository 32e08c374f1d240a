package main

import (
	"context"
	"math"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/base/work"
)

// programBytes is about what the process takes beside the memory that Go manages.
const programBytes = 16 << 20

const outOfMemoryNote = "the search was stopped at the limit on memory, and this is what it had by then; --memory sets that limit"

// withinMemory gives a command that searches the flag --memory, which ends its context as --timeout does.
func withinMemory(command cmdline.Command) cmdline.Command {
	var bytes int64
	command.Flags = append(command.Flags, cmdline.Flag{
		Name: "memory", Category: searchFlags, Value: cmdline.One(&bytes, memorySize.OrEmpty()), Absent: "all that the machine or the container has",
		Usage: "stop before more than `SIZE` is needed, such as 512MiB or 2GiB, and report what is known",
	})
	unlimited := command.Run
	command.Run = func(ctx context.Context, std cmdline.Streams, arguments []string) error {
		if bytes == 0 {
			bytes = availableBytes()
		}
		// Near the limit, the collector must not wait for the heap to grow.
		before := debug.SetMemoryLimit(-1)
		debug.SetMemoryLimit(min(before, max(bytes-programBytes, bytes*3/4)))
		defer debug.SetMemoryLimit(before)
		ctx, cancel := work.WithinMemory(ctx, bytes)
		defer cancel()
		return unlimited(ctx, std, arguments)
	}
	return command
}

// availableBytes returns the least of the machine's memory and its control group's, as far as those are known.
func availableBytes() int64 {
	least := uint64(math.MaxInt64 / 4)
	for _, find := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if bytes, err := find(); err == nil {
			least = min(least, bytes)
		}
	}
	return int64(least)
}
