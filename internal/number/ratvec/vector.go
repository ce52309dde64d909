// Package ratvec holds vectors of exact fractions in a form that linear algebra
// can use without a GCD of long numbers: the long entries of a basic solution
// all divide by one determinant, so they share one denominator.
package ratvec

import (
	"math"
	"math/big"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Vector has the entries Short[i] + Long[i]/Den. Values that are short stay out
// of the shared denominator, which therefore does not grow with their number.
// A Vector is for one goroutine at a time.
type Vector struct {
	Short []rational.Rat
	Long  []big.Int
	Den   *big.Int // positive, and never modified

	slab              []big.Word
	word, left, right big.Int // scratch
}

// New returns n zeros whose long parts are over den.
func New(n int, den *big.Int) *Vector { return Of(make([]rational.Rat, n), den) }

// Of is like [New], but takes over short as the short parts.
func Of(short []rational.Rat, den *big.Int) *Vector {
	return &Vector{Short: short, Long: make([]big.Int, len(short)), Den: den}
}

// IsZero reports whether both parts of entry i are zero.
func (v *Vector) IsZero(i int) bool { return v.Short[i].IsZero() && v.Long[i].Sign() == 0 }

// Share makes entry i the entry j of w, which has the same denominator. Neither
// may be added to afterwards.
func (v *Vector) Share(i int, w *Vector, j int) { v.Short[i], v.Long[i] = w.Short[j], w.Long[j] }

// AddMul adds a·w[j] to entry i, for an integer a and a vector w with the same
// denominator.
func (v *Vector) AddMul(i int, a rational.Rat, w *Vector, j int) {
	if !w.Short[j].IsZero() {
		v.Short[i] = v.Short[i].Add(a.Mul(w.Short[j]))
	}
	if w.Long[j].Sign() != 0 {
		term := v.left.Mul(&w.Long[j], v.numerator(a))
		if v.Long[i].Sign() == 0 {
			v.Set(i, term)
		} else {
			v.Long[i].Add(&v.Long[i], term)
		}
	}
}

// Set copies n to Long[i], with a little room to grow. It takes the memory from
// a slab, to spare an allocation for each entry.
func (v *Vector) Set(i int, n *big.Int) {
	const spareWords, entriesPerSlab = 2, 32
	if room := len(n.Bits()) + spareWords; cap(v.Long[i].Bits()) < len(n.Bits()) {
		if len(v.slab) < room {
			v.slab = make([]big.Word, room*min(entriesPerSlab, len(v.Long)))
		}
		v.Long[i].SetBits(v.slab[:0:room])
		v.slab = v.slab[room:]
	}
	v.Long[i].Set(n)
}

// AddDot adds the value of terms, which have integer coefficients, at w to entry i.
func (v *Vector) AddDot(i int, terms []model.Term, w *Vector) {
	for _, t := range terms {
		if !w.IsZero(t.Var) {
			v.AddMul(i, t.Coef, w, t.Var)
		}
	}
}

// Cmp compares entry i with r.
func (v *Vector) Cmp(i int, r rational.Rat) int {
	if v.Long[i].Sign() == 0 {
		return v.Short[i].Cmp(r)
	}
	return v.scaledGap(i, v.Short[i].Sub(r)).Sign()
}

// Sign returns the sign of entry i.
func (v *Vector) Sign(i int) int { return v.Cmp(i, rational.Rat{}) }

// Gap returns entry i less r as a fraction with a positive denominator, not in
// lowest terms.
func (v *Vector) Gap(i int, r rational.Rat) (num, den *big.Int) {
	short := v.Short[i].Sub(r)
	if v.Long[i].Sign() == 0 {
		return short.Num(), short.Denom()
	}
	return new(big.Int).Set(v.scaledGap(i, short)), new(big.Int).Mul(v.denominator(short), v.Den)
}

// Approx returns entry i less r to nearly the precision of a float64, whatever
// its magnitude.
func (v *Vector) Approx(i int, r rational.Rat) Float {
	short := v.Short[i].Sub(r)
	if v.Long[i].Sign() == 0 {
		return Approx(short)
	}
	return approxInt(v.scaledGap(i, short)).over(approxInt(v.Den)).over(approxInt(v.denominator(short)))
}

// scaledGap returns the numerator of short + Long[i]/Den over the product of
// the two denominators. The result is valid until the next call.
func (v *Vector) scaledGap(i int, short rational.Rat) *big.Int {
	if short.IsZero() {
		return &v.Long[i]
	}
	v.left.Mul(v.Den, v.numerator(short))
	v.right.Mul(&v.Long[i], v.denominator(short))
	return v.left.Add(&v.left, &v.right)
}

func (v *Vector) numerator(r rational.Rat) *big.Int {
	if num, _, ok := r.Words(); ok {
		return v.word.SetInt64(num)
	}
	return r.Num()
}

func (v *Vector) denominator(r rational.Rat) *big.Int {
	if _, den, ok := r.Words(); ok {
		return v.word.SetInt64(den)
	}
	return r.Denom()
}

// Float is Frac·2^Exp, a float64 without a limit on its range. The magnitude of
// Frac lies in [1/2, 1) unless it is zero.
type Float struct {
	Frac float64
	Exp  int
}

// Approx returns r to nearly the precision of a float64.
func Approx(r rational.Rat) Float {
	if num, den, ok := r.Words(); ok {
		return FromFloat(float64(num) / float64(den))
	}
	return approxInt(r.Num()).over(approxInt(r.Denom()))
}

// FromFloat returns the finite number f.
func FromFloat(f float64) Float {
	frac, exp := math.Frexp(f)
	return Float{frac, exp}
}

// Scaled returns f·2^exp, which may overflow to an infinity or underflow to zero.
func (f Float) Scaled(exp int) float64 { return math.Ldexp(f.Frac, f.Exp+exp) }

func (f Float) over(g Float) Float {
	q := FromFloat(f.Frac / g.Frac)
	return Float{q.Frac, q.Exp + f.Exp - g.Exp}
}

func approxInt(n *big.Int) Float {
	const kept = 62
	var top big.Int
	shift := max(0, n.BitLen()-kept)
	f := FromFloat(float64(top.Rsh(n, uint(shift)).Int64()))
	return Float{f.Frac, f.Exp + shift}
}
