package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"
)

// readingGrace is how long input may still be read once time is up, so that even
// the shortest limit yields an answer about the instance.
const readingGrace = 600 * time.Millisecond

// finishingGrace is how long an answer may still be ordered, audited or laid out once time
// is up. All but the largest need less.
const finishingGrace = 250 * time.Millisecond

// withGrace returns a context that ends that much after ctx, or after now.
func withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	later, stop := context.WithCancel(context.WithoutCancel(ctx))
	forget := context.AfterFunc(ctx, func() { time.AfterFunc(finishingGrace, stop) })
	return later, func() {
		forget()
		stop()
	}
}

func timeoutFlag() cli.Flag {
	return &cli.StringFlag{Name: "timeout", Usage: "stop after `TIME`, such as 30s or 5m, and report what is known", DefaultText: "no limit"}
}

// parseTimeout takes a bare number for seconds. It returns 0 for no limit.
func parseTimeout(text string) (time.Duration, error) {
	withUnit := text
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		withUnit += "s"
	}
	timeout, err := time.ParseDuration(withUnit)
	if err != nil || timeout < 0 {
		return 0, fmt.Errorf("--timeout is %q, but must be a time such as 30s or 5m", text)
	}
	return timeout, nil
}

// untilInterrupt ends at Ctrl-C. A second one then kills the process. Otherwise the handler
// stays until the process ends, since removing it takes several switches between threads.
func untilInterrupt(parent context.Context) context.Context {
	ctx, stop := signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx
}

// onInstance makes an action that reads the instance and works on it, until
// --timeout or Ctrl-C ends the context.
func onInstance(work func(context.Context, *cli.Context, *input) error) cli.ActionFunc {
	return withinLimits(func(ctx context.Context, c *cli.Context) error {
		in, err := read(ctx, c, func() (*input, error) { return loadInstance(c) })
		if err != nil {
			return err
		}
		return work(ctx, c, in)
	})
}

// withinLimits makes an action whose context ends at --timeout or Ctrl-C.
func withinLimits(work func(context.Context, *cli.Context) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		ctx := untilInterrupt(c.Context)
		if c.IsSet("timeout") {
			timeout, err := parseTimeout(c.String("timeout"))
			if err != nil {
				return err
			}
			if timeout > 0 {
				var cancel context.CancelFunc
				ctx, cancel = context.WithTimeout(ctx, timeout)
				defer cancel()
			}
		}
		return work(ctx, c)
	}
}

// read gives up on input, such as an idle pipe, that outlasts ctx.
func read[T any](ctx context.Context, c *cli.Context, load func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = load()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
	}
	grace := readingGrace
	if deadline, limited := ctx.Deadline(); limited {
		grace = min(grace, time.Until(deadline.Add(readingGrace))) // all files share it
	}
	select {
	case err := <-done:
		return value, err
	case <-time.After(grace):
		fmt.Fprintln(c.App.ErrWriter, "verify: stopped before the input was read")
		return none, exitUnknown
	}
}
