package simplex

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/lu"
)

const (
	// widestFlip is the largest range across which a variable is moved just to
	// suit its reduced cost. A longer step would wipe out the basic values' digits.
	widestFlip = 1e8
	// strictThreshold is the pivot threshold of the LU after numerical trouble.
	strictThreshold = 0.7
)

// nearestState returns the nonbasic state that puts v nearest to zero.
func (v *variable) nearestState() State {
	switch {
	case finite(v.lower) && !(math.Abs(v.upper) < math.Abs(v.lower)):
		return AtLower
	case finite(v.upper):
		return AtUpper
	}
	return AtZero
}

// validState returns wanted if v has that bound, and otherwise a state it can take.
func (v *variable) validState(wanted State) State {
	if wanted == AtLower && finite(v.lower) || wanted == AtUpper && finite(v.upper) {
		return wanted
	}
	return v.nearestState()
}

func (v *variable) flippable() bool { return v.upper-v.lower <= widestFlip }

// place makes variable j nonbasic in a valid state. The basic values are the
// caller's concern.
func (lp *LP) place(j int32, state State) {
	v := &lp.vars[j]
	lp.touch(j)
	lp.free += lu.Bit(state == AtZero) - lu.Bit(v.state == AtZero)
	direction := 1.0
	switch v.state = state; state {
	case AtLower:
		v.value = v.lower
	case AtUpper:
		v.value, direction = v.upper, -1
	default:
		v.value = 0
	}
	if v.lower == v.upper {
		direction = 0
	} else {
		lp.enliven(j)
	}
	lp.setDirection(j, direction)
}

func (lp *LP) setDirection(j int32, direction float64) {
	if change := lu.Bit(direction != 0) - lu.Bit(lp.direction[j] != 0); int(j) < lp.n {
		lp.movable += change * int(lp.columns.Start[j+1]-lp.columns.Start[j])
	}
	lp.direction[j] = direction
}

// makeBasic records that variable j is basic, at no position yet.
func (lp *LP) makeBasic(j int32) {
	v := &lp.vars[j]
	lp.touch(j)
	lp.free -= lu.Bit(v.state == AtZero)
	v.state = Basic
	lp.setDirection(j, 0)
}

// exchange puts variable entering, with the given value, in the basis at
// position p, and the variable that was there in the given state.
func (lp *LP) exchange(p int, entering int32, value float64, state State, pivot float64) {
	leaving, v, b := lp.head[p], &lp.vars[entering], &lp.basics[p]
	lp.factors.Update(p, pivot)
	lp.place(leaving, state)
	lp.makeBasic(entering)
	lp.head[p], v.position = entering, int32(p)
	b.Value, b.Lower, b.Upper = value, v.lower, v.upper
	lp.noteValue(int32(p))
}

// State returns the state of variable j.
func (lp *LP) State(j int) State {
	lp.refresh()
	return lp.vars[j].state
}

// Basis returns the current basis, in the storage of dst if it fits.
func (lp *LP) Basis(dst Basis) Basis {
	lp.refresh()
	if cap(dst) < len(lp.vars) {
		dst = make(Basis, len(lp.vars))
	}
	dst = dst[:len(lp.vars)]
	for j := range dst {
		dst[j] = lp.vars[j].state
	}
	return dst
}

// SetBasis makes basis the start of the next solve. Logicals beyond its end are
// basic. A basis that is singular or has the wrong number of basic variables is
// repaired with logicals.
func (lp *LP) SetBasis(basis Basis) {
	lp.cold = false
	for j := range lp.vars {
		state := Basic
		if j < len(basis) {
			state = basis[j]
		} else if j < lp.n {
			state = AtLower
		}
		if state != lp.vars[j].state {
			lp.setState(int32(j), state)
		}
	}
	lp.work += int64(len(lp.vars))
}

func (lp *LP) setState(j int32, state State) {
	v := &lp.vars[j]
	if state == Basic || v.state == Basic {
		lp.stale |= staleFactors | staleDuals | staleWeights
	}
	lp.stale |= staleValues
	lp.dualsSuspect = true
	switch {
	case lp.stale&staleColumns != 0:
		v.state = state
	case state == Basic:
		lp.makeBasic(j)
	default:
		if lp.direction[j] == 0 && lp.stale&staleDuals == 0 {
			lp.reduced[j] = lp.reducedCostOf(j)
		}
		lp.place(j, v.validState(state))
	}
}

// installBasis lists the variables whose state is Basic and factorizes them.
func (lp *LP) installBasis() {
	lp.rememberWeights()
	head, count := lu.Resized(lp.head, len(lp.vars)), 0
	for j := range lp.vars {
		head[count] = int32(j)
		count += lu.Bit(lp.vars[j].state == Basic)
	}
	lp.head = head[:count]
	for attempt := 0; !lp.factors.Factorize(&lp.columns, lp.m, lp.head, lp.threshold()); attempt++ {
		lp.repairBasis(attempt)
	}
	lp.basics = lu.Resized(lp.basics, lp.m)
	for p, j := range lp.head {
		v := &lp.vars[j]
		lp.touch(j)
		v.position = int32(p)
		lp.basics[p] = basic{Lower: v.lower, Upper: v.upper, Weight: lp.weights[j]}
	}
	lp.work += int64(len(lp.vars) + 4*lp.m)
	if lp.stale&staleWeights == 0 {
		lp.computeUnknownWeights()
	} else {
		lp.dampWeights()
	}
}

// repairBasis swaps the columns that the factorization refused for logicals.
// If that keeps failing it keeps only the logicals, which cannot fail.
func (lp *LP) repairBasis(attempt int) {
	const patience = 4
	kept := lp.head[:0]
	for p, j := range lp.head {
		if lp.factors.Pivoted(p) && (attempt < patience || int(j) >= lp.n) {
			kept = append(kept, j)
		} else {
			lp.place(j, lp.vars[j].nearestState())
		}
	}
	for i := range lp.m {
		if j := int32(lp.n + i); lp.vars[j].state != Basic && (attempt >= patience || !lp.factors.Covered(i)) {
			lp.makeBasic(j)
			kept = append(kept, j)
		}
	}
	lp.head = kept
}

func (lp *LP) threshold() float64 {
	if lp.iterations < lp.strictUntil {
		return strictThreshold
	}
	return lu.DefaultThreshold
}

// beStrict trades sparsity for stability for a while.
func (lp *LP) beStrict() {
	const pivots = 1000
	lp.strictUntil = lp.iterations + pivots
}

// refactorize factorizes the current basis afresh and recomputes its solution.
func (lp *LP) refactorize() {
	if !lp.factors.Factorize(&lp.columns, lp.m, lp.head, lp.threshold()) {
		lp.beStrict()
		lp.installBasis()
	}
	lp.computeDuals()
	lp.computeValues()
}

// wear tells how near the next factorization is: it is due at 1.
func (lp *LP) wear() float64 {
	const fixedCost = 1000
	return lp.factors.Wear(fixedCost + 2*len(lp.vars) + lp.live.nonzeros + 10*lp.m)
}
