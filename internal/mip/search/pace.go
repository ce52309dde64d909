package search

import (
	"math"
	"sync"
	"sync/atomic"
)

// pace is a clock of counted work that one goroutine moves and others ask. They wait until
// the answer is known, so it does not depend on the scheduler.
type pace struct {
	origin int64 // the runner's work when the clock showed 0
	// Only passing awaited wakes anyone, so that moving the clock is cheap.
	spent, awaited atomic.Int64

	mu    sync.Mutex
	moved sync.Cond
	ended bool
}

func newPace() *pace {
	p := &pace{}
	p.moved.L = &p.mu
	return p
}

// time runs a step of w that starts at the given time, and returns the time of its end.
func (p *pace) time(w *worker, start int64, step func()) int64 {
	p.origin, w.pace = w.Work()-start, p
	step()
	p.reach(w.Work())
	w.pace = nil
	return w.Work() - p.origin
}

// reach says that the runner will have done at least the given work. The pace may be nil.
func (p *pace) reach(work int64) {
	if p != nil {
		p.advance(work - p.origin)
	}
}

// advance moves the clock, but never back.
func (p *pace) advance(now int64) {
	if now <= p.spent.Load() {
		return
	}
	if p.spent.Store(now); now > p.awaited.Load() {
		p.wake(false)
	}
}

// end says that the clock has stopped for good.
func (p *pace) end() { p.wake(true) }

func (p *pace) wake(ended bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.ended = ended
	p.awaited.Store(math.MaxInt64)
	p.moved.Broadcast()
}

// exceeds reports whether the clock passes the given time before it stops.
func (p *pace) exceeds(time int64) bool {
	if p.spent.Load() > time {
		return true
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	for {
		p.awaited.Store(min(p.awaited.Load(), time))
		if passed := p.spent.Load() > time; passed || p.ended {
			return passed
		}
		p.moved.Wait()
	}
}

// awaitTurn waits until one pace is the earliest that still runs, and returns its time. Until
// it moves, the others wait for it: this is a lock that is taken in the order of counted work.
func awaitTurn(paces []*pace, id int) int64 {
	now := paces[id].spent.Load()
	for _, before := range paces[:id] {
		before.exceeds(now)
	}
	for _, after := range paces[id+1:] {
		after.exceeds(now - 1)
	}
	return now
}
