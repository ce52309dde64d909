package simplex

import "math"

const (
	// perturbation is the relative size of the random changes that break ties.
	perturbation = 5e-7
	// perturbedTolerance is Harris's tolerance while costs are perturbed: they
	// are wrong by more than this anyway, and it buys larger pivots.
	perturbedTolerance = 2e-8
)

// costShifts are the changes that the dual simplex makes to the costs, to keep
// reduced costs feasible and apart. None outlives a solve.
type costShifts struct {
	amount    []float64
	shifted   []int32 // may repeat
	perturbed bool
}

// shiftCost adds amount to the cost of nonbasic variable j.
func (lp *LP) shiftCost(j int32, amount float64) {
	if lp.shifts.amount[j] == 0 {
		lp.shifts.shifted = append(lp.shifts.shifted, j)
	}
	lp.shifts.amount[j] += amount
	lp.reduced[j] += amount
	lp.objective += amount * lp.vars[j].value
}

func (lp *LP) margin(j int32) float64 {
	const largest = 1e3 // a huge cost needs no huge margin
	return perturbation * (1 + min(math.Abs(lp.cost[j]), largest)) * (1 + lp.random.uniform())
}

// perturbCosts moves the nonbasic reduced costs away from zero by random
// amounts, which leaves the duals as they are.
func (lp *LP) perturbCosts() {
	lp.shifts.perturbed = true
	for j := range lp.candidates {
		if way := lp.direction[j]; way != 0 && lp.vars[j].state != AtZero {
			lp.shiftCost(j, way*lp.margin(j))
		}
	}
}

// removeShifts goes back to the true costs.
func (lp *LP) removeShifts() {
	s, basicShifted := &lp.shifts, false
	for _, j := range s.shifted {
		basicShifted = basicShifted || lp.vars[j].state == Basic
		lp.objective -= s.amount[j] * lp.valueOf(j)
		lp.reduced[j] -= s.amount[j]
		s.amount[j] = 0
		lp.dualsSuspect = true
	}
	lp.work += int64(4 * len(s.shifted))
	s.shifted, s.perturbed = s.shifted[:0], false
	if basicShifted {
		lp.computeDuals()
	}
}

// dualFeasible reports whether every reduced cost has the right sign.
func (lp *LP) dualFeasible() bool {
	if lp.dualsSuspect {
		for j := range lp.candidates {
			if lp.dualViolation(j) > lp.dualTolerance {
				return false
			}
		}
		lp.dualsSuspect = false
	}
	return true
}

// flipToFeasible flips the variables whose reduced cost has the wrong sign, and
// returns the number of those that have no bound to flip to.
func (lp *LP) flipToFeasible() (left int) {
	if !lp.dualsSuspect {
		return 0
	}
	moved := false
	for j := range lp.candidates {
		if !(lp.dualViolation(j) > lp.dualTolerance) {
			continue
		}
		if v := &lp.vars[j]; v.flippable() && v.state != AtZero {
			lp.loadFlip(j)
			moved = true
		} else {
			left++
		}
	}
	if moved {
		lp.applyMoves()
	}
	lp.dualsSuspect = left > 0
	return left
}

// forceDualFeasible shifts the costs of the variables whose reduced cost is
// slightly wrong, flips others if it can, and shifts the rest.
func (lp *LP) forceDualFeasible() {
	if lp.shifts.perturbed {
		lp.shiftToFeasible(perturbation)
	}
	if lp.flipToFeasible() > 0 {
		lp.shiftToFeasible(infinity)
		lp.dualsSuspect = false
	}
}

// shiftToFeasible shifts away the dual violations up to the given size.
func (lp *LP) shiftToFeasible(largest float64) {
	for j := range lp.candidates {
		if violation := lp.dualViolation(j); violation > lp.dualTolerance && violation <= largest {
			target := 0.0
			if lp.vars[j].state != AtZero {
				target = lp.direction[j] * min(lp.margin(j), violation*(1+lp.random.uniform()))
			}
			lp.shiftCost(j, target-lp.reduced[j])
		}
	}
}

// savedBounds are the true bounds of a variable that has others for a while.
type savedBounds struct {
	lower, upper float64
	variable     int32
}

// relax gives variable j other bounds until restoreBounds.
func (lp *LP) relax(j int32, lower, upper float64) {
	v := &lp.vars[j]
	lp.relaxed = append(lp.relaxed, savedBounds{v.lower, v.upper, j})
	lp.setBounds(j, lower, upper)
}

func (lp *LP) restoreBounds() {
	if len(lp.relaxed) == 0 {
		return
	}
	for t := len(lp.relaxed) - 1; t >= 0; t-- {
		saved := lp.relaxed[t]
		lp.setBounds(saved.variable, saved.lower, saved.upper)
	}
	lp.relaxed = lp.relaxed[:0]
	lp.stale |= staleValues
	lp.refresh()
}
