package crosscheck

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/dense/standard"
	"github.com/exactcut/exactcut/rational"
)

// floatCut is a cut of the twin, as the exact fractions that it is: its slack is
// constant - Σ entry·variable, over variables that include earlier cuts' slacks.
type floatCut struct {
	constant rational.Rat
	entries  []entry
	pivots   int64
	source   string
	danger   string
}

type entry struct {
	id    int
	value rational.Rat
}

func (w *twin) takeCut(s *cuts.Step) floatCut {
	t := s.Tableau
	cut := floatCut{constant: t.At(s.Row, 0), pivots: s.Pivots, source: w.decisions[len(w.decisions)-1].subject, danger: w.blame}
	for j := 1; j < len(s.Recipe.Integer); j++ {
		if t.Numbers().IsZero(s.Row, j) {
			continue
		}
		v := t.Nonbasic(j)
		cut.entries = append(cut.entries, entry{v.ID, t.At(s.Row, j)})
		if cut.danger == plainDrift && v.Cut > 0 && v.Integer && s.Family == cuts.Strengthened {
			cut.danger = literalSlack
		}
	}
	return cut
}

// ring is the arithmetic in which cuts are evaluated.
type ring[N any] struct {
	from   func(rational.Rat) N
	subMul func(x N, a rational.Rat, y N) N // x - a·y
	float  func(N) *big.Float
}

// dyadic takes floating-point numbers exactly, and rounds results one way.
func dyadic(precision uint, mode big.RoundingMode) ring[*big.Float] {
	return ring[*big.Float]{
		from: dyadicFrom,
		subMul: func(x *big.Float, a rational.Rat, y *big.Float) *big.Float {
			result := new(big.Float).SetPrec(precision).SetMode(mode)
			return result.Add(x, result.Mul(dyadicFrom(a.Neg()), y))
		},
		float: func(x *big.Float) *big.Float { return x },
	}
}

func dyadicFrom(x rational.Rat) *big.Float {
	f := new(big.Float).SetInt(x.Num())
	return f.SetMantExp(f, 1-x.Denom().BitLen())
}

var fractions = ring[rational.Rat]{
	from:   func(x rational.Rat) rational.Rat { return x },
	subMul: func(x, a, y rational.Rat) rational.Rat { return x.Sub(a.Mul(y)) },
	float:  func(x rational.Rat) *big.Float { return new(big.Float).SetRat(x.Big()) },
}

// firstInvalidCut decides exactly, but avoids exact values, which grow by a
// mantissa with each cut of a chain. No g is negative, so a slack rises with the
// slacks before it, and rounding always down or always up encloses it.
func (w *twin) firstInvalidCut(optimum []rational.Rat) *InvalidCut {
	if len(w.cuts) == 0 {
		return nil
	}
	if w.options.Precision == Unrounded {
		k, amount := firstViolated(fractions, w, optimum)
		return describe(fractions, w, k, amount)
	}
	for precision := uint(128); ; precision *= 4 { // the two agree at the latest when nothing is rounded
		k, most := firstViolated(dyadic(precision, big.ToNegativeInf), w, optimum)
		if k < 0 {
			return nil
		}
		if same, least := firstViolated(dyadic(precision, big.ToPositiveInf), w, optimum); same == k && least == most {
			return describe(dyadic(4*precision, big.ToNearestEven), w, k, most)
		}
	}
}

// firstViolated evaluates the slack of each cut in turn at the optimum. It returns
// the index of the first that is too far below zero, and how far, or -1.
func firstViolated[N any](r ring[N], w *twin, optimum []rational.Rat) (index int, amount float64) {
	form := w.tableau.Form()
	known := make([]rational.Rat, len(form.Vars))
	for id, v := range form.Vars {
		known[id] = v.Value.At(optimum)
	}
	values, scale := clearDenominators(r, known)
	zero := r.from(rational.Rat{})
	limit := new(big.Float).SetPrec(big.MaxPrec).Mul(big.NewFloat(-w.report.Tolerances.Feasibility), r.float(scale))
	for k, cut := range w.cuts {
		slack := r.subMul(zero, cut.constant.Neg(), scale)
		for _, e := range cut.entries {
			slack = r.subMul(slack, e.value, values[e.id])
		}
		if r.float(slack).Cmp(limit) < 0 {
			return k, -finite(quotient(r.float(slack), r.float(scale)))
		}
		values = append(values, slack)
	}
	return -1, 0
}

func describe[N any](r ring[N], w *twin, k int, amount float64) *InvalidCut {
	if k < 0 {
		return nil
	}
	cut := &w.cuts[k]
	return &InvalidCut{
		Cut: int64(k + 1), Pivot: cut.pivots, Source: cut.source, Danger: cut.danger,
		Amount: amount, Inequality: inequality(r, w.tableau.Form(), w.cuts[:k+1]),
	}
}

// clearDenominators returns the values times a scale that makes them integers.
func clearDenominators[N any](r ring[N], values []rational.Rat) (scaled []N, scale N) {
	unit := rational.Int(1)
	for _, value := range values {
		unit = rational.GCD(unit, value)
	}
	for _, value := range values {
		scaled = append(scaled, r.from(value.Quo(unit)))
	}
	return scaled, r.from(unit.Inv())
}

func quotient(x, y *big.Float) *big.Float {
	const shown = 53
	return new(big.Float).SetPrec(shown).Quo(x, y)
}

// inequality writes the last cut of a chain in the user's variables, by putting
// in each earlier slack, from the last to the first.
func inequality[N any](r ring[N], form *standard.Form, chain []floatCut) string {
	zero, n := r.from(rational.Rat{}), len(form.Model.Vars)
	weights := slices.Repeat([]N{zero}, len(form.Vars)+len(chain))
	weights[len(weights)-1] = r.from(rational.Int(1))
	constant := zero
	for k, cut := range slices.Backward(chain) {
		weight := weights[len(form.Vars)+k]
		constant = r.subMul(constant, cut.constant.Neg(), weight)
		for _, e := range cut.entries {
			weights[e.id] = r.subMul(weights[e.id], e.value, weight)
		}
	}
	unit := rational.Int(1) // of the form's numbers, which need not be dyadic
	for _, v := range form.Vars {
		unit = rational.GCD(rational.GCD(unit, v.Value.Constant), standard.Primitive(v.Value.Terms).Inv())
	}
	sum := slices.Repeat([]N{zero}, n)
	side := r.subMul(zero, unit.Inv(), constant)
	for id, v := range form.Vars {
		side = r.subMul(side, v.Value.Constant.Quo(unit), weights[id])
		for _, t := range v.Value.Terms {
			sum[t.Var] = r.subMul(sum[t.Var], t.Coef.Quo(unit).Neg(), weights[id])
		}
	}
	text := func(x N) string {
		return fmt.Sprintf("%.12g", finite(quotient(r.float(x), r.float(r.from(unit.Inv())))))
	}
	var terms []string
	for j, coef := range sum {
		if r.float(coef).Sign() != 0 {
			terms = append(terms, text(coef)+" "+form.Model.VarName(j))
		}
	}
	if terms == nil {
		terms = []string{"0"}
	}
	return atLeast(terms, text(side))
}
