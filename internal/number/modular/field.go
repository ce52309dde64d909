// Package modular factors sparse matrices and solves with them modulo a prime
// that fits in a machine word. Nothing is rounded, so pivots are chosen for
// sparsity alone.
package modular

import (
	"math/big"
	"math/bits"
)

// Bits is the length of every prime. At 61 bits, a sum of two residues or a
// signed residue fits in a word with room to spare.
const Bits = 61

const lowBits = 1<<Bits - 1

// Field is arithmetic modulo a prime P just below 2^Bits. Because 2^Bits is
// congruent to the small gap, a reduction takes two products and no division.
type Field struct {
	P   uint64
	gap uint64
}

// First returns the field to try first. It passes over 2^61 - 1, which is famous
// enough to turn up in data.
func First() Field { return Field{P: 1<<Bits - 31, gap: 31} }

// Next returns the field of the next smaller prime.
func (f Field) Next() Field {
	for candidate := new(big.Int); ; {
		f = Field{P: f.P - 2, gap: f.gap + 2}
		if candidate.SetUint64(f.P).ProbablyPrime(0) { // exact below 2^64
			return f
		}
	}
}

// Reduce returns high·2^64 + low modulo P.
func (f Field) Reduce(high, low uint64) uint64 {
	h, l := bits.Mul64(high, f.gap<<(64-Bits))
	l, carry := bits.Add64(l, low, 0)
	r := l&lowBits + ((h+carry)<<(64-Bits)|l>>Bits)*f.gap
	return min(r, r-f.P)
}

// Mul returns a·b.
func (f Field) Mul(a, b uint64) uint64 { return f.Reduce(bits.Mul64(a, b)) }

// Add returns a + b for residues a and b.
func (f Field) Add(a, b uint64) uint64 { return min(a+b, a+b-f.P) }

// Neg returns -a for a residue a.
func (f Field) Neg(a uint64) uint64 { return min(f.P-a, -a) }

// Residue returns the residue of a, for |a| < P.
func (f Field) Residue(a int64) uint64 { return uint64(a) + f.P&uint64(a>>63) }

// Balanced returns the integer of least magnitude with residue a.
func (f Field) Balanced(a uint64) int64 {
	return int64(a - f.P&uint64(int64(f.P/2-a)>>63))
}

// Inv returns 1/a for a nonzero residue. Euclid's algorithm ends within a few
// steps on the small numbers that most pivots are.
func (f Field) Inv(a uint64) uint64 {
	r0, r1, t0, t1 := int64(f.P), f.Balanced(a), int64(0), int64(1)
	if r1 < 0 {
		r1, t1 = -r1, -1
	}
	for r1 > 1 {
		q := r0 / r1
		r0, r1, t0, t1 = r1, r0-q*r1, t1, t0-q*t1
	}
	return f.Residue(t1)
}

// sum adds products of residues in three words, to be reduced only once.
type sum struct{ top, high, low uint64 }

func (s sum) plus(a, b uint64) sum {
	h, l := bits.Mul64(a, b)
	l, carry := bits.Add64(s.low, l, 0)
	h, carry = bits.Add64(s.high, h, carry)
	top, _ := bits.Add64(s.top, 0, carry)
	return sum{top, h, l}
}

func (f Field) total(s sum) uint64 {
	if s.top != 0 {
		s.high = f.Reduce(s.top, s.high)
	}
	return f.Reduce(s.high, s.low)
}
