package ratvec

import (
	"context"
	"math/big"

	"github.com/exactcut/exactcut/rational"
)

// leadingBits is how much of two remainders Lehmer's method looks at. It leaves
// room in an int64 to add a cofactor.
const leadingBits = 62

// Euclid runs Euclid's algorithm on m ≥ u ≥ 0 by Lehmer's method (Knuth, TAOCP
// 4.5.2), in steps so that the caller can stop it.
type Euclid struct {
	r0, r1     big.Int
	t0, t1     big.Int // r ≡ t·u modulo m
	quotient   big.Int
	a, b, word big.Int // scratch
}

// Start begins a run. With cofactors false, Cofactor stays zero.
func (e *Euclid) Start(m, u *big.Int, cofactors bool) {
	e.r0.Set(m)
	e.r1.Set(u)
	e.t0.SetInt64(0)
	e.t1.SetInt64(0)
	if cofactors {
		e.t1.SetInt64(1)
	}
}

// Done reports whether the remainder is zero.
func (e *Euclid) Done() bool { return e.r1.Sign() == 0 }

// QuotientBits returns the length of the next quotient, to within a bit.
func (e *Euclid) QuotientBits() int { return e.r0.BitLen() - e.r1.BitLen() }

// Cofactor returns the t with t·u congruent to the remainder modulo m. It is
// valid until the next step.
func (e *Euclid) Cofactor() *big.Int { return &e.t1 }

// Step takes one or more quotients, and passes over none of 32 bits or more
// unless it is the next one.
func (e *Euclid) Step() {
	shift := uint(max(0, e.r0.BitLen()-leadingBits))
	x, y := e.a.Rsh(&e.r0, shift).Int64(), e.a.Rsh(&e.r1, shift).Int64()
	a, b, c, d := int64(1), int64(0), int64(0), int64(1)
	for y+c > 0 && y+d > 0 {
		q := (x + a) / (y + c)
		if q>>31 != 0 || q != (x+b)/(y+d) {
			break
		}
		a, b, c, d, x, y = c, d, a-q*c, b-q*d, y, x-q*y
	}
	if b != 0 {
		e.combine(&e.r0, &e.r1, a, b, c, d)
		e.combine(&e.t0, &e.t1, a, b, c, d)
		return
	}
	e.quotient.QuoRem(&e.r0, &e.r1, &e.a)
	e.r0, e.r1, e.a = e.r1, e.a, e.r0
	e.t0.Sub(&e.t0, e.a.Mul(&e.quotient, &e.t1))
	e.t0, e.t1 = e.t1, e.t0
}

func (e *Euclid) combine(x, y *big.Int, a, b, c, d int64) {
	e.a.Mul(x, e.word.SetInt64(c))
	e.b.Mul(y, e.word.SetInt64(b))
	x.Add(x.Mul(x, e.word.SetInt64(a)), &e.b)
	y.Add(y.Mul(y, e.word.SetInt64(d)), &e.a)
}

// promptBits is the length up to which math/big finds a GCD within a few dozen
// milliseconds.
const promptBits = 1 << 17

// gcd sets z to the GCD of n and the positive m, and heeds ctx however long they are.
func gcd(ctx context.Context, z, n, m *big.Int) error {
	switch {
	case n.IsInt64() && m.IsInt64():
		word, _, _ := rational.GCD(rational.Int(n.Int64()%m.Int64()), rational.Int(m.Int64())).Words()
		z.SetInt64(word)
	case min(n.BitLen(), m.BitLen()) <= promptBits:
		z.GCD(nil, nil, n, m)
	default:
		var e Euclid
		for e.Start(m, z.Mod(n, m), false); !e.Done() && ctx.Err() == nil; {
			e.Step()
		}
		z.Set(&e.r0)
	}
	return ctx.Err()
}
