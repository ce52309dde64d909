package search

import (
	"cmp"
	"context"
	"math"
	"sync"

	"github.com/exactcut/exactcut/internal/crash"
	"github.com/exactcut/exactcut/internal/host"
)

// The tree is searched in shifts. In one, a worker solves nodes of its own, or does a chore.
// Between two it visits the stage, hands in what it has found and gets more to do. Workers
// visit one at a time, in the order of their counted work. So a run depends on their number,
// and not on how they are scheduled. All stop together only for a recess, in which the root changes.

const (
	// A lone worker's shifts grow from shortestShift to longestShift. Several workers' shifts
	// may be up to longestShared, since long ones make them wait less for each other.
	shortestShift = 2e5
	longestShift  = 2e7
	longestShared = 4e7
	// mostDealt limits the nodes of a shared shift.
	mostDealt = 500
	// Shared recesses lie apart by recessShare of the tree's time so far, or by rareRecess.
	recessShare = 0.1
	rareRecess  = 1e8
)

// shift is what a worker does until its next visit: a chore, or else a turn of the learner and nodes.
type shift struct {
	chore       *chore
	turn, nodes int64 // their work
	err         error
}

// chore is a search for points. One runs at a time, so that each builds on the last one's point.
type chore struct {
	run func()
	// finish takes in the result, at the next visit.
	finish func()
}

// roster is the state of the shifts up to the next recess.
type roster struct {
	*stage
	paces   []*pace
	dismiss context.CancelFunc
	// recess is the time from which no shift starts.
	recess  int64
	choring bool
	// settled means that the answer is known, so the shifts under way count for nothing.
	settled, detoured bool
	fault             error
}

// workShifts runs the workers until the search is over or the root has news. Unless the
// answer is known, their posts are then up to date.
func (st *stage) workShifts() error {
	ctx, dismiss := context.WithCancel(st.ctx)
	defer dismiss()
	r := &roster{stage: st, dismiss: dismiss, recess: math.MaxInt64, choring: st.away != nil}
	for _, w := range st.workers {
		w.ctx, r.paces = host.Yielding(ctx), append(r.paces, newPace())
	}
	firsts, last := make([]shift, len(st.workers)), len(st.workers)-1
	if st.away != nil {
		firsts[last].chore = st.followErrand(r.paces[last])
	}
	var others sync.WaitGroup
	for id := 1; id <= last; id++ {
		others.Go(func() {
			defer crash.Guard()
			r.serve(id, firsts[id])
		})
	}
	r.serve(0, firsts[0])
	others.Wait()
	for _, w := range st.workers {
		if w.adopt(st.best); st.countOpen() == 0 {
			st.final = cmp.Or(st.final, w.sealed)
		}
	}
	if r.detoured && r.fault == nil {
		st.halt(errDetoured)
	}
	return r.fault
}

// serve is the life of one thread.
func (r *roster) serve(id int, s shift) {
	w, own := r.workers[id], r.paces[id]
	defer own.end()
	for now := int64(0); ; own.advance(w.post.due) {
		if s.turn > 0 {
			now = own.time(r.learner.worker, now, func() { r.learner.take(s.turn) })
		}
		if s.chore != nil {
			own.time(w, now, s.chore.run)
		} else if s.nodes > 0 {
			own.time(w, now, func() { s.err = w.run(w.post.quota, s.nodes) })
		}
		if now = awaitTurn(r.paces, id); r.settled {
			return
		}
		r.takeIn(w, s)
		if r.tend(w, now); now >= r.recess {
			return
		}
		s = r.assign(w, now)
	}
}

func (r *roster) takeIn(w *worker, s shift) {
	if s.chore != nil {
		s.chore.finish()
		r.choring = false
	}
	if s.turn > 0 {
		r.learner.taken = false
		r.hear()
	}
	r.handIn(w)
	if r.fault = cmp.Or(r.fault, s.err); r.fault == nil && r.scribe != nil {
		r.fault = r.scribe.Err()
	}
}

