package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/exactcut/exactcut/internal/crash"
	"github.com/exactcut/exactcut/internal/host"
)

// repeatGrace is how long a repeated signal counts as the first. timeout(1) and
// batch systems signal both the process and its group.
const repeatGrace = time.Second

// interruptible returns a context that Ctrl-C or SIGTERM ends, so that a command
// can report the best it knows. A second signal ends the process at once.
func interruptible() context.Context {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(repeatGrace, stop) })
	host.OnStop(stop)
	return host.Yielding(ctx)
}

// unlessInterrupted runs a step that cannot watch ctx, such as reading from a
// silent pipe, and abandons it when ctx ends.
func unlessInterrupted[T any](ctx context.Context, step func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		defer crash.Guard()
		var err error
		value, err = step()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
