package audit

import (
	"fmt"
	"math"

	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

const (
	// mostLeaks keeps a model with thousands of big-M rows from drowning the rest.
	mostLeaks = 3
	// shownDigits is enough to tell a count near a thousand million from its neighbour.
	shownDigits = 12
)

var (
	// looseIntegrality is the loosest default among the common solvers.
	looseIntegrality = rational.New(1, 1e5)
	// usualGap is the relative gap at which most of them stop by default.
	usualGap = rational.New(1, 1e4)
	// hugeSide is where the spacing of doubles reaches a usual tolerance of 1e-7.
	hugeSide = rational.Int(1 << 29)
)

// show returns x for a sentence: exactly if that is short, else "about" it.
func show(x rational.Rat) string {
	const longestInteger, longestFraction = 24, 12
	decimal, exact := x.Decimal(shownDigits)
	switch length := numtext.Digits(x); {
	case x.IsInt() && length <= longestInteger, !exact && length <= longestFraction:
		return x.String()
	case exact:
		return decimal
	}
	return "about " + decimal
}

// rough returns the size of x, where its last digits are of no interest.
func rough(x rational.Rat) string {
	const digits = 6
	text, _ := x.Decimal(digits)
	return text
}

func units(x rational.Rat) string {
	if text := rough(x); text != "1" {
		return text + " units"
	}
	return "1 unit"
}

func (a *auditor) cause(format string, args ...any) {
	a.result.Causes = append(a.result.Causes, fmt.Sprintf(format, args...))
}

func (a *auditor) note(format string, args ...any) {
	a.result.Notes = append(a.result.Notes, fmt.Sprintf(format, args...))
}

// explainLeaks names the integer variables that a large coefficient turns into
// a way around a row. It takes the violations of the point with rounded integers.
func (a *auditor) explainLeaks(found []Violation) {
	leaks := 0
	for k := range found {
		v := &found[k]
		if leaks < mostLeaks && v.Kind == Row && v.excess.Cmp(a.tolerance) > 0 && a.explainLeak(v) {
			leaks++
		}
	}
}

func (a *auditor) explainLeak(v *Violation) bool {
	var leaking, heaviest model.Term
	var leak rational.Rat
	above := v.Value.Cmp(v.Limit)
	for _, t := range a.model.Rows[v.index].Terms {
		if !a.model.Vars[t.Var].Integer {
			continue
		}
		shift := t.Coef.Mul(a.rounded.values[t.Var].Sub(a.point.values[t.Var]))
		if shift.Sign() == above && shift.Abs().Cmp(leak) > 0 {
			leaking, leak = t, shift.Abs()
		}
		if t.Coef.Abs().Cmp(heaviest.Coef.Abs()) > 0 {
			heaviest = t
		}
	}
	if j := leaking.Var; !leak.IsZero() && leak.Cmp(leaking.Coef.Abs().Mul(greater(looseIntegrality, a.tolerance))) <= 0 {
		a.cause("%s = %s counted as %s, but lets %s through row %s, whose coefficient is %s.", a.model.VarName(j),
			show(a.point.values[j]), show(a.rounded.values[j]), units(leak), v.Name, rough(leaking.Coef.Abs()))
		return true
	}
	if j, weight := heaviest.Var, heaviest.Coef.Abs(); v.Absolute.Cmp(weight.Mul(looseIntegrality)) <= 0 {
		a.cause("%s is given as %s. A value %s away counts as %[2]s too, but lets %[4]s through row %s, whose coefficient is %s.",
			a.model.VarName(j), show(a.rounded.values[j]), rough(v.Absolute.Quo(weight)), units(v.Absolute), v.Name, rough(weight))
		return true
	}
	return false
}

// explainObjective names the conventions that would give the stated objective.
func (a *auditor) explainObjective() {
	stated, constant := a.claim.Objective, a.model.Constant
	matches := func(x rational.Rat) bool {
		return !a.value.exceeds(x.Sub(stated.Value).Abs(), stated.Radius.Add(a.value.radius))
	}
	switch withoutConstant := a.value.asWritten.Sub(constant); {
	case !constant.IsZero() && matches(withoutConstant):
		a.cause("The stated objective leaves out the model's constant, %s.", show(constant))
	case !constant.IsZero() && matches(withoutConstant.Sub(constant)):
		a.cause("The stated objective takes the model's constant, %s, with the opposite sign. "+
			"Solvers differ on that sign in MPS files, so this may be a matter of dialect (--objective-rhs).", show(constant))
	case matches(a.value.asWritten.Neg()):
		a.cause("The stated objective has the opposite sign. Some solvers maximise by minimising the negative.")
	}
}

// explainScaling points at the numbers most likely to have misled a search.
func (a *auditor) explainScaling() {
	var heaviest model.Term
	var side rational.Rat
	heavyRow, hugeRow := 0, 0
	for i := range a.model.Rows {
		r := &a.model.Rows[i]
		for _, t := range r.Terms {
			if a.model.Vars[t.Var].Integer && t.Coef.Abs().Cmp(heaviest.Coef.Abs()) > 0 {
				heaviest, heavyRow = t, i
			}
		}
		if size := greater(r.Lower.Value.Abs(), r.Upper.Value.Abs()); size.Cmp(side) > 0 {
			side, hugeRow = size, i
		}
	}
	if weight := heaviest.Coef.Abs(); weight.Mul(looseIntegrality).Cmp(one) >= 0 {
		a.cause("Row %s gives the integer %s a coefficient of %s, so a value that is %s from an integer, "+
			"and passes for one, moves the row by a whole unit.",
			a.model.RowName(heavyRow), a.model.VarName(heaviest.Var), rough(weight), rough(weight.Inv()))
	}
	if f := side.Float64(); side.Cmp(hugeSide) >= 0 && f < math.MaxFloat64 {
		a.cause("Row %s has a side near %s, where doubles are %.2g apart: more than a solver's usual tolerance.",
			a.model.RowName(hugeRow), rough(side), math.Nextafter(f, math.Inf(1))-f)
	}
}

// explainGap says when a point is no worse than solvers settle for by default.
func (a *auditor) explainGap(objective, gap rational.Rat) {
	if a.model.HasIntegers() && gap.Cmp(usualGap.Mul(objective.Abs())) <= 0 {
		a.cause("The relative gap is %s. Many solvers stop within 1e-4 by default and still say optimal.",
			rough(gap.Quo(objective.Abs())))
	}
}
