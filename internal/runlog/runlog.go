// Package runlog carries what a solver has to say about its work to whoever keeps
// a log. It has no say in an answer. A nil *Log ignores every call.
package runlog

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"
)

// Log receives notes, and counts the time of each part of a run.
type Log struct {
	write func(label, text string)

	mu      sync.Mutex
	parts   []Part
	current int
	since   time.Time
}

// Part is the time spent under one name.
type Part struct {
	Name string
	Time time.Duration
}

// New returns a log that hands its notes to write, and starts the first part.
func New(first string, write func(label, text string)) *Log {
	return &Log{write: write, parts: []Part{{Name: first}}, since: time.Now()}
}

type key struct{}

// With returns a context that carries l. With a nil l it silences an inner search.
func With(ctx context.Context, l *Log) context.Context { return context.WithValue(ctx, key{}, l) }

// From returns the log that ctx carries, or nil.
func From(ctx context.Context) *Log {
	l, _ := ctx.Value(key{}).(*Log)
	return l
}

// Notef adds a line under a label of one capitalised word, such as "Presolve".
func (l *Log) Notef(label, format string, args ...any) {
	if l != nil {
		l.write(label, fmt.Sprintf(format, args...))
	}
}

// Enter counts time towards the named part, until leave returns to the one before.
// Only the goroutine that leads the run calls it.
//
//	defer log.Enter("presolve")()
func (l *Log) Enter(name string) (leave func()) {
	if l == nil {
		return func() {}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	next := slices.IndexFunc(l.parts, func(p Part) bool { return p.Name == name })
	if next < 0 {
		next, l.parts = len(l.parts), append(l.parts, Part{Name: name})
	}
	previous := l.current
	l.switchTo(next)
	return func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.switchTo(previous)
	}
}

func (l *Log) switchTo(part int) {
	now := time.Now()
	l.parts[l.current].Time += now.Sub(l.since)
	l.current, l.since = part, now
}

// Parts returns the time so far, in the order in which the parts began.
func (l *Log) Parts() []Part {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.switchTo(l.current)
	return slices.Clone(l.parts)
}
