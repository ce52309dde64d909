package reduction

import (
	"math"
	"math/big"
	"math/bits"
)

// wordBits leaves room in an int64 for one sum.
const wordBits = 62

// vector is a list of integers, in machine words while they all fit.
type vector struct {
	words []int64
	long  []big.Int // holds the entries instead, if bits exceeds wordBits
	bits  int       // of the longest entry
}

func newVector(entries []*big.Int) *vector {
	v := &vector{words: make([]int64, len(entries)), long: make([]big.Int, len(entries))}
	for i, x := range entries {
		v.long[i].Set(x)
	}
	v.settle()
	return v
}

func (v *vector) isLong() bool { return v.bits > wordBits }

// at returns entry i, which may be kept in scratch and must not be changed.
func (v *vector) at(i int, scratch *big.Int) *big.Int {
	if v.isLong() {
		return &v.long[i]
	}
	return scratch.SetInt64(v.words[i])
}

func (v *vector) entries(from, to int) []*big.Int {
	list := make([]*big.Int, to-from)
	for i := range list {
		list[i] = new(big.Int)
		list[i].Set(v.at(from+i, list[i]))
	}
	return list
}

// settle measures the long entries, and moves them into words if they fit.
func (v *vector) settle() {
	v.bits = 0
	for i := range v.long {
		v.bits = max(v.bits, v.long[i].BitLen())
	}
	for i := 0; i < len(v.long) && !v.isLong(); i++ {
		v.words[i] = v.long[i].Int64()
	}
}

// subtract takes q times w from v, and returns the work.
func (v *vector) subtract(q *big.Int, w *vector, scratch *[2]big.Int) int64 {
	if !v.isLong() && q.BitLen()+w.bits <= wordBits {
		times, all := q.Int64(), int64(0)
		for i, x := range w.words[:len(v.words)] {
			x = v.words[i] - times*x
			v.words[i] = x
			all |= (x ^ x>>63) - x>>63
		}
		if v.bits = bits.Len64(uint64(all)); v.isLong() {
			v.widen()
		}
		return int64(2 * len(v.words))
	}
	if !v.isLong() {
		v.widen()
	}
	for i := range v.long {
		if x := w.at(i, &scratch[0]); x.Sign() != 0 {
			v.long[i].Sub(&v.long[i], scratch[1].Mul(q, x))
		}
	}
	v.settle()
	return int64(len(v.long) * (50 + (q.BitLen()/64+2)*(w.bits/64)))
}

func (v *vector) widen() {
	for i, x := range v.words {
		v.long[i].SetInt64(x)
	}
}

// approximate fills dst with the first entries over 2^exp, so that none overflows.
func (v *vector) approximate(dst []float64) (exp int) {
	if !v.isLong() {
		for i := range dst {
			dst[i] = float64(v.words[i])
		}
		return 0
	}
	for i := range dst {
		exp = max(exp, v.long[i].BitLen()-wordBits)
	}
	var top big.Int
	for i := range dst {
		shift := max(0, v.long[i].BitLen()-wordBits)
		dst[i] = math.Ldexp(float64(top.Rsh(&v.long[i], uint(shift)).Int64()), shift-exp)
	}
	return exp
}

// dot and its callers convert each product, which stops the compiler from fusing
// it with a sum: a run is then the same on every processor.
func dot(x, y []float64) float64 {
	var a, b, c, d float64
	y = y[:len(x)]
	i := 0
	for ; i+4 <= len(x); i += 4 {
		s, t := x[i:i+4:i+4], y[i:i+4:i+4]
		a, b, c, d = a+float64(s[0]*t[0]), b+float64(s[1]*t[1]), c+float64(s[2]*t[2]), d+float64(s[3]*t[3])
	}
	for ; i < len(x); i++ {
		a += float64(x[i] * y[i])
	}
	return a + b + (c + d)
}
