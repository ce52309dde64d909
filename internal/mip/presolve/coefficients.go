package presolve

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
)

// Measure each column from the bound at which it helps a side least, so that the
// side reads Σ a·t ≥ shortfall with a, t ≥ 0. One step of an integer column with
// a > shortfall satisfies the side alone, so a may be cut down to the shortfall.
// The proof is one split: those columns all rest, and the old row applies, or at
// least one has moved, and the bounds suffice.

// longestScale limits, in bits, the factor that makes the shortfall an integer.
const longestScale = 40

// tightenCoefficients is given the shortfall in floats.
func (r *reducer) tightenCoefficients(i int32, row *program.Row, end program.End, estimate float64) {
	promising := false
	for k, j := range row.Index {
		promising = promising || math.Abs(row.Value[k]) > estimate && r.isInteger(j)
	}
	if !promising {
		return
	}
	least := r.extent(row.Index, row.Coef, end)
	shortfall := program.Oriented(row.Sides[end].Value.Sub(least.Value), end)
	limit, scale := wide.FromRat(shortfall), wide.Denominator(shortfall)
	if !least.Finite || limit.Sign() <= 0 || scale.BitLen() > longestScale {
		return
	}
	coef := scaled(row.Coef, scale)
	var moving []int32
	var direction []wide.Int
	var mostCut wide.Int
	for k, j := range row.Index {
		if cut := coef[k].Abs().Sub(limit); cut.Sign() > 0 && r.isInteger(j) {
			moving, direction = append(moving, j), append(direction, one.Signed(towards(coef[k], end) == upper))
			if coef[k] = limit.Signed(coef[k].Sign() < 0); cut.Cmp(mostCut) > 0 {
				mostCut = cut
			}
		}
	}
	if len(moving) == 0 {
		return
	}
	q := r.split(moving, direction, r.extent(moving, direction, lower).Value)
	r.replace(i, r.rowOf(row.Cut, q.join([2]fact{
		upper: r.infer(row.Index, coef, end, part{sideOf(row, end), scale}, part{q.branch[upper], mostCut}),
		lower: r.infer(row.Index, coef, end, part{q.branch[lower], limit}),
	})))
}
