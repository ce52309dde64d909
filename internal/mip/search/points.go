package search

import (
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/heuristic"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// When the heuristics run, and what a worker does for them.

const (
	// Dives may take diveShare of the work, or hungryShare while there is no incumbent.
	diveShare   = 0.04
	hungryShare = 0.2
	// shortestDive is the work that any dive may take.
	shortestDive = 3e6
)

// scouting is what a worker remembers between its searches for points.
type scouting struct {
	scout   *heuristic.Scout
	dives   int
	offered map[uint64]bool // the integer parts that have been tried, by hash
	// guide is a recent optimum of the relaxation.
	guide    heuristic.Guide
	guideDue int64
	// bestPoint is the incumbent over the program's columns, once asked for.
	bestPoint []float64
}

func (w *worker) dive(rule int, allowance int64) {
	start := w.Work()
	w.scout.Dive(rule%heuristic.DiveRules, allowance)
	w.effort.diving += w.Work() - start
}

func (w *worker) diveAtRoot(from, to int) {
	defer w.log.Enter("heuristics")()
	for rule := from; rule < to && !w.isSettled() && (w.best == nil || !w.felled); rule++ {
		if w.best == nil && w.effort.diving < 2*w.Work()/3 || w.effort.diving < shortestDive+w.Work()/3 {
			w.dive(rule, shortestDive+w.Work()/2)
		}
	}
}

// pumpAtRoot runs if the dives have found nothing.
func (w *worker) pumpAtRoot() {
	if w.gather(w); w.stage.best != nil || !w.plan.thorough {
		return
	}
	defer w.log.Enter("heuristics")()
	w.scout.Pump(shortestDive + w.Work()/2)
}

// lookForPoints runs the heuristics that are due at a node, and reports whether
// the incumbent has changed.
func (w *worker) lookForPoints(v *visit) bool {
	before, share := w.best, diveShare
	if before == nil {
		share = hungryShare
	}
	w.scout.Round(w.fractions)
	if w.fresh && w.nodes >= w.guideDue && w.plan.nesting > 0 {
		w.takeGuide()
		w.guideDue = w.nodes + 20
	}
	if v.from != nil && w.fresh && float64(w.effort.diving) < share*float64(w.Work()) {
		w.dives++
		w.dive(w.dives, shortestDive+w.Work()/10)
	}
	return w.best != before
}

func (w *worker) takeGuide() {
	w.guide.Point = append(w.guide.Point[:0], w.lp.Point()...)
	w.guide.ReducedCosts = append(w.guide.ReducedCosts[:0], w.lp.ReducedCosts()[:len(w.program.Columns)]...)
}

// Propagate is for a scout.
func (w *worker) Propagate() bool {
	conflict := w.box.Propagate()
	w.study(conflict)
	return conflict == nil
}

// Relax is for a scout.
func (w *worker) Relax() bool {
	status := w.solveLP(0, true)
	if status == simplex.Optimal && w.lp.Objective() <= w.cutoff() {
		return true
	}
	if w.mayStudy() {
		w.study(w.refuteLP(status))
	}
	return false
}

// Incumbent is for a scout.
func (w *worker) Incumbent() []float64 {
	if w.bestPoint == nil && w.best != nil {
		w.bestPoint = make([]float64, len(w.program.Columns))
		for _, j := range w.integers {
			w.bestPoint[j] = w.program.Value(j, w.best.point).Float64()
		}
	}
	return w.bestPoint
}

// Rate is for a scout.
func (w *worker) Rate(j int32, end program.End) float64 {
	return w.costs.rate(j, end) / max(w.costs.average(), leastAverage)
}
