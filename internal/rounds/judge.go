package rounds

import (
	"errors"
	"math"
	"math/big"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Cut is a cut of the twin, judged for the feasible points within its Branches.
// Violations are shares of its largest coefficient.
type Cut struct {
	simplex.Row
	Source   int // the basic column
	Branches []Branch
	// Limit is the most by which a feasible point can violate the cut: 0 if it is
	// valid, and +Inf if nothing is proven.
	Limit float64
	// Witness, if set, is a feasible point that violates it by Amount, because of Cause.
	Witness *Point
	Amount  float64
	Cause   Cause
}

// Cause is what accounts for at least half of a violation.
type Cause string

// The causes.
const (
	Inherited          Cause = "inherited" // the exact cut of the row is violated too
	SpuriousRow        Cause = "spurious_row"
	DroppedCoefficient Cause = "dropped_coefficient" // by ε1
	DroppedTerm        Cause = "dropped_term"        // by Safeguards.Drop
	Drift              Cause = "drift"
)

var errContradiction = errors.New("internal fault, please report it: a feasible point violates a cut by more than was proven possible")

// derivation is a cut of the twin with what the shadow knows of its row.
type derivation struct {
	draft   *draft
	cut     *row
	row     *exactRow      // nil without a shadow
	dropped map[int32]bool // the true fractions that ε1 took for none
	exact   *exactCut      // nil if the true row has no cut
}

func (r *run) judge(source int32, d *derivation) (*Cut, error) {
	cut := d.cut
	r.prove(cut, r.least(cut, noCut))
	if d.exact != nil {
		r.prove(cut, r.leastOfMultiples(cut, d.exact))
	}
	verdict := &Cut{Row: cut.Row, Source: int(source), Branches: r.branches}
	var worst rational.Rat
	try := func(p *Point) {
		if !r.holds(p.Values) || isPlainlySatisfied(cut, p.floats) {
			return
		}
		if violation := cut.sides[lower].Value.Sub(activity(cut.Index, cut.coef, p.Values)); violation.Cmp(worst) > 0 {
			worst, verdict.Witness, verdict.Amount = violation, p, cut.relative(violation)
		}
	}
	for _, p := range r.points {
		try(p)
	}
	if r.searches < r.Search && verdict.Amount <= r.Tolerance && cut.limit() > r.Tolerance {
		r.searches++
		found, err := r.search(cut)
		if err != nil {
			return nil, err
		}
		if found != nil {
			r.points = append(r.points, found)
			try(found)
		}
	}
	if cut.excess.Finite && worst.Cmp(cut.excess.Value) > 0 {
		return nil, errContradiction
	}
	if verdict.Limit = cut.limit(); verdict.Witness != nil {
		verdict.Cause = r.blame(source, d, verdict.Witness, worst.Quo(rational.FromBigInt(cut.scale)))
	}
	return verdict, nil
}

// prove takes in a lower bound on the scaled activity of a cut.
func (r *run) prove(cut *row, least model.Bound) {
	if !least.Finite {
		return
	}
	var excess rational.Rat
	if gap := cut.sides[lower].Value.Sub(least.Value); gap.Sign() > 0 {
		// Rounded up to a mantissa, or the fraction would grow with every round.
		short := new(big.Float).SetPrec(64).SetMode(big.ToPositiveInf).SetRat(gap.Big())
		above, _ := short.Rat(nil)
		excess = rational.FromBig(above)
	}
	if !cut.excess.Finite || excess.Cmp(cut.excess.Value) < 0 {
		cut.excess = model.At(excess)
	}
}

func (r *row) limit() float64 {
	if !r.excess.Finite {
		return math.Inf(1)
	}
	return r.relative(r.excess.Value)
}

// isPlainlySatisfied spares most exact evaluations. If it errs, a witness is missed.
func isPlainlySatisfied(cut *row, x []float64) bool {
	const doubt = 1e-9
	slack, size := -cut.Lower, math.Abs(cut.Lower)
	for k, j := range cut.Index {
		term := float64(cut.Value[k] * x[j])
		slack, size = slack+term, size+math.Abs(term)
	}
	return slack > doubt*size
}

// blame repeats the twin's faults one at a time, until they explain a violation.
func (r *run) blame(source int32, d *derivation, witness *Point, violation rational.Rat) Cause {
	half := violation.Quo(rational.Int(2))
	explains := func(c *exactCut) bool { return c != nil && c.violation(witness.Values).Cmp(half) >= 0 }
	value, lost := r.round(r.lp.Value(int(source))), 0.0
	for k, a := range d.draft.value {
		if math.Abs(a) <= r.Drop {
			lost += float64(a * witness.floats[d.draft.index[k]])
		}
	}
	switch {
	case explains(d.exact):
		return Inherited
	case lost > 0 && lost >= half.Float64():
		return DroppedTerm
	case d.row == nil:
		return Drift
	case r.Bits > 0 && d.row.value.errorOf(value) >= distance(value, true)/2:
		// After rounded cuts a true integer is rare: it lies a rounding error away from one.
		return SpuriousRow
	case len(d.dropped) > 0 && explains(r.exactCut(d.row, d.dropped)):
		return DroppedCoefficient
	}
	return Drift
}
