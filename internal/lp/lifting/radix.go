package lifting

import (
	"math/big"
	"math/bits"

	"github.com/exactcut/exactcut/internal/number/modular"
	"github.com/exactcut/exactcut/rational"
)

// directDigits is the length up to which a number is converted a digit at a
// time. Longer ones are split in two, which puts Karatsuba's product to work.
const directDigits = 32

// radix converts between integers and their balanced digits in base p, the least
// significant first.
type radix struct {
	field   modular.Field
	squares []*big.Int // p^(2^k)
	word    big.Int
}

func newRadix(f modular.Field) radix {
	return radix{field: f, squares: []*big.Int{new(big.Int).SetUint64(f.P)}}
}

// digit returns an integer as a single digit, if it is one.
func digit(f modular.Field, integer rational.Rat) (int64, bool) {
	n, _, ok := integer.Words()
	return n, ok && max(n, -n) <= int64(f.P/2)
}

// split returns a power of two below length, and p to that power.
func (r *radix) split(length int) (int, *big.Int) {
	k := bits.Len(uint(length-1)) - 1
	for len(r.squares) <= k {
		last := r.squares[len(r.squares)-1]
		r.squares = append(r.squares, new(big.Int).Mul(last, last))
	}
	return 1 << k, r.squares[k]
}

// value sets z to the number with the given digits, which may be of any size.
func (r *radix) value(z *big.Int, digits []int64) {
	if digits = trim(digits); len(digits) > directDigits {
		half, power := r.split(len(digits))
		var high big.Int
		r.value(z, digits[half:])
		high.Mul(z, power)
		r.value(z, digits[:half])
		z.Add(z, &high)
		return
	}
	z.SetInt64(0)
	for k := len(digits) - 1; k >= 0; k-- {
		z.Add(z.Mul(z, r.squares[0]), r.word.SetInt64(digits[k]))
	}
}

// digits returns the digits of n.
func (r *radix) digits(n *big.Int) []int64 {
	digits := make([]int64, n.BitLen()/(modular.Bits-1)+2)
	r.fill(digits, new(big.Int).Abs(n))
	p, carry := int64(r.field.P), int64(0)
	for k, d := range digits {
		if d, carry = d+carry, 0; d > p/2 {
			d, carry = d-p, 1
		}
		digits[k] = d * int64(n.Sign())
	}
	return trim(digits)
}

// fill writes the nonnegative digits of n, and destroys n.
func (r *radix) fill(digits []int64, n *big.Int) {
	if len(digits) > directDigits {
		half, power := r.split(len(digits))
		high, low := n.QuoRem(n, power, new(big.Int))
		r.fill(digits[:half], low)
		r.fill(digits[half:], high)
		return
	}
	for k := 0; n.Sign() != 0; k++ {
		n.QuoRem(n, r.squares[0], &r.word)
		digits[k] = r.word.Int64()
	}
}

func trim(digits []int64) []int64 {
	for len(digits) > 0 && digits[len(digits)-1] == 0 {
		digits = digits[:len(digits)-1]
	}
	return digits
}
