package arith

import (
	"cmp"
	"math"
	"math/big"
)

// Compare implements Matrix.
func (m *Exact) Compare(a, b, c, d Cell) int {
	sign, other := m.signOf(a), m.signOf(c)
	if sign != other || sign == 0 {
		return cmp.Compare(sign, other)
	}
	// Cross-multiply. The denominators cancel in the ratio tests, whose cells
	// share rows in pairs.
	left := [...]Cell{a, d, {b.Row, m.width}, {c.Row, m.width}}
	right := [...]Cell{c, b, {d.Row, m.width}, {a.Row, m.width}}
	factors := len(left)
	if a.Row == c.Row && b.Row == d.Row || a.Row == b.Row && c.Row == d.Row {
		factors = 2
	}
	if order, sure := m.compareWords(left[:factors], right[:factors]); sure {
		return sign * order
	}
	return sign * m.multiply(&m.temp[0], left[:factors]).CmpAbs(m.multiply(&m.temp[1], right[:factors]))
}

func (m *Exact) signOf(c Cell) int {
	if c.Row < 0 {
		return 1
	}
	return m.Sign(c.Row, c.Col)
}

// compareWords compares the magnitudes of two products by their estimates in
// float64, and by their lowest 64 bits if they are close.
func (m *Exact) compareWords(left, right []Cell) (order int, sure bool) {
	x, xLow, xOK := m.estimate(left)
	y, yLow, yOK := m.estimate(right)
	const (
		apart = 0x1p-45 // far above the 14 roundings in the two estimates
		short = 0x1p100 // below this, close products differ by less than 2^63
	)
	switch {
	case !xOK || !yOK:
		return 0, false
	case math.Abs(x-y) > apart*x:
		return cmp.Compare(x, y), true
	}
	return cmp.Compare(int64(xLow-yLow), 0), x < short
}

func (m *Exact) estimate(cells []Cell) (value float64, low uint64, ok bool) {
	value, low = 1, 1
	for _, c := range cells {
		if c.Row < 0 {
			continue
		}
		r := m.rows[c.Row]
		if r.large {
			return 0, 0, false
		}
		a := magnitude(r.words[c.Col])
		value, low = value*float64(int64(a)), low*a
	}
	return value, low, true
}

func (m *Exact) multiply(dst *big.Int, cells []Cell) *big.Int {
	dst.SetInt64(1)
	for _, c := range cells {
		if c.Row < 0 {
			continue
		}
		if r := m.rows[c.Row]; r.large {
			dst.Set(m.temp[2].Mul(dst, &r.long[c.Col]))
		} else {
			dst.Set(m.temp[2].Mul(dst, m.temp[3].SetInt64(r.words[c.Col])))
		}
	}
	return dst
}

// CompareOffsets implements Matrix.
func (m *Exact) CompareOffsets(i, k int) int {
	a, b := m.rows[i].widen(), m.rows[k].widen()
	offset := func(dst *big.Int, row, other []big.Int) *big.Int {
		twice := m.temp[2].Lsh(m.modulo(&m.temp[3], &row[0], &row[m.width]), 1)
		return dst.Mul(twice.Sub(twice, &row[m.width]), &other[m.width])
	}
	return offset(&m.temp[0], a, b).CmpAbs(offset(&m.temp[1], b, a))
}
