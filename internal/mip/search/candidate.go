package search

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/relaxation"
	"github.com/exactcut/exactcut/rational"
)

// candidate is a column to branch on.
type candidate struct {
	relaxation.Fraction
	// gain estimates the rise of the cost when the given end of the column moves.
	gain  [2]float64
	score float64
}

// choice is a branching: the column is at most floor, or more.
type choice struct {
	candidate
	floor rational.Rat
	// known marks gains that strong branching measured.
	known bool
}

func (c *candidate) floor() rational.Rat {
	floor, _ := rational.FromFloat(math.Floor(c.Value))
	return floor
}

// findFractions lists those of the relaxation's point, and reports whether there are any.
func (w *worker) findFractions() bool {
	w.fractions = w.lp.Fractions(w.fractions, w.box)
	return len(w.fractions) > 0
}
