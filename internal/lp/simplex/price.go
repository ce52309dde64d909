package simplex

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/lu"
	"github.com/exactcut/exactcut/internal/lp/lu/vector"
)

// negligible is the size below which an entry of a pivot row is rounding error.
const negligible = 1e-14

// pivotRow is the product of a row of B⁻¹ with [A −I]. It is right for the
// variables that can enter the basis, and arbitrary for the others.
type pivotRow struct {
	value []float64 // by variable
	index []int32   // unless full: lists each nonzero once
	full  bool      // too many are nonzero for a list to pay
}

// zeroed clears the row and returns it with the given length.
func (r *pivotRow) zeroed(length int) []float64 {
	if r.full {
		clear(r.value)
	} else {
		for _, j := range r.index {
			r.value[j] = 0
		}
	}
	r.value, r.index, r.full = lu.Resized(r.value, length), lu.Resized(r.index, length+vector.Width)[:0], false
	return r.value
}

// price computes the pivot row from the inverse row.
func (lp *LP) price() {
	l, row := &lp.live, &lp.pivotRow
	if l.waste > 6*l.nonzeros+8*lp.m {
		lp.sweep()
	}
	row.zeroed(len(lp.vars))
	work := 0
	for _, e := range lp.inverseRow {
		work += int(l.end[e.Index] - l.start[e.Index])
	}
	switch {
	case suitsFull(2*min(work, len(l.columns))+len(lp.inverseRow), len(lp.vars)):
		row.full = true
		work = lp.combineRows()
	case work > len(l.columns):
		work = lp.combineRows() + len(l.columns)
		row.index = append(row.index, l.columns...)
	default:
		lp.combineRowsListing()
		work *= 3
	}
	for _, e := range lp.inverseRow {
		row.value[lp.n+int(e.Index)] = -e.Value
	}
	if !row.full {
		for _, e := range lp.inverseRow {
			row.index = append(row.index, int32(lp.n)+e.Index)
		}
	}
	l.waste += work - work*lp.movable/(l.nonzeros+1)
	lp.work += int64(2*work/3 + 8*len(lp.inverseRow))
}

func (lp *LP) combineRows() (work int) {
	l, sum, full := &lp.live, lp.pivotRow.value[:lp.n], lp.pivotRow.full
	for _, e := range lp.inverseRow {
		switch index, value := l.row(e.Index); {
		case full && suitsFull(len(index), lp.n):
			vector.AddScaled(sum, l.full[int(l.fullAt[e.Index])*lp.n:], e.Value)
			lp.work += int64(lp.n / (2 * vector.Speedup))
		case l.uniform[e.Index] && len(index) > 0:
			vector.ScatterConstant(sum, index, e.Value*value[0])
			work += len(index)
		default:
			vector.Scatter(sum, index, value, e.Value)
			work += len(index)
		}
	}
	return work
}

// combineRowsListing is combineRows for few entries, and lists the columns met.
func (lp *LP) combineRowsListing() {
	// Added to each sum, so that one that has cancelled does not look untouched.
	const trace = 1e-100
	row, count := &lp.pivotRow, 0
	sum, met := row.value, row.index[:lp.n+1]
	for _, e := range lp.inverseRow {
		index, value := lp.live.row(e.Index)
		value = value[:len(index)]
		for t, j := range index {
			before := sum[j]
			sum[j], met[count] = before+e.Value*value[t]+trace, j
			count += lu.Bit(math.Float64bits(before) == 0)
		}
	}
	row.index = met[:count]
}

// pivotRowIndex lists the nonzeros of the pivot row among the variables that can enter.
func (lp *LP) pivotRowIndex() []int32 {
	row, count := &lp.pivotRow, 0
	out := lu.Resized(lp.ratios.screened, len(row.value)+vector.Width)
	lp.ratios.screened = out
	if row.full {
		lp.work += int64(len(row.value) / vector.Speedup)
		return vector.Support(row.value, lp.direction, negligible, out)
	}
	for _, j := range row.index {
		a := row.value[j] * lp.direction[j]
		out[count] = j
		count += lu.Bit(a*a > negligible*negligible)
	}
	lp.work += int64(len(row.index))
	return out[:count]
}

// moveDuals adds step times the inverse row to the duals.
func (lp *LP) moveDuals(step float64) {
	duals, reduced, row := lp.duals, lp.reduced, &lp.pivotRow
	for _, e := range lp.inverseRow {
		duals[e.Index] += step * e.Value
	}
	if row.full {
		vector.AddScaled(reduced, row.value, -step)
		lp.work += int64(len(reduced) / vector.Speedup)
		return
	}
	for _, j := range row.index {
		reduced[j] -= step * row.value[j]
	}
	lp.work += int64(len(row.index))
}
