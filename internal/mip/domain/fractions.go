package domain

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// An error bound, however small, is too much where a column has no bound to
// charge it to, or where the bound must equal the incumbent's cost. But the true
// multipliers are often short fractions. Over their common denominator all terms
// are integers, which float64 adds and multiplies without error while they are
// small.

// BoundByFractions is Bound for the short fractions that y is near. The bound is
// -Inf if there are none.
func (d *Domain) BoundByFractions(rows []*program.Row, y []float64, priced bool) (float64, *Dual) {
	const tolerance, negligible, widestShift = 1e-10, 1e-10, 60
	u, cost := &d.last, d.Program.Cost
	*u = Dual{rows: u.rows[:0], y: u.y[:0], priced: priced, scale: 1}
	d.proven = math.Inf(-1)
	largest, unit := 0.0, math.Ldexp(1, cost.Shift) // unit turns y into weights on the integer rows
	for i, weight := range y {
		if size := math.Abs(weight); size > largest {
			if largest = size; !priced {
				unit = math.Ldexp(1/size, rows[i].Shift)
			}
		}
	}
	var common program.CommonDenominator
	for i, weight := range y {
		if row := rows[i]; math.Abs(weight) > negligible*largest && !math.IsInf(row.Sides[program.EndOf(weight < 0)].Float, 0) {
			weight = math.Ldexp(weight*unit, -row.Shift)
			common.Admit(weight, tolerance)
			if _, short := common.Value(); !short || row.Shift > widestShift || !(math.Abs(weight) < exactIntegers) {
				return d.proven, u
			}
			u.rows, u.y = append(u.rows, row), append(u.y, weight)
		}
	}
	if priced && cost.Shift > widestShift || priced && cost.Wild {
		return d.proven, u
	}
	denominator, _ := common.Value()
	for i, row := range u.rows {
		u.y[i] = math.Ldexp(math.Round(u.y[i]*denominator), row.Shift)
		if u.y[i] == 0 {
			return d.proven, u
		}
	}
	if u.whole = true; priced {
		u.scale = math.Ldexp(denominator, cost.Shift)
	}
	d.proven = d.evaluate(u)
	bound := d.proven / u.scale
	if math.FMA(bound, u.scale, -d.proven) > 0 {
		bound = math.Nextafter(bound, math.Inf(-1))
	}
	return program.Tame(bound, lower), u
}

func isWhole(x float64) bool { return x == math.Trunc(x) }
