package precise

import (
	"math/big"
	"math/bits"
)

// At the first precision nearly all entries fit in four words, three of them after the
// point. Products of those are written out here, since math/big takes three times as long.

// First is the least precision worth trying, since no less is any faster.
const First = 192

// short is such an entry. Its sign is a mask, of ones if it is negative.
type short struct {
	words [4]uint
	sign  uint
	fits  bool
}

func shortOf(x *big.Int) (s short) {
	if s.fits = x.BitLen() < 4*64 && bits.UintSize == 64; s.fits {
		for k, word := range x.Bits() {
			s.words[k] = uint(word)
		}
		s.sign = uint(x.Sign() >> 1)
	}
	return s
}

// column adds a·b to a sum of three words.
func column(a, b, low, middle, high uint) (_, _, _ uint) {
	top, bottom := bits.Mul(a, b)
	low, carry := bits.Add(low, bottom, 0)
	middle, carry = bits.Add(middle, top, carry)
	high, _ = bits.Add(high, 0, carry)
	return low, middle, high
}

// negated returns four words, or their two's complement if the mask is set.
func negated(a, b, c, d, mask uint) (_, _, _, _ uint) {
	a, borrow := bits.Sub(a^mask, mask, 0)
	b, borrow = bits.Sub(b^mask, mask, borrow)
	c, borrow = bits.Sub(c^mask, mask, borrow)
	d, _ = bits.Sub(d^mask, mask, borrow)
	return a, b, c, d
}

// addProduct adds f·g to x, to within a few units of the last place. It reports false,
// and does nothing, if any of them is too long.
func addProduct(x *big.Int, f, g *short) bool {
	const top = bits.UintSize - 2
	a, b, words := &f.words, &g.words, x.Bits()
	if !f.fits || !g.fits || len(words) > 4 || cap(words) < 4 {
		return false
	}
	low, p0, p1 := column(a[0], b[2], 0, 0, 0)
	low, p0, p1 = column(a[1], b[1], low, p0, p1)
	_, p0, p1 = column(a[2], b[0], low, p0, p1)
	var p2, p3, p4 uint
	p0, p1, p2 = column(a[1], b[2], p0, p1, 0)
	p0, p1, p2 = column(a[2], b[1], p0, p1, p2)
	p0, p1, p2 = column(a[0], b[3], p0, p1, p2)
	p0, p1, p2 = column(a[3], b[0], p0, p1, p2)
	p1, p2, p3 = column(a[2], b[2], p1, p2, 0)
	p1, p2, p3 = column(a[1], b[3], p1, p2, p3)
	p1, p2, p3 = column(a[3], b[1], p1, p2, p3)
	p2, p3, p4 = column(a[2], b[3], p2, p3, 0)
	p2, p3, p4 = column(a[3], b[2], p2, p3, p4)
	p3, p4, _ = column(a[3], b[3], p3, p4, 0)

	used := len(words)
	for words = words[:4]; used < 4; used++ {
		words[used] = 0
	}
	if p4|(p3|uint(words[3]))>>top != 0 {
		return false
	}
	// The product is taken from the magnitude of x if their signs differ.
	sign := uint(x.Sign() >> 1)
	p0, p1, p2, p3 = negated(p0, p1, p2, p3, f.sign^g.sign^sign)
	p0, carry := bits.Add(p0, uint(words[0]), 0)
	p1, carry = bits.Add(p1, uint(words[1]), carry)
	p2, carry = bits.Add(p2, uint(words[2]), carry)
	p3, _ = bits.Add(p3, uint(words[3]), carry)
	turned := uint(int(p3) >> (top + 1))
	p0, p1, p2, p3 = negated(p0, p1, p2, p3, turned)
	words[0], words[1], words[2], words[3] = big.Word(p0), big.Word(p1), big.Word(p2), big.Word(p3)
	if x.SetBits(words); sign != turned {
		x.Neg(x)
	}
	return true
}
