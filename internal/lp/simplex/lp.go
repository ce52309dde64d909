// Package simplex is a sparse float64 simplex method for
//
//	min c·x  subject to  lower ≤ x ≤ upper,  rowLower ≤ A·x ≤ rowUpper.
//
// With n columns and m rows, variable n+i is the activity of row i (its
// logical), so the constraints are [A −I]·x = 0 and all else is a bound. An
// absent bound is ±Inf. The problem is scaled by powers of two inside; every
// value that goes in or comes out is unscaled.
//
// The main method is the dual simplex with steepest-edge pricing (Forrest and
// Goldfarb, 1992) and a bound-flipping ratio test. A primal simplex takes over
// when costs change under a feasible point. Changes are recorded when made and
// worked in at the next use, so that a re-solve costs little more than its pivots.
//
// Nothing here is to be trusted: every answer is a proposal for exact
// arithmetic to check. An LP is deterministic, and not safe for concurrent use.
package simplex

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/lu"
	"github.com/exactcut/exactcut/internal/lp/lu/vector"
)

// Row is the constraint Lower ≤ Σ Value·x[Index] ≤ Upper. Repeated indices add up.
type Row struct {
	Index        []int32
	Value        []float64
	Lower, Upper float64
}

// State tells where a variable stands in a basis.
type State uint8

// The states of a variable.
const (
	Basic State = iota
	AtLower
	AtUpper
	AtZero // nonbasic and free
)

// Basis holds the state of each of the n+m variables.
type Basis []State

// defaultTolerance is tighter than is usual, because a basis that is only
// nearly optimal costs the exact layer far more than a few pivots cost here.
const defaultTolerance = 1e-9

type variable struct {
	lower, upper float64
	value        float64 // while nonbasic
	position     int32   // while basic
	state        State
	changed      bool // listed in LP.changed
	trailed      bool // listed in LP.trail
}

// basic is what a pivot needs of a basic variable, kept together by position.
// Its weight is the squared norm of its row of B⁻¹, or unknownWeight.
type basic = vector.Bounded

// point is a basis with its primal and dual solutions.
type point struct {
	vars      []variable
	direction []float64 // +1 or −1: the way a nonbasic variable can move; 0 if basic or fixed
	reduced   []float64 // kept up only where direction is not 0
	duals     []float64

	head       []int32 // the variable at each basis position
	basics     []basic
	listed     []bool
	infeasible []int32 // every position that violates a bound more steeply than unlisted, and perhaps others
	unlisted   float64
	scans      int // of that list since it was made

	objective    float64 // of the basic solution, for the shifted costs
	free         int     // the number of variables AtZero
	movable      int     // the entries in columns whose direction is not 0
	crossed      int     // the number of variables whose bounds leave no value
	dualsSuspect bool    // some reduced cost may have the wrong sign
	cold         bool    // no solve has started from this basis or an ancestor
}

// staleness says which derived data must be rebuilt before the next use.
type staleness uint8

const (
	staleValues staleness = 1 << iota
	staleDuals
	staleFactors
	staleWeights
	staleColumns
	staleSolution = staleValues | staleDuals
)

// LP is a linear program together with a basis of it.
type LP struct {
	n, m           int
	rows, columns  lu.Matrix
	scale, unscale []float64 // a variable's true value is scale times the one held
	cost           []float64
	costScale      float64
	malformed      bool // some datum is not a number: every solve fails

	point
	factors     lu.Solver
	strictUntil int64 // the iteration up to which the LU favours stability
	stale       staleness
	changed     []int32   // variables whose bounds have been set since the last refresh
	weights     []float64 // by variable: its weight when it was last seen basic
	drift       float64   // the largest step taken since the values were computed

	primalTolerance, dualTolerance float64

	live    liveRows
	shifts  costShifts
	relaxed []savedBounds
	history history
	run     run
	views   views
	noise   noise
	random  generator

	// The vectors of one pivot.
	inverseRow []lu.Entry
	pivotRow   pivotRow
	column     lu.Solution
	correction lu.Solution
	ratios     ratioTest
	devex      []float64

	iterations, work int64
}

