package arith

import (
	"errors"
	"math"
	"math/big"

	"github.com/exactcut/exactcut/rational"
)

// ErrOverflow is the fault of a Rounded matrix that met an infinity or a NaN.
var ErrOverflow = errors.New("a number overflowed or became NaN")

// Tolerances are what a Rounded matrix overlooks.
type Tolerances struct {
	Eps1        float64 // an entry this near an integer has f = 0
	Eps2        float64 // a value this near an integer has f0 = 0
	Pivot       float64 // an entry this small has no sign
	Feasibility float64 // a value this small has no sign
	Tie         float64 // ratios this close, relative to their size or to 1, are equal
}

// Span is the interval [From, Below) of an ε.
type Span struct{ From, Below float64 }

// Contains reports whether eps lies in s.
func (s Span) Contains(eps float64) bool { return s.From <= eps && eps < s.Below }

// Within reports whether distance ≤ eps, and narrows s to the ε that agree.
func (s *Span) Within(distance, eps float64) bool {
	if distance <= eps {
		s.From = max(s.From, distance)
		return true
	}
	s.Below = min(s.Below, distance)
	return false
}

// Rounded is a Matrix that works entry by entry, with the paper's ε1 and ε2.
type Rounded interface {
	Matrix
	// Spans returns the ε1 and ε2 under which every answer so far is the same.
	Spans() (eps1, eps2 Span)
	// Distance returns how far an entry is from an integer, or from zero if
	// integer is false. It is what an ε is compared with.
	Distance(i, j int, integer bool) float64
	// Drift returns the greatest errors against the same rows without rounding.
	// A relative error is relative to the true entry, or to 1 if that is more.
	Drift(truth *Exact) (absolute, relative *big.Float)
}

// NewDouble returns a matrix in float64.
func NewDouble(t Tolerances) Rounded {
	return newRounded(hardware[float64]{rational.Rat.Float64}, t, 0)
}

// NewSingle returns a matrix in float32.
func NewSingle(t Tolerances) Rounded { return newRounded(hardware[float32]{nearestSingle}, t, 0) }

// NewChopped returns a matrix that truncates to [ChoppedBits].
func NewChopped(t Tolerances) Rounded { return newRounded(chopped{}, t, 0) }

// NewSoftware returns a matrix that rounds to a mantissa of the given length.
func NewSoftware(bits uint, t Tolerances) Rounded { return newRounded(software{bits}, t, bits) }

// NewFractions returns a matrix that has the tolerances but does not round.
func NewFractions(t Tolerances) Rounded { return newRounded(fractions{}, t, unlimitedBits) }

const unlimitedBits = math.MaxUint

type rounded[N any] struct {
	field      field[N]
	tolerances Tolerances
	longBits   uint // the mantissa's length if it is not the hardware's, else 0
	zero, one  N
	width      int
	rows       [][]N
	eps1, eps2 Span
	err        error
}

func newRounded[N any](f field[N], t Tolerances, longBits uint) *rounded[N] {
	all := Span{0, math.Inf(1)}
	return &rounded[N]{
		field: f, tolerances: t, longBits: longBits, eps1: all, eps2: all,
		zero: f.from(rational.Int(0)), one: f.from(rational.Int(1)),
	}
}

func (m *rounded[N]) Reset(width int)          { m.width, m.rows, m.err = width, nil, nil }
func (m *rounded[N]) Len() int                 { return len(m.rows) }
func (m *rounded[N]) Reduce(int)               {}
func (m *rounded[N]) Remove(i int)             { m.rows = retire(m.rows, i) }
func (m *rounded[N]) At(i, j int) rational.Rat { return m.field.rat(m.rows[i][j]) }
func (m *rounded[N]) IsZero(i, j int) bool     { return m.field.float(m.rows[i][j]) == 0 }
func (m *rounded[N]) Err() error               { return m.err }
func (m *rounded[N]) Spans() (eps1, eps2 Span) { return m.eps1, m.eps2 }

func (m *rounded[N]) Bits() int {
	if m.longBits != unlimitedBits {
		return 0
	}
	var same Exact
	same.Reset(m.width)
	row := make([]rational.Rat, m.width)
	for i := range m.rows {
		for j := range row {
			row[j] = m.At(i, j)
		}
		same.Append(row)
	}
	return same.Bits()
}

// grow adds a row of zeros.
func (m *rounded[N]) grow() []N {
	n := len(m.rows)
	if n == cap(m.rows) {
		m.rows = append(m.rows, nil)
	}
	if m.rows = m.rows[:n+1]; m.rows[n] == nil {
		m.rows[n] = make([]N, m.width)
	}
	for j := range m.rows[n] {
		m.rows[n][j] = m.zero
	}
	return m.rows[n]
}

func (m *rounded[N]) subMul(dst []N, k N, src []N) {
	if !m.field.subMul(dst, k, src) {
		m.err = ErrOverflow
	}
}

