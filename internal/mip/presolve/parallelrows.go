package presolve

import (
	"math"
	"math/bits"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// Rows have coprime integer coefficients, so parallel rows are equal or opposite.
// They merge into one that keeps the tighter of each side.

func (r *reducer) mergeParallelRows() {
	first := make(map[uint64]int32, r.size/2)
	r.work += 2 * int64(r.nonzeros)
	for i, row := range r.liveRows {
		key := fingerprint(row)
		kept, seen := first[key]
		if !seen {
			first[key] = i
			continue
		}
		for _, opposite := range [...]bool{false, true} {
			r.sum.AddScaled(one, r.rows[kept].Index, r.rows[kept].Coef)
			r.sum.AddScaled(one.Signed(!opposite), row.Index, row.Coef)
			if r.restIndex, r.restCoef = r.sum.Drain(r.restIndex[:0], r.restCoef[:0]); len(r.restIndex) == 0 {
				r.set(kept, merged(r.rows[kept].Row, row, opposite))
				r.replace(i, nil)
				break
			}
		}
	}
}

// mix hashes a coefficient and its place.
func mix(place int32, value float64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	h := (uint64(place) + 1) * golden
	h = (h ^ h>>29 ^ bits.RotateLeft64(math.Float64bits(value), 32)) * golden
	return (h ^ h>>32) * golden
}

// fingerprint depends on neither the order of the terms nor the row's sign.
func fingerprint(row *program.Row) uint64 {
	var plain, negated uint64
	for k, j := range row.Index {
		plain, negated = plain+mix(j, row.Value[k]), negated+mix(j, -row.Value[k])
	}
	return min(plain, negated)
}

func merged(kept, other *program.Row, opposite bool) *program.Row {
	row := *kept
	row.Cut = kept.Cut && other.Cut
	for _, end := range ends {
		side := other.Sides[end]
		if opposite { // a step states its side as a ≥ row, which is the same for both signs
			side = other.Sides[end.Other()]
			side.Value = side.Value.Neg()
		}
		if isTighter(side.Bound, row.Sides[end].Bound, end) {
			row.SetSide(end, side.Value, side.Step)
		}
	}
	return &row
}
