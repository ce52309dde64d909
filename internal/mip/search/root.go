package search

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/domain"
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

// solveRoot strengthens the root's relaxation and looks for points. It returns a
// verdict if that settles the program.
func (w *worker) solveRoot() (*verdict, error) {
	optimal, closed := w.settleRoot()
	if closed == nil && optimal {
		closed = w.improveRoot()
	}
	if closed != nil {
		return closed, nil
	}
	if w.stopped() {
		return nil, w.ctx.Err()
	}
	if w.deservesRestart(restartShare) {
		return nil, errRestart
	}
	if !w.floor.loss.Finite && !w.trusting {
		result, err := w.exactRelaxation()
		if err != nil {
			return nil, err
		}
		if result.Status == exactlp.Infeasible {
			return w.refuteExactly(result), nil
		}
		w.floor = w.exactFloor(result)
	}
	w.box.Watch(propagated(w.lp.rows))
	if conflict := w.box.Propagate(); conflict != nil {
		return w.refute(conflict), nil
	}
	return nil, nil
}

func (w *worker) improveRoot() *verdict {
	steps := []func() *verdict{
		func() *verdict { w.diveAtRoot(0, 1); return nil },
		w.addCuts,
		func() *verdict { w.diveAtRoot(1, len(diveRules)); return nil },
		func() *verdict { w.searchRootNeighbourhood(); return nil },
		w.resumeCuts,
	}
	for _, step := range steps {
		if w.isWithinGap(w.floor.loss, rational.Rat{}) {
			return w.floor.verdict(w.scribe)
		}
		if closed := step(); closed != nil {
			return closed
		}
		optimal, closed := w.settleRoot()
		if closed != nil || !optimal || len(w.candidates) == 0 || w.deservesRestart(earlyRestartShare) {
			return closed
		}
	}
	return nil
}

// settleRoot solves the root's relaxation, raises the floor and fixes columns by
// it. It reports whether the relaxation has a float optimum.
func (w *worker) settleRoot() (optimal bool, closed *verdict) {
	for pass := 0; ; pass++ {
		if conflict := w.box.Propagate(); conflict != nil {
			return false, w.refute(conflict)
		}
		status, conflict := w.relax()
		if conflict != nil {
			return false, w.refute(conflict)
		}
		if status != simplex.Optimal {
			return false, nil
		}
		w.rootPoint = append(w.rootPoint[:0], w.lp.Values()[:len(w.program.Columns)]...)
		w.rootDuals = append(w.rootDuals[:0], w.lp.Duals()...)
		if w.candidates = w.fractional(w.candidates); len(w.candidates) == 0 && w.offer(w.rootPoint) {
			continue
		}
		w.gather(w)
		w.pause()
		w.adopt(w.stage.best)
		conflict = w.fixAtRoot()
		w.report()
		if conflict != nil {
			return false, w.refute(conflict)
		}
		if !slices.ContainsFunc(w.integers, w.excludesRootPoint) || pass >= mostPasses || w.stopped() {
			w.lp.follow(w.box)
			return true, nil
		}
	}
}

func (w *worker) excludesRootPoint(j int32) bool {
	low, high := w.lp.Bounds(int(j))
	box, x := w.box.Box[j], w.rootPoint[j]
	return forSimplex(box[lower], lower) > low && x < box[lower]-integrality ||
		forSimplex(box[upper], upper) < high && x > box[upper]+integrality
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
	return w.box.Propagate()
}

// revisitRoot lets the root's box profit from a new incumbent.
func (st *stage) revisitRoot() (*verdict, error) {
	w := st.root
	if !w.adopt(st.best) || len(st.rootDuals) != len(w.lp.rows) {
		return nil, nil
	}
	mark := w.box.Mark()
	conflict := w.box.Propagate()
	if conflict == nil {
		conflict = w.fixAtRoot()
	}
	if conflict != nil {
		return w.refute(conflict), nil
	}
	st.global = w.box.Since(st.global, mark)
	if w.deservesRestart(lateRestartShare) && st.workers[0].work() < youngTree {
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
	return w.restarts < mostRestarts && fixed > 0 && float64(fixed) >= share*float64(len(w.integers)) && !w.stopped()
}
