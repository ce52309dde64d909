package program

import (
	"math"

	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// End picks the lower or the upper end of an interval.
type End uint8

// The two ends.
const (
	Lower End = iota
	Upper
)

// Other returns the opposite end.
func (e End) Other() End { return e ^ 1 }

// Sign returns 1 for Lower and -1 for Upper: the factor that makes a bound a ≥ row.
func (e End) Sign() float64 { return 1 - 2*float64(e) }

// EndOf returns the end that a multiplier leans on: Upper if it is negative.
func EndOf(negative bool) End {
	if negative {
		return Upper
	}
	return Lower
}

// Every float that takes part in a decision is zero or lies between Tiny and
// Huge in magnitude, so no product of three can overflow or underflow.
const (
	Tiny = 0x1p-200
	Huge = 0x1p200
	// Roundoff is twice the unit roundoff of float64. It bounds the relative error
	// of one operation, fused or not, and of a converted coefficient.
	Roundoff = 0x1p-52
)

// Side is a side of a row or a bound of a column.
type Side struct {
	model.Bound
	// Float is the side on the scale of the row's float coefficients. It is rounded
	// outward, so it is valid too.
	Float float64
	// Step proves the side. It is nil if no certificate is wanted.
	Step *proof.Step
}

// Row is an immutable constraint with integer coefficients, beside their floats.
type Row struct {
	Index []int32
	Coef  []wide.Int
	// Value is Coef·2^-Shift, to within Roundoff.
	Value []float64
	Shift int
	Sides [2]Side
	// Integral means that all columns are integers, so the activity is one too.
	Integral bool
	// Wild rows span more than floats can. Their float sides are infinite, which
	// leaves them to exact arithmetic alone.
	Wild bool
	// Cut marks a row that the others imply for integer points.
	Cut bool
}

// Part is a summand of a combination of rows. A positive weight uses the row's
// lower side and a negative one its upper side, so the sum is a ≥ row.
type Part struct {
	Row    *Row
	Weight wide.Int
}

// Side returns the side that p uses.
func (p Part) Side() *Side { return &p.Row.Sides[EndOf(p.Weight.Sign() < 0)] }

// NewRow returns a row without sides. It keeps the slices.
func (p *Program) NewRow(index []int32, coef []wide.Int) *Row {
	r := &Row{Index: index, Coef: coef, Value: make([]float64, len(index)), Integral: true}
	shortest, longest := math.MaxInt32, 0
	for k, j := range index {
		length := coef[k].BitLen()
		shortest, longest = min(shortest, length), max(longest, length)
		r.Integral = r.Integral && p.Columns[j].Integer
	}
	if len(index) > 0 {
		r.Shift = (shortest+longest)/2 - 1
	}
	const widestSpan = 300 // bits; centred, that stays within Tiny and Huge
	if r.Wild = longest-shortest > widestSpan; !r.Wild {
		for k, c := range coef {
			r.Value[k] = c.Float(r.Shift)
		}
	}
	r.Sides[Lower].Float, r.Sides[Upper].Float = math.Inf(-1), math.Inf(1)
	return r
}

// SetSide gives a row that is still being built a finite side.
func (r *Row) SetSide(end End, value rational.Rat, step *proof.Step) {
	r.Sides[end] = Side{Bound: model.At(value), Float: math.Inf(-int(end.Sign())), Step: step}
	if !r.Wild {
		r.Sides[end].Float = Outward(value, r.Shift, end)
	}
}

// DropSide removes a side from a row that is still being built.
func (r *Row) DropSide(end End) { r.Sides[end] = Side{Float: math.Inf(-int(end.Sign()))} }

// IsEquality reports whether both sides are the same number.
func (r *Row) IsEquality() bool {
	return r.Sides[Lower].Finite && r.Sides[Lower].Equal(r.Sides[Upper].Bound)
}

// Activity returns the float activity at x.
func (r *Row) Activity(x []float64) float64 {
	sum := 0.0
	for k, j := range r.Index {
		sum += r.Value[k] * x[j]
	}
	return sum
}

// ExactActivity returns Σ Coef·x.
func (r *Row) ExactActivity(x []rational.Rat) rational.Rat {
	var sum wide.Sum
	for k, j := range r.Index {
		sum.Add(r.Coef[k], x[j])
	}
	return sum.Value()
}

// Outward returns value·2^-shift as a float that is at most that for a Lower
// end, and at least that for an Upper one.
func Outward(value rational.Rat, shift int, end End) float64 {
	if n, den, ok := value.Words(); ok && den == 1 && max(n, -n) < 1<<53 && max(shift, -shift) < 100 {
		return math.Ldexp(float64(n), -shift)
	}
	value = Shifted(value, -shift)
	f := value.Float64()
	if back, finite := rational.FromFloat(f); !finite || float64(back.Cmp(value))*end.Sign() > 0 {
		f = math.Nextafter(f, math.Inf(-int(end.Sign())))
	}
	return Tame(f, end)
}

// Tame moves f outward until it is infinite, zero, or between Tiny and Huge.
func Tame(f float64, end End) float64 {
	inward := f * end.Sign()
	switch size := math.Abs(f); {
	case size > Huge && inward > 0:
		return Huge * end.Sign()
	case size > Huge || math.IsNaN(f):
		return math.Inf(-int(end.Sign()))
	case size < Tiny && inward >= 0:
		return 0
	case size < Tiny:
		return -Tiny * end.Sign()
	}
	return f
}

// Shifted returns x·2^shift.
func Shifted(x rational.Rat, shift int) rational.Rat {
	if shift < 0 {
		return x.Quo(wide.Of(1).Lsh(-shift).Rat())
	}
	return x.Mul(wide.Of(1).Lsh(shift).Rat())
}

// Oriented returns x for a Lower end and -x for an Upper one: the side as it
// stands in the ≥ form.
func Oriented(x rational.Rat, end End) rational.Rat {
	if end == Upper {
		return x.Neg()
	}
	return x
}

// Inward rounds the side of an integer quantity to an integer.
func Inward(x rational.Rat, end End) rational.Rat {
	if end == Upper {
		return x.Floor()
	}
	return x.Ceil()
}