// check looks for numbers out of range.
func (m *rounded[N]) check(row []N) { m.subMul(row, m.zero, row) }

func (m *rounded[N]) Append(row []rational.Rat) {
	dst := m.grow()
	for j, a := range row {
		dst[j] = m.field.from(a)
	}
	m.check(dst)
}

func (m *rounded[N]) AppendSum(parts []Multiple) {
	sum := m.grow()
	for _, part := range parts {
		m.subMul(sum, m.field.from(rational.Int(-part.Times)), m.rows[part.Row])
	}
}

func (m *rounded[N]) Pivot(r, s int) {
	pivot := m.rows[r]
	p := pivot[s]
	pivot[s] = m.one
	for j, a := range pivot {
		pivot[j] = m.field.quo(a, p)
	}
	m.check(pivot)
	for i, row := range m.rows {
		if v := row[s]; i != r && m.field.float(v) != 0 {
			row[s] = m.zero
			m.subMul(row, v, pivot)
		}
	}
}

// split returns the fractional part of x and its distance from an integer.
func (m *rounded[N]) split(x N) (f N, distance float64) {
	f = m.field.sub(x, m.field.floor(x))
	return f, min(m.field.float(f), m.field.float(m.field.sub(m.one, f)))
}

func (m *rounded[N]) Distance(i, j int, integer bool) float64 {
	if !integer {
		return math.Abs(m.field.float(m.rows[i][j]))
	}
	_, distance := m.split(m.rows[i][j])
	return distance
}

func (m *rounded[N]) Fractional(i int) bool {
	return !m.eps2.Within(m.Distance(i, 0, true), m.tolerances.Eps2)
}

func (m *rounded[N]) Floor(i int) rational.Rat {
	if m.Fractional(i) {
		return m.At(i, 0).Floor()
	}
	return m.At(i, 0).Add(rational.New(1, 2)).Floor()
}

func (m *rounded[N]) AppendCut(source int, integer []bool, formula *Formula) {
	src, cut := m.rows[source], m.grow()
	f0, _ := m.split(src[0])
	divisors := [...]N{Unit: m.one, Down: f0, Up: m.field.sub(m.one, f0)}
	signs := [...]N{m.one, m.zero, m.field.sub(m.zero, m.one)} // -Times and -Plus, indexed by their value + 1
	for j, f := range src {
		whole, threshold, distance := j == 0 || integer[j], m.zero, math.Abs(m.field.float(f))
		if whole {
			f, distance = m.split(f)
			threshold = f0
		}
		if j > 0 && m.eps1.Within(distance, m.tolerances.Eps1) {
			continue
		}
		c := formula.pick(whole, m.field.float(m.field.sub(f, threshold)) > 0)
		if m.field.float(divisors[c.Over]) == 0 {
			m.err = ErrOverflow
			return
		}
		cut[j] = m.field.quo(m.field.sub(signs[c.Plus+1], m.field.mul(signs[1-c.Times], f)), divisors[c.Over])
	}
	m.check(cut)
}

func (m *rounded[N]) Sign(i, j int) int {
	if j == 0 {
		return signBeyond(m.field.float(m.rows[i][0]), m.tolerances.Feasibility)
	}
	return signBeyond(m.field.float(m.rows[i][j]), m.tolerances.Pivot)
}

func signBeyond(x, tolerance float64) int {
	switch {
	case x > tolerance:
		return 1
	case x < -tolerance:
		return -1
	}
	return 0
}

func (m *rounded[N]) Compare(a, b, c, d Cell) int { return m.order(m.ratio(a, b), m.ratio(c, d)) }

func (m *rounded[N]) ratio(a, b Cell) N {
	x := m.one
	if a.Row >= 0 {
		x = m.rows[a.Row][a.Col]
	}
	if b.Row < 0 {
		return x
	}
	return m.field.quo(x, m.abs(m.rows[b.Row][b.Col]))
}

func (m *rounded[N]) abs(x N) N {
	if m.field.float(x) < 0 {
		return m.field.sub(m.zero, x)
	}
	return x
}

func (m *rounded[N]) order(x, y N) int {
	size := min(max(1, math.Abs(m.field.float(x)), math.Abs(m.field.float(y))), math.MaxFloat64)
	return signBeyond(m.field.float(m.field.sub(x, y)), m.tolerances.Tie*size)
}

func (m *rounded[N]) CompareOffsets(i, k int) int {
	half := m.field.from(rational.New(1, 2))
	f, _ := m.split(m.rows[i][0])
	g, _ := m.split(m.rows[k][0])
	return m.order(m.abs(m.field.sub(f, half)), m.abs(m.field.sub(g, half)))
}

func (m *rounded[N]) Approximate(i int, dst []float64) {
	for j, a := range m.rows[i] {
		dst[j] = m.field.float(a)
	}
}
