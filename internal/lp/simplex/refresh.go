package simplex

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/lu"
	"github.com/exactcut/exactcut/internal/lp/lu/vector"
)

// refresh works in all changes made since the last use, so that the point is
// the basic solution of the current basis and bounds.
func (lp *LP) refresh() {
	if lp.stale != 0 || len(lp.changed) > 0 {
		lp.rebuild()
	}
}

func (lp *LP) rebuild() {
	if lp.stale&staleColumns != 0 {
		lp.rebuildColumns()
	}
	if lp.stale&staleFactors != 0 {
		lp.installBasis()
	}
	if lp.stale&staleDuals != 0 {
		lp.computeDuals()
	}
	lp.applyBoundChanges()
	if lp.stale&staleValues != 0 {
		lp.computeValues()
	}
	lp.stale = 0
	lp.views.valid = 0
}

func (lp *LP) forgetChanges() {
	for _, j := range lp.changed {
		lp.vars[j].changed = false
	}
	lp.changed = lp.changed[:0]
}

// applyBoundChanges moves each changed nonbasic variable to the bound that its
// reduced cost asks for, and updates the basic values with one solve.
func (lp *LP) applyBoundChanges() {
	update, moved := lp.stale&staleValues == 0, false
	for _, j := range lp.changed {
		v := &lp.vars[j]
		v.changed = false
		if v.state == Basic {
			b := &lp.basics[v.position]
			b.Lower, b.Upper = v.lower, v.upper
			if update {
				lp.noteValue(v.position)
			}
			continue
		}
		before := v.value
		if lp.direction[j] == 0 && (v.lower != before || v.upper != before) {
			lp.reduced[j] = lp.reducedCostOf(j)
		}
		lp.place(j, lp.suitedState(j))
		lp.dualsSuspect = lp.dualsSuspect || lp.dualViolation(j) > lp.dualTolerance
		if update && v.value != before {
			lp.loadMove(j, v.value-before)
			moved = true
		}
	}
	lp.work += int64(8 * len(lp.changed))
	lp.changed = lp.changed[:0]
	if moved {
		lp.applyMoves()
	}
}

// suitedState returns the state for nonbasic variable j that agrees with its
// reduced cost, if it has one, and otherwise moves it least.
func (lp *LP) suitedState(j int32) State {
	v, d := &lp.vars[j], lp.reduced[j]
	switch {
	case !v.flippable():
		return v.validState(v.state)
	case d > lp.dualTolerance:
		return v.validState(AtLower)
	case d < -lp.dualTolerance:
		return v.validState(AtUpper)
	case v.value == v.lower:
		return AtLower
	case v.value == v.upper:
		return AtUpper
	}
	return v.validState(v.state)
}

// dualViolation returns by how much the reduced cost of j has the wrong sign.
func (lp *LP) dualViolation(j int32) float64 {
	if lp.free > 0 && lp.vars[j].state == AtZero {
		return math.Abs(lp.reduced[j])
	}
	return -lp.reduced[j] * lp.direction[j]
}

func (lp *LP) shiftedCost(j int32) float64 { return lp.cost[j] + lp.shifts.amount[j] }

// reducedCostOf computes a reduced cost from the duals.
func (lp *LP) reducedCostOf(j int32) float64 {
	if int(j) >= lp.n {
		return lp.shiftedCost(j) + lp.duals[int(j)-lp.n]
	}
	column := lp.columns.Line(int(j))
	lp.work += int64(len(column))
	return lp.shiftedCost(j) - lu.Dot(lp.duals, column)
}

// loadColumn adds factor times the column of variable j to the next solve.
func (lp *LP) loadColumn(j int32, factor float64) {
	if int(j) < lp.n {
		lp.factors.Load(lp.columns.Line(int(j)), factor)
	} else {
		lp.factors.LoadRow(int(j)-lp.n, -factor)
	}
}

// loadMove notes that nonbasic variable j has moved by step; applyMoves must follow.
func (lp *LP) loadMove(j int32, step float64) {
	lp.loadColumn(j, step)
	lp.objective += step * lp.reduced[j]
	lp.noteStep(step)
}

func (lp *LP) noteStep(step float64) {
	if size := math.Abs(step); size > lp.drift {
		lp.drift = size
	}
}

func (lp *LP) applyMoves() {
	lp.factors.Solve(&lp.correction, false)
	lp.moveBasics(&lp.correction, 1)
}

// moveBasics subtracts step times a solved column from the basic values.
func (lp *LP) moveBasics(column *lu.Solution, step float64) {
	for t, p := range column.Index {
		lp.basics[p].Value -= step * column.First[t]
	}
	lp.noteValues(column.Index)
	lp.work += int64(len(column.Index))
}

// computeValues computes the basic values and the objective from scratch.
func (lp *LP) computeValues() {
	objective := 0.0
	for j := range lp.vars {
		if v := &lp.vars[j]; v.value != 0 && v.state != Basic {
			lp.loadColumn(int32(j), -v.value)
			objective += v.value * lp.shiftedCost(int32(j))
		}
	}
	lp.factors.Solve(&lp.correction, false)
	for p := range lp.basics {
		lp.basics[p].Value = 0
	}
	for t, p := range lp.correction.Index {
		value := lp.correction.First[t]
		lp.basics[p].Value = value
		objective += value * lp.shiftedCost(lp.head[p])
	}
	lp.objective, lp.drift = objective, 0
	lp.listed, lp.infeasible = lu.Resized(lp.listed, lp.m), lu.Resized(lp.infeasible, lp.m+vector.Width)
	lp.listInfeasible()
	lp.work += int64(2*len(lp.vars) + 4*lp.m)
}

// computeDuals computes the duals and the reduced costs from scratch.
func (lp *LP) computeDuals() {
	costs := lp.inverseRow[:0]
	for p, j := range lp.head {
		if c := lp.shiftedCost(j); c != 0 {
			costs = append(costs, lu.Entry{Value: c, Index: int32(p)})
		}
	}
	lp.inverseRow = lp.factors.SolveTransposed(costs, costs)
	clear(lp.duals)
	copy(lp.reduced, lp.cost)
	if len(lp.shifts.shifted) > 0 {
		vector.AddScaled(lp.reduced, lp.shifts.amount, 1)
	}
	lp.price()
	lp.moveDuals(1)
	lp.dualsSuspect = true
	lp.work += int64(4 * lp.m)
}

// RefineDuals improves the duals by one step of iterative refinement, so that
// the reduced costs that they give the basic variables are zero to nearly the
// last digit. It costs about as much as one pivot.
func (lp *LP) RefineDuals() {
	lp.refresh()
	// The residuals are far below what the solves take for zero.
	const magnify = 0x1p30
	residuals := lp.inverseRow[:0]
	for p, j := range lp.head {
		if r := lp.reducedCostOf(j); r != 0 {
			residuals = append(residuals, lu.Entry{Value: r * magnify, Index: int32(p)})
		}
	}
	lp.inverseRow = lp.factors.SolveTransposed(residuals, residuals)
	lp.price()
	lp.moveDuals(1 / magnify)
	lp.views.valid = 0
}
