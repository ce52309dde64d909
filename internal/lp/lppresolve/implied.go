package lppresolve

import "math"

// A column can be substituted if its bounds follow from the rest of the LP. Its own
// rows may show that directly, or with the help of the bounds that further rows
// give the other columns in them, as along a path in a network.

// longestHelped is the length up to which a row is read with such help, or a column
// for it. A dense column would be read again for each of its neighbours.
const longestHelped = 60

// isImpliedFree reports whether the rows keep a column within its bounds.
func (r *reducer) isImpliedFree(col int32) bool {
	below, above := r.isHeld(-1, col), r.isHeld(1, col)
	return below && (above || r.isHeldWithHelp(1, col)) || above && r.isHeldWithHelp(-1, col)
}

// isHeld reports whether some row keeps sign·x within its bound.
func (r *reducer) isHeld(sign float64, col int32) bool {
	_, own := r.termRange(sign, col)
	return !finite(own) || minus(r.impliedMost(sign, col, none), own) <= 0
}

// impliedMost returns the most that a·x can be by the bounds of its rows and of the
// other columns in them. It leaves out the rows that hold the column avoided.
func (r *reducer) impliedMost(a float64, col, avoided int32) float64 {
	best := math.Inf(1)
	for c := range r.line(col) {
		if avoided != none && r.find(c.row, avoided) != nil {
			continue
		}
		least, most := r.termRange(c.value, col)
		sum, side, own := r.activity(c.row).least, r.upper[c.row], least
		if a*c.value < 0 {
			sum, side, own = r.activity(c.row).most, r.lower[c.row], most
		}
		if excess, known := sum.excess(side, own); known {
			best = min(best, -excess*a/c.value)
		}
	}
	return best
}

// isHeldWithHelp is isHeld with the bounds that further rows imply.
func (r *reducer) isHeldWithHelp(sign float64, col int32) bool {
	_, own := r.termRange(sign, col)
	for c := range r.line(col) {
		if r.count[c.row] > longestHelped {
			continue
		}
		var sum partialSum
		_, side := r.termRange(sign/c.value, c.row)
		sum.add(side)
		for other := range r.line(c.row) {
			if sum.infinite > 0 {
				break
			}
			if a := -sign * other.value / c.value; other.col != col {
				_, most := r.termRange(a, other.col)
				if most != 0 && r.count[other.col] <= longestHelped { // rows rarely improve on a bound of zero
					most = min(most, r.impliedMost(a, other.col, col))
				}
				sum.add(most)
			}
		}
		if excess, known := sum.excess(own, 0); known && excess <= 0 {
			return true
		}
	}
	return false
}
