package simplex

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/lu"
	"github.com/exactcut/exactcut/internal/lp/lu/vector"
)

const (
	// smallestWeight keeps cancellation in the update from making a row look
	// endlessly attractive.
	smallestWeight = 1e-4
	// weightSlack is the factor by which a chosen row's weight may have been too
	// low before the choice is made again.
	weightSlack = 2
	// A pivot is computed both from its row and from its column. Beyond the
	// first relative difference the factors are renewed; beyond the second even
	// fresh ones do not justify the pivot.
	pivotDoubt, pivotDistrust = 1e-8, 1e-3
	// riskyPivot is the size below which other rows are tried first.
	riskyPivot = 1e-6
	// maxRefusals is how many pivots in a row may be refused as risky.
	maxRefusals = 6
	// longSolve is the number of pivots after which an optimum is confirmed with
	// fresh factors, and safeDrift the size of step after which it is confirmed
	// with fresh values.
	longSolve, safeDrift = 200, 1e5
)

// dual runs the dual simplex from a dual feasible point. Optimal refers to the
// shifted costs.
func (lp *LP) dual() Status {
	for {
		if lp.wear() >= 1 {
			lp.renewDual()
		}
		if lp.objective > lp.run.cutoff && lp.confirmCutoff() {
			return Cutoff
		}
		p := lp.chooseLeaving()
		if p < 0 {
			if lp.confirmed() {
				return Optimal
			}
			continue
		}
		if status := lp.checkLimits(); status != running {
			return status
		}
		if status := lp.dualPivot(p); status != running {
			return status
		}
	}
}

func (lp *LP) renewDual() {
	lp.refactorize()
	lp.forceDualFeasible()
}

// confirmed reports whether the point is accurate enough to end on. If not it
// recomputes the point.
func (lp *LP) confirmed() bool {
	switch {
	case lp.run.phaseOne:
		return true
	case lp.factors.Updates() > 0 && lp.iterations-lp.run.confirmedAt > longSolve:
		lp.run.confirmedAt = lp.iterations
		lp.renewDual()
		return false
	case lp.drift > safeDrift:
		lp.computeValues()
		return false
	}
	return true
}

// dualPivot tries to pivot the variable at position p out of the basis.
func (lp *LP) dualPivot(p int) Status {
	b := &lp.basics[p]
	assumed := b.Weight
	if b.Weight = lp.computeInverseRow(p); b.Weight > weightSlack*assumed && lp.chooseLeaving() != p {
		return running
	}
	sign, violation, state := 1.0, b.Value-b.Upper, AtUpper
	if b.Value < b.Lower {
		sign, violation, state = -1, b.Lower-b.Value, AtLower
	}
	lp.price()
	entering := lp.chooseEntering(sign, violation)
	if entering < 0 {
		return lp.dualRay(p, sign, violation)
	}
	rowPivot := lp.pivotRow.value[entering]
	lp.loadColumn(entering, 1)
	lp.factors.LoadSecond(lp.inverseRow)
	lp.factors.Solve(&lp.column, true)
	pivot := 0.0
	if t := slices.Index(lp.column.Index, int32(p)); t >= 0 {
		pivot = lp.column.First[t]
	}
	if !lp.acceptPivot(p, pivot, rowPivot) {
		return running
	}

	lp.flip(lp.ratios.flips)
	lp.dualStep(p, entering, rowPivot)
	leaving := &lp.vars[lp.head[p]]
	step := (b.Value - leaving.upper) / pivot
	if state == AtLower {
		step = (b.Value - leaving.lower) / pivot
	}
	gain := step * lp.reduced[entering]
	lp.objective += gain
	lp.noteStep(step)
	lp.updateBasics(p, step, pivot)
	lp.exchange(p, entering, lp.vars[entering].value+step, state, pivot)
	lp.iterations++
	if lp.stalls(gain) {
		lp.perturbCosts()
	}
	return running
}

// acceptPivot judges a pivot by its two computed values. When it refuses, it
// has changed something so that the next attempt differs.
func (lp *LP) acceptPivot(p int, pivot, rowPivot float64) bool {
	const discouragement = 1e6
	size := math.Abs(pivot)
	doubt := math.Abs(pivot-rowPivot) / size
	switch {
	case doubt <= pivotDoubt && size >= riskyPivot:
	case lp.factors.Updates() > 0 && !(doubt <= pivotDoubt):
		lp.renewDual()
		return false
	case !(doubt <= pivotDistrust) && lp.threshold() < strictThreshold:
		lp.beStrict()
		lp.renewDual()
		return false
	case !(doubt <= pivotDistrust) || lp.run.refusals < maxRefusals:
		if lp.run.refusals >= maxRefusals {
			// No other row helps, and the entry is noise: look past its like.
			lp.run.noiseLevel = 2 * math.Abs(rowPivot)
		}
		lp.run.refusals++
		lp.basics[p].Weight *= discouragement
		return false
	}
	lp.dualsSuspect = lp.dualsSuspect || lp.run.noiseLevel > 0
	lp.run.refusals, lp.run.noiseLevel = 0, 0
	return true
}

