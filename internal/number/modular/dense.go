package modular

import (
	"context"
	"slices"
)

// eliminateDense finishes the factorization a row at a time (Doolittle's order),
// which makes each entry one inner product. A row that comes out zero depends on
// the earlier ones and gets no pivot.
func (n *nucleus) eliminateDense(ctx context.Context) error {
	lu, f, base := n.lu, n.lu.field, len(n.lu.Rows)
	var open []int32
	above := make([][]uint64, len(n.cols)) // the dense part of U, by columns
	for j, count := range n.colCount {
		if count >= 0 && len(n.cols[j]) > 0 {
			open, above[j] = append(open, int32(j)), make([]uint64, 0, n.height)
		}
	}
	lu.lower, lu.upper = slices.Grow(lu.lower, n.height*n.width/2), slices.Grow(lu.upper, n.height*n.width/2)
	row, left := n.pivotRow, make([]uint64, 0, n.height)
	for i, count := range n.rowCount {
		if count < 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, e := range n.rows[i] {
			row[e.Index] = e.Value
		}
		left = left[:0]
		for t, j := range lu.Cols[base:] {
			left, row[j] = append(left, f.inner(row[j], left, above[j])), 0
			if left[t] != 0 {
				lu.lower = append(lu.lower, link{int32(base + t), int32(i), f.Neg(f.Mul(left[t], lu.inverse[base+t]))})
			}
		}
		for _, j := range open {
			row[j] = f.inner(row[j], left, above[j])
		}
		k := slices.IndexFunc(open, func(j int32) bool { return row[j] != 0 })
		if k < 0 {
			continue
		}
		step, factor := lu.pivot(int32(i), open[k], row[open[k]])
		row[open[k]] = 0
		open = slices.Delete(open, k, k+1)
		for _, j := range open {
			u := f.Mul(row[j], factor)
			if above[j], row[j] = append(above[j], u), 0; u != 0 {
				lu.upper = append(lu.upper, link{step, j, u})
			}
		}
	}
	return nil
}

// inner returns start + a·b.
func (f Field) inner(start uint64, a, b []uint64) uint64 {
	s := sum{low: start}
	b = b[:len(a)]
	for k, x := range a {
		s = s.plus(x, b[k])
	}
	return f.total(s)
}
