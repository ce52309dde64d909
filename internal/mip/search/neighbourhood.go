package search

// When neighbourhoods are searched, and by whom.

// They may take rootShare of the root's work, and then neighbourhoodShare of all, or
// hungryFactor times that.
const (
	rootShare          = 0.25
	neighbourhoodShare = 0.05
)

// searchRootNeighbourhoods runs before any node is solved. A success costs nothing.
func (w *worker) searchRootNeighbourhoods() *verdict {
	if w.plan.nesting == 0 || w.isSeeded() {
		return nil
	}
	defer w.log.Enter("heuristics")()
	w.takeGuide()
	_, work := w.totals()
	const mostTries = 12
	// A root that cheap is likely to have a cheap tree.
	credit := int64(rootShare*float64(w.Work())) - shortestSearch/2 - w.foraged.wasted
	for try := 0; try < mostTries && credit > 0 && !w.isSettled() && !w.explored; try++ {
		w.forage()
		t := w.newTour(work, 1, w.guide)
		t.take(w)
		if w.record(t); !t.improved {
			credit -= t.spent
		} else if conflict := w.fixAtRoot(); conflict != nil {
			return w.refute(conflict)
		} else if w.deservesRestart(earlyRestartShare) {
			break
		}
	}
	return nil
}

func (st *stage) earnExcursions(w *worker) {
	_, work := st.totals()
	st.excursionCredit += int64(neighbourhoodShare * w.appetite * float64(max(0, work-st.credited)))
	st.credited = work
}

// searchNeighbourhoods returns a tour for w, if they have the credit. It centres on the
// optimum of a recent node, and now and then on the root's.
func (st *stage) searchNeighbourhoods(w *worker) *chore {
	// A worker that has no node to solve may as well spend the credit early.
	early := st.excursionCredit >= 0 && (st.lucky || !w.isBusy() && len(st.pool) == 0)
	if st.plan.nesting == 0 || st.excursionCredit < shortestSearch/2 && !early {
		return nil
	}
	recent := w.guide
	if recent.Point == nil {
		recent = st.root.guide
	}
	_, work := st.totals()
	t := st.newTour(work/int64(max(1, len(st.workers)/2)), max(st.excursionCredit, 1), recent, recent, st.root.guide)
	return w.atRoot(func() { t.take(w) }, func() {
		st.record(t)
		st.excursions, st.excursionCredit, st.lucky = t.turn, st.excursionCredit-t.spent, t.improved
	})
}
