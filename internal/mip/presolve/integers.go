package presolve

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
)

// An equality with one continuous column x ties it to an integer form y in the
// others. The form takes its place as an integer column, which can be rounded,
// branched on and cut, and may make the objective move in steps.

const (
	// longestForm limits the terms that a certificate repeats for each use of a column.
	longestForm = 200
	// finestStep limits the denominator of the steps of a column with a cost. Other
	// columns must move in whole steps.
	finestStep = 1000
)

// continuousIn returns the number of continuous columns of each row.
func (r *reducer) continuousIn() []int32 {
	counts := make([]int32, len(r.rows))
	for j := range r.liveColumns {
		if !r.isInteger(j) {
			for e := range r.constraints(j) {
				counts[e.row]++
			}
		}
	}
	return counts
}

func (r *reducer) findImpliedIntegers() {
	counts := r.continuousIn()
	var ready []int32
	for i := range r.liveRows {
		if counts[i] == 1 {
			ready = append(ready, i)
		}
	}
	for head := 0; head < len(ready); head++ {
		i := ready[head]
		if counts[i] != 1 || !r.rows[i].IsEquality() {
			continue
		}
		row := r.fresh(i)
		k := slices.IndexFunc(row.Index, func(j int32) bool { return !r.isInteger(j) })
		if k < 0 || !row.IsEquality() || !r.tie(i, row, k) {
			continue
		}
		for e := range r.constraints(row.Index[k]) {
			if counts[e.row]--; counts[e.row] == 1 {
				ready = append(ready, e.row)
			}
		}
	}
}

// tie replaces the continuous column at position k of equality i, if its steps are large enough.
func (r *reducer) tie(i int32, row *program.Row, k int) bool {
	x, a := row.Index[k], row.Coef[k]
	index := slices.Delete(slices.Clone(row.Index), k, k+1)
	coef, unit := primitive(slices.Delete(slices.Clone(row.Coef), k, k+1))
	if len(index) == 0 || a.Abs() != one && (r.columns[x].cost.IsZero() || a.Abs().Cmp(wide.Of(finestStep)) > 0) {
		return false
	}
	// With the row as |a|·x + unit·Σ = side, y is ⌊side/unit⌋ - Σ.
	sign := one.Signed(a.Sign() < 0)
	side := row.Sides[lower].Value.Mul(sign.Rat())
	whole := side.Quo(unit.Rat()).Floor()
	coef = scaled(coef, sign.Neg())
	if len(r.program.Form(index, coef, whole, &r.expansion).Index) > longestForm ||
		!r.reserveDigits(i, &program.Row{Index: []int32{x}, Coef: []wide.Int{a, unit}}, 0) {
		return false
	}
	y, identity := r.define(index, coef, whole, true)
	r.program.Columns[y].Implied = true
	doubleton := r.combination([]program.Part{{Row: row, Weight: sign}, {Row: identity, Weight: unit}}, nil)
	r.replace(i, identity)
	r.add(r.eliminate(doubleton, slices.Index(doubleton.Index, x)))
	return true
}
