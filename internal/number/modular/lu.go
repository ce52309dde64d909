package modular

import (
	"context"
	"math/bits"
)

// Entry is a nonzero of a sparse row.
type Entry struct {
	Index int32
	Value uint64
}

// LU is a factorization L·D·U, with unit triangles, of a largest nonsingular
// part of a matrix.
type LU struct {
	// Rows and Cols hold the position of each pivot. Their length is the rank.
	Rows, Cols []int32

	field   Field
	inverse []uint64 // of each pivot
	// The triangles are negated, so that solving only adds. An entry lies in the
	// column of L, or the row of U, of its step, and at the row or column other.
	lower, upper []link
}

type link struct {
	step, other int32
	value       uint64
}

// Factor factors a matrix of any shape and rank, and overwrites its rows.
// Singletons go first, as they need no arithmetic; Markowitz's rule orders the
// nucleus that remains, until it is dense.
func Factor(ctx context.Context, f Field, rows [][]Entry, cols int) (*LU, error) {
	size := min(len(rows), cols)
	lu := &LU{field: f, Rows: make([]int32, 0, size), Cols: make([]int32, 0, size), inverse: make([]uint64, 0, size)}
	a := newActive(lu, rows, cols)
	a.takeSingletons()
	if len(lu.Rows) == size {
		return lu, nil
	}
	return lu, newNucleus(a).eliminate(ctx)
}

// pivot records a pivot and returns its step and the negated inverse of its value.
func (lu *LU) pivot(row, col int32, value uint64) (step int32, factor uint64) {
	inverse := lu.field.Inv(value)
	lu.Rows, lu.Cols, lu.inverse = append(lu.Rows, row), append(lu.Cols, col), append(lu.inverse, inverse)
	return int32(len(lu.Rows) - 1), lu.field.Neg(inverse)
}

// Solver solves systems with one matrix. Both triangles are stored by rows, so
// that each unknown costs one inner product and one reduction.
type Solver struct {
	field             Field
	in, out           []int32
	inverse, work     []uint64
	forward, backward triangle
}

type triangle struct {
	start, index []int32
	value        []uint64
}

// Solver returns a solver for the matrix, which must be square and nonsingular,
// or for its transpose.
func (lu *LU) Solver(transposed bool) *Solver {
	s := &Solver{field: lu.field, in: lu.Rows, out: lu.Cols, inverse: lu.inverse, work: make([]uint64, len(lu.Rows))}
	first, second := lu.lower, lu.upper
	if transposed {
		s.in, s.out, first, second = s.out, s.in, second, first
	}
	s.forward, s.backward = arrange(first, s.in, true), arrange(second, s.out, false)
	return s
}

// arrange sorts links into the rows of a triangle that is numbered by steps.
func arrange(links []link, order []int32, below bool) triangle {
	stepOf := make([]int32, len(order))
	for step, i := range order {
		stepOf[i] = int32(step)
	}
	place := func(l link) (row, col int32) {
		if below {
			return stepOf[l.other], l.step
		}
		return l.step, stepOf[l.other]
	}
	t := triangle{make([]int32, len(order)+2), make([]int32, len(links)), make([]uint64, len(links))}
	for _, l := range links {
		row, _ := place(l)
		t.start[row+2]++
	}
	for i := 2; i < len(t.start); i++ {
		t.start[i] += t.start[i-1]
	}
	for _, l := range links {
		row, col := place(l)
		k := t.start[row+1]
		t.index[k], t.value[k] = col, l.value
		t.start[row+1]++
	}
	return t
}

// Solve replaces the right-hand side b by the solution.
func (s *Solver) Solve(b []uint64) {
	f, z := s.field, s.work
	for t, i := range s.in {
		z[t] = b[i]
		if from, to := s.forward.start[t], s.forward.start[t+1]; from < to {
			z[t] = f.total(gather(sum{low: z[t]}, s.forward.index[from:to], s.forward.value[from:to], z))
		}
	}
	for t := len(z) - 1; t >= 0; t-- {
		from, to := s.backward.start[t], s.backward.start[t+1]
		high, low := bits.Mul64(z[t], s.inverse[t])
		z[t] = f.total(gather(sum{0, high, low}, s.backward.index[from:to], s.backward.value[from:to], z))
		b[s.out[t]] = z[t]
	}
}

func gather(s sum, index []int32, value, x []uint64) sum {
	value = value[:len(index)]
	for k, j := range index {
		s = s.plus(value[k], x[j])
	}
	return s
}
