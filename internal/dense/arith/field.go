package arith

import (
	"math"
	"math/big"

	"github.com/exactcut/exactcut/rational"
)

// field is a kind of number with its way of rounding. Values are immutable.
type field[N any] interface {
	from(x rational.Rat) N
	rat(x N) rational.Rat
	// float returns x roughly, but never 0 for a number that is not.
	float(x N) float64
	sub(x, y N) N
	mul(x, y N) N
	quo(x, y N) N
	floor(x N) N
	// subMul sets dst to dst - k·src, and reports whether it stayed in range.
	subMul(dst []N, k N, src []N) bool
}

// Every product below is converted explicitly, which forbids the compiler to
// fuse it with a sum: results must not depend on the processor.

// hardware is IEEE 754 arithmetic.
type hardware[N float32 | float64] struct{ nearest func(rational.Rat) N }

func (h hardware[N]) from(x rational.Rat) N { return h.nearest(x) }
func (hardware[N]) float(x N) float64       { return float64(x) }
func (hardware[N]) sub(x, y N) N            { return x - y }
func (hardware[N]) mul(x, y N) N            { return N(x * y) } //nolint:unconvert // it forbids fusing
func (hardware[N]) quo(x, y N) N            { return x / y }
func (hardware[N]) floor(x N) N             { return N(math.Floor(float64(x))) }

func (hardware[N]) rat(x N) rational.Rat {
	r, _ := rational.FromFloat(float64(x)) // Err has reported what is not finite
	return r
}

func (hardware[N]) subMul(dst []N, k N, src []N) bool {
	var poison N
	for j, a := range src {
		dst[j] -= N(k * a) //nolint:unconvert // it forbids fusing
		poison += dst[j] * 0
	}
	return poison == 0
}

func nearestSingle(x rational.Rat) float32 {
	f, _ := x.Big().Float32()
	return f
}

// ChoppedBits is the length of the mantissa of a CDC 6400.
const ChoppedBits = 48

// chopped truncates each true result to ChoppedBits. It takes the float64
// result, and from the sign of its error learns whether that was rounded away
// from zero.
type chopped struct{ hardware[float64] }

func chop(rounded, lost float64) float64 {
	pattern := math.Float64bits(rounded)
	if rounded-rounded != 0 {
		return rounded
	}
	if lost < 0 && rounded > 0 || lost > 0 && rounded < 0 {
		pattern--
	}
	return math.Float64frombits(pattern &^ (1<<(53-ChoppedBits) - 1))
}

func (c chopped) from(x rational.Rat) float64 {
	f := x.Float64()
	return chop(f, float64(x.Cmp(c.rat(f))))
}

func (chopped) sub(x, y float64) float64 {
	d := x - y
	part := x - d
	return chop(d, (x-(d+part))+(part-y))
}

func (chopped) mul(x, y float64) float64 {
	p := float64(x * y)
	return chop(p, math.FMA(x, y, -p))
}

func (chopped) quo(x, y float64) float64 {
	q := x / y
	return chop(q, math.FMA(-q, y, x)*math.Copysign(1, y))
}

func (c chopped) subMul(dst []float64, k float64, src []float64) bool {
	poison := 0.0
	for j, a := range src {
		dst[j] = c.sub(dst[j], c.mul(k, a))
		poison += dst[j] * 0
	}
	return poison == 0
}

// software rounds to the nearest number with a mantissa of so many bits.
type software struct{ bits uint }

// softwareRange bounds the binary exponents, as in IEEE quadruple precision.
// Far beyond it big.Float would panic, and fractions would fill the memory.
const softwareRange = 1 << 14

func (s software) fresh() *big.Float              { return new(big.Float).SetPrec(s.bits) }
func (s software) from(x rational.Rat) *big.Float { return s.fresh().SetRat(x.Big()) }
func (s software) sub(x, y *big.Float) *big.Float { return s.fresh().Sub(x, y) }
func (s software) mul(x, y *big.Float) *big.Float { return s.fresh().Mul(x, y) }
func (s software) quo(x, y *big.Float) *big.Float { return s.fresh().Quo(x, y) }

func (software) rat(x *big.Float) rational.Rat {
	r, _ := x.Rat(nil)
	return rational.FromBig(r)
}

func (software) float(x *big.Float) float64 {
	f, _ := x.Float64()
	return keepSign(f, x.Sign())
}

func (s software) floor(x *big.Float) *big.Float {
	n, accuracy := x.Int(nil)
	if accuracy == big.Above {
		n.Sub(n, big.NewInt(1))
	}
	return s.fresh().SetInt(n)
}

func (s software) subMul(dst []*big.Float, k *big.Float, src []*big.Float) bool {
	term := s.fresh()
	for j, a := range src {
		if a.Sign() == 0 {
			continue
		}
		dst[j] = s.sub(dst[j], term.Mul(k, a))
		switch exponent := dst[j].MantExp(nil); {
		case exponent > softwareRange:
			return false
		case exponent < -softwareRange:
			dst[j] = s.fresh()
		}
	}
	return true
}

// fractions does not round at all.
type fractions struct{}

func (fractions) from(x rational.Rat) rational.Rat   { return x }
func (fractions) rat(x rational.Rat) rational.Rat    { return x }
func (fractions) float(x rational.Rat) float64       { return keepSign(x.Float64(), x.Sign()) }
func (fractions) sub(x, y rational.Rat) rational.Rat { return x.Sub(y) }
func (fractions) mul(x, y rational.Rat) rational.Rat { return x.Mul(y) }
func (fractions) quo(x, y rational.Rat) rational.Rat { return x.Quo(y) }
func (fractions) floor(x rational.Rat) rational.Rat  { return x.Floor() }

func (fractions) subMul(dst []rational.Rat, k rational.Rat, src []rational.Rat) bool {
	for j, a := range src {
		dst[j] = dst[j].Sub(k.Mul(a))
	}
	return true
}

func keepSign(f float64, sign int) float64 {
	if f == 0 {
		return float64(sign) * math.SmallestNonzeroFloat64
	}
	return f
}
