package search

import (
	"context"

	"github.com/exactcut/exactcut/internal/mip/heuristic"
)

// foraging is the history of the errands that have looked for points.
type foraging struct {
	dives heuristic.Dives
	trips int
	// diving and searching are the work of dives and of neighbourhoods.
	diving, searching int64
}

// forage sends a copy of the root, whose relaxation is solved, on a dive or into a neighbourhood.
func (st *stage) forage() {
	root, f := st.root, &st.foraged
	if !st.hasAide() || len(root.fractions) == 0 || !st.freeAide() {
		return
	}
	f.trips++
	w := root.fork(root.lp.Clone(), -f.trips)
	ctx, cancel := context.WithCancel(st.ctx)
	w.ctx, w.scout.Dives, w.scribe, w.box.Proving = ctx, f.dives, nil, false
	send := func(task, record func()) {
		st.send(&errand{runner: w, cancel: cancel, finish: func() {
			cancel()
			record()
			st.gather(w)
			st.counts.Pivots, st.work = st.counts.Pivots+w.pivots(), st.work+w.Work()
		}}, task)
	}
	if f.diving <= f.searching && (w.best == nil || f.dives.Tries() < heuristic.DiveRules) {
		allowance := shortestDive + root.Work()
		send(func() { w.dive(allowance) }, func() { f.dives, f.diving = w.scout.Dives, f.diving+w.Work() })
		return
	}
	w.takeGuide()
	_, work := st.totals()
	o := st.outing(w.best != nil, work)
	var e excursion
	send(func() { e = w.searchNear(o, w.guide) }, func() {
		st.kinds.Record(e.kind, e.outcome, e.work)
		f.searching += e.work
	})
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