// flip moves variables to their other bounds.
func (lp *LP) flip(points []breakpoint) {
	for _, b := range points {
		lp.loadFlip(b.variable)
	}
	if len(points) > 0 {
		lp.applyMoves()
	}
}

func (lp *LP) loadFlip(j int32) {
	v := &lp.vars[j]
	before := v.value
	lp.place(j, AtLower+AtUpper-v.state)
	lp.loadMove(j, v.value-before)
}

// dualStep moves the duals until the entering variable's reduced cost is zero.
// It leaves that entry of reduced as it was, for the objective's update.
func (lp *LP) dualStep(p int, entering int32, pivot float64) {
	// A wrong sign this small is rounding error, not worth a shift and its removal.
	const dust = 1e-12
	d := lp.reduced[entering]
	if slack := d * lp.direction[entering]; slack < dust {
		if slack < -dust {
			lp.shiftCost(entering, -d)
		}
		d = 0
	}
	step := d / pivot
	if step != 0 {
		lp.moveDuals(step)
	}
	lp.reduced[entering], lp.reduced[lp.head[p]] = d, -step
	// Entries too small to be pivots were ignored, and a long step makes them count.
	lp.dualsSuspect = lp.dualsSuspect || math.Abs(step)*smallestPivot > lp.dualTolerance
}

// updateBasics applies a pivot at position p to the basic values and weights.
func (lp *LP) updateBasics(p int, step, pivot float64) {
	column, weight := &lp.column, lp.basics[p].Weight/(pivot*pivot)
	change := vector.Step{
		Index: column.Index, Column: column.First, Steepest: column.Second,
		Length: step, Square: weight, Cross: -2 / pivot, Floor: smallestWeight,
	}
	change.Apply(lp.basics)
	lp.basics[p].Weight = max(weight, smallestWeight)
	lp.noteValues(column.Index)
	lp.work += int64(len(column.Index))
}

// dualRay handles a row in which nothing can enter. It proves the LP infeasible
// unless its violation is rounding error.
func (lp *LP) dualRay(p int, sign, violation float64) Status {
	const (
		clearViolation = 1e-5
		roundingError  = 1e-14
	)
	left := violation
	for _, b := range lp.ratios.points {
		left -= b.drop
	}
	b := &lp.basics[p]
	if left < clearViolation*math.Sqrt(b.Weight) || lp.drift > safeDrift || lp.iterations-lp.run.confirmedAt > longSolve {
		if lp.factors.Updates() > 0 || lp.drift > 0 {
			lp.run.confirmedAt = lp.iterations
			lp.renewDual()
			return running
		}
		if lp.run.phaseOne || left < roundingError*lp.termSize() {
			return lp.tolerate(p, sign, left)
		}
	}
	lp.views.farkas = lp.views.farkas[:0]
	for _, e := range lp.inverseRow {
		lp.views.farkas = append(lp.views.farkas, lu.Entry{Value: sign * e.Value, Index: e.Index})
	}
	return Infeasible
}

// tolerate widens the violated bound, as far as position p knows it, by excess.
func (lp *LP) tolerate(p int, sign, excess float64) Status {
	if b := &lp.basics[p]; sign > 0 {
		b.Upper += 2 * excess
	} else {
		b.Lower -= 2 * excess
	}
	return running
}

// termSize returns the sum of the sizes of the terms that make up the value of
// the leaving variable, which bounds its rounding error.
func (lp *LP) termSize() float64 {
	total := 0.0
	for _, multiplier := range lp.inverseRow {
		size := 0.0
		for _, e := range lp.rows.Line(int(multiplier.Index)) {
			size += math.Abs(e.Value * lp.valueOf(e.Index))
		}
		total += math.Abs(multiplier.Value) * size
	}
	return total
}

func (lp *LP) valueOf(j int32) float64 {
	v := &lp.vars[j]
	if v.state == Basic {
		return lp.basics[v.position].Value
	}
	return v.value
}
