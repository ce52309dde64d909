package lifting

import (
	"math/bits"

	"github.com/exactcut/exactcut/internal/number/modular"
)

// int128 is an integer modulo 2^128.
type int128 struct{ high, low uint64 }

// residue reads r as a signed number of magnitude below p·2^64.
func (r int128) residue(f modular.Field) uint64 { return f.Reduce(r.high+f.P, r.low) }

func (r int128) add(s int128) int128 {
	low, carry := bits.Add64(r.low, s.low, 0)
	return int128{r.high + s.high + carry, low}
}

// addMul returns r + a·b.
func (r int128) addMul(a, b int64) int128 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	low, carry := bits.Add64(r.low, low, 0)
	high, _ = bits.Add64(r.high, high-uint64(a>>63&b+b>>63&a), carry)
	return int128{high, low}
}

func (r int128) mul(s int128) int128 {
	high, low := bits.Mul64(r.low, s.low)
	return int128{high + r.high*s.low + r.low*s.high, low}
}

// inverse128 returns the inverse of the odd p by Newton's iteration. An odd number
// is its own inverse modulo 8.
func inverse128(p uint64) int128 {
	x, minusP := int128{0, p}, int128{^uint64(0), -p}
	for correct := 3; correct < 128; correct *= 2 {
		x = x.mul(minusP.mul(x).addMul(2, 1))
	}
	return x
}
