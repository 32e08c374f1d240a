package work

import (
	"context"
	"errors"
	"runtime/metrics"
	"sync"
	"time"
)

// No method's own count of its bytes stays true for long, and none sees what the others hold. So
// the limit on memory goes by what the garbage collector finds alive, and ends work as a deadline does.

// ErrOutOfMemory is the [context.Cause] of a context that [WithinMemory] has ended.
var ErrOutOfMemory = errors.New("out of memory")

const (
	// heldShare of the memory may be alive. The rest is for garbage, and for writing and checking the best answer.
	heldShare      = 0.5
	memoryInterval = 10 * time.Millisecond
)

// WithinMemory returns a context that ends early enough for the whole process to stay within some
// bytes. Its cancel function returns once nothing is watching.
func WithinMemory(ctx context.Context, bytes int64) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	var watching sync.WaitGroup
	watching.Go(func() {
		for ticks := time.Tick(memoryInterval); ; {
			select {
			case <-ctx.Done():
				return
			case <-ticks:
				if float64(LiveBytes()) > heldShare*float64(bytes) {
					cancel(ErrOutOfMemory)
				}
			}
		}
	})
	return ctx, func() {
		cancel(nil)
		watching.Wait()
	}
}

// IsOutOfMemory reports whether [WithinMemory] has ended ctx.
func IsOutOfMemory(ctx context.Context) bool { return errors.Is(context.Cause(ctx), ErrOutOfMemory) }

// LiveBytes returns how much of the heap the last collection found alive.
func LiveBytes() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
