package lppresolve

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/simplex"
)

const (
	// pivotThreshold is the least share of the largest entry of its row that a
	// pivot may be, to keep coefficients from growing.
	pivotThreshold = 0.01
	// mostFill is how many more nonzeros a substitution may leave than it found.
	mostFill = 6
	// mostUpdates spares counting the fill of a substitution that has little hope.
	mostUpdates = 400
)

func (r *reducer) examineColumn(col int32, substitute bool) {
	// A column that no row keeps from moving the cheap way goes to that bound.
	mayFall, mayRise := r.cost[col] >= 0, r.cost[col] <= 0
	for c := range r.line(col) {
		least, most := r.termRange(c.value, c.row)
		if mayFall, mayRise = mayFall && !finite(least), mayRise && !finite(most); !mayFall && !mayRise {
			break
		}
	}
	switch {
	case (r.isFixed(col) || mayFall) && finite(r.lower[col]):
		r.fix(col, simplex.AtLower)
	case mayRise && finite(r.upper[col]):
		r.fix(col, simplex.AtUpper)
	case !substitute:
	case r.count[col] == 1:
		r.singletonColumn(r.cells[r.first[col]])
	default:
		r.aggregate(col)
	}
}

// fix removes a column at one of its bounds.
func (r *reducer) fix(col int32, state simplex.State) {
	value := r.lower[col]
	if state == simplex.AtUpper {
		value = r.upper[col]
	}
	column := r.entries(col, none)
	r.steps = append(r.steps, fixedColumn{col, state, r.isFixed(col), r.cost[col], column})
	for _, e := range column {
		r.shift(e.index, e.value*value)
	}
	r.remove(col)
}

func (r *reducer) shift(row int32, amount float64) {
	r.lower[row], r.upper[row] = minus(r.lower[row], amount), minus(r.upper[row], amount)
}

// singletonColumn removes a column that can stand in for the activity of its one row.
func (r *reducer) singletonColumn(c cell) {
	if r.isImpliedFree(c.col) {
		// The column is basic, so the row's dual is known, and with it the side that holds.
		dual := r.cost[c.col] / c.value
		switch {
		case dual >= 0 && finite(r.lower[c.row]):
			r.steps = append(r.steps, tightRow{c.row, simplex.AtLower, r.isFixed(c.row)})
			r.upper[c.row] = r.lower[c.row]
		case dual <= 0 && finite(r.upper[c.row]):
			r.steps = append(r.steps, tightRow{c.row, simplex.AtUpper, r.isFixed(c.row)})
			r.lower[c.row] = r.upper[c.row]
		default:
			return
		}
		r.substitute(c.row, c.col, c.value)
	} else if r.isFixed(c.row) && r.cost[c.col] == 0 {
		// A cost would have to move onto the other columns, and the dual simplex would
		// then start as if this one were basic: for a penalty, far from the optimum.
		r.steps = append(r.steps, slackColumn{c.row, c.col, c.value})
		least, most := r.termRange(c.value, c.col)
		r.lower[c.row], r.upper[c.row] = minus(r.lower[c.row], most), minus(r.upper[c.row], least)
		r.remove(c.col)
	}
}

// moveCost subtracts a multiple of an equation from the cost.
func (r *reducer) moveCost(row int32, multiple float64) {
	for c := range r.line(row) {
		r.cost[c.col] = minus(r.cost[c.col], multiple*c.value)
		r.touch(c.col)
	}
}

func (r *reducer) isStable(pivot *cell) bool {
	for c := range r.line(pivot.row) {
		if math.Abs(pivot.value) < pivotThreshold*math.Abs(c.value) {
			return false
		}
	}
	return true
}

// aggregate substitutes a column whose bounds are implied, by the shortest
// equation that holds it.
func (r *reducer) aggregate(col int32) {
	var best *cell
	for c := range r.line(col) {
		updates := int(r.count[c.row]-1) * int(r.count[col]-1)
		if r.isFixed(c.row) && updates <= mostUpdates && (best == nil || r.count[c.row] < r.count[best.row]) && r.isStable(c) {
			best = c
		}
	}
	if best != nil && r.fillsLittle(best) && r.isImpliedFree(col) {
		r.substitute(best.row, col, best.value)
	}
}

func (r *reducer) fillsLittle(pivot *cell) bool {
	room := mostFill + r.count[pivot.row] + r.count[pivot.col] - 1
	if (r.count[pivot.row]-1)*(r.count[pivot.col]-1) <= room {
		return true
	}
	for down := range r.line(pivot.col) {
		for along := range r.line(pivot.row) {
			if r.find(down.row, along.col) == nil {
				if room--; room < 0 {
					return false
				}
			}
		}
	}
	return true
}

// substitute eliminates a column whose bounds no longer matter, by an equation.
func (r *reducer) substitute(row, col int32, pivot float64) {
	along, down := r.entries(row, col), r.entries(col, row)
	r.steps = append(r.steps, substitution{row, col, pivot, r.cost[col], down})
	r.moveCost(row, r.cost[col]/pivot)
	r.remove(row)
	r.remove(col)
	for _, d := range down {
		multiple := d.value / pivot
		r.shift(d.index, multiple*r.lower[row])
		for _, a := range along {
			if c := r.find(d.index, a.index); c == nil {
				r.link(d.index, a.index, -multiple*a.value)
			} else if c.value = minus(c.value, multiple*a.value); c.value == 0 {
				r.unlink(c)
			}
		}
	}
}
