package testkit

import (
	"math/rand/v2"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// RandomMixed returns a small mixed program that [Enumerate] can solve. Its rows
// pass near a hidden point, so most are feasible. With nasty set it has big-M
// rows up to 1e18, near-parallel rows, sides off by 1e-12, and now and then
// numbers that no float64 can hold, or shapes that are degenerate.
func RandomMixed(rng *rand.Rand, nasty bool) *model.Model {
	g := generator{rng: rng, nasty: nasty, model: &model.Model{Maximize: rng.IntN(2) == 0}}
	g.integers = 2 + rng.IntN(8)
	for j := range g.integers + rng.IntN(3) {
		g.addVariable(j < g.integers)
	}
	for range 1 + rng.IntN(5) {
		g.addRow()
	}
	if rng.IntN(3) == 0 {
		g.model.Constant = g.number(50)
	}
	if nasty && rng.IntN(3) == 0 {
		Degenerate(rng, g.model)
	}
	return g.model
}

type generator struct {
	rng      *rand.Rand
	nasty    bool
	model    *model.Model
	integers int
	hidden   []rational.Rat
}

func (g *generator) number(size int64) rational.Rat {
	return rational.New(g.rng.Int64N(2*size+1)-size, []int64{1, 1, 1, 1, 2, 10, 3}[g.rng.IntN(7)])
}

func tenTo(exponent int) rational.Rat {
	x := rational.Int(1)
	for range max(exponent, -exponent) {
		x = x.Mul(rational.Int(10))
	}
	if exponent < 0 {
		return x.Inv()
	}
	return x
}

func (g *generator) addVariable(integer bool) {
	low, width := rational.Rat{}, int64(1)
	if g.rng.IntN(4) == 0 {
		low = rational.Int(g.rng.Int64N(7) - 4)
	}
	if !integer || g.rng.IntN(g.integers) < 2 {
		width += g.rng.Int64N(4)
	}
	if g.nasty && g.rng.IntN(40) == 0 {
		low = low.Add(tenTo(15 + g.rng.IntN(6)))
	}
	v := model.Var{Integer: integer, Lower: model.At(low), Upper: model.At(low.Add(rational.Int(width)))}
	if g.rng.IntN(6) > 0 {
		v.Cost = g.number(20)
	}
	if g.nasty && g.rng.IntN(8) == 0 {
		v.Cost = v.Cost.Add(tenTo([]int{-400, -20, -12, -9, 9, 16}[g.rng.IntN(6)]))
	}
	g.hidden = append(g.hidden, low.Add(rational.Int(g.rng.Int64N(width+1))))
	if g.rng.IntN(5) == 0 {
		v.Upper.Value = v.Upper.Value.Add(rational.New(1, 3))
	}
	if !integer && g.rng.IntN(2) == 0 {
		// The side that the cost does not push towards may be open.
		if open := &v.Upper; v.Cost.IsZero() && g.rng.IntN(2) == 0 {
			v.Lower, v.Upper = model.Bound{}, model.Bound{}
		} else {
			if (v.Cost.Sign() < 0) != g.model.Maximize {
				open = &v.Lower
			}
			*open = model.Bound{}
		}
	}
	g.model.Vars = append(g.model.Vars, v)
}

func (g *generator) terms() []model.Term {
	n, rows := len(g.model.Vars), g.model.Rows
	var terms []model.Term
	switch kind := g.rng.IntN(8); {
	case kind == 0: // a variable bound
		bigM := rational.Int(-1 - g.rng.Int64N(9))
		if g.nasty {
			bigM = bigM.Mul(tenTo(g.rng.IntN(19)))
		}
		return []model.Term{{Var: g.rng.IntN(n - 1), Coef: bigM}, model.Variable(n - 1).Times(1)}
	case kind == 1 && len(rows) > 0: // parallel, or nearly so
		factor := rational.Int([]int64{-2, 1, 3}[g.rng.IntN(3)])
		for _, t := range rows[g.rng.IntN(len(rows))].Terms {
			if t.Coef = t.Coef.Mul(factor); g.nasty && g.rng.IntN(3) == 0 {
				t.Coef = t.Coef.Add(tenTo(-7 - g.rng.IntN(12)))
			}
			terms = append(terms, t)
		}
		return terms
	case kind == 2:
		for _, j := range g.rng.Perm(n)[:min(n, 2+g.rng.IntN(3))] {
			terms = append(terms, model.Variable(j).Times([]int64{1, 1, -1}[g.rng.IntN(3)]))
		}
		return terms
	}
	for j := range n {
		coef := g.number(15)
		if g.nasty && g.rng.IntN(25) == 0 {
			coef = coef.Mul(tenTo([]int{-400, -12, 6, 12, 18, 400}[g.rng.IntN(6)]))
		}
		if g.rng.IntN(4) > 0 && !coef.IsZero() {
			terms = append(terms, model.Term{Var: j, Coef: coef})
		}
	}
	return terms
}

func (g *generator) addRow() {
	row := model.Row{Terms: g.terms()}
	at := row.Activity(g.hidden)
	if g.rng.IntN(12) == 0 {
		at = at.Add(g.number(9))
	}
	if g.nasty && g.rng.IntN(3) == 0 {
		at = at.Add(tenTo(-12).Mul(rational.Int(2*g.rng.Int64N(2) - 1)))
	}
	below, above := model.At(at.Sub(g.number(4).Abs())), model.At(at.Add(g.number(4).Abs()))
	switch g.rng.IntN(8) {
	case 0:
		row.Lower, row.Upper = model.At(at), model.At(at)
	case 1:
		row.Lower, row.Upper = below, above
	case 2, 3, 4:
		row.Lower = below
	default:
		row.Upper = above
	}
	g.model.Rows = append(g.model.Rows, row)
}
