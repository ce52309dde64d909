package arith

import "math/bits"

func magnitude(a int64) uint64 { return uint64((a ^ a>>63) - a>>63) }

// gcd takes one Euclidean step, which settles the common case that b divides a,
// and goes on with Stein's binary algorithm. b must be positive.
func gcd(a, b uint64) uint64 {
	if a %= b; a == 0 {
		return b
	}
	shift := bits.TrailingZeros64(a | b)
	a >>= bits.TrailingZeros64(a)
	for b != 0 {
		b >>= bits.TrailingZeros64(b)
		a, b = min(a, b), max(a, b)-min(a, b)
	}
	return a << shift
}

// int128 is a signed integer in two's complement.
type int128 struct{ high, low uint64 }

func product(a, b int64) int128 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return int128{high - uint64(a>>63&b) - uint64(b>>63&a), low}
}

func (x int128) minus(y int128) int128 {
	low, borrow := bits.Sub64(x.low, y.low, 0)
	return int128{x.high - y.high - borrow, low}
}

// word returns x if its magnitude is below 2^63.
func (x int128) word() (int64, bool) {
	return int64(x.low), x.high == uint64(int64(x.low)>>63) && x.low != 1<<63
}

// remainder returns |x| mod d.
func (x int128) remainder(d uint64) uint64 {
	if int64(x.high) < 0 {
		x = int128{}.minus(x)
	}
	return bits.Rem64(x.high, x.low, d)
}

// exactDivisor divides the multiples of d by a shift and a multiplication with
// the inverse, modulo 2^64, of the odd part of d.
type exactDivisor struct {
	shift   uint
	inverse int64
}

func newExactDivisor(d uint64) exactDivisor {
	shift := uint(bits.TrailingZeros64(d))
	odd := d >> shift
	inverse := 3*odd ^ 2 // right in 5 bits; each Newton step doubles that
	for range 4 {
		inverse *= 2 - odd*inverse
	}
	return exactDivisor{shift, int64(inverse)}
}

// quotient returns x/d if that is an integer and fits, and nonsense otherwise.
func (d exactDivisor) quotient(x int128) int64 {
	return int64(x.low>>d.shift|x.high<<(64-d.shift)) * d.inverse
}
