package arith

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/exactcut/exactcut/rational"
)

// Exact is a Matrix without rounding. Each row is a list of integers over one
// denominator, in lowest terms. It lives in machine words while they suffice
// and in reused big.Ints while they do not. The zero value is ready for Reset.
type Exact struct {
	// Interrupt, if set, is polled between the long rows of a pivot. If it
	// returns an error, the pivot is abandoned and only row 0 is up to date.
	Interrupt func() error

	width int
	rows  []*exactRow // spare rows wait beyond the length
	spare []int64
	temp  [7]big.Int
	err   error
}

// exactRow holds the numerators and then the positive denominator.
type exactRow struct {
	words []int64 // never math.MinInt64, so negation is safe
	size  uint64  // the bitwise or of the magnitudes of words
	long  []big.Int
	large bool // long holds the row, and words is stale
}

// Reset implements Matrix.
func (m *Exact) Reset(width int) {
	m.width, m.rows, m.spare, m.err = width, nil, make([]int64, width+1), nil
}

// Len implements Matrix.
func (m *Exact) Len() int { return len(m.rows) }

// grow adds a row with unspecified contents.
func (m *Exact) grow() *exactRow {
	n := len(m.rows)
	if n == cap(m.rows) {
		m.rows = append(m.rows, nil)
	}
	if m.rows = m.rows[:n+1]; m.rows[n] == nil {
		m.rows[n] = &exactRow{words: make([]int64, m.width+1)}
	}
	m.rows[n].large = false
	return m.rows[n]
}

// Append implements Matrix.
func (m *Exact) Append(row []rational.Rat) {
	unit := rational.Int(1)
	for _, a := range row {
		unit = rational.GCD(unit, a)
	}
	r, den := m.grow(), unit.Inv()
	for j := range r.words {
		n := den
		if j < m.width {
			n = row[j].Mul(den)
		}
		if word, _, fits := n.Words(); fits && !r.large {
			r.words[j] = word
		} else {
			r.widen()[j].Set(n.Num())
			r.large = true
		}
	}
	r.measure()
}

// AppendSum implements Matrix.
func (m *Exact) AppendSum(parts []Multiple) {
	r := m.grow()
	clear(r.words)
	r.words[m.width] = 1
	sum := r.widen()
	g, u, v, product := &m.temp[0], &m.temp[1], &m.temp[2], &m.temp[3]
	for _, part := range parts {
		src := m.rows[part.Row].widen()
		g.GCD(nil, nil, &sum[m.width], &src[m.width])
		u.Quo(&src[m.width], g)
		v.Mul(v.Quo(&sum[m.width], g), product.SetInt64(part.Times))
		for j := range m.width {
			sum[j].Add(product.Mul(&sum[j], u), g.Mul(&src[j], v))
		}
		sum[m.width].Mul(&sum[m.width], u)
	}
	r.large = true
	m.Reduce(len(m.rows) - 1)
}

// Reduce implements Matrix.
func (m *Exact) Reduce(i int) {
	r := m.rows[i]
	if r.large {
		m.divideLong(r.long, m.temp[0].Set(&r.long[m.width]))
		r.narrow()
		return
	}
	g := uint64(r.words[m.width])
	for _, a := range r.words {
		if g = gcd(magnitude(a), g); g == 1 {
			return
		}
	}
	for j := range r.words {
		r.words[j] /= int64(g)
	}
	r.measure()
}

// Remove implements Matrix.
func (m *Exact) Remove(i int) { m.rows = retire(m.rows, i) }

// retire removes rows[i] and parks it just beyond the length, for reuse.
func retire[R any](rows []R, i int) []R {
	gone, last := rows[i], len(rows)-1
	copy(rows[i:], rows[i+1:])
	rows[last] = gone
	return rows[:last]
}

// Sign implements Matrix.
func (m *Exact) Sign(i, j int) int {
	r := m.rows[i]
	if r.large {
		return r.long[j].Sign()
	}
	return int(r.words[j]>>63) | int(uint64(-r.words[j])>>63)
}

// IsZero implements Matrix.
func (m *Exact) IsZero(i, j int) bool { return m.Sign(i, j) == 0 }

// Fractional implements Matrix.
func (m *Exact) Fractional(i int) bool { return !m.IsInteger(i, 0) }

// IsInteger reports whether an entry is an integer.
func (m *Exact) IsInteger(i, j int) bool {
	r := m.rows[i]
	if !r.large {
		return r.words[j]%r.words[m.width] == 0
	}
	m.temp[0].QuoRem(&r.long[j], &r.long[m.width], &m.temp[1])
	return m.temp[1].Sign() == 0
}

// Floor implements Matrix.
func (m *Exact) Floor(i int) rational.Rat {
	r := m.rows[i]
	if r.large {
		return rational.FromBigInt(m.temp[0].Div(&r.long[0], &r.long[m.width]))
	}
	return m.At(i, 0).Floor()
}

// At implements Matrix.
func (m *Exact) At(i, j int) rational.Rat {
	r := m.rows[i]
	if r.large {
		return rational.FromBigInt(&r.long[j]).Quo(rational.FromBigInt(&r.long[m.width]))
	}
	return rational.New(r.words[j], r.words[m.width])
}

// Approximate implements Matrix.
func (m *Exact) Approximate(i int, dst []float64) {
	r := m.rows[i]
	if !r.large {
		for j := range m.width {
			dst[j] = float64(r.words[j]) / float64(r.words[m.width])
		}
		return
	}
	den := leading(&r.long[m.width])
	for j := range m.width {
		num := leading(&r.long[j])
		dst[j] = math.Ldexp(num.high/den.high, num.exponent-den.exponent)
	}
}

// Bits implements Matrix.
func (m *Exact) Bits() int {
	longest := 0
	for _, r := range m.rows {
		if !r.large {
			longest = max(longest, bits.Len64(r.size))
			continue
		}
		for j := range r.long {
			longest = max(longest, r.long[j].BitLen())
		}
	}
	return longest
}

// Err implements Matrix.
func (m *Exact) Err() error { return m.err }

// widen returns the row in big.Ints, without changing which copy counts.
func (r *exactRow) widen() []big.Int {
	if r.large {
		return r.long
	}
	if r.long == nil {
		r.long = make([]big.Int, len(r.words))
	}
	for j, a := range r.words {
		r.long[j].SetInt64(a)
	}
	return r.long
}

// narrow takes the row from long, and moves it to words if it fits.
func (r *exactRow) narrow() {
	r.large = true
	for j := len(r.long) - 1; j >= 0; j-- {
		if r.long[j].BitLen() > 63 {
			return
		}
		r.words[j] = r.long[j].Int64()
	}
	r.large = false
	r.measure()
}

func (r *exactRow) measure() {
	r.size = 0
	for _, a := range r.words {
		r.size |= magnitude(a)
	}
}
