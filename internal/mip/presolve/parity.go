package presolve

import (
	"math/bits"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
)

// Modulo 2, equalities among integers are a linear system, and its even
// coefficients vanish. Elimination may find a sum of them in which at most two
// coefficients are odd. The even rest then rounds to a single value if the odd
// columns are binary, which fixes the one, ties the two, or shows that there is no point.

// mostParityWork limits the words that the elimination may visit.
const mostParityWork = 2e8

// parityRow is a sum of equalities: bits for its odd columns, then bits for its summands.
type parityRow []uint64

func (p parityRow) flip(k int)     { p[k/64] ^= 1 << (k % 64) }
func (p parityRow) has(k int) bool { return p[k/64]>>(k%64)&1 == 1 }

// members returns the first bits that are set, up to the given number.
func (p parityRow) members(most int) []int {
	var set []int
	for w, word := range p {
		for ; word != 0 && len(set) < most; word &= word - 1 {
			set = append(set, 64*w+bits.TrailingZeros64(word))
		}
	}
	return set
}

func isEven(c wide.Int) bool { return divides(wide.Of(2), c) }

// paritySystem returns the equalities that have an even coefficient, and their odd
// columns, with the binary ones last.
func (r *reducer) paritySystem() (rows []*program.Row, columns []int32) {
	seen := make([]bool, len(r.columns))
	for _, row := range r.liveRows {
		if row.Cut || !row.Integral || !row.IsEquality() || longest(row.Coef) == 1 || !slices.ContainsFunc(row.Coef, isEven) {
			continue
		}
		rows = append(rows, row)
		for k, j := range row.Index {
			if !seen[j] && !isEven(row.Coef[k]) {
				seen[j], columns = true, append(columns, j)
			}
		}
	}
	binaries := slices.DeleteFunc(slices.Clone(columns), func(j int32) bool { return !r.isBinary(j) })
	return rows, append(slices.DeleteFunc(columns, r.isBinary), binaries...)
}

func (r *reducer) eliminateModTwo() {
	rows, columns := r.paritySystem()
	words := (len(columns) + 63) / 64
	width := words + (len(rows)+63)/64
	if float64(len(rows))*float64(len(rows))*float64(width) > mostParityWork {
		return
	}
	position := make(map[int32]int, len(columns))
	for k, j := range columns {
		position[j] = k
	}
	system := make([]parityRow, len(rows))
	for i, row := range rows {
		system[i] = make(parityRow, width)
		system[i].flip(64*words + i)
		for k, j := range row.Index {
			if !isEven(row.Coef[k]) {
				system[i].flip(position[j])
			}
		}
	}
	r.work += reduceModTwo(system, words)
	allowed := r.allow(1000)
	for _, sum := range system {
		var odd []int32
		for _, k := range sum[:words].members(3) {
			odd = append(odd, columns[k])
		}
		if len(odd) > 2 || slices.ContainsFunc(odd, func(j int32) bool { return !r.isBinary(j) }) || !allowed() {
			continue
		}
		var parts []program.Part
		for _, i := range sum[words:].members(len(rows)) {
			parts = append(parts, program.Part{Row: rows[i], Weight: one})
		}
		r.useParity(r.combination(parts, nil), odd)
	}
}

// reduceModTwo is Gauss-Jordan elimination on the first words. It returns its work.
func reduceModTwo(system []parityRow, words int) (work int64) {
	for i, pivot := range system {
		first := pivot[:words].members(1)
		for other, row := range system {
			if other != i && len(first) > 0 && row.has(first[0]) {
				for w := range row {
					row[w] ^= pivot[w]
				}
				work += int64(len(row)) / 4
			}
		}
	}
	return work
}

// useParity is given a row whose coefficients are even but for the given binary columns.
func (r *reducer) useParity(sum *program.Row, odd []int32) {
	for _, signs := range [...][]wide.Int{{one, one}, {one, one.Neg()}} {
		signs = signs[:len(odd)]
		r.sum.AddScaled(one, sum.Index, sum.Coef)
		r.sum.AddScaled(one.Neg(), odd, signs)
		index, even := r.sum.Drain(nil, nil)
		var facts [2]fact
		for _, end := range ends {
			rounded := r.normal(r.infer(index, even, end.Other(), part{sideOf(sum, end.Other()), one}))
			facts[end] = r.infer(odd, signs, end, part{sideOf(sum, end), one}, part{rounded, wide.Content(even)})
		}
		if row := r.rowOf(false, facts[:]...); row.Sides[lower].Finite && row.Sides[upper].Finite && row.Sides[lower].Value.Cmp(row.Sides[upper].Value) >= 0 {
			r.add(row)
			r.changes += len(odd)
			return
		}
	}
}
