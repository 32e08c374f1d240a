package work

import (
	"context"
	"errors"
	"math"
	"time"
)

// EndedBy reports whether err only says that ctx is over.
func EndedBy(ctx context.Context, err error) bool {
	return ctx.Err() != nil && errors.Is(err, ctx.Err())
}

// WhyEnded says in words why ctx is over.
func WhyEnded(ctx context.Context) string {
	switch {
	case IsOutOfMemory(ctx):
		return ErrOutOfMemory.Error()
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return "out of time"
	}
	return "interrupted"
}

// Outlasting returns a context that ends a little after ctx, so that the best
// answer found by then can still be checked.
func Outlasting(ctx context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	timer := time.AfterFunc(math.MaxInt64, cancel)
	stop := context.AfterFunc(ctx, func() { timer.Reset(grace) })
	return later, func() {
		stop()
		timer.Stop()
		cancel()
	}
}

// Share returns a context that gets only a part of the time that ctx has left.
func Share(ctx context.Context, part float64) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); limited {
		return context.WithTimeout(ctx, time.Duration(part*float64(time.Until(deadline))))
	}
	return context.WithCancel(ctx)
}