// tend gives the caller its turn, and decides when the shifts end.
func (r *roster) tend(w *worker, now int64) {
	// The first worker has the caller's goroutine.
	leads := w == r.workers[0]
	if r.recess > 0 && r.fault == nil && r.final == nil && r.countOpen() > 0 {
		r.detoured = leads && r.pause() || r.exchange(w)
		w.adopt(r.best)
		r.report()
	}
	status, over := r.isOver(leads)
	if r.settled = r.final != nil || r.countOpen() == 0 || over && (status == Optimal || status == PointFound); r.settled {
		r.dismiss()
		r.recall()
	}
	if r.settled || over || r.detoured || r.fault != nil {
		r.recess = 0
		return
	}
	r.stuck = r.stuck || r.isStuck(w)
	if r.recess == math.MaxInt64 && !r.choring && (r.stuck || r.hasNews() && now >= r.recessGap()) {
		r.recess = now
		for _, other := range r.workers {
			r.recess = max(r.recess, other.post.due)
		}
	}
}

func (r *roster) recessGap() int64 {
	if len(r.workers) == 1 {
		return 0
	}
	_, work := r.treeTotals()
	return int64(min(recessShare*float64(work)/float64(len(r.workers)), rareRecess))
}

// assign plans the next shift of w.
func (r *roster) assign(w *worker, now int64) (s shift) {
	r.whetAppetite(w)
	w.post.due = now + 1
	if s.chore = r.nextChore(w); s.chore != nil {
		return s
	}
	length, hand := r.measureShift()
	length = min(length, r.recess-now)
	if quota := r.quota(); quota > 0 {
		if r.deal(w, hand); w.isBusy() {
			w.post.quota = quota
		}
	}
	if s.turn = r.owed(); w.post.quota > 0 {
		s.nodes = max(length-s.turn, length/8, 1)
	} else if r.isLearnerFree() {
		s.turn = max(s.turn, shortestTurn)
	}
	if s.turn > 0 {
		r.learner.prepare()
		r.learner.taken = true
	}
	if w.post.due += s.turn + s.nodes; s.turn+s.nodes == 0 {
		w.post.due += shortestShift * int64(len(r.workers)-1) // it has nothing to do but ask again
	}
	return s
}

func (r *roster) nextChore(w *worker) *chore {
	if r.earnExcursions(w); r.choring || r.recess < math.MaxInt64 {
		return nil
	}
	c := r.pump(w)
	if c == nil {
		c = r.searchNeighbourhoods(w)
	}
	// The child of a plunge must not wait for it.
	if r.choring = c != nil; r.choring && w.next != nil && len(r.workers) > 1 {
		r.pool.push(w.next)
		w.next, w.post.next = nil, nil
	}
	return c
}

// measureShift returns the work of a shift of nodes, and how many nodes it needs at most.
// A shared one ends before the others can run out of nodes.
func (r *roster) measureShift() (length, hand int64) {
	if len(r.workers) == 1 {
		length, r.loneShift = r.loneShift, min(r.loneShift+r.loneShift/4, longestShift)
		return length, 1
	}
	counts, work := r.treeTotals()
	each := max(work/(counts.Nodes+1), nodeWork)
	length = min(max(each*int64(min(r.countOpen()/(2*len(r.workers)), mostDealt)), shortestShift), longestShared)
	return length, 2 + length/each*3/2
}

func (w *worker) isBusy() bool { return w.next != nil || len(w.open) > 0 }

// run solves up to the given number of nodes, for about the given work.
func (w *worker) run(nodes, work int64) error {
	for best, last, until := w.best, w.nodes+nodes, w.Work()+work; w.nodes < last && !w.Stopped() && w.Work() < until; {
		n := w.nextNode()
		if n == nil {
			break
		}
		if err := w.process(n); err != nil {
			w.open.push(n)
			return err
		}
		if w.best != best && len(w.workers) == 1 {
			break // the root may profit at once
		}
	}
	return nil
}
