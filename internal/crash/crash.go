// Package crash lets a program end in good order after a panic on any goroutine.
//
// Go can recover a panic only on the goroutine that raised it, and handing it to
// the goroutine that waits could deadlock. So each goroutine defers [Guard], which
// ends the program from where it stands. Until [Handle] is called, as when the
// solver is a library, a panic takes its usual course.
package crash

import (
	"fmt"
	"path"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
)

// Handler reports a panic and ends the process.
type Handler func(cause string, callers []string)

var (
	handler atomic.Pointer[Handler]

	mu       sync.Mutex // never released after a panic, so that only the first is reported
	cleanups = map[*func()]bool{}
)

// Handle sets what [Guard] does with a panic.
func Handle(h Handler) { handler.Store(&h) }

// Guard must be deferred directly, first thing on a goroutine.
func Guard() {
	h := handler.Load()
	if h == nil {
		return
	}
	cause := recover()
	if cause == nil {
		return
	}
	mu.Lock()
	for cleanup := range cleanups {
		(*cleanup)()
	}
	(*h)(fmt.Sprint(cause), callers())
}

// callers returns the innermost calls of the goroutine that is panicking.
func callers() (places []string) {
	const most, own = 10, 3 // own are runtime.Callers, callers and Guard
	var counters [2 * most]uintptr
	frames := runtime.CallersFrames(counters[:runtime.Callers(own, counters[:])])
	for more := true; more && len(places) < most; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, "runtime.") {
			places = append(places, fmt.Sprintf("%s (%s:%d)", path.Base(frame.Function), path.Base(frame.File), frame.Line))
		}
	}
	return places
}

// Cleanup has a handled panic call undo, such as to remove a temporary file or to
// end a child process, unless cancel was called before.
func Cleanup(undo func()) (cancel func()) {
	if handler.Load() == nil {
		return func() {}
	}
	mu.Lock()
	defer mu.Unlock()
	cleanups[&undo] = true
	return func() {
		mu.Lock()
		defer mu.Unlock()
		delete(cleanups, &undo)
	}
}
