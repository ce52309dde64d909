package simplex

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/lu"
)

// primal runs the primal simplex with Devex pricing (Harris, 1973) from a
// feasible point. It keeps the point feasible by relaxing bounds, which the
// caller must restore.
func (lp *LP) primal() Status {
	lp.resetDevex()
	for {
		if lp.wear() >= 1 {
			lp.renewPrimal()
		}
		entering := lp.priceEntering()
		if entering < 0 {
			if lp.factors.Updates() == 0 || lp.iterations-lp.run.confirmedAt <= longSolve {
				return Optimal
			}
			lp.run.confirmedAt = lp.iterations
			lp.renewPrimal()
			continue
		}
		if status := lp.checkLimits(); status != running {
			return status
		}
		if status := lp.primalPivot(entering); status != running {
			return status
		}
	}
}

func (lp *LP) resetDevex() {
	lp.devex = lu.Resized(lp.devex, len(lp.vars))
	for j := range lp.devex {
		lp.devex[j] = 1
	}
}

func (lp *LP) renewPrimal() {
	lp.refactorize()
	for _, p := range lp.infeasible {
		b := &lp.basics[p]
		room := lp.primalTolerance * (1 + lp.random.uniform())
		lp.relaxBasic(int(p), min(b.Lower, b.Value-room), max(b.Upper, b.Value+room))
	}
}

func (lp *LP) relaxBasic(p int, lower, upper float64) {
	if !crossed(lower, upper) {
		lp.relax(lp.head[p], lower, upper)
		lp.basics[p].Lower, lp.basics[p].Upper = lower, upper
	}
}

// perturbBounds moves the bounds of the basic variables outwards at random.
func (lp *LP) perturbBounds() {
	for p, b := range lp.basics {
		if b.Lower != b.Upper {
			room := perturbation * (1 + lp.random.uniform())
			lp.relaxBasic(p, b.Lower-room, b.Upper+room)
		}
	}
}

// priceEntering returns the variable with the steepest edge, or −1 if none improves.
func (lp *LP) priceEntering() int32 {
	best, bestScore := int32(-1), 0.0
	for j := range lp.candidates {
		if d := lp.dualViolation(j); d > lp.dualTolerance && (d*d > bestScore*lp.devex[j] || best < 0) {
			best, bestScore = j, d*d/lp.devex[j]
		}
	}
	return best
}

// primalPivot moves variable entering the way that lowers the objective.
func (lp *LP) primalPivot(entering int32) Status {
	v, way := &lp.vars[entering], -math.Copysign(1, lp.reduced[entering])
	lp.loadColumn(entering, 1)
	lp.factors.Solve(&lp.column, true)
	at, length := lp.primalRatioTest(way)
	switch width := v.upper - v.lower; {
	case width <= length && finite(width):
		lp.loadFlip(entering)
		lp.applyMoves()
		lp.iterations++
		return running
	case at < 0 && lp.factors.Updates() > 0:
		lp.renewPrimal()
		return running
	case at < 0:
		lp.views.rayVariable, lp.views.rayDirection = entering, way
		return Unbounded
	}

	p, pivot := int(lp.column.Index[at]), lp.column.First[at]
	weight := lp.computeInverseRow(p)
	lp.price()
	if lp.factors.Updates() > 0 && math.Abs(lp.pivotRow.value[entering]-pivot) > pivotDoubt*math.Abs(pivot) {
		lp.renewPrimal()
		return running
	}
	state, step := lp.leaveAtBound(p, way, pivot)
	d := lp.reduced[entering]
	lp.objective += step * d
	lp.noteStep(step)
	lp.moveBasics(&lp.column, step)
	lp.moveDuals(d / pivot)
	lp.reduced[lp.head[p]] = -d / pivot
	lp.updateDevex(lp.head[p], entering, pivot)
	lp.basics[p].Weight = max(weight/(pivot*pivot), smallestWeight)
	lp.exchange(p, entering, v.value+step, state, pivot)
	lp.iterations++
	if lp.stalls(-step * d) {
		lp.perturbBounds()
	}
	return running
}

// primalRatioTest is Harris's test. It returns the leaving variable's place in
// the solved column, or −1, and the length of the step.
func (lp *LP) primalRatioTest(way float64) (at int, length float64) {
	reach := infinity
	for t := range lp.column.Index {
		if room, rate := lp.roomAlong(t, way); rate > smallestPivot && room+lp.primalTolerance < reach*rate {
			reach = max(room+lp.primalTolerance, 0) / rate
		}
	}
	at, length = -1, infinity
	largest := smallestPivot
	for t := range lp.column.Index {
		if room, rate := lp.roomAlong(t, way); rate > largest && room <= reach*rate*(1+1e-12) && finite(room) {
			at, length, largest = t, room/rate, rate
		}
	}
	lp.work += int64(8 * len(lp.column.Index))
	return at, length
}

// roomAlong returns how far the basic variable at place t of the solved column
// is from the bound that it approaches, and how fast it does so.
func (lp *LP) roomAlong(t int, way float64) (room, rate float64) {
	b, rate := &lp.basics[lp.column.Index[t]], way*lp.column.First[t]
	if rate > 0 {
		return b.Value - b.Lower, rate
	}
	return b.Upper - b.Value, -rate
}

// leaveAtBound returns the state in which the variable at position p leaves, and
// the entering variable's step. A bound already passed is moved, so that the
// step never goes backwards.
func (lp *LP) leaveAtBound(p int, way, pivot float64) (State, float64) {
	const dust = 1e-13
	b, v := &lp.basics[p], &lp.vars[lp.head[p]]
	if way*pivot > 0 {
		if b.Value < v.lower-dust {
			lp.relaxBasic(p, b.Value, v.upper)
		}
		return AtLower, max(b.Value-v.lower, 0) / pivot
	}
	if b.Value > v.upper+dust {
		lp.relaxBasic(p, v.lower, b.Value)
	}
	return AtUpper, min(b.Value-v.upper, 0) / pivot
}

func (lp *LP) updateDevex(leaving, entering int32, pivot float64) {
	// The weights only grow; past this they say more about the past than the present.
	const worn = 1e8
	weight := lp.devex[entering] / (pivot * pivot)
	if !(weight < worn) {
		lp.resetDevex()
		return
	}
	for _, j := range lp.pivotRowIndex() {
		if w := lp.pivotRow.value[j] * lp.pivotRow.value[j] * weight; w > lp.devex[j] {
			lp.devex[j] = w
		}
	}
	lp.devex[leaving] = max(weight, 1)
	lp.work += int64(2 * len(lp.pivotRow.index))
}
