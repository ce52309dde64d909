package search

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// A safe bound charges the rounding error of each basic column to its bounds, so
// an infinite bound ruins it. One linear program bounds all columns that are open
// on one side: maximise the sum of their distances from the other. Its duals give
// each a reduced cost of at least 1, which no rounding error can hide.

// boundOpenColumns reports whether it gave any column a bound. It tries once
// without a cutoff and once with one.
func (w *worker) boundOpenColumns() bool {
	attempt := 1
	if w.box.Cutoff() != nil {
		attempt = 2
	}
	if w.openAttempts >= attempt {
		return false
	}
	w.openAttempts = attempt
	lp := w.lp.Clone()
	start := lp.Work()
	defer func() { w.effort.overhead += lp.Work() - start }()
	if cutoff := w.box.Cutoff(); cutoff != nil {
		lp.Add([]*program.Row{cutoff})
	}
	pushed := make([]bool, len(w.box.Box))
	for j, box := range w.box.Box {
		cost := 0.0
		if below, above := math.IsInf(box[lower], 0), math.IsInf(box[upper], 0); below != above {
			cost, pushed[j] = program.EndOf(above).Sign(), true
		}
		lp.SetCost(j, cost)
	}
	const mostRays = 20
	for range mostRays {
		switch lp.Solve(simplex.Limits{Stop: w.stop}) {
		case simplex.Optimal:
			mark := w.box.Mark()
			_, dual := w.box.Bound(lp.Rows, lp.Duals(), false, 0x1p-40)
			w.box.FixByReducedCost(dual.Clone())
			return w.box.Mark() > mark
		case simplex.Unbounded:
			for j, step := range lp.Ray()[:len(pushed)] {
				if pushed[j] && step != 0 {
					pushed[j] = false
					lp.SetCost(j, 0)
				}
			}
		default:
			return false
		}
	}
	return false
}
