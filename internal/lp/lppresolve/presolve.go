// Package lppresolve shrinks a floating-point linear program, and takes an
// optimal basis of what is left back to a basis of the whole (after Andersen and
// Andersen, 1995).
//
// It uses tolerances freely, because its only product is a proposed basis. It
// never decides that a program is infeasible or unbounded: rows and columns that
// suggest so are left for the simplex method.
package lppresolve

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/simplex"
)

const (
	// cancellation is the share of its terms below which a sum is taken for zero.
	cancellation = 1e-12
	// workPerNonzero bounds the effort, which long rows could make quadratic.
	workPerNonzero = 200
)

// LP is the data of [simplex.New]. No row may name a column twice.
type LP struct {
	Cost, Lower, Upper []float64
	Rows               []simplex.Row
}

// Reduction is a smaller LP and the way back.
type Reduction struct {
	LP
	n, m  int
	kept  []int32 // for each variable of LP, its number in the whole
	steps []step
}

// reducer holds the LP while it shrinks. As in package simplex, variable n+i is
// the activity of row i.
type reducer struct {
	matrix
	cost, lower, upper []float64
	removed            []bool
	pending            []bool // changed since it was last examined
	activities         []activity
	steps              []step
}

// Reduce presolves lp, which it only reads.
func Reduce(lp LP) *Reduction {
	r := newReducer(lp)
	budget := workPerNonzero * len(r.cells)
	// Substitutions come second: they cost fill, and hide simpler reductions.
	for _, substitute := range []bool{false, true} {
		for v := range r.pending {
			r.pending[v] = true
		}
		for before := -1; before < len(r.steps) && r.work < budget; {
			before = len(r.steps)
			r.sweep(substitute, budget)
		}
	}
	r.dropDependentRows()
	return r.extract()
}

func newReducer(lp LP) *reducer {
	n, m := len(lp.Cost), len(lp.Rows)
	r := &reducer{
		matrix: newMatrix(n, lp.Rows),
		cost:   append([]float64(nil), lp.Cost...), lower: make([]float64, n+m), upper: make([]float64, n+m),
		removed: make([]bool, n+m), pending: make([]bool, n+m), activities: make([]activity, m),
	}
	copy(r.lower, lp.Lower)
	copy(r.upper, lp.Upper)
	for i, row := range lp.Rows {
		r.lower[n+i], r.upper[n+i] = row.Lower, row.Upper
	}
	return r
}

// sweep examines the pending rows and then the pending columns.
func (r *reducer) sweep(substitute bool, budget int) {
	r.work += len(r.pending)
	for v := int32(len(r.pending)) - 1; v >= 0 && r.work < budget; v-- {
		if !r.pending[v] || r.removed[v] {
			continue
		}
		if r.pending[v] = false; v >= r.n {
			r.examineRow(v, substitute)
		} else {
			r.examineColumn(v, substitute)
		}
	}
}

// touch notes that variable v has changed, for those that meet it.
func (r *reducer) touch(v int32) {
	if r.pending[v] = true; v >= r.n {
		r.activities[v-r.n].valid = false
	}
}

// remove takes a row or column out of the matrix.
func (r *reducer) remove(v int32) {
	r.removed[v] = true
	for c := range r.line(v) {
		r.touch(c.across(v))
		r.unlink(c)
	}
}

func (r *reducer) extract() *Reduction {
	out := &Reduction{n: int(r.n), m: len(r.activities), steps: r.steps}
	cols, rows := remaining(r.removed[:r.n]), remaining(r.removed[r.n:])
	out.Cost, out.Lower, out.Upper = make([]float64, 0, cols), make([]float64, 0, cols), make([]float64, 0, cols)
	out.Rows, out.kept = make([]simplex.Row, 0, rows), make([]int32, 0, cols+rows)
	place, nonzeros := make([]int32, r.n), 0
	for j := range r.n {
		if !r.removed[j] {
			place[j], nonzeros = int32(len(out.kept)), nonzeros+int(r.count[j])
			out.kept = append(out.kept, j)
			out.Cost, out.Lower, out.Upper = append(out.Cost, r.cost[j]), append(out.Lower, r.lower[j]), append(out.Upper, r.upper[j])
		}
	}
	index, value := make([]int32, 0, nonzeros), make([]float64, 0, nonzeros)
	for row := r.n; int(row) < len(r.removed); row++ {
		if r.removed[row] {
			continue
		}
		for c := range r.line(row) {
			index, value = append(index, place[c.col]), append(value, c.value)
		}
		out.kept = append(out.kept, row)
		out.Rows = append(out.Rows, simplex.Row{Index: index, Value: value, Lower: r.lower[row], Upper: r.upper[row]})
		index, value = index[len(index):], value[len(value):]
	}
	return out
}

func remaining(removed []bool) (count int) {
	for _, gone := range removed {
		if !gone {
			count++
		}
	}
	return count
}

// minus returns a - b, or zero if that is no more than rounding error.
func minus(a, b float64) float64 {
	if math.Abs(a-b) < cancellation*math.Abs(a) {
		return 0
	}
	return a - b
}

func finite(x float64) bool { return !math.IsInf(x, 0) }
