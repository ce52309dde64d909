package cuts

import "github.com/exactcut/exactcut/internal/dense/arith"

// Write the source row as x + Σ π·t = a0 - Σ (a - π)·t, where π is a rounded
// either way for an integer t and 0 for a continuous one. The left side is an
// integer, so it is at most floor(a0) or at least floor(a0) + 1, and therefore
//
//	Σ (a - π)·t ≥ f0   or   Σ (π - a)·t ≥ 1 - f0.
//
// Divide each by its right side and take the greater coefficient of each t. The
// result holds in both cases, and the choice of π gives the families.
var (
	roundDown = arith.Case{Times: 1, Over: arith.Down}         // f/f0
	roundUp   = arith.Case{Times: -1, Plus: 1, Over: arith.Up} // (1-f)/(1-f0)
	negative  = arith.Case{Times: -1, Over: arith.Up}          // -a/(1-f0)
	unit      = arith.Case{Plus: 1}

	formulas = [...]arith.Formula{
		Strengthened:  {Small: roundDown, Large: roundUp, Positive: roundDown, Negative: negative},
		Gomory:        {Small: roundDown, Large: roundDown},
		Complementary: {Small: roundUp, Large: roundUp},
		Dantzig:       {Small: unit, Large: unit},
	}
)

// slack returns the formula of the row that joins the tableau, and whether its
// variable is an integer. The first two parents have an integer slack once they
// are multiplied by their divisor, and the Dantzig cut is the sum of those.
func (f Family) slack(literal bool) (formula arith.Formula, integer bool) {
	if f == Strengthened {
		return formulas[f], literal
	}
	return formulas[f].Undivided(), true
}
