package presolve

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/rational"
)

// If column x2 is k times column x1, cost and all, the program knows only the form
// y = x1 + k·x2. Substituting y - k·x2 for x1 cancels x2 in every row but the one
// that holds the bounds of x1, where it is a slack for the next pass to take.

func (r *reducer) mergeParallelColumns() {
	prints := make([]uint64, len(r.columns))
	var columns []int32
	for j := range r.liveColumns {
		if r.columns[j].degree > 0 {
			columns, prints[j] = append(columns, j), r.columnPrint(j)
		}
	}
	groups, coefIn := repeated(columns, func(j int32) uint64 { return prints[j] }), make([]wide.Int, len(r.rows))
	for _, key := range slices.Sorted(maps.Keys(groups)) {
		r.mergeColumns(groups[key], coefIn)
	}
}

// topEntry returns the entry of column j in its first row that is no cut.
func (r *reducer) topEntry(j int32) entry {
	top := entry{row: math.MaxInt32}
	for e := range r.constraints(j) {
		if e.row < top.row {
			top = e
		}
	}
	return top
}

// columnPrint is likely to be the same for parallel columns.
func (r *reducer) columnPrint(j int32) uint64 {
	unit := r.topEntry(j).value
	ratio := func(value float64) float64 { return float64(float32(value/unit)) + 0 }
	key := mix(-1, ratio(r.columns[j].cost.Float64()))
	for e := range r.constraints(j) {
		key += mix(e.row, ratio(e.value))
	}
	return key
}

// mergeColumns needs coefIn to be all zero, and leaves it so.
func (r *reducer) mergeColumns(group []int32, coefIn []wide.Int) {
	hosts := slices.DeleteFunc(slices.Clone(group), r.isInteger) // beside a continuous column, no integer would stay one
	if len(hosts) == 0 {
		hosts = group
	}
	host := slices.MinFunc(hosts, func(a, b int32) int {
		return cmp.Compare(math.Abs(r.topEntry(a).value), math.Abs(r.topEntry(b).value))
	})
	for e := range r.constraints(host) {
		coefIn[e.row] = r.coef(e)
	}
	var index, positions []int32
	var coef []wide.Int
	for _, j := range group {
		if k, parallel := r.multipleOf(host, j, coefIn); parallel && j != host {
			positions, index, coef = append(positions, int32(len(index))), append(index, j), append(coef, k)
		}
	}
	for e := range r.constraints(host) {
		coefIn[e.row] = wide.Int{}
	}
	// The host's bounds, as a row in the others, show which of them leave no gaps.
	slacks := r.absorbable(&program.Row{Index: index, Coef: coef, Integral: r.isInteger(host), Sides: r.program.Columns[host].Bounds}, positions)
	if len(slacks) == 0 {
		return
	}
	members, multiples := []int32{host}, []wide.Int{one}
	for _, s := range slacks {
		members, multiples = append(members, index[s.at]), append(multiples, coef[s.at])
	}
	_, identity := r.define(members, multiples, rational.Rat{}, r.isInteger(host))
	r.add(r.eliminate(identity, 0))
}

// multipleOf returns the integer k for which column j is k times the host, whose
// coefficients are given by row.
func (r *reducer) multipleOf(host, j int32, coefIn []wide.Int) (wide.Int, bool) {
	const longestMultiple = 20 // bits
	top := r.topEntry(j)
	if r.columns[j].degree != r.columns[host].degree || coefIn[top.row].IsZero() {
		return one, false
	}
	k := quotient(r.coef(top), coefIn[top.row])
	for e := range r.constraints(j) {
		if r.coef(e).Cmp(k.Mul(coefIn[e.row])) != 0 {
			return k, false
		}
	}
	return k, k.BitLen() <= longestMultiple && r.columns[j].cost.Equal(k.Rat().Mul(r.columns[host].cost))
}
