// Package wide provides integers that live in 128 bits until they outgrow them.
// A row of short coefficients times a short multiplier fits, so the exact side
// of branch and cut rarely allocates.
package wide

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// Int is an immutable integer. Its zero value is 0.
type Int struct {
	// Two's complement, for magnitudes below 2^wordBits; the spare bit lets a sum
	// be formed before it is tested. Anything larger is in large.
	low   uint64
	high  int64
	large *big.Int
}

const wordBits = 126

// Of returns n.
func Of(n int64) Int { return Int{low: uint64(n), high: n >> 63} }

// adopt takes ownership of n.
func adopt(n *big.Int) Int {
	if n.BitLen() > wordBits {
		return Int{large: n}
	}
	var words [2]uint64
	for k, word := range n.Bits() {
		offset := k * bits.UintSize
		words[offset/64] |= uint64(word) << (offset % 64)
	}
	return signed(words[1], words[0], n.Sign() < 0)
}

func signed(high, low uint64, negative bool) Int {
	x := Int{low: low, high: int64(high)}
	if negative {
		return x.negWords()
	}
	return x
}

func (x Int) negWords() Int {
	low, borrow := bits.Sub64(0, x.low, 0)
	return Int{low: low, high: -x.high - int64(borrow)}
}

func (x Int) magnitude() (high, low uint64) {
	if x.high < 0 {
		x = x.negWords()
	}
	return uint64(x.high), x.low
}

// view returns x as a big.Int that must not be modified.
func (x Int) view() *big.Int {
	if x.large != nil {
		return x.large
	}
	high, low := x.magnitude()
	n := new(big.Int).SetUint64(low)
	if high != 0 {
		top := new(big.Int).SetUint64(high)
		n.Or(n, top.Lsh(top, 64))
	}
	if x.high < 0 {
		n.Neg(n)
	}
	return n
}

// Int64 returns x, if it fits.
func (x Int) Int64() (n int64, ok bool) {
	return int64(x.low), x.high == int64(x.low)>>63 && x.large == nil
}

// IsZero reports whether x is 0.
func (x Int) IsZero() bool { return x.low|uint64(x.high) == 0 && x.large == nil }

// Sign returns -1, 0 or 1.
func (x Int) Sign() int {
	switch {
	case x.large != nil:
		return x.large.Sign()
	case x.high < 0:
		return -1
	case x.low|uint64(x.high) == 0:
		return 0
	}
	return 1
}

// BitLen returns the length of |x| in bits.
func (x Int) BitLen() int {
	if x.large != nil {
		return x.large.BitLen()
	}
	high, low := x.magnitude()
	if high != 0 {
		return 64 + bits.Len64(high)
	}
	return bits.Len64(low)
}

// Cmp returns -1, 0 or 1 as x is less than, equal to or greater than y.
func (x Int) Cmp(y Int) int {
	if x.large != nil || y.large != nil {
		return x.view().Cmp(y.view())
	}
	return cmp.Or(cmp.Compare(x.high, y.high), cmp.Compare(x.low, y.low))
}

// Neg returns -x.
func (x Int) Neg() Int {
	if x.large != nil {
		return Int{large: new(big.Int).Neg(x.large)}
	}
	return x.negWords()
}

// Abs returns |x|.
func (x Int) Abs() Int { return x.Signed(x.Sign() < 0) }

// Signed returns -x if negate is set, and x otherwise.
func (x Int) Signed(negate bool) Int {
	if negate {
		return x.Neg()
	}
	return x
}

// Add returns x + y.
func (x Int) Add(y Int) Int {
	if x.large == nil && y.large == nil {
		low, carry := bits.Add64(x.low, y.low, 0)
		const limit = 1 << (wordBits - 64)
		if high := x.high + y.high + int64(carry); -limit < high && high < limit {
			return Int{low: low, high: high}
		}
	}
	return adopt(new(big.Int).Add(x.view(), y.view()))
}

// Sub returns x - y.
func (x Int) Sub(y Int) Int { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Int) Mul(y Int) Int {
	if x.large == nil && y.large == nil {
		// Both tests bound the product, and then the low 128 bits are all of it.
		const half = 1 << 62
		short := x.high == int64(x.low)>>63 && y.high == int64(y.low)>>63 && x.low+half < 2*half
		if short || x.BitLen()+y.BitLen() <= wordBits {
			high, low := bits.Mul64(x.low, y.low)
			return Int{low: low, high: int64(high) + x.high*int64(y.low) + y.high*int64(x.low)}
		}
	}
	return adopt(new(big.Int).Mul(x.view(), y.view()))
}

// Lsh returns x·2^n, for n ≥ 0.
func (x Int) Lsh(n int) Int {
	if x.BitLen()+n > wordBits {
		return adopt(new(big.Int).Lsh(x.view(), uint(n)))
	}
	if n >= 64 {
		return Int{high: int64(x.low << (n - 64))}
	}
	return Int{low: x.low << n, high: x.high<<n | int64(x.low>>(64-n))}
}

// Rsh returns floor(x/2^n), for n ≥ 0.
func (x Int) Rsh(n int) Int {
	switch {
	case x.large != nil:
		return adopt(new(big.Int).Rsh(x.large, uint(n)))
	case n >= 64:
		return Of(x.high >> (n - 64))
	}
	return Int{low: x.low>>n | uint64(x.high)<<(64-n), high: x.high >> n}
}

// DivMod returns floor(x/y) and the remainder in [0, y), for y > 0.
func (x Int) DivMod(y Int) (quotient, remainder Int) {
	if y.large == nil && bits.OnesCount64(y.low)+bits.OnesCount64(uint64(y.high)) == 1 {
		shift := y.BitLen() - 1
		quotient = x.Rsh(shift)
		return quotient, x.Sub(quotient.Lsh(shift))
	}
	if x.large != nil || y.large != nil || y.high != 0 {
		q, r := new(big.Int).DivMod(x.view(), y.view(), new(big.Int))
		return adopt(q), adopt(r)
	}
	high, low := x.magnitude()
	var top uint64
	if high != 0 {
		top, high = high/y.low, high%y.low
	}
	bottom, rest := bits.Div64(high, low, y.low)
	quotient = signed(top, bottom, x.high < 0)
	if x.high < 0 && rest != 0 {
		return quotient.Add(Of(-1)), Int{low: y.low - rest}
	}
	return quotient, Int{low: rest}
}

// GCD returns the greatest common divisor of |x| and |y|.
func GCD(x, y Int) Int {
	xHigh, a := x.magnitude()
	yHigh, b := y.magnitude()
	if x.large != nil || y.large != nil || xHigh|yHigh != 0 {
		return adopt(new(big.Int).GCD(nil, nil, x.view(), y.view()))
	}
	for b != 0 {
		a, b = b, a%b
	}
	return Int{low: a}
}

// Float returns x·2^-shift with a relative error below 2^-52, unless that leaves
// the range of float64.
func (x Int) Float(shift int) float64 {
	if n, ok := x.Int64(); ok {
		return math.Ldexp(float64(n), -shift)
	}
	excess := x.BitLen() - 62
	top, _ := x.Rsh(excess).Int64()
	return math.Ldexp(float64(top), excess-shift)
}
