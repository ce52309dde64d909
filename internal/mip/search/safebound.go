package search

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// Coarse multipliers make a short proof, and fine ones a strong bound. A worker
// tries the coarsest that have lately been good enough, and then the finest.

// rounding is what a worker has learned about rounding multipliers.
type rounding struct {
	// coarseness holds, for a refutation and for a cost bound, how much finer than
	// the allowed loss the multipliers have lately had to be.
	coarseness [2]float64
	// fractionsFirst is set while only short fractions have been giving finite bounds.
	fractionsFirst bool
}

// finestGrid is the rounding of multipliers, relative to the largest, that loses nothing.
const finestGrid = 0x1p-48

// safeBound returns a proven bound from multipliers y, on the cost or else on 0.
// It rounds them as coarsely as still gives wanted, out of a float claim of claimed.
func (w *worker) safeBound(y []float64, priced bool, claimed, wanted float64) (float64, *domain.Dual) {
	return w.safeBoundOver(w.lp.Rows, y, priced, claimed, wanted)
}

func (w *worker) safeBoundOver(rows []*program.Row, y []float64, priced bool, claimed, wanted float64) (float64, *domain.Dual) {
	if w.fractionsFirst {
		if bound, dual := w.box.BoundByFractions(rows, y, priced); bound > wanted {
			return bound, dual
		}
	}
	kind := 0
	if priced {
		kind = 1
	}
	coarseness, finest := &w.coarseness[kind], powerOfTwo(largest(y)*finestGrid)
	if grid := powerOfTwo((claimed - wanted) / *coarseness); grid > finest {
		if bound, dual := w.box.Bound(rows, y, priced, grid); bound > wanted {
			*coarseness = max(1, *coarseness*0.98)
			return bound, dual
		}
		*coarseness = min(*coarseness*8, 1e15)
	}
	bound, dual := w.box.Bound(rows, y, priced, finest)
	if w.fractionsFirst = false; math.IsInf(bound, -1) {
		bound, dual = w.box.BoundByFractions(rows, y, priced)
		w.fractionsFirst = !math.IsInf(bound, -1)
	}
	return bound, dual
}

func largest(y []float64) float64 {
	most := 0.0
	for _, v := range y {
		most = max(most, math.Abs(v))
	}
	return most
}

// powerOfTwo returns one that is near x, or 0 if x is not positive and finite.
func powerOfTwo(x float64) float64 {
	if !(x > 0) || math.IsInf(x, 0) {
		return 0
	}
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, exponent-1)
}

// refuteLP tries to prove that the box holds no point that matters, as the
// relaxation, which ended with status, may suggest.
func (w *worker) refuteLP(status simplex.Status) *domain.Conflict {
	if status == simplex.Infeasible {
		y := w.lp.Farkas()
		const usualViolation = 0.01
		if bound, dual := w.safeBound(y, false, largest(y)*usualViolation, 0); bound > 0 {
			return dual.Conflict()
		}
		return nil
	}
	limit, value := w.cutoff(), w.lp.Objective()
	if status != simplex.Cutoff && status != simplex.Optimal && status != simplex.IterationLimit || !(value > limit) {
		return nil
	}
	if bound, dual := w.safeBound(w.lp.Duals(), true, value, limit); bound > limit {
		return dual.Conflict()
	}
	return nil
}

func (w *worker) refute(c *domain.Conflict) *verdict { return refutation(w.scribe, w.box, c) }
