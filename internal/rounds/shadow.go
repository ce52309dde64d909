package rounds

import (
	"context"
	"math"
	"math/big"

	"github.com/exactcut/exactcut/internal/lp/lifting"
	"github.com/exactcut/exactcut/internal/number/modular"
	"github.com/exactcut/exactcut/internal/number/ratvec"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// shadow is the twin's basis in exact arithmetic. Only its kernel needs solving:
// the tight rows, in the basic columns.
type shadow struct {
	basis  []rest
	tight  []int32 // the activities that are nonbasic
	place  []int32 // of each basic column in the kernel
	system *lifting.System
	values *ratvec.Vector // of the basic columns, by place
}

// newShadow returns nil if the basis is singular, which the twin could not see.
func newShadow(ctx context.Context, basis []rest, n int) (*shadow, error) {
	s := &shadow{basis: basis, place: make([]int32, n)}
	columns := 0
	for j := range n {
		if basis[j].sign == 0 {
			s.place[j] = int32(columns)
			columns++
		}
	}
	var kernel [][]model.Term
	var sides []rational.Rat
	for v := n; v < len(basis); v++ {
		if basis[v].sign == 0 {
			continue
		}
		var terms []model.Term
		var resting sum
		r := basis[v].row
		for k, j := range r.Index {
			if basis[j].sign == 0 {
				terms = append(terms, model.Term{Var: int(s.place[j]), Coef: rational.FromBigInt(&r.coef[k])})
			} else {
				resting.addMul(&r.coef[k], basis[j].at)
			}
		}
		s.tight, kernel, sides = append(s.tight, int32(v)), append(kernel, terms), append(sides, basis[v].at.Sub(resting.total()))
	}
	// A determinant that two primes of 61 bits divide is taken for zero. At worst
	// that leaves a cut unknown.
	for _, field := range []modular.Field{modular.First(), modular.First().Next()} {
		var err error
		if s.system, err = lifting.Factor(ctx, field, kernel, columns); err != nil {
			return nil, err
		}
		if s.system.Regular() {
			s.values, err = s.system.Solve(ctx, sides, false)
			return s, err
		}
	}
	return nil, nil
}

// number is num/den, not in lowest terms.
type number struct{ num, den *big.Int }

func (s *shadow) value(column int32) number {
	num, den := s.values.Gap(int(s.place[column]), rational.Rat{})
	return number{new(big.Int).Set(num), den}
}

// distance is [distance], and zero only if it is so exactly.
func (x number) distance(integer bool) float64 {
	if !integer {
		return ratio(x.num, x.den)
	}
	f := new(big.Int).Mod(x.num, x.den)
	below := ratio(f, x.den)
	if below < 0.25 {
		return below
	}
	return min(below, ratio(f.Sub(x.den, f), x.den))
}

// errorOf returns |seen - x|.
func (x number) errorOf(seen float64) float64 {
	if seen == 0 {
		return ratio(x.num, x.den)
	}
	if !isFinite(seen) {
		return math.MaxFloat64
	}
	mantissa, exponent := dyadic(seen)
	var left, right big.Int
	left.Lsh(left.Mul(x.den, big.NewInt(mantissa)), uint(max(exponent, 0)))
	right.Lsh(x.num, uint(max(-exponent, 0)))
	return math.Ldexp(ratio(left.Sub(&left, &right), x.den), min(exponent, 0))
}

// exactRow is a row x = value - Σ a·t of the tableau. The t of an activity is that
// of its scaled row.
type exactRow struct {
	value   number
	index   []int32
	entries []*big.Int // a·den, none of them 0
	den     *big.Int
}

// entry returns entry k for the twin's t.
func (e *exactRow) entry(k int, of *rest) number {
	if of.row == nil {
		return number{e.entries[k], e.den}
	}
	return number{new(big.Int).Mul(e.entries[k], of.scale()), e.den}
}

// row computes the tableau row of a basic column, without the fixed variables.
func (s *shadow) row(ctx context.Context, column int32, scratch *accumulator) (*exactRow, error) {
	unit := make([]rational.Rat, len(s.tight))
	unit[s.place[column]] = rational.Int(1)
	y, err := s.system.Solve(ctx, unit, true)
	if err != nil {
		return nil, err
	}
	e := &exactRow{value: s.value(column)}
	keep := func(v int32, entry *big.Int) {
		if entry = new(big.Int).Set(entry); s.basis[v].sign < 0 {
			entry.Neg(entry)
		}
		e.index, e.entries = append(e.index, v), append(e.entries, entry)
	}
	e.den = overOneDenominator(y)
	for place, v := range s.tight {
		multiplier, r := &y.Long[place], s.basis[v].row
		if multiplier.Sign() == 0 {
			continue
		}
		for k, j := range r.Index {
			if rest := &s.basis[j]; rest.sign != 0 && !rest.fixed {
				scratch.addMul(j, multiplier, &r.coef[k])
			}
		}
		if !s.basis[v].fixed {
			keep(v, new(big.Int).Neg(multiplier))
		}
	}
	scratch.drain(keep)
	return e, ctx.Err()
}

// overOneDenominator moves the short parts of y into its long ones, and returns
// their denominator.
func overOneDenominator(y *ratvec.Vector) *big.Int {
	unit := rational.Int(1)
	for _, short := range y.Short {
		if !short.IsInt() {
			unit = rational.GCD(unit, short)
		}
	}
	widening := unit.Denom()
	for i, short := range y.Short {
		if y.IsZero(i) {
			continue
		}
		whole := short.Quo(unit).Num()
		y.Long[i] = *whole.Add(whole.Mul(whole, y.Den), new(big.Int).Mul(&y.Long[i], widening))
	}
	return widening.Mul(widening, y.Den)
}
