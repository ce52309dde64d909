package wide

import (
	"math"
	"math/bits"

	"github.com/exactcut/exactcut/rational"
)

// FromRat returns the numerator of x.
func FromRat(x rational.Rat) Int {
	if num, _, ok := x.Words(); ok {
		return Of(num)
	}
	return adopt(x.Num())
}

// Denominator returns the denominator of x.
func Denominator(x rational.Rat) Int {
	if _, den, ok := x.Words(); ok {
		return Of(den)
	}
	return adopt(x.Denom())
}

// Split returns the odd integer and the exponent with f = mantissa·2^exponent,
// for a finite f other than zero.
func Split(f float64) (mantissa Int, exponent int) {
	fraction, exponent := math.Frexp(f)
	n := int64(fraction * (1 << 53))
	zeros := bits.TrailingZeros64(uint64(n))
	return Of(n >> zeros), exponent - 53 + zeros
}

// Rat returns x as a rational.
func (x Int) Rat() rational.Rat {
	if n, ok := x.Int64(); ok {
		return rational.Int(n)
	}
	return rational.FromBigInt(x.view())
}

// Sum adds up products of an Int and a rational. It keeps the terms over a common
// denominator while that fits in a word, so that they need no GCD. Its zero value is 0.
type Sum struct {
	whole     Int
	numerator Int
	common    int64 // the denominator of numerator, or 0
	rest      rational.Rat
}

// Add adds weight·value.
func (s *Sum) Add(weight Int, value rational.Rat) {
	num, den, short := value.Words()
	switch {
	case short && num == 0:
	case short && den == 1:
		s.whole = s.whole.Add(weight.Mul(Of(num)))
	case short && s.admit(den):
		s.numerator = s.numerator.Add(weight.Mul(Of(num).Mul(Of(s.common / den))))
	default:
		s.rest = s.rest.Add(weight.Rat().Mul(value))
	}
}

// admit tries to make the common denominator a multiple of den.
func (s *Sum) admit(den int64) bool {
	s.common = max(s.common, 1)
	if s.common%den == 0 {
		return true
	}
	factor, _ := Of(den).DivMod(GCD(Of(den), Of(s.common)))
	common, fits := factor.Mul(Of(s.common)).Int64()
	if fits {
		s.numerator, s.common = s.numerator.Mul(factor), common
	}
	return fits
}

// Value returns the sum.
func (s *Sum) Value() rational.Rat {
	sum := s.whole.Rat()
	if s.common > 1 {
		sum = sum.Add(s.numerator.Rat().Mul(rational.New(1, s.common)))
	}
	return sum.Add(s.rest)
}
