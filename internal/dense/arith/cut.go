package arith

import "math/big"

// In a row over the denominator D, a fractional part f is r/D for a residue r.
// A case of the formula is (Times·r + Plus·D) over D, r0 or D - r0, so a cut has
// the denominator D if it is undivided, and r0·(D - r0) otherwise.

// AppendCut implements Matrix.
func (m *Exact) AppendCut(source int, integer []bool, formula *Formula) {
	src, cut := m.rows[source], m.grow()
	if !src.large && cutWords(cut.words, src.words, integer, formula) {
		cut.measure()
		return
	}
	m.cutLong(cut.widen(), src.widen(), integer, formula)
	cut.narrow()
}

func cutWords(cut, src []int64, integer []bool, formula *Formula) (fits bool) {
	width := len(src) - 1
	den := src[width]
	r0 := residue(src[0], den)
	scale := [...]int64{Unit: 1, Down: den - r0, Up: r0}
	if cut[width] = den; formula.Small.Over != Unit {
		if cut[width], fits = product(r0, den-r0).word(); !fits {
			return false
		}
	}
	for j, r := range src[:width] {
		whole, threshold := j == 0 || integer[j], int64(0)
		if whole {
			r, threshold = residue(r, den), r0
		}
		if r == 0 {
			cut[j] = 0
			continue
		}
		c := formula.pick(whole, r > threshold)
		if cut[j], fits = product(-c.Times*r-c.Plus*den, scale[c.Over]).word(); !fits {
			return false
		}
	}
	return true
}

func residue(a, den int64) int64 {
	r := a % den
	return r + r>>63&den
}

func (m *Exact) cutLong(cut, src []big.Int, integer []bool, formula *Formula) {
	den := &src[m.width]
	r0 := m.modulo(&m.temp[0], &src[0], den)
	scale := [...]*big.Int{Unit: m.temp[1].SetInt64(1), Down: m.temp[2].Sub(den, r0), Up: r0}
	if cut[m.width].Set(den); formula.Small.Over != Unit {
		cut[m.width].Mul(r0, scale[Down])
	}
	r, sum := &m.temp[3], &m.temp[4]
	for j := range m.width {
		whole, above := j == 0 || integer[j], src[j].Sign() > 0
		if r.Set(&src[j]); whole {
			above = m.modulo(r, &src[j], den).Cmp(r0) > 0
		}
		if sum.SetInt64(0); r.Sign() == 0 {
			cut[j].Set(sum)
			continue
		}
		c := formula.pick(whole, above)
		subtract(sum, c.Times, r)
		subtract(sum, c.Plus, den)
		cut[j].Mul(sum, scale[c.Over])
	}
}

func subtract(sum *big.Int, sign int64, x *big.Int) {
	if sign > 0 {
		sum.Sub(sum, x)
	} else if sign < 0 {
		sum.Add(sum, x)
	}
}

// modulo is big.Int.Mod without its allocation.
func (m *Exact) modulo(dst, a, den *big.Int) *big.Int {
	if m.temp[6].QuoRem(a, den, dst); dst.Sign() < 0 {
		dst.Add(dst, den)
	}
	return dst
}
