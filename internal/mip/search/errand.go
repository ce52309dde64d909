package search

import (
	"context"
	"math"

	"github.com/exactcut/exactcut/internal/crash"
)

// With several threads, one runs errands beside the root: dives, neighbourhoods and the learner's
// turns. The stage takes in a result when its own counted work says that the errand must be
// over, and waits if it cannot tell yet. So the run does not depend on the scheduler.

// errandLag is the root's work for each unit of an errand's. Above 1, the root rarely waits.
const errandLag = 1.2

type errand struct {
	runner *worker
	// finish takes in the result, on the stage's goroutine.
	finish func()
	// cancel ends an errand that may be dropped, and is nil for others.
	cancel context.CancelFunc
	// lasting means that it goes on beside the tree if the root ends first.
	lasting bool
	sentAt  int64 // by the clock
	pace    *pace
}

// hasAide reports whether a thread is free to run errands.
func (st *stage) hasAide() bool { return st.options.Threads > 1 }

// clock returns the work that a thread beside the root has had time for.
func (st *stage) clock() int64 { return int64(float64(st.root.Work()) / errandLag) }

// send starts a task, which may use nothing that the root or the tree changes.
func (st *stage) send(e *errand, task func()) {
	st.away, e.sentAt, e.pace = e, st.clock(), newPace()
	go func() {
		defer crash.Guard()
		e.pace.time(e.runner, 0, task)
		e.pace.end()
	}()
}

// isAideBack takes in the errand that is away if it is due, and reports whether none is left.
func (st *stage) isAideBack() bool {
	if e := st.away; e != nil && !e.pace.exceeds(st.clock()-e.sentAt) {
		st.away = nil
		e.finish()
	}
	return st.away == nil
}

// followErrand makes the rest of the errand that is away a chore, which moves own.
func (st *stage) followErrand(own *pace) *chore {
	e, before := st.away, st.clock()-st.away.sentAt
	return &chore{
		run: func() {
			for now := int64(0); e.pace.exceeds(before + now); now += shortestShift {
				own.advance(now)
			}
		},
		finish: func() { st.away = nil; e.finish() },
	}
}

// halt ends the run. An errand that it cut short would count for more or less by chance.
func (st *stage) halt(cause error) {
	st.recall()
	st.cancel(cause)
}

// recall drops the errand that is away, or else waits for it. A run that has been cancelled
// from outside depends on the scheduler anyway, and keeps what the errand has found.
func (st *stage) recall() {
	e := st.away
	if e == nil {
		return
	}
	if e.cancel != nil {
		e.cancel()
	}
	e.pace.exceeds(math.MaxInt64)
	if st.away = nil; e.cancel == nil || st.Stopped() {
		e.finish()
	}
}
