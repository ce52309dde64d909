package simplex

import (
	"slices"

	"github.com/exactcut/exactcut/internal/lp/lu"
)

// AddRows appends rows, with their logicals basic. The duals, and the
// steepest-edge weights of the other rows, are unchanged by that.
func (lp *LP) AddRows(rows []Row) {
	if len(rows) > 0 {
		lp.appendCoefficients(rows)
		lp.appendLogicals(rows)
	}
}

// appendCoefficients appends the unscaled rows, without zeros or repeats.
func (lp *LP) appendCoefficients(rows []Row) {
	total := 0
	for _, row := range rows {
		total += min(len(row.Index), lp.n)
	}
	lp.rows.Entries = slices.Grow(lp.rows.Entries, total)
	sum := lp.pivotRow.zeroed(lp.n)
	for _, row := range rows {
		if !wellFormed(row, lp.n) {
			lp.malformed, row = true, Row{}
		}
		for t, j := range row.Index {
			sum[j] += row.Value[t]
		}
		for _, j := range row.Index {
			if sum[j] != 0 {
				lp.rows.Entries = append(lp.rows.Entries, lu.Entry{Value: sum[j], Index: j})
				sum[j] = 0
			}
		}
		lp.rows.EndLine()
	}
	lp.work += int64(6 * total)
}

func wellFormed(row Row, n int) bool {
	if len(row.Index) != len(row.Value) {
		return false
	}
	for t, j := range row.Index {
		if j < 0 || int(j) >= n || !finite(row.Value[t]) {
			return false
		}
	}
	return true
}

// appendLogicals scales the rows just appended and makes their logicals basic.
func (lp *LP) appendLogicals(rows []Row) {
	for _, row := range rows {
		lp.appendVariable(scaleRow(lp.rows.Line(lp.m), lp.scale), row.Lower, row.Upper)
		lp.vars[lp.n+lp.m].state = Basic
		lp.m++
	}
	lp.reshaped()
}

func (lp *LP) reserve(variables int) {
	lp.vars = slices.Grow(lp.vars, variables)
	for _, s := range lp.byVariable() {
		*s = slices.Grow(*s, variables)
	}
}

// byVariable lists the float arrays that have an element for each variable.
func (lp *LP) byVariable() [7]*[]float64 {
	return [...]*[]float64{&lp.scale, &lp.unscale, &lp.cost, &lp.direction, &lp.reduced, &lp.weights, &lp.shifts.amount}
}

func (lp *LP) appendVariable(scale, lower, upper float64) {
	j := len(lp.vars)
	for _, s := range lp.byVariable() {
		*s = append(*s, 0)
	}
	lp.scale[j], lp.unscale[j] = scale, 1/scale
	v := variable{lower: lower / scale, upper: upper / scale, position: -1}
	v.state = v.nearestState()
	lp.vars = append(lp.vars, v)
	lp.crossed += lu.Bit(crossed(v.lower, v.upper))
}

// DeleteRows removes each row i with drop[i] set; the others keep their order.
// The basis survives if the logicals of those rows are basic, and is repaired if not.
func (lp *LP) DeleteRows(drop []bool) {
	if !slices.Contains(drop, true) {
		return
	}
	lp.rememberWeights()
	lp.forgetChanges()
	lp.history.forget(lp.vars)
	lp.head = lp.head[:0]
	kept, entries, arrays := 0, lp.rows.Entries[:0], lp.byVariable()
	for i := range lp.m {
		v, row := lp.vars[lp.n+i], lp.rows.Line(i)
		if i < len(drop) && drop[i] {
			lp.crossed -= lu.Bit(crossed(v.lower, v.upper))
			continue
		}
		lp.rows.Start[kept] = int32(len(entries))
		entries = append(entries, row...)
		lp.vars[lp.n+kept] = v
		for _, s := range arrays {
			(*s)[lp.n+kept] = (*s)[lp.n+i]
		}
		kept++
	}
	lp.m, lp.vars = kept, lp.vars[:lp.n+kept]
	lp.rows.Start, lp.rows.Entries = lp.rows.Start[:kept], entries
	lp.rows.EndLine()
	for _, s := range arrays {
		*s = (*s)[:lp.n+kept]
	}
	lp.reshaped()
}

// reshaped notes that the set of rows has changed.
func (lp *LP) reshaped() {
	lp.rememberWeights()
	lp.head = lp.head[:0]
	lp.history.shape++
	lp.stale |= staleColumns | staleFactors | staleSolution
}

// rebuildColumns derives everything that depends on the set of rows.
func (lp *LP) rebuildColumns() {
	lp.columns.Transpose(&lp.rows, lp.n)
	lp.duals = lu.Zeroed(lp.duals, lp.m)
	lp.live.reset(&lp.rows, lp.n)
	lp.forgetChanges()
	for j := range lp.vars {
		lp.direction[j] = 0
	}
	lp.free, lp.movable = 0, 0
	for j := range lp.vars {
		v := &lp.vars[j]
		lp.free += lu.Bit(v.state == AtZero)
		if v.state != Basic {
			lp.place(int32(j), v.validState(v.state))
		}
	}
	lp.work += int64(4*len(lp.rows.Entries) + 4*len(lp.vars))
}
