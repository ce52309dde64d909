package search

import (
	"slices"
	"sync/atomic"
)

// pace lets a goroutine ask how much counted work the task of another takes. It waits
// until that is known, so the answer does not depend on the scheduler.
type pace struct {
	origin      int64 // the runner's work, less that of the task so far
	spent       atomic.Int64
	moved, done chan struct{}
}

func newPace() *pace { return &pace{moved: make(chan struct{}, 1), done: make(chan struct{})} }

// time runs a step of the task, and adds what w does in it.
func (p *pace) time(w *worker, step func()) {
	p.origin, w.pace = w.Work()-p.spent.Load(), p
	step()
	p.reach(w.Work())
	w.pace = nil
}

// reach says that the runner will have done at least the given work. The pace may be nil.
func (p *pace) reach(work int64) {
	if p == nil {
		return
	}
	p.spent.Store(work - p.origin)
	select {
	case p.moved <- struct{}{}:
	default:
	}
}

// end says that no step follows, and returns the work of all.
func (p *pace) end() int64 {
	close(p.done)
	return p.spent.Load()
}

// exceeds reports whether the whole task takes more than the given work.
func (p *pace) exceeds(work int64) bool {
	for p.spent.Load() <= work {
		select {
		case <-p.moved:
		case <-p.done:
			return p.spent.Load() > work
		}
	}
	return true
}

func anyExceeds(paces []*pace, work int64) bool {
	return slices.ContainsFunc(paces, func(p *pace) bool { return p.exceeds(work) })
}
