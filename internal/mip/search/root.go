package search

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/heuristic"
	"github.com/exactcut/exactcut/internal/mip/relaxation"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

const (
	// A restart needs this share of the integer columns to be fixed: after the root,
	// in the tree, which it throws away, or before the root is done.
	restartShare      = 0.2
	lateRestartShare  = 0.35
	earlyRestartShare = 0.5
	// youngTree is the most work that a restart may throw away.
	youngTree    = 2e9
	mostRestarts = 8
)

// workOnRoot strengthens the root's relaxation and looks for points. It returns a
// verdict if that settles the program.
func (w *worker) workOnRoot() (*verdict, error) {
	defer w.log.Enter("root")()
	optimal, closed := w.settleRoot()
	if closed == nil && optimal {
		closed = w.improveRoot()
	}
	if closed != nil || w.final != nil {
		return closed, nil
	}
	if w.isSettled() && !w.Stopped() {
		return w.floor.verdict(w.scribe), nil
	}
	if w.Stopped() {
		return nil, w.ctx.Err()
	}
	if w.deservesRestart(restartShare) || w.felled && w.restarts == 0 && w.deservesRestart(restartShare/4) {
		return nil, errRestart
	}
	if !w.floor.loss.Finite {
		result, err := w.exactRelaxation()
		if err != nil {
			return nil, err
		}
		if result.Status == exactlp.Infeasible {
			return w.refuteExactly(result), nil
		}
		w.floor = w.exactFloor(result)
	}
	w.box.Watch(propagated(w.lp.Rows))
	if conflict := w.catchUp(); conflict != nil {
		return w.refute(conflict), nil
	}
	return nil, nil
}

// isSettled reports whether the root has no more to do.
func (w *worker) isSettled() bool {
	w.gather(w)
	return w.stop() || w.isWithinGap(w.floor.loss, rational.Rat{})
}

// catchUp gives the root's box what others have learned, and them what follows.
func (w *worker) catchUp() *domain.Conflict {
	w.gather(w)
	w.adopt(w.stage.best)
	for _, c := range w.fixings {
		w.box.Apply(c)
	}
	for _, lesson := range w.news {
		w.box.Remember(lesson)
	}
	w.fixings, w.news = w.fixings[:0], w.news[:0]
	if conflict := w.box.Propagate(); conflict != nil {
		return conflict
	}
	w.box.Ground()
	w.global, w.published = w.box.Since(w.global, w.published), w.box.Mark()
	return nil
}

func (w *worker) improveRoot() *verdict {
	steps := []func() *verdict{
		func() *verdict { w.diveAtRoot(0, 1); return nil },
		w.addCuts,
		func() *verdict { w.diveAtRoot(1, heuristic.DiveRules); return nil },
		w.searchRootNeighbourhoods,
	}
	closed, open := w.takeSteps(steps)
	if open && !w.felled && w.cutter != nil && w.cutter.interrupted {
		closed, _ = w.takeSteps(steps[1:])
	}
	return closed
}

// takeSteps settles the root after each step, and reports whether more would be of use.
func (w *worker) takeSteps(steps []func() *verdict) (closed *verdict, open bool) {
	for _, step := range steps {
		if w.isSettled() {
			return nil, false
		}
		if closed := step(); closed != nil {
			return closed, false
		}
		optimal, closed := w.settleRoot()
		if closed != nil || !optimal || len(w.fractions) == 0 || w.deservesRestart(earlyRestartShare) {
			return closed, false
		}
	}
	return nil, true
}

// settleRoot solves the root's relaxation, raises the floor and fixes columns by
// it. It reports whether the relaxation has a float optimum.
func (w *worker) settleRoot() (optimal bool, closed *verdict) {
	for pass := 0; ; pass++ {
		if conflict := w.catchUp(); conflict != nil {
			return false, w.refute(conflict)
		}
		status, conflict := w.relax()
		if conflict != nil {
			return false, w.refute(conflict)
		}
		if status != simplex.Optimal {
			return false, nil
		}
		w.rootPoint = append(w.rootPoint[:0], w.lp.Point()...)
		w.rootDuals = append(w.rootDuals[:0], w.lp.Duals()...)
		if !w.findFractions() && w.Offer(w.rootPoint) {
			continue
		}
		w.gather(w)
		if w.pause() {
			w.halt(errDetoured)
		}
		w.adopt(w.stage.best)
		conflict = w.fixAtRoot()
		w.report()
		if conflict != nil {
			return false, w.refute(conflict)
		}
		if !slices.ContainsFunc(w.integers, w.excludesRootPoint) || pass >= mostPasses || w.Stopped() {
			w.lp.Follow(w.box)
			return true, nil
		}
	}
}

func (w *worker) excludesRootPoint(j int32) bool {
	low, high := w.lp.Bounds(int(j))
	box, x := w.box.Box[j], w.rootPoint[j]
	return relaxation.Bound(box[lower], lower) > low && x < box[lower]-relaxation.Integrality ||
		relaxation.Bound(box[upper], upper) < high && x > box[upper]+relaxation.Integrality
}

// fixAtRoot proves the bound of the root's duals, and fixes columns by it.
func (w *worker) fixAtRoot() *domain.Conflict {
	bound, dual := w.safeBound(w.rootDuals, true, 0, 0)
	if math.IsInf(bound, -1) && w.boundOpenColumns() {
		if conflict := w.box.Propagate(); conflict != nil {
			return conflict
		}
		bound, dual = w.safeBound(w.rootDuals, true, 0, 0)
	}
	if bound > w.cutoff() {
		return dual.Conflict()
	}
	kept := dual.Clone()
	w.floor.raise(lossOf(w.program, bound), func(s *proof.Scribe) proof.Line {
		return w.box.WriteBound(s, kept, costOf(w.program, bound))
	})
	w.box.FixByReducedCost(kept)
	return w.catchUp()
}

func (st *stage) hasNews() bool { return st.revisited != st.best || len(st.fixings)+len(st.news) > 0 }

// revisitRoot lets the root's box profit from a new incumbent and from lessons.
func (st *stage) revisitRoot() (*verdict, error) {
	w := st.root
	if !st.hasNews() {
		return nil, nil
	}
	st.revisited = st.best
	conflict := w.catchUp()
	if conflict == nil && len(st.rootDuals) == len(w.lp.Rows) {
		conflict = w.fixAtRoot()
	}
	if conflict != nil {
		return w.refute(conflict), nil
	}
	if w.deservesRestart(lateRestartShare) && st.workers[0].Work() < youngTree {
		return nil, errRestart
	}
	return nil, nil
}

func (w *worker) deservesRestart(share float64) bool {
	fixed := 0
	for _, j := range w.integers {
		if w.box.IsFixed(j) {
			fixed++
		}
	}
	return w.restarts < mostRestarts && fixed > 0 && float64(fixed) >= share*float64(len(w.integers)) && !w.Stopped()
}
