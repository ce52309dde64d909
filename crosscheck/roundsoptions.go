package crosscheck

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/rounds"
)

// Rounds describes a twin that works as today's solvers do: it takes the paper's
// cut from many rows of a sparse simplex method at once, and solves again. The
// zero value asks for the paper's own method instead.
type Rounds struct {
	// Count is the number of rounds at the root, and the depth of each dive.
	Count int `json:"rounds,omitempty"`
	// Rows is the most source rows in a round. Zero suits it to the model's size.
	Rows int `json:"rows,omitempty"`
	// Dives go from the root towards known points, with a round after each branching.
	Dives int `json:"dives,omitempty"`
	// Points is the most feasible points to try the cuts on, and NodeLimit bounds an
	// exact search. Zero suits each to the model's size.
	Points    int   `json:"points,omitempty"`
	NodeLimit int64 `json:"node_limit,omitempty"`
	// Search is the most cuts that get an exact search for the point that violates
	// them most. It takes those that are neither harmful nor harmless so far.
	Search int `json:"search,omitempty"`
	Safeguards
}

// Safeguards are applied to each finished cut Σ a·x ≥ b, scaled so that its side
// in the nonbasic variables is f0. Zero switches each off.
type Safeguards struct {
	// Drop removes the terms with |a| up to this, and leaves b as it is.
	Drop float64 `json:"drop,omitempty"`
	// RelaxSide and RelaxRelative lower b by RelaxSide + RelaxRelative·|b|.
	RelaxSide     float64 `json:"relax_side,omitempty"`
	RelaxRelative float64 `json:"relax_relative,omitempty"`
	// MaxRange rejects a cut whose largest |a| exceeds this times its least.
	MaxRange float64 `json:"max_range,omitempty"`
	// A cut is rejected if its terms outnumber MaxSupport plus SupportShare of the variables.
	MaxSupport   int     `json:"max_support,omitempty"`
	SupportShare float64 `json:"support_share,omitempty"`
}

// roundsTolerance is the feasibility tolerance that most solvers start with.
const roundsTolerance = 1e-6

// EffectiveTolerances returns the tolerances of the twin: those that are set, or its defaults.
func (o *Options) EffectiveTolerances() Tolerances {
	switch {
	case o.Tolerances != nil:
		return *o.Tolerances
	case o.Rounds.Count > 0:
		return Tolerances{Feasibility: roundsTolerance}
	}
	return o.Precision.Tolerances()
}

func (o *Options) validateRounds() error {
	r, t := &o.Rounds, o.EffectiveTolerances()
	if r.Count == 0 {
		if *r != (Rounds{}) || o.ListCuts {
			return errors.New("safeguards, dives and the other settings of rounds need a count of rounds")
		}
		return nil
	}
	const mostCount = 1_000_000
	counts := []int{r.Count, r.Rows, r.Dives, r.Points, r.Search, r.MaxSupport}
	for _, count := range counts {
		if count < 0 || count > mostCount || r.NodeLimit < 0 {
			return fmt.Errorf("the counts of rounds, rows, dives, points, searches and terms must lie between 0 and %d", mostCount)
		}
	}
	for _, size := range []float64{r.Drop, r.RelaxSide, r.RelaxRelative, r.SupportShare} {
		if inRange := size >= 0 && size <= 1; !inRange {
			return fmt.Errorf("a safeguard is %g, but must lie between 0 and 1", size)
		}
	}
	switch inRange := r.MaxRange == 0 || r.MaxRange >= 1 && r.MaxRange <= math.MaxFloat64; {
	case !inRange:
		return fmt.Errorf("the cap on the range is %g, but must be at least 1, or 0 for none", r.MaxRange)
	case o.Precision.Bits() > Float64.Bits():
		return fmt.Errorf("rounds read their rows from a simplex method in float64, so they cannot have %d bits; take at most 53, or exact", o.Precision.Bits())
	case methodOf(o.Cuts) != methodOf(cuts.Options{}):
		return errors.New("rounds take the strengthened cut from many rows, so they have no family, rule, literal slack or guard")
	case t.Pivot != 0 || t.Tie != 0:
		return errors.New("rounds have no pivot tolerance or tie tolerance to set")
	}
	return nil
}

func (r *Reference) roundsOptions(o *Options) rounds.Options {
	return rounds.Options{
		Mantissa:   rounds.Mantissa{Bits: o.Precision.Bits(), Chopped: o.Precision == CDC6400},
		Safeguards: rounds.Safeguards(o.Rounds.Safeguards),
		Eps1:       o.Eps1, Eps2: o.Eps2,
		Rounds: o.Rounds.Count, Dives: o.Rounds.Dives, Rows: cmp.Or(o.Rounds.Rows, rounds.AffordableRows(r.model)),
		PivotLimit: int(min(o.PivotLimit, math.MaxInt32)), Tolerance: o.EffectiveTolerances().Feasibility,
		Search: o.Rounds.Search, NodeLimit: cmp.Or(o.Rounds.NodeLimit, rounds.AffordableNodes(r.model)),
	}
}
