package search

import (
	"context"

	"github.com/exactcut/exactcut/internal/mip/heuristic"
)

// copyWork is the work of copying the root, for each coefficient.
const copyWork = 40

// foraging is the history of the errands that have looked for points.
type foraging struct {
	dives heuristic.Dives
	trips int
	// diving and searching are the work of dives and of neighbourhoods.
	diving, searching int64
	// wasted is the part of searching that found the root no point.
	wasted int64
}

// forage sends a copy of the root, whose relaxation is solved, on a dive or into a neighbourhood.
func (st *stage) forage() {
	root, f := st.root, &st.foraged
	if !st.hasAide() || len(root.fractions) == 0 || !st.freeAide() {
		return
	}
	if f.diving <= f.searching && (root.best == nil || f.dives.Tries() < heuristic.DiveRules) {
		allowance := shortestDive + root.Work()
		st.sendCopy(func(w *worker) { w.dive(allowance) }, func(w *worker) { f.dives, f.diving = w.scout.Dives, f.diving+w.Work() })
		return
	}
	_, work := st.totals()
	root.takeGuide()
	st.sendTour(st.newTour(work, 1, root.guide.Clone()))
}

// sendTour sends a copy of the root into neighbourhoods.
func (st *stage) sendTour(t *tour) {
	st.sendCopy(t.take, func(*worker) {
		st.record(t)
		if st.foraged.searching += t.spent; !t.improved {
			st.foraged.wasted += t.spent
		}
	})
	st.away.lasting = true
}

// sendCopy sends a copy of the root on an errand that writes no proof and may be dropped.
func (st *stage) sendCopy(task, record func(w *worker)) {
	st.foraged.trips++
	w := st.root.fork(st.root.lp.Clone(), -st.foraged.trips)
	ctx, cancel := context.WithCancel(st.ctx)
	w.ctx, w.scout.Dives, w.scribe, w.box.Proving = ctx, st.foraged.dives, nil, false
	w.adopt(st.best)
	w.effort.overhead += copyWork * int64(st.nonzeros)
	st.send(&errand{runner: w, cancel: cancel, finish: func() {
		cancel()
		record(w)
		st.gather(w)
		st.counts.Pivots, st.work = st.counts.Pivots+w.pivots(), st.work+w.Work()
	}}, func() { task(w) })
}

// freeAide reports whether the heuristics may have the next errand. The learner keeps
// half of the work if it wants it, and its turns are short enough to wait for.
func (st *stage) freeAide() bool {
	l := st.learner
	if !st.mayLearnerLeave() {
		return st.isAideBack()
	}
	if st.foraged.diving+st.foraged.searching > l.heardWork {
		return st.isAideBack() && !st.sendLearner()
	}
	if st.away != nil && st.away.runner == l.worker {
		st.recall()
	}
	return st.isAideBack()
}
