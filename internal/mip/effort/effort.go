// Package effort runs a method in turns of counted work.
//
// A method is written as if it ran to its end, and charges its work to a Meter.
// When the turn is spent, the charge does not return until the next turn. Only one
// side runs at a time and nothing is timed, so every run takes the same course.
package effort

import (
	"context"
	"iter"
)

// Meter counts work, in units near a nanosecond.
type Meter struct {
	ctx            context.Context // a meter lives for one task
	spent, allowed int64
	yield          func(struct{}) bool
}

// abandoned unwinds a method, which therefore needs no error path of its own.
type abandoned struct{}

// Context is the context of the task.
func (m *Meter) Context() context.Context { return m.ctx }

// Spent returns the work so far.
func (m *Meter) Spent() int64 { return m.spent }

// Spend charges work. It does not return if the task is closed or its context ends.
func (m *Meter) Spend(work int64) {
	const betweenPolls = 18 // the binary logarithm of the work between looks at the context
	before := m.spent
	if m.spent += work; before>>betweenPolls != m.spent>>betweenPolls && m.ctx.Err() != nil {
		m.Abandon()
	}
	for m.spent > m.allowed {
		m.Pause()
	}
}

// Await waits until the turns have granted this much more work, without spending
// it. A method calls it before a step that it could not interrupt.
func (m *Meter) Await(work int64) {
	for work > m.allowed-m.spent {
		m.Pause()
	}
}

// Pause ends the turn early.
func (m *Meter) Pause() {
	if !m.yield(struct{}{}) {
		m.Abandon()
	}
}

// Abandon ends the method for good.
func (m *Meter) Abandon() { panic(abandoned{}) }

// Task is a method between its turns.
type Task struct {
	meter  Meter
	resume func() (struct{}, bool)
	stop   func()
	ended  bool
}

// Start returns a task that has not run yet. It must be closed.
func Start(ctx context.Context, method func(*Meter)) *Task {
	t := &Task{meter: Meter{ctx: ctx}}
	t.resume, t.stop = iter.Pull(func(yield func(struct{}) bool) {
		defer func() {
			if cause := recover(); cause != nil && cause != (abandoned{}) {
				panic(cause)
			}
		}()
		t.meter.yield = yield
		method(&t.meter)
	})
	return t
}

// Run grants more work, and lets the method go on until that is spent.
func (t *Task) Run(work int64) {
	t.meter.allowed += work
	_, paused := t.resume()
	t.ended = !paused
}

// Ended reports whether the method has returned or was abandoned.
func (t *Task) Ended() bool { return t.ended }

// Close abandons the method, unless it has ended.
func (t *Task) Close() {
	t.stop()
	t.ended = true
}

// Within runs a method for a single turn, and reports whether it got to its end.
func Within(ctx context.Context, work int64, method func(*Meter)) (finished bool) {
	t := Start(ctx, func(m *Meter) { method(m); finished = true })
	defer t.Close()
	t.Run(work)
	return finished
}

// Product estimates a multiplication or division of numbers of this many bits.
func Product(bits int) int64 {
	words := int64(bits/64 + 1)
	return 30 + 4*words + words*words/2
}
