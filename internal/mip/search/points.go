package search

import (
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/heuristic"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// When the heuristics run, and what a worker does for them.

const (
	// Dives may take diveShare of the work, or hungryFactor times that.
	diveShare    = 0.03
	hungryFactor = 5
	// A certificate makes nodes dearer, so the heuristics then get provingFactor times their share.
	// One of many parts does without, since it gets points from the others.
	provingFactor = 3
	// wideGap is a gap, in gains of a usual branching, that no tree will close.
	wideGap = 20
	// shortestDive is the work that any dive may take.
	shortestDive = 1e6
	// ampleDives is the work of errands after which the root need not dive itself.
	ampleDives = 3e7
	// The pump may take pumpShare of the other work, which halves after hopefulStrokes.
	pumpShare      = 0.3
	hopefulStrokes = 10
	shortestPump   = 2e7
)

// scouting is what a worker remembers between its searches for points.
type scouting struct {
	scout *heuristic.Scout
	dived bool // whether a dive has found a point
	// appetite is the factor on the heuristics' shares of the work.
	appetite float64
	// diveCredit is the work that dives have earned up to the work diveClock.
	diveCredit, diveClock int64
	offered               map[uint64]bool // the integer parts that have been tried, by hash
	// guide is a recent optimum of the relaxation.
	guide    heuristic.Guide
	guideDue int64
	// bestPoint is the incumbent over the program's columns, once asked for.
	bestPoint []float64
}

// whetAppetite gives the heuristics more of the work while there is no incumbent, or
// while points have kept coming and the gap is wide or the nodes are dear.
func (st *stage) whetAppetite(w *worker) {
	const patience = 3e8
	_, work := st.totals()
	if st.best != st.improved {
		st.improved, st.improvedAt = st.best, work
	}
	least := st.root.lp.Objective()
	for _, open := range [...]queue{w.open, st.pool} {
		if len(open) > 0 {
			least = max(least, open[0].value)
		}
	}
	wide := (w.cutoff()-least)*(w.branchings+1) > wideGap*w.branchGain
	switch coming := work < 2*st.improvedAt+patience; {
	case st.best == nil || coming && wide:
		w.appetite = hungryFactor
	case coming && st.scribe != nil && !st.options.Part.isOneOfMany():
		w.appetite = provingFactor
	default:
		w.appetite = 1
	}
}

// pump returns a chore for w while there is no incumbent, if one is due.
func (st *stage) pump(w *worker) *chore {
	if st.best != nil || !st.plan.uses(pumping) || st.rootPoint == nil {
		return nil
	}
	_, work := st.totals()
	share := pumpShare * hopefulStrokes / float64(hopefulStrokes+st.strokes)
	owed := int64(share*float64(work-st.pumped)) - st.pumped
	if owed < shortestPump {
		return nil
	}
	if st.pumping == nil {
		st.pumping = w.scout.NewPumping(st.root.lp)
	}
	start, strokes := w.Work(), 0
	return w.atRoot(
		func() { st.pumping, strokes = w.scout.Pump(st.pumping, owed) },
		func() { st.strokes, st.pumped = st.strokes+strokes, st.pumped+w.Work()-start },
	)
}

// atRoot returns a chore that w does in the root's box.
func (w *worker) atRoot(run, finish func()) *chore {
	return &chore{finish: finish, run: func() {
		if len(w.workers) == 1 { // the log has one clock
			defer w.log.Enter("heuristics")()
		}
		w.enter(nil)
		w.warm = nil
		run()
	}}
}

func (w *worker) dive(allowance int64) {
	start := w.Work()
	w.dived = w.scout.Dive(allowance) || w.dived
	w.effort.diving += w.Work() - start
}

// diveAtRoot lets dives take half of the root's work until one has succeeded, and then less.
// It leaves them to the errands if those have had time, and there is a point.
func (w *worker) diveAtRoot(from, to int) {
	defer w.log.Enter("heuristics")()
	for rule := from; rule < min(to, w.plan.dives) && !w.isSettled() && (w.best == nil || !w.explored); rule++ {
		share := int64(2)
		if w.restarts > 0 && w.best != nil {
			share = 8
		} else if w.dived {
			share = 4
		}
		if w.forage(); w.hasAide() && (rule == 0 || w.foraged.diving > ampleDives && w.best != nil) {
			return
		}
		if w.effort.diving < shortestDive+w.Work()/share {
			w.dive(shortestDive + w.Work() - w.effort.diving)
		}
	}
}

// lookForPoints runs the heuristics that are due at a node, and reports whether
// the incumbent has changed.
func (w *worker) lookForPoints(v *visit) bool {
	before := w.best
	w.scout.Round(w.fractions)
	if (w.fresh || w.appetite == hungryFactor) && w.nodes >= w.guideDue && w.plan.nesting > 0 {
		w.takeGuide()
		w.guideDue = w.nodes + 1 + min(w.nodes/10, 20)
	}
	w.diveCredit += int64(diveShare * w.appetite * float64(w.Work()-w.diveClock))
	if w.diveClock = w.Work(); v.from != nil && (w.fresh || w.appetite == hungryFactor) && w.diveCredit > 0 {
		w.dive(shortestDive + (w.root.Work()+w.Work())/5)
		w.diveCredit -= w.Work() - w.diveClock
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
		if w.bestPoint = make([]float64, len(w.program.Columns)); w.program.Own != nil {
			return w.bestPoint // its columns stand for the model's variables, and its points do not
		}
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
