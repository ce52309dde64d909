package testkit

import (
	"math/big"
	"math/rand/v2"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// RandomStubborn returns a program on which branching on single variables seldom ends:
// 2 to 8 variables, most of them free or bounded on one side, with equalities and thin
// ranges, and coefficients of 7 to 64 bits. One in three has continuous variables. Half
// are built around a point, which is then returned too.
func RandomStubborn(rng *rand.Rand) (m *model.Model, planted []rational.Rat) {
	bits := []uint{7, 10, 20, 32, 40, 64}[rng.IntN(6)]
	number := func(bits uint) rational.Rat {
		x := new(big.Int).SetUint64(rng.Uint64() >> (64 - bits))
		return rational.FromBigInt(x).Mul(rational.Int(2*rng.Int64N(2) - 1))
	}
	n, mixed, reach := 2+rng.IntN(7), rng.IntN(3) == 0, []uint{3, 10, bits}[rng.IntN(3)]
	m = &model.Model{Maximize: rng.IntN(2) == 0}
	for j := range n {
		v, x := model.Var{Integer: j == 0 || !mixed || rng.IntN(3) > 0}, number(reach)
		if !v.Integer {
			x = x.Quo(rational.Int(3))
		}
		kind := rng.IntN(8)
		v.Lower = model.Bound{Value: x.Sub(number(reach).Abs()), Finite: kind < 3}
		v.Upper = model.Bound{Value: x.Add(number(reach).Abs()), Finite: kind == 2 || kind == 3}
		m.Vars, planted = append(m.Vars, v), append(planted, x)
	}
	isPlanted := rng.IntN(2) == 0
	for range 1 + rng.IntN(n) {
		var r model.Row
		for j := range n {
			if rng.IntN(4) > 0 {
				r.Terms = append(r.Terms, model.Term{Var: j, Coef: number([]uint{bits, bits, bits, 4}[rng.IntN(4)])})
			}
		}
		side := r.Activity(planted)
		if !isPlanted {
			side = side.Add(number(5))
		}
		kind, width := rng.IntN(6), number([]uint{3, bits / 2}[rng.IntN(2)]).Abs().Quo(rational.Int(2))
		if kind < 2 {
			width = rational.Rat{}
		}
		r.Lower, r.Upper = model.Bound{Value: side.Sub(width), Finite: kind != 4}, model.Bound{Value: side.Add(width), Finite: kind != 5}
		m.Rows = append(m.Rows, r)
	}
	addCosts(m, rng, func() rational.Rat { return number([]uint{3, bits}[rng.IntN(2)]) })
	if !isPlanted {
		planted = nil
	}
	return m, planted
}

// addCosts gives m no cost, or any, or one that its bounds and rows keep bounded.
func addCosts(m *model.Model, rng *rand.Rand, number func() rational.Rat) {
	lean := func(terms []model.Term, lower, upper model.Bound) {
		weight := number()
		if positive := weight.Sign() > 0 != m.Maximize; positive && lower.Finite || !positive && upper.Finite {
			for _, t := range terms {
				m.Vars[t.Var].Cost = m.Vars[t.Var].Cost.Add(weight.Mul(t.Coef))
			}
		}
	}
	switch rng.IntN(4) {
	case 0:
	case 1:
		for j := range m.Vars {
			m.Vars[j].Cost = number()
		}
	default:
		for j, v := range m.Vars {
			lean([]model.Term{{Var: j, Coef: rational.Int(1)}}, v.Lower, v.Upper)
		}
		for _, r := range m.Rows {
			lean(r.Terms, r.Lower, r.Upper)
		}
	}
}
