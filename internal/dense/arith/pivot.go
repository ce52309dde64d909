package arith

import (
	"math/big"
	"math/bits"
)

// A pivot first inverts the pivot row, to Q/E. Any other row N/D has v in the
// pivot column; with that entry cleared it becomes (N·E - v·Q)/(D·E). Cancel
// gcd(v, E), which leaves u of E and w of v. Because Q/E is in lowest terms, no
// prime of u divides the whole new row, so its common factor divides D, and it
// divides the new entry w·Q[s] as well. That gives a guess g from one GCD, which
// is nearly always right, and it shrinks if some entry is no multiple of it.
// Unlike the single denominator of Bareiss's scheme, this leaves rows with v = 0
// untouched and lets short rows stay in words beside long ones.

// Pivot implements Matrix.
func (m *Exact) Pivot(r, s int) {
	pivot := m.rows[r]
	pivot.invert(s)
	var long []big.Int
	for i, row := range m.rows {
		if i == r || m.Sign(i, s) == 0 {
			continue
		}
		if !row.large && !pivot.large && m.eliminateWords(row, pivot, s) {
			continue
		}
		if i > 0 && m.Interrupt != nil {
			if m.err = m.Interrupt(); m.err != nil {
				return
			}
		}
		if long == nil {
			long = pivot.widen()
		}
		m.eliminateLong(row.widen(), long, s)
		row.narrow()
	}
}

// invert solves the row for the variable of column s.
func (r *exactRow) invert(s int) {
	last := len(r.words) - 1
	if r.large {
		r.long[s], r.long[last] = r.long[last], r.long[s]
		if r.long[last].Sign() < 0 {
			for j := range r.long {
				r.long[j].Neg(&r.long[j])
			}
		}
		return
	}
	r.words[s], r.words[last] = r.words[last], r.words[s]
	if r.words[last] < 0 {
		for j, a := range r.words {
			r.words[j] = -a
		}
	}
}

// eliminateWords updates row, or leaves it alone if the result would overflow.
func (m *Exact) eliminateWords(row, pivot *exactRow, s int) bool {
	v, u, den := row.words[s], pivot.words[m.width], uint64(row.words[m.width])
	w := v
	if h := int64(gcd(magnitude(v), uint64(u))); h != 1 {
		u, w = u/h, v/h
	}
	g := gcd(product(w, pivot.words[s]).remainder(den), den)

	// With zeros in these two places, one loop also yields column s and D·u/g.
	e := pivot.words[m.width]
	row.words[s], pivot.words[m.width] = 0, 0
	var size uint64
	done := false
	const shortProduct = 61 // bits; leaves room for a difference, and for the test in combineShort
	if bits.Len64(row.size)+bits.Len64(uint64(u)) <= shortProduct && bits.Len64(pivot.size)+bits.Len64(magnitude(w)) <= shortProduct {
		size, done = combineShort(m.spare, row.words, pivot.words, u, w, g)
	}
	if !done {
		size, done = combineWide(m.spare, row.words, pivot.words, u, w, g)
	}
	row.words[s], pivot.words[m.width] = v, e
	if done {
		row.words, m.spare, row.size = m.spare, row.words, size
	}
	return done
}

// combineShort sets dst to (a·u - b·w)/g, for products that fit in a word. It
// reports whether g divided them all: each quotient times g equals its dividend
// modulo 2^64, and so equals it outright if it is too short to wrap.
func combineShort(dst, a, b []int64, u, w int64, g uint64) (size uint64, ok bool) {
	d := newExactDivisor(g)
	a, b = a[:len(dst)], b[:len(dst)]
	var low int64
	for j := range dst {
		x := a[j]*u - b[j]*w
		q := x >> (d.shift & 63) * d.inverse
		dst[j], low, size = q, low|x, size|magnitude(q)
	}
	return size, low&(1<<d.shift-1) == 0 && bits.Len64(size)+bits.Len64(g) <= 63
}

// combineWide sets dst to a·u - b·w over the greatest divisor of g that divides
// it, and reports whether that fits in words.
func combineWide(dst, a, b []int64, u, w int64, g uint64) (size uint64, ok bool) {
	d := newExactDivisor(g)
	a, b = a[:len(dst)], b[:len(dst)]
	for j := 0; j < len(dst); j++ {
		x := product(a[j], u).minus(product(b[j], w))
		q := d.quotient(x)
		if product(q, int64(g)) == x {
			dst[j], size = q, size|magnitude(q)
			continue
		}
		rest := x.remainder(g)
		if rest == 0 {
			return 0, false
		}
		g = gcd(g, rest)
		d, size, j = newExactDivisor(g), 0, -1
	}
	return size, size < 1<<63
}

func (m *Exact) eliminateLong(row, pivot []big.Int, s int) {
	g, u, w, left, right := &m.temp[0], &m.temp[1], &m.temp[2], &m.temp[3], &m.temp[4]
	g.GCD(nil, nil, &row[s], &pivot[m.width])
	u.QuoRem(&pivot[m.width], g, left)
	w.QuoRem(&row[s], g, left)
	row[s].SetInt64(0)
	for j := range m.width {
		row[j].Sub(left.Mul(&row[j], u), right.Mul(&pivot[j], w))
	}
	m.divideLong(row, g.GCD(nil, nil, &row[m.width], &row[s]))
	row[m.width].Set(left.Mul(&row[m.width], u))
}

// divideLong divides row by the greatest divisor of g that divides all of it.
// It overwrites g.
func (m *Exact) divideLong(row []big.Int, g *big.Int) {
	quotient, rest, less, factor := &m.temp[3], &m.temp[4], &m.temp[5], &m.temp[6]
	if g.BitLen() == 1 {
		return
	}
	for j := range row {
		if quotient.QuoRem(&row[j], g, rest); rest.Sign() != 0 {
			less.GCD(nil, nil, g, rest)
			factor.QuoRem(g, less, rest)
			for k := range j {
				row[k].Set(quotient.Mul(&row[k], factor))
			}
			if g.Set(less).BitLen() == 1 {
				return
			}
			quotient.QuoRem(&row[j], g, rest)
		}
		row[j].Set(quotient)
	}
}
