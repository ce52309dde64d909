package search

import (
	"context"

	"github.com/exactcut/exactcut/internal/crash"
)

// With several threads, one runs errands: dives and the learner's turns beside the root, and
// neighbourhoods and the pump beside the tree too. The stage takes in a result when its own
// counted work says that the errand must be over, and waits if it cannot tell yet. So the run
// does not depend on the scheduler.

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

// clock returns the work that a thread beside the stage has had time for.
func (st *stage) clock() int64 { return int64(float64(st.root.Work())/errandLag) + st.elapsed }

// send starts a task, which may use nothing that the root or the tree changes.
func (st *stage) send(e *errand, task func()) {
	st.away, e.sentAt, e.pace = e, st.clock(), newPace()
	go func() {
		defer crash.Guard()
		e.pace.time(e.runner, task)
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

// awaitAide waits for the errand that is away, and returns the work of an epoch that it took
// up. It gives up once the errand has taken length, and longer than the other threads.
func (st *stage) awaitAide(length int64, others []*pace) (taken int64, free bool) {
	e := st.away
	before := st.clock() - e.sentAt
	for ; e.pace.exceeds(before + length); length += length / 4 {
		if !anyExceeds(others, length) {
			return 0, false
		}
	}
	return max(0, e.pace.spent.Load()-before), true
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
	<-e.pace.done
	if st.away = nil; e.cancel == nil || st.Stopped() {
		e.finish()
	}
}
