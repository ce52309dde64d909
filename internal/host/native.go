//go:build !js

// Package host makes up for what a browser lacks: it has no signals, and it never
// preempts a goroutine, so no timer fires while a solver computes. Elsewhere the
// package does nothing.
package host

import "context"

// Yielding returns a context whose Err lets timers and other goroutines run. A
// context derived from it does not, and needs wrapping again.
func Yielding(ctx context.Context) context.Context { return ctx }

// OnStop has stop called when the page's Stop button is pressed.
func OnStop(func()) {}
