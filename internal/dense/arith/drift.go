package arith

import (
	"math"
	"math/big"
	"math/bits"
)

// The error of an entry x against N/D is (x·D - N)/D. For a mantissa of up to 53
// bits the leading 106 bits of N and D measure it well, without allocating.

// prefix is the number (high + low)·2^exponent.
type prefix struct {
	high, low float64
	exponent  int
}

func wordPrefix(a int64) prefix {
	const lowBits = 1<<11 - 1
	return prefix{high: float64(a &^ lowBits), low: float64(a & lowBits)}.normal()
}

// normal moves into high all that fits there.
func (p prefix) normal() prefix {
	sum := p.high + p.low
	return prefix{sum, p.low - (sum - p.high), p.exponent}
}

// leading returns the first 106 bits of x.
func leading(x *big.Int) prefix {
	const half = 53
	exponent := max(x.BitLen()-2*half, 0)
	sign := float64(x.Sign())
	high, low := bitField(x.Bits(), exponent+half, half), bitField(x.Bits(), exponent, half)
	return prefix{sign * float64(high) * (1 << half), sign * float64(low), exponent}.normal()
}

func bitField(words []big.Word, from, length int) int64 {
	var field uint64
	for k := from / bits.UintSize; k < len(words) && k*bits.UintSize < from+length; k++ {
		if shift := k*bits.UintSize - from; shift < 0 {
			field |= uint64(words[k]) >> -shift
		} else {
			field |= uint64(words[k]) << shift
		}
	}
	return int64(field & (1<<length - 1))
}

func (r *exactRow) prefix(j int) prefix {
	if r.large {
		return leading(&r.long[j])
	}
	return wordPrefix(r.words[j])
}

func (m *rounded[N]) Drift(truth *Exact) (absolute, relative *big.Float) {
	if m.longBits > 53 {
		return m.longDrift(truth)
	}
	var worst, worstShare float64
	for i, row := range m.rows {
		exact := truth.rows[i]
		den := exact.prefix(m.width)
		for j, entry := range row {
			x, num := m.field.float(entry), exact.prefix(j)
			if shift := num.exponent - den.exponent; shift != 0 {
				num.high, num.low = math.Ldexp(num.high, shift), math.Ldexp(num.low, shift)
			}
			excess := math.Abs(math.FMA(x, den.high, -num.high) + math.FMA(x, den.low, -num.low))
			if excess > worst*den.high {
				worst = excess / den.high
			}
			if size := max(den.high, math.Abs(num.high)); excess > worstShare*size {
				worstShare = excess / size
			}
		}
	}
	return big.NewFloat(worst), big.NewFloat(worstShare)
}

func (m *rounded[N]) longDrift(truth *Exact) (absolute, relative *big.Float) {
	const precision = 64 // of the errors, which are only reported
	absolute, relative = new(big.Float), new(big.Float)
	var excess, size big.Int
	raise := func(worst *big.Float, den, scale *big.Int) {
		x := new(big.Float).SetPrec(precision).SetInt(&excess)
		if x.Abs(x.Quo(x, new(big.Float).SetPrec(precision).SetInt(size.Mul(den, scale)))).Cmp(worst) > 0 {
			worst.Set(x)
		}
	}
	for i := range m.rows {
		exact := truth.rows[i].widen()
		den := &exact[m.width]
		for j := range m.width {
			x := m.At(i, j)
			scale := x.Denom()
			if excess.Sub(excess.Mul(x.Num(), den), size.Mul(&exact[j], scale)).Sign() == 0 {
				continue
			}
			raise(absolute, den, scale)
			if exact[j].CmpAbs(den) > 0 {
				raise(relative, &exact[j], scale)
			} else {
				raise(relative, den, scale)
			}
		}
	}
	return absolute, relative
}

// Distance returns how far an entry is from an integer, or from zero if integer
// is false. It is 0 only if that is exactly so.
func (m *Exact) Distance(i, j int, integer bool) float64 {
	r := m.rows[i]
	if !r.large {
		a, den := r.words[j], r.words[m.width]
		if integer {
			a = residue(a, den)
			a = min(a, den-a)
		}
		return float64(magnitude(a)) / float64(den)
	}
	a, den := &r.long[j], &r.long[m.width]
	if integer {
		a = m.modulo(&m.temp[0], a, den)
		if rest := m.temp[1].Sub(den, a); rest.Cmp(a) < 0 {
			a = rest
		}
	}
	p, q := leading(a), leading(den)
	return math.Abs(keepSign(math.Ldexp(p.high/q.high, p.exponent-q.exponent), a.Sign()))
}
