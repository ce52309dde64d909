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
	if w.plan.nesting == 0 {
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

// searchNeighbourhoods runs between epochs, for as long as they have credit. Even with
// several threads they come one after another, so that each builds on the last one's point.
func (st *stage) searchNeighbourhoods() {
	_, work := st.totals()
	st.excursionCredit += int64(neighbourhoodShare * st.appetite * float64(max(0, work-st.credited)))
	// A thread that has no node to solve may as well spend the credit early.
	early := st.hasAide() && st.excursionCredit >= 0 && st.countOpen() < len(st.workers)
	if st.credited = work; st.plan.nesting == 0 || st.excursionCredit < shortestSearch/2 && !early || st.away != nil || st.Stopped() {
		return
	}
	if st.hasAide() {
		t := st.tourOfTree(work / int64(len(st.workers)/2))
		st.sendTour(t, func(w *worker) { st.excursions, st.excursionCredit = t.turn, st.excursionCredit-max(t.spent, w.Work()) })
		return
	}
	defer st.log.Enter("heuristics")()
	for w := st.workers[0]; st.excursionCredit > 0 && !st.Stopped(); st.share() {
		t := st.tourOfTree(work)
		w.enter(nil)
		w.warm = nil
		t.take(w)
		st.record(t)
		st.excursions, st.excursionCredit = t.turn, st.excursionCredit-t.spent
	}
}

// tourOfTree centres on the optimum of a recent node, and now and then on the root's.
func (st *stage) tourOfTree(work int64) *tour {
	recent := st.workers[0].guide
	if recent.Point == nil {
		recent = st.root.guide
	}
	return st.newTour(work, max(st.excursionCredit, 1), recent, recent, st.root.guide)
}
