// Package arith holds the numbers of a dense tableau, exactly or in floating
// point. The simplex method and the cutting-plane loop see only [Matrix], whose
// operations work on whole rows, so one algorithm runs over every arithmetic
// and pays for dynamic dispatch once a row.
package arith

import "github.com/exactcut/exactcut/rational"

// Matrix is a list of rows x = a0 - Σ a·t. Column 0 holds a0.
type Matrix interface {
	// Reset removes all rows and sets the number of columns.
	Reset(width int)
	// Len returns the number of rows.
	Len() int
	// Append adds a row.
	Append(row []rational.Rat)
	// AppendSum adds a sum of multiples of rows.
	AppendSum(parts []Multiple)
	// AppendCut adds the row of the slack Σ g·t - g0, where the formula gives g
	// from the entries of the fractional row source and g0 from its value.
	// integer[j] tells whether the t of column j is an integer. The new row may
	// be compared and removed at once; any other use needs Reduce first.
	AppendCut(source int, integer []bool, formula *Formula)
	// Reduce brings row i to lowest terms.
	Reduce(i int)
	// Remove deletes row i. Later rows move up.
	Remove(i int)
	// Pivot exchanges the x of row r with the t of column s.
	Pivot(r, s int)

	// Sign returns the sign of an entry.
	Sign(i, j int) int
	// IsZero reports whether an entry is zero, with no tolerance.
	IsZero(i, j int) bool
	// Compare compares a/|b| with c/|d|.
	Compare(a, b, c, d Cell) int
	// Fractional reports whether the value of row i is not an integer.
	Fractional(i int) bool
	// CompareOffsets compares |f0 - 1/2| of the fractional rows i and k.
	CompareOffsets(i, k int) int
	// Floor returns the value of row i, rounded down if it is fractional.
	Floor(i int) rational.Rat

	// At returns the fraction that an entry is.
	At(i, j int) rational.Rat
	// Approximate writes row i to dst in float64.
	Approximate(i int, dst []float64)
	// Bits returns the length of the longest numerator or denominator, or 0 in
	// an arithmetic of fixed size.
	Bits() int
	// Err reports why the numbers have become useless, if they have.
	Err() error
}

// Cell is the place of an entry.
type Cell struct{ Row, Col int }

// One is a Cell that always holds 1.
var One = Cell{Row: -1}

// Multiple is an integer multiple of a row.
type Multiple struct {
	Row   int
	Times int64
}

// WithSum calls use with a row that holds the sum of the parts. If that row had
// to be made, it is removed afterwards.
func WithSum(m Matrix, parts []Multiple, use func(row int)) {
	if len(parts) == 1 && parts[0].Times == 1 {
		use(parts[0].Row)
		return
	}
	row := m.Len()
	m.AppendSum(parts)
	use(row)
	m.Remove(row)
}

// Recipe is all that it takes to derive a cut from a matrix.
type Recipe struct {
	Source  []Multiple // the source row is their sum
	Integer []bool     // by column
	Formula Formula
}

// Apply appends the cut to m.
func (r *Recipe) Apply(m Matrix) {
	WithSum(m, r.Source, func(row int) { m.AppendCut(row, r.Integer, &r.Formula) })
	m.Reduce(m.Len() - 1)
}
