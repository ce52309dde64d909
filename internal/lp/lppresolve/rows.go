package lppresolve

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/simplex"
)

// activity is the range of a row over the bounds of its columns.
type activity struct {
	least, most partialSum
	valid       bool
}

// partialSum adds the finite terms and counts the infinite ones.
type partialSum struct {
	sum, size float64
	infinite  int
}

func (s *partialSum) add(term float64) {
	if finite(term) {
		s.sum, s.size = s.sum+term, s.size+math.Abs(term)
	} else {
		s.infinite++
	}
}

// excess returns by how much the sum, without one of its terms, exceeds side. It
// reports false if that is infinite.
func (s partialSum) excess(side, without float64) (float64, bool) {
	if finite(without) {
		s.sum -= without
	} else {
		s.infinite--
	}
	if s.infinite > 0 || !finite(side) {
		return 0, false
	}
	// A sum of huge bounds says nothing about a small difference.
	const largestError = 1e-9
	if excess := s.sum - side; math.Abs(excess) > cancellation*s.size {
		return excess, true
	}
	return 0, cancellation*s.size < largestError*max(1, math.Abs(side))
}

// termRange returns the least and the most of a·x over the bounds of variable v.
func (r *reducer) termRange(a float64, v int32) (least, most float64) {
	if a > 0 {
		return a * r.lower[v], a * r.upper[v]
	}
	return a * r.upper[v], a * r.lower[v]
}

func (r *reducer) activity(row int32) *activity {
	a := &r.activities[row-r.n]
	if !a.valid {
		*a = activity{valid: true}
		for c := range r.line(row) {
			least, most := r.termRange(c.value, c.col)
			a.least.add(least)
			a.most.add(most)
		}
	}
	return a
}

func (r *reducer) isFixed(v int32) bool { return r.lower[v] == r.upper[v] }

func (r *reducer) examineRow(row int32, substitute bool) {
	a := r.activity(row)
	above, boundedBelow := a.least.excess(r.lower[row], 0)
	below, boundedAbove := a.most.excess(r.upper[row], 0)
	if (!finite(r.lower[row]) || boundedBelow && above >= 0) && (!finite(r.upper[row]) || boundedAbove && below <= 0) {
		r.steps = append(r.steps, redundantRow{row})
		r.remove(row)
		return
	}
	if r.count[row] == 1 {
		r.singletonRow(row)
	} else if excess, ok := a.least.excess(r.upper[row], 0); ok && excess == 0 {
		r.force(row, -1)
	} else if excess, ok := a.most.excess(r.lower[row], 0); ok && excess == 0 {
		r.force(row, 1)
	} else if substitute && r.count[row] == 2 && r.isFixed(row) {
		r.doubleton(row)
	}
}

// singletonRow turns a row with one entry into bounds on its column.
func (r *reducer) singletonRow(row int32) {
	c := r.cells[r.first[row]]
	lower, upper := r.termRange(1/c.value, row)
	if bounds, ok := r.tighten(c.col, lower, upper); ok {
		r.steps = append(r.steps, singletonRow{row, c.value, bounds})
		r.remove(row)
	}
}

// tighten intersects the bounds of a column with others, unless nothing is left.
func (r *reducer) tighten(col int32, lower, upper float64) (tightening, bool) {
	if minus(lower, r.upper[col]) > 0 || minus(r.lower[col], upper) > 0 {
		return tightening{}, false
	}
	t := tightening{col: col, lower: minus(lower, r.lower[col]) > 0, upper: minus(r.upper[col], upper) > 0}
	if t.lower {
		r.lower[col] = lower
	}
	if t.upper {
		r.upper[col] = upper
	}
	if minus(r.upper[col], r.lower[col]) <= 0 {
		r.upper[col] = r.lower[col]
	}
	if t.lower || t.upper {
		for c := range r.line(col) {
			r.touch(c.row)
		}
	}
	return t, true
}

// force fixes the columns of a row that only its greatest activity satisfies, or
// its least if sign is negative.
func (r *reducer) force(row int32, sign float64) {
	for _, e := range r.entries(row, none) {
		if r.isFixed(e.index) {
			r.fix(e.index, simplex.AtLower)
		}
	}
	entries := r.entries(row, none)
	r.steps = append(r.steps, forcingRow{row, sign, entries})
	r.remove(row)
	for _, e := range entries {
		if e.value*sign > 0 {
			r.fix(e.index, simplex.AtUpper)
		} else {
			r.fix(e.index, simplex.AtLower)
		}
	}
}

// doubleton substitutes one column of an equation with two, after passing its
// bounds on to the other.
func (r *reducer) doubleton(row int32) {
	pair := r.entries(row, none)
	gone, stays := pair[0], pair[1]
	if r.count[gone.index] > r.count[stays.index] {
		gone, stays = stays, gone
	}
	if math.Abs(gone.value) < pivotThreshold*math.Abs(stays.value) {
		gone, stays = stays, gone
	}
	least, most := r.termRange(gone.value, gone.index)
	lower, upper := minus(r.lower[row], most)/stays.value, minus(r.lower[row], least)/stays.value
	if bounds, ok := r.tighten(stays.index, min(lower, upper), max(lower, upper)); ok {
		r.steps = append(r.steps, passedBounds{row, gone, stays.value, bounds})
		r.substitute(row, gone.index, gone.value)
	}
}
