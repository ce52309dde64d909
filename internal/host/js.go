//go:build js

package host

import (
	"context"
	"runtime"
	"syscall/js"
	"time"
)

// slice is how long the solver computes between pauses.
const slice = 50 * time.Millisecond

// WebAssembly has one thread, so these need no lock.
var (
	paused time.Time
	pause  = runtime.Gosched
)

type yielding struct{ context.Context }

func (y yielding) Err() error {
	if time.Since(paused) > slice {
		pause()
		paused = time.Now()
	}
	return y.Context.Err()
}

// Yielding returns a context whose Err lets timers and other goroutines run.
func Yielding(ctx context.Context) context.Context { return yielding{ctx} }

// OnStop offers stop to JavaScript as exactcutStop.
func OnStop(stop func()) {
	// JavaScript sees its messages only while every goroutine sleeps.
	pause = func() { time.Sleep(time.Millisecond) }
	js.Global().Set("exactcutStop", js.FuncOf(func(js.Value, []js.Value) any {
		stop()
		return nil
	}))
}
