package presolve

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
)

// An equality defines any one of its columns by the others. Adding multiples of
// it cancels that column everywhere else, and the equality itself turns into the
// column's bounds, or goes if other rows imply those. Besides the smaller program,
// this removes free columns, which safe bounds cannot use, and uncovers objectives
// that move in steps.

const (
	// longestResult limits, in bits, the coefficients that a substitution makes.
	longestResult = 62
	// The removal of a column may cost usualFill new coefficients, or freeFill if
	// it has no bounds or is the last continuous column with a cost.
	usualFill, freeFill = 10, 2000
	// leastPivot is the least share of its row's largest coefficient that a pivot
	// needs, to spare the simplex method.
	leastPivot = 1e-3
)

// canDefine reports whether a row makes the column at position k an integer if it is one.
func (r *reducer) canDefine(row *program.Row, k int) bool {
	return !r.isInteger(row.Index[k]) || row.Integral && row.Coef[k].Abs() == one
}

// fill estimates the coefficients that the rows gain if one of the given length
// defines column j.
func (r *reducer) fill(j int32, length int) int {
	return int(r.columns[j].degree-1)*(length-2) - length
}

func (r *reducer) substituteDoubletons() {
	for i, row := range r.liveRows {
		if row.Cut || len(row.Index) != 2 || !row.IsEquality() {
			continue
		}
		if row = r.fresh(i); row == nil || len(row.Index) != 2 || !row.IsEquality() {
			continue
		}
		first, plain := 0, longest(row.Coef) == 1
		if r.columns[row.Index[1]].degree <= r.columns[row.Index[0]].degree {
			first = 1
		}
		for _, k := range [...]int{first, 1 - first} {
			if r.canDefine(row, k) && (plain || r.isSettled(row.Index[k]) && r.reserveDigits(i, row, k)) {
				r.set(i, r.eliminate(row, k))
				break
			}
		}
	}
}

func (r *reducer) substituteFreeColumns() {
	priced, allowed := 0, r.allow(50)
	for j := range r.liveColumns {
		if !r.isInteger(j) && !r.columns[j].cost.IsZero() {
			priced++
		}
	}
	var equalities []int32
	for i, row := range r.liveRows {
		if !row.Cut && row.IsEquality() {
			equalities = append(equalities, i)
		}
	}
	slices.SortStableFunc(equalities, func(a, b int32) int { return len(r.rows[a].Index) - len(r.rows[b].Index) })
	for _, i := range equalities {
		if r.shapes[i].stale || !allowed() {
			continue
		}
		row := r.rows[i].Row
		if k := r.choosePivot(row, priced == 1); k >= 0 && r.reserveDigits(i, row, k) {
			if j := row.Index[k]; !r.isInteger(j) && !r.columns[j].cost.IsZero() {
				priced = 0 // unknown until the next run
			}
			r.substitute(i, row, k)
		}
	}
}

// choosePivot returns the position of the column that an equality should remove, or -1.
func (r *reducer) choosePivot(row *program.Row, onePriced bool) int {
	best, leastFill, largest := -1, freeFill, largestValue(row)
	for k, j := range row.Index {
		fill := r.fill(j, len(row.Index))
		if fill >= leastFill || !r.isSettled(j) || !r.canDefine(row, k) {
			continue
		}
		c, continuous := &r.columns[j], !r.isInteger(j)
		urgent := continuous && (c.degree == 1 || r.box[j] == unbounded && r.boundsContinuous || onePriced && !c.cost.IsZero())
		if urgent || fill <= usualFill && math.Abs(row.Value[k]) >= leastPivot*largest && r.looksImplied(j, lower, 0) && r.looksImplied(j, upper, 0) {
			best, leastFill = k, fill
		}
	}
	return best
}

// substitute removes the column at position k of equality i. The witnesses of its
// bounds go stale with it, so no two bounds can vouch for each other.
func (r *reducer) substitute(i int32, row *program.Row, k int) {
	var implied [2]bool
	for _, end := range ends {
		e, found := r.witness(row.Index[k], end, 0)
		implied[end] = found && r.implies(e, end)
	}
	rest := r.eliminate(row, k)
	for _, end := range ends {
		if implied[end] {
			rest.DropSide(towards(row.Coef[k], end).Other())
		}
	}
	r.set(i, rest)
}

func largestValue(row *program.Row) float64 {
	largest := 0.0
	for _, v := range row.Value {
		largest = max(largest, math.Abs(v))
	}
	return largest
}

func longest(coef []wide.Int) int {
	most := 0
	for _, c := range coef {
		most = max(most, c.BitLen())
	}
	return most
}

// reserveDigits reports whether the other rows stay short if row i defines the
// column at position k, and if so notes by what they will be scaled.
func (r *reducer) reserveDigits(i int32, defining *program.Row, k int) bool {
	j, pivot, length := defining.Index[k], defining.Coef[k], longest(defining.Coef)
	scales := make([]int64, 0, r.columns[j].degree)
	for e := range r.constraints(j) {
		s, coef := &r.rows[e.row], r.coef(e)
		if s.digits == 0 {
			s.digits = int32(longest(s.Coef))
		}
		scale := lcm(wide.Of(max(s.scale, 1)), scaleFor(coef, pivot))
		own, added := int(s.digits)+scale.BitLen()-1, quotient(coef.Mul(scale), pivot).BitLen()+length-1
		if e.row != i && max(own, added) > max(longestResult, int(s.digits)) {
			return false
		}
		word, _ := scale.Int64()
		scales = append(scales, word)
	}
	for e := range r.constraints(j) {
		r.rows[e.row].scale, scales = scales[0], scales[1:]
	}
	return true
}
