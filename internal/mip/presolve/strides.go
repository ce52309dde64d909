package presolve

import (
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
)

// If a·x + b·y = c among integers and neither coefficient is ±1, neither column
// defines the other: x moves in strides of b. With u·a + v·b = 1, the form
// t = v·x - u·y counts those strides, and defines both.

func (r *reducer) countStrides() {
	for i, row := range r.liveRows {
		if row.Cut || len(row.Index) != 2 || !row.Integral || !row.IsEquality() || r.shapes[i].stale || longest(row.Coef) > longestResult/2 {
			continue
		}
		a, b := row.Coef[0], row.Coef[1]
		if a.Abs() == one || b.Abs() == one || !r.reserveDigits(i, &program.Row{Index: row.Index, Coef: []wide.Int{one, b}}, 0) {
			continue
		}
		u, v := bezout(a, b)
		shift := row.Sides[lower].Value.Mul(u.Rat()).Quo(b.Rat()).Floor() // so that t is near x/b
		_, identity := r.define(row.Index, []wide.Int{v, u.Neg()}, shift, true)
		r.add(r.eliminate(r.combination([]program.Part{{Row: row, Weight: u}, {Row: identity, Weight: b}}, nil), 0))
	}
}

// bezout returns u and v with u·a + v·b = 1, for coprime a and b.
func bezout(a, b wide.Int) (u, v wide.Int) {
	if b.IsZero() {
		return a, b
	}
	_, rest := a.DivMod(b.Abs())
	v, u = bezout(b, rest)
	return u, v.Sub(u.Mul(quotient(a.Sub(rest), b)))
}
