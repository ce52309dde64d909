package presolve

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
)

// Rows have coprime integer coefficients, so parallel rows are equal or opposite.
// They merge into one that keeps the tighter of each side.

func (r *reducer) mergeParallelRows() {
	first := make(map[uint64]int, len(r.rows))
	var sum wide.Vector
	sum.Reserve(len(r.gone))
	for i, row := range r.rows {
		if row == nil {
			continue
		}
		key := fingerprint(row)
		kept, seen := first[key]
		if !seen {
			first[key] = i
			continue
		}
		for _, opposite := range [...]bool{false, true} {
			sum.AddScaled(wide.Of(1), r.rows[kept].Index, r.rows[kept].Coef)
			sum.AddScaled(wide.Of(-1).Signed(opposite), row.Index, row.Coef)
			if difference, _ := sum.Drain(nil, nil); len(difference) == 0 {
				r.set(kept, merged(r.rows[kept], row, opposite))
				r.set(i, nil)
				break
			}
		}
	}
}

// fingerprint depends on neither the order of the terms nor the row's sign.
func fingerprint(row *program.Row) uint64 {
	var plain, negated uint64
	mix := func(j int32, value float64) uint64 {
		const golden = 0x9e3779b97f4a7c15
		h := (uint64(j) + 1) * golden
		h = (h ^ h>>29 ^ math.Float64bits(value)) * golden
		return (h ^ h>>32) * golden
	}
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
		if own := row.Sides[end]; side.Finite && (!own.Finite || program.Oriented(side.Value.Sub(own.Value), end).Sign() > 0) {
			row.SetSide(end, side.Value, side.Step)
		}
	}
	return &row
}
