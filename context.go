package ksmart

import (
	"context"
	"errors"
	"time"
)

// endedBy reports whether err only says that ctx is over.
func endedBy(ctx context.Context, err error) bool {
	return ctx.Err() != nil && errors.Is(err, ctx.Err())
}

func whyEnded(ctx context.Context) string {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return "out of time"
	}
	return "interrupted"
}

// outlasting returns a context that ends a little after ctx, so that the best
// answer found by then can still be checked.
func outlasting(ctx context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	timer := time.AfterFunc(time.Duration(1<<63-1), cancel)
	stop := context.AfterFunc(ctx, func() { timer.Reset(grace) })
	return later, func() {
		stop()
		timer.Stop()
		cancel()
	}
}

// share returns a context that gets only a part of the time that ctx has left.
func share(ctx context.Context, part float64) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); limited {
		return context.WithTimeout(ctx, time.Duration(part*float64(time.Until(deadline))))
	}
	return context.WithCancel(ctx)
}
