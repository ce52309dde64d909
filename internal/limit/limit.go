// Package limit turns limits on time and memory into a cancellation, which is the
// one signal that every method obeys.
package limit

import (
	"context"
	"errors"
	"runtime"
	"runtime/metrics"
	"time"

	"github.com/exactcut/exactcut/internal/host"
)

var (
	errTimeLimit   = errors.New("time limit")
	errMemoryLimit = errors.New("memory limit")
)

// With returns a context that ends after the given time, or when the heap nears the
// given bytes. Zero means no limit.
func With(ctx context.Context, most time.Duration, bytes int64) (context.Context, func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	if bytes > 0 {
		go watchMemory(ctx, uint64(bytes), cancel)
	}
	if most == 0 {
		return host.Yielding(ctx), func() { cancel(nil) }
	}
	timer := time.AfterFunc(most, func() { cancel(errTimeLimit) })
	return host.Yielding(ctx), func() { timer.Stop(); cancel(nil) }
}

// Reason says in words why ctx has ended.
func Reason(ctx context.Context) string {
	switch cause := context.Cause(ctx); {
	case errors.Is(cause, errTimeLimit), errors.Is(cause, context.DeadlineExceeded):
		return errTimeLimit.Error()
	case errors.Is(cause, errMemoryLimit):
		return errMemoryLimit.Error()
	}
	return "interrupted"
}

// watchMemory collects garbage when the heap nears the limit, and cancels if
// that frees too little. The margins leave room to write the answer.
func watchMemory(ctx context.Context, limit uint64, cancel context.CancelCauseFunc) {
	const interval = 10 * time.Millisecond
	collectAt, stopAt := limit/4*3, limit/8*5
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	heap := func() uint64 {
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		if heap() > collectAt {
			if runtime.GC(); heap() > stopAt {
				cancel(errMemoryLimit)
			}
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}