// New returns the LP with the given columns and rows. It keeps none of its arguments.
func New(cost, lower, upper []float64, rows []Row) *LP {
	n := len(cost)
	lp := &LP{
		n: n, costScale: 1,
		primalTolerance: defaultTolerance, dualTolerance: defaultTolerance,
	}
	lp.cold = true
	lp.rows.Reset()
	lp.appendCoefficients(rows)
	scale := scaleMatrix(&lp.rows, n)
	lp.reserve(n + len(rows))
	for j := range n {
		lp.appendVariable(scale[j], lower[j], upper[j])
	}
	lp.appendLogicals(rows)
	lp.costScale = scaleCosts(cost, scale)
	for j, c := range cost {
		lp.SetCost(j, c)
	}
	return lp
}

// Size returns the numbers of columns and rows.
func (lp *LP) Size() (columns, rows int) { return lp.n, lp.m }

// SetTolerances sets by how much a scaled value may pass its bound, and a scaled
// reduced cost have the wrong sign, in a solution called optimal. Both start at
// 1e-9; below about 1e-12 they drown in rounding error.
func (lp *LP) SetTolerances(primal, dual float64) {
	lp.primalTolerance, lp.dualTolerance = primal, dual
	lp.stale |= staleSolution
}

// Bounds returns the bounds of variable j.
func (lp *LP) Bounds(j int) (lower, upper float64) {
	return lp.vars[j].lower * lp.scale[j], lp.vars[j].upper * lp.scale[j]
}

// SetBounds sets the bounds of variable j, which may be a logical.
func (lp *LP) SetBounds(j int, lower, upper float64) {
	lp.setBounds(int32(j), lower*lp.unscale[j], upper*lp.unscale[j])
}

func (lp *LP) setBounds(j int32, lower, upper float64) {
	v := &lp.vars[j]
	if v.lower == lower && v.upper == upper {
		return
	}
	lp.crossed += lu.Bit(crossed(lower, upper)) - lu.Bit(crossed(v.lower, v.upper))
	v.lower, v.upper = lower, upper
	lp.touch(j)
	if !v.changed {
		v.changed = true
		lp.changed = append(lp.changed, j)
	}
}

// crossed reports whether no finite number lies between two bounds.
func crossed(lower, upper float64) bool { return !(upper-lower >= 0) }

func finite(v float64) bool { return v-v == 0 }

// SetCost sets the cost of variable j, which may be a logical.
func (lp *LP) SetCost(j int, cost float64) {
	cost *= lp.scale[j] * lp.costScale
	if !finite(cost) {
		lp.malformed, cost = true, 0
	}
	if cost != lp.cost[j] {
		lp.cost[j] = cost
		lp.history.costVersion++
		lp.stale |= staleSolution
	}
}

// Replace sets the costs and bounds of the first len(cost) variables, logicals
// included, and keeps the basis and its factors: one round of iterative
// refinement. From then on costs are not normalized, so the dual tolerance
// applies to them at the size the caller chose.
func (lp *LP) Replace(cost, lower, upper []float64) {
	for j := len(cost); j < len(lp.cost); j++ {
		lp.cost[j] /= lp.costScale
	}
	lp.costScale = 1
	for j, c := range cost {
		lp.SetCost(j, c)
		lp.SetBounds(j, lower[j], upper[j])
	}
	lp.history.costVersion++
	lp.stale |= staleSolution
}

// Iterations returns the number of pivots made so far.
func (lp *LP) Iterations() int64 { return lp.iterations }

// Work returns a deterministic measure of the time spent so far. A unit is one
// matrix entry touched: about a nanosecond.
func (lp *LP) Work() int64 { return lp.work + lp.factors.Work }

// generator is a SplitMix64 sequence; the zero value is ready.
type generator uint64

// uniform returns a number in [0, 1).
func (g *generator) uniform() float64 {
	*g += 0x9e3779b97f4a7c15
	z := uint64(*g)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return float64((z^z>>31)>>11) * 0x1p-53
}

var infinity = math.Inf(1)
