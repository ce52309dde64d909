package lattice

import (
	"slices"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

const (
	// Beyond these sizes, reducing the basis alone would use up any sensible budget.
	maxVars = 64
	maxRows = 128
	// wideRange is the number of values at which enumerating a variable starts to hurt.
	wideRange = 50
	// Rows on binary variables are hard to meet once their largest coefficients
	// multiply to largeProduct. Those below leastCoefficient do not count.
	largeProduct     = 1000
	leastCoefficient = 20
)

// Applies reports, from the structure of m alone, whether Solve is worth a try
// beside ordinary branching.
func Applies(m *model.Model) bool {
	if searchable(m) && slices.ContainsFunc(m.Vars, func(v model.Var) bool { return isOpenInteger(&v) }) {
		return true // inequalities alone can make a thin, endless region
	}
	product := rational.Int(1)
	for i := range m.Rows {
		r := &m.Rows[i]
		if r.IsEquality() && slices.ContainsFunc(r.Terms, func(t model.Term) bool { return isOpenInteger(&m.Vars[t.Var]) }) {
			// Branching may never end here, so a large model still gets findClash.
			return true
		}
		if !searchable(m) {
			continue
		}
		largest, wide := integerPart(m, r)
		isLarge := largest.Cmp(rational.Int(leastCoefficient)) >= 0
		isWide := wide >= 2 && largest.Cmp(rational.Int(1)) > 0
		if (isLarge || isWide) && isTwoSided(m, i) {
			if product = product.Mul(largest); isWide || product.Cmp(rational.Int(largeProduct)) >= 0 {
				return true
			}
		}
	}
	return false
}

func searchable(m *model.Model) bool { return len(m.Vars) <= maxVars && len(m.Rows) <= maxRows }

func isOpenInteger(v *model.Var) bool { return v.Integer && (!v.Lower.Finite || !v.Upper.Finite) }

// integerPart looks at the integer variables of r. It returns their largest
// coefficient once all are made coprime integers, and how many have wide ranges.
func integerPart(m *model.Model, r *model.Row) (largest rational.Rat, wide int) {
	var divisor rational.Rat
	for _, t := range r.Terms {
		v := &m.Vars[t.Var]
		if !v.Integer || t.Coef.IsZero() {
			continue
		}
		if divisor = rational.GCD(divisor, t.Coef); t.Coef.Abs().Cmp(largest) > 0 {
			largest = t.Coef.Abs()
		}
		if isOpenInteger(v) || v.Upper.Value.Sub(v.Lower.Value).Cmp(rational.Int(wideRange)) >= 0 {
			wide++
		}
	}
	if divisor.IsZero() {
		return largest, 0
	}
	return largest.Quo(divisor), wide
}

// isTwoSided reports whether row i is bounded on both sides, perhaps by a
// parallel row, as formats without ranges state it.
func isTwoSided(m *model.Model, i int) bool {
	r := &m.Rows[i]
	lower, upper := r.Lower.Finite, r.Upper.Finite
	for k := range m.Rows {
		other := &m.Rows[k]
		switch parallelSign(r.Terms, other.Terms) {
		case 1:
			lower, upper = lower || other.Lower.Finite, upper || other.Upper.Finite
		case -1:
			lower, upper = lower || other.Upper.Finite, upper || other.Lower.Finite
		}
	}
	return lower && upper
}

// parallelSign returns the sign of the factor that turns a into b, or 0 if none does.
func parallelSign(a, b []model.Term) int {
	if len(a) != len(b) {
		return 0
	}
	var factor rational.Rat
	for _, s := range a {
		k := slices.IndexFunc(b, func(t model.Term) bool { return t.Var == s.Var })
		if k < 0 {
			return 0
		}
		if factor.IsZero() && !s.Coef.IsZero() {
			factor = b[k].Coef.Quo(s.Coef)
		}
		if !s.Coef.Mul(factor).Equal(b[k].Coef) {
			return 0
		}
	}
	return factor.Sign()
}
