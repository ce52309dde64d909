package lppresolve

import (
	"cmp"
	"slices"
)

// The balance equations of a closed network add up to zero, so any one can go. It
// matters which: that node stays the root of every spanning tree, and with a hub as
// the root the subtrees, and so the rows of the basis's inverse, stay small.

// dropDependentRows removes the longest of each such set of equations.
func (r *reducer) dropDependentRows() {
	weights, equations := make([]float64, len(r.removed)), make([]int32, r.n)
	for row := r.n; int(row) < len(r.removed); row++ {
		if r.isEquation(row) {
			for c := range r.line(row) {
				equations[c.col]++
			}
		}
	}
	sums := make([]float64, r.n)
	for row := r.n; int(row) < len(r.removed); row++ {
		if !r.isEquation(row) || weights[row] != 0 {
			continue
		}
		if rows := r.network(row, weights, equations); r.cancels(rows, weights, sums) {
			hub := slices.MaxFunc(rows, func(a, b int32) int { return cmp.Compare(r.count[a], r.count[b]) })
			r.steps = append(r.steps, redundantRow{hub})
			r.remove(hub)
		}
	}
}

func (r *reducer) isEquation(row int32) bool { return !r.removed[row] && r.isFixed(row) }

// network returns the equations that arcs join to the first, and weighs them so that those
// arcs cancel. An arc is a column in just two equations.
func (r *reducer) network(first int32, weights []float64, equations []int32) []int32 {
	rows := []int32{first}
	weights[first] = 1
	for head := 0; head < len(rows); head++ {
		for c := range r.line(rows[head]) {
			if equations[c.col] != 2 {
				continue
			}
			for other := range r.line(c.col) {
				if weight := -weights[c.row] * c.value / other.value; weights[other.row] == 0 && weight != 0 && r.isEquation(other.row) {
					weights[other.row], rows = weight, append(rows, other.row)
				}
			}
		}
	}
	return rows
}

// cancels reports whether the weighted equations add up to 0 = 0. It leaves sums zero.
func (r *reducer) cancels(rows []int32, weights, sums []float64) bool {
	var side partialSum
	for _, row := range rows {
		side.add(weights[row] * r.lower[row])
		for c := range r.line(row) {
			sums[c.col] = minus(sums[c.col], -weights[row]*c.value)
		}
	}
	excess, cancelled := side.excess(0, 0)
	for _, row := range rows {
		for c := range r.line(row) {
			cancelled, sums[c.col] = cancelled && sums[c.col] == 0, 0
		}
	}
	return cancelled && excess == 0
}
